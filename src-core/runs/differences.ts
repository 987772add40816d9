// How runs differ: from each other, and from themselves when run again.
import { formatError, formatNumber, formatPrice } from '../analysis/describe.ts';
import type { Rows } from '../analysis/tabulate.ts';
import { fieldLabel } from '../requests/labels.ts';
import type { Value } from './kind.ts';
import { valuesOf, type Outcome, type SavedRun } from './kinds.ts';
import { leavesOf, type Leaf } from './leaves.ts';

type Figure = Omit<Value, 'name'>;

export interface SideBySide {
  runs: Pick<SavedRun, 'id' | 'name' | 'kind'>[];
  /** Only the inputs that differ. Each list has an entry for each run: null where it has none. A dated trade's have a `label`. */
  inputs: { field: string; label?: string; values: Leaf[] }[];
  results: { name: string; values: (Figure | null)[] }[];
}

export interface Agreement {
  isSame: boolean;
  /** The number of figures that were compared. */
  checked: number;
  /** Those that moved by more than their two error bars, or that only one of the results has. */
  changes: SideBySide['results'];
}

/** For figures with no error bar, and for rounding in those that have one. */
const UNBARRED = 1e-6;
const ROUNDING = 1e-12;

function aligned<T>(maps: Map<string, T>[]): [string, (T | null)[]][] {
  const keys = new Set(maps.flatMap((map) => [...map.keys()]));
  return [...keys].map((key) => [key, maps.map((map) => map.get(key) ?? null)]);
}

function alignedResults(runs: Outcome[]): SideBySide['results'] {
  const maps = runs.map((run) => new Map(valuesOf(run).map(({ name, ...figure }) => [name, figure])));
  return aligned(maps).map(([name, values]) => ({ name, values }));
}

/** The name of an input, where every run that has the input calls it the same. */
function labelIn(runs: Outcome[], field: string, values: Leaf[]): { label?: string } {
  const labels = runs
    .filter((_, k) => values[k] !== null)
    .map(({ request }) => {
      const trade = 'contract' in request ? request : 'request' in request ? request.request : undefined;
      return trade && fieldLabel(trade, field.replace(/^request\./, ''))?.label;
    });
  return labels[0] && labels.every((label) => label === labels[0]) ? { label: labels[0] } : {};
}

export function sideBySide(runs: SavedRun[]): SideBySide {
  return {
    runs: runs.map(({ id, name, kind }) => ({ id, name, kind })),
    inputs: aligned(runs.map(({ request }) => leavesOf(request)))
      .filter(([, values]) => values.some((value) => value !== values[0]))
      .map(([field, values]) => ({ field, ...labelIn(runs, field, values), values })),
    results: alignedResults(runs),
  };
}

/** A run is judged by its figures that were stored with error bars, if it has any. */
export function agreementOf(stored: Outcome, fresh: Outcome): Agreement {
  const all = alignedResults([stored, fresh]);
  const barred = all.filter(({ values: [before, now] }) => typeof (before ?? now)?.errorEstimate === 'number');
  const judged = barred.length > 0 ? barred : all;
  const changes = judged.filter(({ values: [before, now] }) => {
    if (!before || !now) return true;
    const bars =
      before.errorEstimate === null
        ? UNBARRED * Math.abs(before.value)
        : before.errorEstimate + (now.errorEstimate ?? 0);
    return !(Math.abs(now.value - before.value) <= bars + ROUNDING * (1 + Math.abs(before.value)));
  });
  return { isSame: changes.length === 0, checked: judged.length, changes };
}

export function agreementText({ isSame, checked, changes }: Agreement): string {
  return isSame
    ? `The same answer today: ${checked === 1 ? 'the figure agrees' : `all ${checked} figures agree`} within the error bars.`
    : `A different answer today: ${changes.length} of ${checked} figures moved by more than the error bars.`;
}

function figureText(figure: Figure | null): string {
  if (!figure) return '';
  return figure.errorEstimate === null
    ? formatNumber(figure.value, 5)
    : formatPrice(figure.value, figure.errorEstimate);
}

/** Two columns get their difference, and its error bar. */
export function resultsRows(headings: string[], results: SideBySide['results']): Rows {
  const change = ([a, b]: (Figure | null)[]): string[] => {
    if (!a || !b) return ['', ''];
    const errorEstimate =
      a.errorEstimate === null || b.errorEstimate === null ? null : a.errorEstimate + b.errorEstimate;
    return [
      figureText({ value: b.value - a.value, errorEstimate }),
      errorEstimate === null ? '' : formatError(errorEstimate),
    ];
  };
  const isPair = headings.length === 2;
  return [
    ['Result', ...headings, ...(isPair ? ['Change', 'Error bar'] : [])],
    ...results.map(({ name, values }) => [name, ...values.map(figureText), ...(isPair ? change(values) : [])]),
  ];
}

export function inputsRows({ runs, inputs }: SideBySide): Rows {
  return [
    ['Input', ...runs.map(({ name }) => name)],
    ...inputs.map(({ field, label = field, values }) => [label, ...values.map((value) => String(value ?? ''))]),
  ];
}

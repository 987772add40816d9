// The inputs that differ between runs, in the window's own names and units.
import type { Rows } from '../../../src-core/analysis/tabulate.ts';
import type { Trade } from '../../../src-core/domain/request.ts';
import type { SideBySide } from '../../../src-core/runs/differences.ts';
import type { SavedRun } from '../../../src-core/runs/kinds.ts';
import { axisLabelOf } from '../../trade/field-labels.ts';
import { percentText } from '../../trade/typed-values.ts';

/** A chart's legend must tell the runs apart. */
export function withDistinctNames<Run extends SavedRun>(runs: Run[]): Run[] {
  const areDistinct = new Set(runs.map(({ name }) => name)).size === runs.length;
  return areDistinct ? runs : runs.map((run) => ({ ...run, name: `Run ${run.id}` }));
}

export function differenceRows({ runs, inputs }: SideBySide, stored: SavedRun[]): Rows {
  const trades = stored.flatMap(({ request }): Trade[] =>
    'contract' in request ? [request] : 'request' in request ? [request.request] : [],
  );
  const rows = inputs.map(({ field, values }) => {
    const trade = trades[values.findIndex((value) => value !== null)];
    const { label, isPercent } = trade
      ? axisLabelOf(trade, field.replace(/^request\./, ''))
      : { label: field, isPercent: false };
    return [
      label,
      ...values.map((value) => (isPercent && typeof value === 'number' ? percentText(value) : String(value ?? ''))),
    ];
  });
  return [['Input', ...runs.map(({ id }) => `Run ${id}`)], ...rows];
}

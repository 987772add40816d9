// Any field of any input as the window names it, in place of its path.
import type { Failure } from '../../src-core/domain/failure.ts';
import { regimeNames } from '../../src-core/domain/model.ts';
import type { Trade } from '../../src-core/requests/flat.ts';
import type { BookMarket, RiskGridInput, RiskInput } from '../../src-core/risk/inputs.ts';
import type { Leaf } from '../../src-core/runs/leaves.ts';
import { labelOf, type FieldLabel } from './field-labels.ts';
import { percentText } from './typed-values.ts';

type Input = Partial<RiskInput & RiskGridInput> & { request?: Trade; contract?: unknown };

/**
 * Each mark takes the path's next index: `$` as an underlying, `@` as a regime, `&` as a pair, `!` as a scenario, and
 * `#` from 1. The first row that starts the path is used, and what is left of the path follows in brackets.
 */
const BOOK_LABELS: [path: string, label: string, isPercent?: true][] = [
  ['market.valuationDate', 'Valuation date'],
  ['market.rate', 'Rate', true],
  ['market.underlyings[].name', 'Name of underlying #'],
  ['market.underlyings[].spot', 'Spot of $'],
  ['market.underlyings[].dividendYield', 'Dividend of $', true],
  ['market.model.type', 'Model'],
  ['market.model.vols[]', 'Vol of $', true],
  ['market.model.regimes[].name', 'Name of regime #'],
  ['market.model.regimes[].vols[]', '@ vol of $', true],
  ['market.model.regimes[].rate', '@ rate', true],
  ['market.model.regimes[].correlation[][]', '@ correlation of $ and $'],
  ['market.model.regimes[].correlation', '@ correlation'],
  ['market.model.generator[][]', 'Switch rate from @ to @'],
  ['market.model.generator[]', 'Switch rates from @'],
  ['market.model.switchJumps[][][]', 'Jump from @ to @ in $', true],
  ['market.model.startRegime', 'Regime today'],
  ['market.model.startProbabilities[]', '@ starting probability', true],
  ['market.model.correlation[][]', 'Correlation of $ and $'],
  ['market.model.correlationVol', 'Correlation vol', true],
  ['market.model.pairs[].correlationVol', 'Correlation vol of &', true],
  ['market.model.pairs[].correlation', 'Correlation of &'],
  ['market.model.pairs[].longRunCorrelation', 'Long-run correlation of &'],
  ['market.model.pairs[].meanReversion', 'Mean reversion of &'],
  ['market.model.pairs[]', 'Pair &'],
  ['scenarios[].name', 'Name of scenario #'],
  ['scenarios[].spot', 'Spot shock in !', true],
  ['scenarios[].vol', 'Vol shock in !', true],
  ['scenarios[].correlation', 'Correlation shock in !'],
  ['scenarios[].rate', 'Rate shock in !', true],
  ['scenarios[].days', 'Days on in !'],
  ['scenarios[].regime', 'Regime in !'],
  ['scenarios[].transitionRates', 'Switching shock in !', true],
  ['axes[].values[]', 'Axis #, shock #'],
  ['horizonDays', 'Horizon'],
  ['level', 'Level', true],
];

/** For a field with no label of its own: `method.timeSteps` is "Method time steps". */
function spelledOut(field: string): string {
  const words = field
    .replace(/\[(\d+)]/g, (_, index) => ` ${Number(index) + 1}`)
    .replace(/([a-z])([A-Z])(?=[a-z])/g, (_, last, first) => `${last} ${first.toLowerCase()}`)
    .replaceAll('.', ' ');
  return words.charAt(0).toUpperCase() + words.slice(1);
}

function marketRegimeNames({ model }: BookMarket): string[] {
  return model.type === 'regime-switching' ? regimeNames(model) : [];
}

function bookLabel(field: string, market: BookMarket, { scenarios }: Input): FieldLabel | undefined {
  const [, id, column] = /^book\[(.*)]\.(\w+)$/.exec(field) ?? [];
  if (column) return { label: `Trade ${id}: ${column}`, isPercent: false };
  const shape = field.replace(/\[\d+]/g, '[]');
  const found = BOOK_LABELS.find(([path]) => shape === path || shape.startsWith(`${path}.`));
  if (!found) return undefined;
  const [path, template, isPercent = false] = found;
  const indices = [...field.matchAll(/\[(\d+)]/g)].map(([, index]) => Number(index));
  const names: Record<string, (i: number) => string | undefined> = {
    $: (i) => market.underlyings[i]?.name,
    '@': (i) => marketRegimeNames(market)[i],
    '&': (i) => ('pairs' in market.model ? market.model.pairs?.[i]?.underlyings.join('/') : undefined),
    '!': (i) => scenarios?.[i]?.name,
  };
  const label = template.replace(/[$@&!#]/g, (mark) => {
    const index = indices.shift() ?? 0;
    return names[mark]?.(index) || String(index + 1);
  });
  const rest = field.split('.').slice(path.split('.').length).join('.');
  return { label: rest && rest !== '*' ? `${label} (${rest})` : label, isPercent };
}

function nameInInput(field: string, given: unknown): FieldLabel {
  const input = (given ?? {}) as Input;
  const trade = input.contract ? (given as Trade) : input.request;
  const found = input.market?.underlyings
    ? bookLabel(field, input.market, input)
    : trade?.model && labelOf(field.replace(/^request\./, ''), regimeNames(trade.model));
  return (
    found || { label: spelledOut(field.replace(/^market\.(?=model\.)/, '').replace(/^model\./, '')), isPercent: false }
  );
}

/** A failure in the window's names and units. */
export function faultText({ field, message }: Failure['error'], input: unknown): string {
  if (!field || !message.startsWith(`${field} `)) return message;
  const { label, isPercent } = nameInInput(field, input);
  const problem = message.slice(field.length).replace('a finite number', 'a number');
  if (!isPercent) return label + problem;
  const inPercent = problem
    .replace(/(?: is relative)? \([^()]*%[^()]*\)(?:, and)?/, '')
    .replace(
      /(be (?:at most|at least|above|below)|beyond) (-?\d+(?:\.\d+)?)(?![\d.]* a year)/,
      (_, words, bound) => `${words} ${percentText(Number(bound))}%`,
    );
  return label + inPercent;
}

/** A field's label with its unit, and values of it in that unit. */
export function inputRow(field: string, values: Leaf[], input: unknown): string[] {
  // A history has up to a million prices, too many to look up one by one.
  if (field.startsWith('history.')) return [field, ...values.map((value) => String(value ?? ''))];
  const { label, isPercent } = nameInInput(field, input);
  const unit = isPercent ? ' (%)' : field.endsWith('contract.maturity') ? ' (years)' : '';
  const text = (value: Leaf): string =>
    isPercent && typeof value === 'number' ? percentText(value) : String(value ?? '');
  return [label + unit, ...values.map(text)];
}

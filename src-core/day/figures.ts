// The figures of a day's run, by the names that limits are set on.
import { invalid } from '../domain/failure.ts';
import { someOf } from '../domain/words.ts';
import type { DatedMarket } from '../market/schema.ts';
import type { Scenario } from '../risk/inputs.ts';
import type { CheckedLimit, Daily, DailyFigure } from './answers.ts';
import type { Limit } from './inputs.ts';

type Run = Omit<Daily, 'figures' | 'limits' | 'breaches'>;
type Reading = [value: number | undefined, errorEstimate?: number];

export const NEAREST_TRIGGER = 'Nearest trigger (%)';

const ofTail = ({ valueAtRisk }: Run, key: 'valueAtRisk' | 'expectedShortfall'): Reading => [
  valueAtRisk[key],
  valueAtRisk.samplingError[key] + valueAtRisk.pricingError,
];

function rangeOf({ models }: Run): Reading {
  const inOrder = models.toSorted((a, b) => a.value - b.value);
  const [low, high] = [inOrder[0], inOrder[inOrder.length - 1]];
  return models.length > 1 ? [high.value - low.value, high.errorEstimate + low.errorEstimate] : [undefined];
}

function worstOf({ scenarios }: Run): Reading {
  const worst = scenarios.toSorted((a, b) => a.pnl - b.pnl).at(0);
  return [worst?.pnl, worst?.errorEstimate];
}

/** Vega is per vol point, theta per day, rho per 1% and cega per 0.01. */
const OF_BOOK: Record<string, (run: Run) => Reading> = {
  Value: ({ value, errorEstimate }) => [value, errorEstimate],
  'P&L since the last run': ({ change }) => [change?.pnl, change?.errorEstimate],
  'Value at risk': (run) => ofTail(run, 'valueAtRisk'),
  'Expected shortfall': (run) => ofTail(run, 'expectedShortfall'),
  'Worst scenario': worstOf,
  'Range over models': rangeOf,
  [NEAREST_TRIGGER]: ({ triggers }) => [triggers[0] && 100 * Math.abs(triggers[0].distance)],
  'Cash delta': ({ greeks }) => [greeks?.byUnderlying.reduce((sum, { cashDelta }) => sum + cashDelta, 0)],
  Vega: ({ greeks }) => [greeks?.byUnderlying.reduce((sum, { vega }) => sum + vega / 100, 0)],
  Cega: ({ greeks }) => [greeks && greeks.cega / 100],
  Theta: ({ greeks }) => [greeks && greeks.theta / 365],
  Rho: ({ greeks }) => [greeks && greeks.rho / 100],
};
const OF_UNDERLYING = {
  Delta: ['delta', 1],
  'Cash delta': ['cashDelta', 1],
  Gamma: ['gamma', 1],
  Vega: ['vega', 100],
} as const;

export function figuresOf(run: Run): DailyFigure[] {
  const { byUnderlying = [], byPair = [] } = run.greeks ?? {};
  const readings: [string, Reading][] = [
    ...Object.entries(OF_BOOK).map(([name, read]): [string, Reading] => [name, read(run)]),
    ...byUnderlying.flatMap((one) =>
      Object.entries(OF_UNDERLYING).map(([name, [key, per]]): [string, Reading] => [
        `${name}: ${one.name}`,
        [one[key] / per],
      ]),
    ),
    ...byPair.map(({ names, cega }): [string, Reading] => [`Cega: ${names.join(' / ')}`, [cega / 100]]),
    ...run.scenarios.map(({ name, pnl, errorEstimate }): [string, Reading] => [`P&L: ${name}`, [pnl, errorEstimate]]),
  ];
  return readings.flatMap(([name, [value, errorEstimate = null]]) =>
    value === undefined ? [] : { name, value, errorEstimate },
  );
}

/** Every figure that a run in this market could have. */
export function figureNames(
  { underlyings }: Pick<DatedMarket, 'underlyings'>,
  scenarios: Pick<Scenario, 'name'>[],
): string[] {
  const names = underlyings.map(({ name }) => name);
  return [
    ...Object.keys(OF_BOOK),
    ...scenarios.map(({ name }) => `P&L: ${name}`),
    ...Object.keys(OF_UNDERLYING).flatMap((figure) => names.map((name) => `${figure}: ${name}`)),
    ...names.flatMap((first, i) => names.slice(i + 1).map((second) => `Cega: ${first} / ${second}`)),
  ];
}

/** A limit on a misspelt figure would never be breached. */
export function checkLimits(limits: Limit[], market: DatedMarket, scenarios: Scenario[]): void {
  const known = new Set(limits.length > 0 ? figureNames(market, scenarios) : []);
  limits.forEach(({ figure, min, max }, i) => {
    if (!known.has(figure))
      throw invalid(
        `limits[${i}].figure`,
        `is "${figure}", which is not one of this run's figures: ${someOf([...known])}`,
      );
    if (min === undefined && max === undefined) throw invalid(`limits[${i}]`, 'must have a min, a max or both');
    if (Number(min) > Number(max)) throw invalid(`limits[${i}].max`, `must be at least the min, ${min}`);
  });
}

export function checkedLimits(limits: Limit[], figures: DailyFigure[]): CheckedLimit[] {
  return limits.map((limit) => {
    const { figure, min = -Infinity, max = Infinity } = limit;
    // Of scenarios that share a name, any may breach. The book has no risk in what it does not hold.
    const values = figures.filter(({ name }) => name === figure).map(({ value }) => value);
    const value = values.find((one) => one < min || one > max) ?? values[0] ?? (figure in OF_BOOK ? null : 0);
    return { ...limit, value, isBreached: value !== null && (value < min || value > max) };
  });
}

// The figures of a day's run, by the names that limits are set on.
import { invalid } from '../domain/failure.ts';
import { someOf } from '../domain/words.ts';
import type { DatedMarket } from '../market/schema.ts';
import { greekFigures, GREEKS_OF_BOOK, GREEKS_OF_UNDERLYING } from '../risk/greek-figures.ts';
import type { Scenario } from '../risk/inputs.ts';
import { tailBar } from '../risk/tail-interval.ts';
import type { CheckedLimit, Daily, DailyFigure } from './answers.ts';
import type { Limit } from './inputs.ts';

type Run = Omit<Daily, 'figures' | 'limits' | 'breaches'>;
type ValueAndBar = [value: number | undefined, errorEstimate?: number];

export const NEAREST_TRIGGER = 'Nearest trigger (%)';

const ofTail = ({ valueAtRisk }: Run, key: 'valueAtRisk' | 'expectedShortfall'): ValueAndBar => [
  valueAtRisk[key],
  tailBar(valueAtRisk, key),
];

function rangeOf({ models }: Run): ValueAndBar {
  const inOrder = models.toSorted((a, b) => a.value - b.value);
  const [low, high] = [inOrder[0], inOrder[inOrder.length - 1]];
  return models.length > 1 ? [high.value - low.value, high.errorEstimate + low.errorEstimate] : [undefined];
}

function worstOf({ scenarios }: Run): ValueAndBar {
  const worst = scenarios.toSorted((a, b) => a.pnl - b.pnl).at(0);
  return [worst?.pnl, worst?.errorEstimate];
}

const OF_BOOK: Record<string, (run: Run) => ValueAndBar> = {
  Value: ({ value, errorEstimate }) => [value, errorEstimate],
  'P&L since the last run': ({ change }) => [change?.pnl, change?.errorEstimate],
  'Value at risk': (run) => ofTail(run, 'valueAtRisk'),
  'Expected shortfall': (run) => ofTail(run, 'expectedShortfall'),
  'Worst scenario': worstOf,
  'Range over models': rangeOf,
  [NEAREST_TRIGGER]: ({ triggers }) => [triggers[0] && 100 * Math.abs(triggers[0].distance)],
};

export function figuresOf(run: Run): DailyFigure[] {
  return [
    ...Object.entries(OF_BOOK).flatMap(([name, read]) => {
      const [value, errorEstimate = null] = read(run);
      return value === undefined ? [] : { name, value, errorEstimate };
    }),
    ...greekFigures(run),
    ...run.scenarios.map(({ name, pnl, errorEstimate }) => ({ name: `P&L: ${name}`, value: pnl, errorEstimate })),
  ];
}

/** Every figure that a run in this market could have. */
export function figureNames(
  { underlyings }: Pick<DatedMarket, 'underlyings'>,
  scenarios: Pick<Scenario, 'name'>[],
): string[] {
  const names = underlyings.map(({ name }) => name);
  return [
    ...Object.keys({ ...OF_BOOK, ...GREEKS_OF_BOOK }),
    ...scenarios.map(({ name }) => `P&L: ${name}`),
    ...Object.keys(GREEKS_OF_UNDERLYING).flatMap((figure) => names.map((name) => `${figure}: ${name}`)),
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

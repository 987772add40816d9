// The numbers that can be read off a quote, in the units that a desk uses.
import { scaleOf } from '../contracts/problem.ts';
import { spotsOf } from '../contracts/timeline.ts';
import { DAYS_A_YEAR } from '../dates/days.ts';
import { regimesOf } from '../domain/model.ts';
import type { FactorGreek, Quote, RegimeResult, Result } from '../domain/result.ts';
import { factorsOf } from '../market/exposure.ts';
import { pairsOf } from '../numerics/matrix.ts';
import { timeText } from '../requests/labels.ts';
import { isFlat, modelOf, resolveTrade, type AnyTrade } from '../requests/request.ts';
import { formatPrice } from './describe.ts';

export interface Measure {
  id: string;
  label: string;
  /** Empty for an amount of money. */
  unit: string;
  isGreek: boolean;
  of(quote: Quote & Partial<Result & RegimeResult>): number | undefined;
}

const scaled = (value: number | undefined, by: number): number | undefined =>
  value === undefined ? undefined : value * by;

export const measureLabel = ({ label, unit }: Pick<Measure, 'label' | 'unit'>): string =>
  unit ? `${label} (${unit})` : label;

export const PRICE: Measure = { id: 'price', label: 'Price', unit: '', isGreek: false, of: ({ price }) => price };

/** With `everyCrossGamma` false, the cross gammas of three or more assets are left out. */
export function greekMeasures(trade: AnyTrade, everyCrossGamma = false): Measure[] {
  const greek = (id: string, label: string, unit: string, of: Measure['of']): Measure => ({
    id,
    label,
    unit,
    isGreek: true,
    of,
  });
  const { market, timeline } = resolveTrade(trade);
  const [spots, factors] = [timeline.exposure.assets, factorsOf(market, timeline.exposure)];
  const isNamed = !isFlat(trade);
  const nameOf = (i: number): string => (isNamed ? market.underlyings[factors[i]].name : String(i + 1));
  const suffix = (i: number): string => (isNamed || spots.length > 1 ? ` ${nameOf(i)}` : '');
  const currency = market.currencies[timeline.exposure.currency].name;
  const pairs = spots.length === 2 || everyCrossGamma ? pairsOf([...spots.keys()]) : [];
  return [
    ...spots.map((_, i) => greek(`delta[${i}]`, `Delta${suffix(i)}`, 'per unit', ({ greeks }) => greeks?.delta[i])),
    ...spots.map((_, i) =>
      greek(`gamma[${i}][${i}]`, `Gamma${suffix(i)}`, 'per unit²', ({ greeks }) => greeks?.gamma[i][i]),
    ),
    ...pairs.map(([i, j]) =>
      greek(`gamma[${i}][${j}]`, `Gamma ${nameOf(i)},${nameOf(j)}`, 'per unit²', ({ greeks }) => greeks?.gamma[i][j]),
    ),
    ...factors.map((_, i) =>
      greek(`vega[${i}]`, !isNamed && i >= spots.length ? 'FX vega' : `Vega${suffix(i)}`, 'per vol pt', ({ greeks }) =>
        scaled(greeks?.vega[i], 0.01),
      ),
    ),
    greek('theta', 'Theta', 'per day', ({ greeks }) => scaled(greeks?.theta, 1 / DAYS_A_YEAR)),
    greek('rho', `Rho ${currency}`.trim(), 'per 1%', ({ greeks }) => scaled(greeks?.rho, 0.01)),
    ...(factors.length > 1 ? [greek('cega', 'Cega', 'per 0.01', ({ greeks }) => scaled(greeks?.cega, 0.01))] : []),
  ];
}

const FACTOR_WORDS: Record<FactorGreek['kind'], [label: string, unit: string]> = {
  rate: ['Rate', 'per 1%'],
  yield: ['Dividend yield', 'per 1%'],
  dividends: ['Dividends', 'per 1% of them'],
  volScale: ['Vol scale', 'per 0.01'],
  correlation: ['Correlation', 'per 0.01'],
};

/** One for each entry of the quote's `greeks.byFactor`. */
export function factorMeasures({ greeks }: Quote): Measure[] {
  return (greeks?.byFactor ?? []).map(({ kind, name, other, time }, k) => {
    const [label, unit] = FACTOR_WORDS[kind];
    return {
      id: `byFactor[${k}]`,
      label: [label, other ? `${name},${other}` : name, time !== undefined && timeText(time)].filter(Boolean).join(' '),
      unit,
      isGreek: true,
      of: (quote) => scaled(quote.greeks?.byFactor?.[k]?.value, 0.01),
    };
  });
}

const impliedValue = ({ implied }: Quote): number | undefined =>
  implied?.status === 'solved' ? implied.value : undefined;

const IMPLIED_VOL: Measure = {
  id: 'impliedVol',
  label: 'Implied vol',
  unit: '%',
  isGreek: false,
  of: (quote) => scaled(impliedValue(quote), 100),
};
const IMPLIED_CORRELATION: Measure = {
  id: 'impliedCorrelation',
  label: 'Implied correlation',
  unit: '',
  isGreek: false,
  of: impliedValue,
};

/** Everything that a sweep of this trade can chart. */
export function allMeasures(trade: AnyTrade): Measure[] {
  const plain = (id: string, label: string, of: Measure['of']): Measure => ({
    id,
    label,
    unit: '',
    isGreek: false,
    of,
  });
  const [regimes, greeks] = [regimesOf(modelOf(trade)), greekMeasures(trade)];
  const spread = (prices: number[]): number => Math.max(...prices) - Math.min(...prices);
  const style = trade.contract.exercise?.style ?? 'european';
  return [
    PRICE,
    ...greeks,
    IMPLIED_VOL,
    ...(greeks.some(({ id }) => id === 'cega') ? [IMPLIED_CORRELATION] : []),
    ...(regimes.length > 1
      ? [
          plain(
            'regimeRange',
            'Range over regimes',
            ({ byRegime }) => byRegime && spread(byRegime.map(({ price }) => price)),
          ),
        ]
      : []),
    ...(style === 'european'
      ? []
      : [plain('premium', 'Early-exercise premium', ({ earlyExercise }) => earlyExercise?.premium)]),
  ];
}

/** Only the lines engine gives this. */
const BOUNDARY: Measure = {
  id: 'boundary',
  label: 'Exercise boundary',
  unit: '',
  isGreek: false,
  of: ({ exerciseBoundary }) => exerciseBoundary?.spots[0] ?? undefined,
};

export function measureOf(trade: AnyTrade, id: string): Measure | undefined {
  return [...allMeasures(trade), BOUNDARY].find((measure) => measure.id === id);
}

/** The measure's error bar, for a Greek of a quote that has them. */
export const barOfGreek = (measure: Measure, quote: Quote): number | undefined =>
  measure.of({ ...quote, greeks: quote.greekErrors });

/** The digits that the bar supports, and at most four significant ones. What is left of a zero shows as zero. */
export function formatGreek(quote: Quote, measure: Measure, trade: AnyTrade): string {
  const [value, error = 0] = [measure.of(quote), barOfGreek(measure, quote)];
  if (value === undefined) return '';
  const resolved = resolveTrade(trade);
  const spot = Math.max(...spotsOf(resolved));
  const order = measure.id.startsWith('gamma') ? 2 : measure.id.startsWith('delta') ? 1 : 0;
  if (Math.abs(value) * spot ** order < 2e-9 * scaleOf(resolved)) return '0';
  const fourth = 10 ** (Math.floor(Math.log10(Math.abs(value))) - 3);
  if (error < fourth && Math.abs(value) < 1e4) return value.toPrecision(4);
  return formatPrice(value, Math.max(error, fourth)).replace(/^-(?=[0.]+$)/, '');
}

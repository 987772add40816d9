// The numbers that can be read off a quote, in the units that a desk uses.
import { regimesOf } from '../domain/model.ts';
import type { Quote, RegimeResult, Result } from '../domain/result.ts';
import { pairsOf } from '../numerics/matrix.ts';
import type { Trade } from '../requests/flat.ts';
import { tradeScale } from '../requests/request.ts';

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
export function greekMeasures({ contract, market: { spots }, model }: Trade, everyCrossGamma = false): Measure[] {
  const greek = (id: string, label: string, unit: string, of: Measure['of']): Measure => ({
    id,
    label,
    unit,
    isGreek: true,
    of,
  });
  const suffix = (i: number): string => (spots.length > 1 ? ` ${i + 1}` : '');
  const [{ vols }] = regimesOf(model);
  const pairs = spots.length === 2 || everyCrossGamma ? pairsOf([...spots.keys()]) : [];
  return [
    ...spots.map((_, i) => greek(`delta[${i}]`, `Delta${suffix(i)}`, 'per unit', ({ greeks }) => greeks?.delta[i])),
    ...spots.map((_, i) =>
      greek(`gamma[${i}][${i}]`, `Gamma${suffix(i)}`, 'per unit²', ({ greeks }) => greeks?.gamma[i][i]),
    ),
    ...pairs.map(([i, j]) =>
      greek(`gamma[${i}][${j}]`, `Gamma ${i + 1},${j + 1}`, 'per unit²', ({ greeks }) => greeks?.gamma[i][j]),
    ),
    ...vols.map((_, i) =>
      greek(
        `vega[${i}]`,
        contract.payoff.type === 'quanto' && i === 1 ? 'FX vega' : `Vega${suffix(i)}`,
        'per vol pt',
        ({ greeks }) => scaled(greeks?.vega[i], 0.01),
      ),
    ),
    greek('theta', 'Theta', 'per day', ({ greeks }) => scaled(greeks?.theta, 1 / 365)),
    greek('rho', 'Rho', 'per 1%', ({ greeks }) => scaled(greeks?.rho, 0.01)),
    ...(vols.length > 1 ? [greek('cega', 'Cega', 'per 0.01', ({ greeks }) => scaled(greeks?.cega, 0.01))] : []),
  ];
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
export function allMeasures(trade: Trade): Measure[] {
  const plain = (id: string, label: string, of: Measure['of']): Measure => ({
    id,
    label,
    unit: '',
    isGreek: false,
    of,
  });
  const regimes = regimesOf(trade.model);
  const spread = (prices: number[]): number => Math.max(...prices) - Math.min(...prices);
  const style = trade.contract.exercise?.style ?? 'european';
  return [
    PRICE,
    ...greekMeasures(trade),
    IMPLIED_VOL,
    ...(regimes[0].vols.length > 1 ? [IMPLIED_CORRELATION] : []),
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

export function measureOf(trade: Trade, id: string): Measure | undefined {
  return [...allMeasures(trade), BOUNDARY].find((measure) => measure.id === id);
}

/** Four significant digits. What is left of a Greek that is really zero shows as zero. */
export function formatGreek(value: number | undefined, measure: Measure, trade: Trade): string {
  if (value === undefined) return '';
  const spot = Math.max(...trade.market.spots);
  const order = measure.id.startsWith('gamma') ? 2 : measure.id.startsWith('delta') ? 1 : 0;
  return Math.abs(value) * spot ** order < 2e-9 * tradeScale(trade)
    ? '0'
    : Math.abs(value) >= 1e4
      ? value.toFixed(0)
      : value.toPrecision(4);
}

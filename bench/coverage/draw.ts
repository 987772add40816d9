// Seeded random markets and terms, drawn wider than a desk would meet, and often in a corner.
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import type { DatedRequest } from '../../src-core/index.ts';
import { matrixOf, vectorOf } from '../../src-core/numerics/matrix.ts';

type Market = DatedRequest['market'];
export type Contract = DatedRequest['contract'];
export type ModelKind = 'constant' | 'two' | 'many' | 'correlations' | 'jumps' | 'jacobi';
/** `curves`: curves, term vols, and dividends that keep prices lognormal. `cash`: also dividends that come off the spot. */
export type Dating = 'flat' | 'curves' | 'cash';

const CORNER_CHANCE = 0.12;
const DAY = 1 / 365;
export const VALUATION_DATE = '2026-12-18';

export class Draw {
  /** The corners that this trade is in. */
  readonly corners = new Set<string>();
  private readonly generator;

  constructor(seed: number) {
    this.generator = xoroshiro128plus(seed);
    this.generator.jump();
  }

  between(low: number, high: number): number {
    return low + (high - low) * uniformFloat64(this.generator);
  }

  logBetween(low: number, high: number): number {
    return Math.exp(this.between(Math.log(low), Math.log(high)));
  }

  pick<T>(items: readonly T[]): T {
    return items[Math.floor(this.between(0, items.length))];
  }

  isInCorner(name: string): boolean {
    const isIn = this.between(0, 1) < CORNER_CHANCE;
    if (isIn) this.corners.add(name);
    return isIn;
  }

  /** Over the spot, on the given side of it. */
  level(side = this.pick([-1, 1]), nearest = 0.005, furthest = 0.25): number {
    const isBeside = this.isInCorner('beside a level');
    return Math.exp(side * (isBeside ? this.logBetween(1e-4, 5e-3) : this.between(nearest, furthest)));
  }

  maturity(longest = 5): number {
    return this.isInCorner('beside expiry') ? this.pick([1, 2, 5]) * DAY : this.logBetween(0.05, longest);
  }

  /** Rising, with the last at the maturity. */
  dates(count: number, maturity: number): number[] {
    const dates = vectorOf(count, (k) => (maturity * (k + 1)) / count);
    const gap = Math.min(DAY, maturity / (4 * count));
    if (count > 1 && this.isInCorner('event beside today')) dates[0] = gap;
    if (count > 2 && this.isInCorner('event beside expiry')) dates[count - 2] = maturity - gap;
    return dates;
  }
}

function modelOf(draw: Draw, kind: ModelKind, factors: number): Market['model'] {
  const isCalm = draw.isInCorner('low vol');
  const isTight = factors > 1 && draw.isInCorner('correlation near 1');
  const vols = (): number[] => vectorOf(factors, () => (isCalm ? draw.between(0.01, 0.06) : draw.between(0.08, 0.7)));
  const near = (): number => (isTight ? 1 - draw.logBetween(1e-3, 0.03) : draw.between(-0.95 / (factors - 1), 0.95));
  const correlation = (): { correlation?: number } => (factors > 1 ? { correlation: near() } : {});
  if (kind === 'constant') return { type: 'constant', vols: vols(), ...correlation() };
  const isFast = draw.isInCorner('fast switching');
  if (kind === 'jacobi') {
    return {
      type: 'stochastic-correlation',
      vols: vols(),
      ...correlation(),
      meanReversion: isFast ? draw.logBetween(20, 200) : draw.logBetween(0.3, 10),
      longRunCorrelation: draw.between(factors > 2 ? 0 : -0.7, 0.7),
      correlationVol: draw.logBetween(0.15, 1.5),
      ...(factors > 2 && { bounds: [-0.95 / (factors - 1), 1] }),
    };
  }
  const count = kind === 'two' ? 2 : draw.pick(kind === 'jumps' ? [2, 3] : [3, 3, 4, 5]);
  const shared = kind === 'correlations' ? vols() : undefined;
  const hasRates = !shared && draw.pick([true, false, false]);
  const fastest = kind === 'jumps' ? 60 : 500;
  const rates = matrixOf(
    count,
    () => (isFast ? draw.logBetween(20, fastest) : draw.logBetween(0.15, 15)) / (count - 1),
  );
  const jump = (): number => draw.between(-0.2, 0.08) / (isFast ? 4 : 1);
  return {
    type: 'regime-switching',
    regimes: vectorOf(count, () => ({
      vols: shared ?? vols(),
      ...correlation(),
      ...(hasRates && { rate: draw.between(0, 0.08) }),
    })),
    generator: rates.map((row, i) => row.with(i, row[i] - row.reduce((sum, rate) => sum + rate))),
    startRegime: draw.pick(vectorOf(count, (k) => k + 1)),
    ...(kind === 'jumps' && {
      switchJumps: vectorOf(count, (i) => vectorOf(count, (j) => vectorOf(factors, () => (i === j ? 0 : jump())))),
    }),
  };
}

export interface Setting {
  assets: number;
  model: ModelKind;
  dating: Dating;
  maturity: number;
  /** The first asset is then quoted in euros, and the trade pays in dollars. */
  isQuanto?: boolean;
}

export function marketOf(draw: Draw, { assets, model, dating, maturity, isQuanto }: Setting): Market {
  const [level, rate] = [draw.pick([1, 100, 4000]), draw.between(-0.01, 0.08)];
  const underlyings = vectorOf(assets, (i): Market['underlyings'][number] => {
    const spot = level * draw.between(0.85, 1.15);
    const [early, late] = dating === 'flat' ? [] : draw.dates(3, maturity);
    return {
      name: `U${i + 1}`,
      spot,
      dividendYield: draw.between(0, 0.08),
      ...(isQuanto && i === 0 && { currency: 'EUR' }),
      ...(dating !== 'flat' && {
        dividends: [
          { date: early, amount: spot * draw.between(0, 0.03) },
          { date: late, proportion: draw.between(0, 0.03) },
        ],
        volScale: { times: [maturity * draw.between(0.2, 0.8), maturity], values: [draw.between(0.7, 1.3), 1] },
      }),
    };
  });
  return {
    valuationDate: VALUATION_DATE,
    currency: 'USD',
    rate: dating === 'flat' ? rate : { times: [0.4 * maturity, maturity], zeroRates: [rate + 0.01, rate] },
    dividendModel: dating === 'cash' ? 'spot' : 'escrowed',
    ...(isQuanto && { currencies: [{ name: 'EUR', rate: draw.between(-0.01, 0.06), fx: 'EURUSD' }] }),
    underlyings: isQuanto ? [...underlyings, { name: 'EURUSD', spot: 1.1 }] : underlyings,
    model: modelOf(draw, model, assets + Number(isQuanto ?? false)),
  };
}

export function payoffOf(draw: Draw, type: string, spots: number[]): Contract['payoff'] {
  const [option, near] = [draw.pick(['call', 'put'] as const), (spot: number): number => spot * draw.level()];
  if (type === 'exchange') return { type };
  if (type === 'dual-strike') return { type, strikes: spots.map(near) };
  if (type === 'two-asset-digital') return { type, option, strikes: spots.map(near) };
  if (type === 'spread') return { type, option, strike: spots[0] * draw.between(-0.2, 0.2) };
  if (type !== 'basket') return { type: type as 'vanilla', option, strike: near(spots[0]) };
  const weights = spots.map(() => draw.between(0.3, 1.5));
  return { type, option, weights, strike: near(weights.reduce((sum, weight, i) => sum + weight * spots[i], 0)) };
}

export function barrierOf(draw: Draw, spots: number[], canBeDouble: boolean): NonNullable<Contract['barrier']> {
  const [knock, rebate] = [draw.pick(['in', 'out'] as const), draw.pick([0, 0, 0.02 * spots[0]])];
  const [lower, upper] = [Math.min(...spots) * draw.level(-1, 0.02), Math.max(...spots) * draw.level(1, 0.02)];
  const side = draw.pick(canBeDouble ? (['down', 'up', 'double'] as const) : (['down', 'up'] as const));
  if (side === 'double') return { type: `double-${knock}`, lower, upper, rebate };
  return { type: `${side}-and-${knock}`, level: side === 'up' ? upper : lower, rebate };
}

export function noteOf(draw: Draw, spots: number[], maturity: number, issuerCall: boolean): Partial<Contract> {
  const dates = draw.dates(draw.pick([3, 4, 6]), maturity);
  const [coupon, couponBarrier] = [(draw.between(0.05, 0.25) * maturity) / dates.length, draw.pick([0, 0.8])];
  const autocall = issuerCall ? undefined : draw.pick([undefined, 1, 1]);
  return {
    initialLevels: spots.map((spot) => spot * draw.level(undefined, 0.005, 0.1)),
    payoff: {
      type: 'note',
      notional: 100,
      on: draw.pick(['worst', 'worst', 'best', 'average']),
      memory: draw.pick([true, false]),
      ...(issuerCall && { issuerCall }),
      knockIn: {
        level: draw.between(0.6, 0.85),
        monitoring: draw.pick(['expiry', draw.dates(12, maturity), spots.length === 1 ? 'continuous' : 'expiry']),
      },
      schedule: dates.map((date) => ({ date, paid: date + 0.01, coupon, couponBarrier, autocall })),
    },
  };
}

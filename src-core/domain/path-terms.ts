// What a contract does with the prices that it sees on the way, and what it remembers of them. Prices are over their
// initial levels.
import { dot, pairsOf, type Matrix } from '../numerics/matrix.ts';

export interface Barrier {
  knock: 'in' | 'out';
  /** Any one price at or beyond either is a hit. */
  lower?: number;
  upper?: number;
  rebate: number;
}

export function isCrossed({ lower = -Infinity, upper = Infinity }: Barrier, price: number): boolean {
  return price <= lower || price >= upper;
}

/** Of a barrier with one level. `side` is +1 for one above the spot, and -1 for one below. */
export function onlyLevel({ lower, upper }: Barrier): { side: number; level: number } {
  return lower === undefined ? { side: 1, level: upper ?? Infinity } : { side: -1, level: lower };
}

export interface Averaging {
  /** Of all the dates, past and to come. */
  count: number;
  /** For each asset, over the past ones. */
  sums: number[];
}

/** A note's payoff is the put that its holder has sold, which counts only once the note has knocked in. */
export interface Note {
  notional: number;
  on: 'worst' | 'best' | 'average';
  strike: number;
  hasMemory: boolean;
  /** The coupons that memory still owes, as a share of the notional. */
  missed: number;
  /** It knocks in below this level, if it has not yet. */
  knockIn?: number;
  isKnockedIn: boolean;
}

/** One date of a note's schedule. */
export interface Review {
  /** Years until what is decided then is paid. */
  lag: number;
  coupon: number;
  couponBarrier: number;
  autocall?: number;
  issuerCall: boolean;
}

/** A ratio of two prices that is on a level can fall short of it by rounding. */
const ON_THE_LEVEL = 1 - 1e-12;

export function isAtOrAbove({ on }: Pick<Note, 'on'>, prices: number[], level: number): boolean {
  const reaches = (price: number): boolean => !(price < level * ON_THE_LEVEL);
  if (on === 'average') return reaches(prices.reduce((sum, price) => sum + price) / prices.length);
  return on === 'worst' ? prices.every(reaches) : prices.some(reaches);
}

export interface Swap {
  kind: 'variance' | 'correlation';
  notional: number;
  strike: number;
  /** For a variance: the returns are those of this basket. */
  weights?: number[];
  /** Of all the returns, past and to come. */
  count: number;
  /** The log prices at the last date, once there has been one. A basket has one. */
  last?: number[];
  /** Of the past returns, and of their products. */
  sums: number[];
  products: Matrix;
}

export const RETURNS_A_YEAR = 252;

export function withFixing(swap: Swap, prices: number[]): Swap {
  const { weights, last, sums, products } = swap;
  const logs = (weights ? [dot(weights, prices)] : prices).map(Math.log);
  if (!last) return { ...swap, last: logs };
  const returns = logs.map((log, i) => log - last[i]);
  return {
    ...swap,
    last: logs,
    sums: sums.map((sum, i) => sum + returns[i]),
    products: products.map((row, i) => row.map((sum, j) => sum + returns[i] * returns[j])),
  };
}

/** Once every return is known. A series that never moved is taken as uncorrelated with the others. */
export function swapPayment({ kind, notional, strike, count, sums, products }: Swap): number {
  if (kind === 'variance') return notional * ((RETURNS_A_YEAR / count) * products[0][0] - strike * strike);
  const centred = (i: number, j: number): number => products[i][j] - (sums[i] * sums[j]) / count;
  const pairs = pairsOf([...sums.keys()]);
  const total = pairs.reduce((sum, [i, j]) => {
    const scale = Math.sqrt(centred(i, i) * centred(j, j));
    return scale > 1e-20 ? sum + centred(i, j) / scale : sum;
  }, 0);
  return notional * (total / pairs.length - strike);
}

/**
 * `watch`: a barrier or a knock-in is tested. `fix`: the prices count towards an average, or a swap's returns. `review`:
 * a note's date. `exercise`: the holder may take the payoff. `expire`: it is paid, and the contract ends. `pay`: an amount
 * that is already fixed. At one time, they happen in this order.
 */
export type Event = { time: number } & (
  | { kind: 'watch' | 'fix' | 'exercise' | 'expire' }
  | ({ kind: 'review' } & Review)
  | { kind: 'pay'; amount: number; reason: 'coupon' | 'redemption' | 'expiry' }
);

// Put-call parity within one expiry: call - put = discount (forward - strike).
import type { Quote } from '../data.ts';
import { quotedPrice } from './screening.ts';

export interface Pair {
  strike: number;
  /** The call's price less the put's. */
  gap: number;
}

export interface RateEstimate {
  rate: number;
  variance: number;
}

/** Far from the money one side of a pair is wide and often stale. */
const PAIRS_FOR_DISCOUNT = 120;
const PAIRS_FOR_FORWARD = 21;
const OUTLIER_DEVIATIONS = 4;
const DEVIATIONS_PER_MEDIAN = 1.4826;
/** So few pairs cannot show their own scatter, and are taken to have at least this share of the strike. */
const FEW = { pairs: 4, scatter: 1e-4 };

function median(values: number[]): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Nearest the money first. Where two roots share a strike, a call goes with the put of its own row, or else in order. */
export function pairsOf(quotes: Quote[]): Pair[] {
  const priced = quotes.flatMap((quote) => {
    const price = quotedPrice(quote);
    return price ? [{ ...quote, price }] : [];
  });
  const puts = new Map<number, typeof priced>();
  for (const put of priced) if (put.type === 'put') puts.set(put.strike, [...(puts.get(put.strike) ?? []), put]);
  const pairs = priced.flatMap(({ type, strike, row, price }) => {
    const rivals = (type === 'call' && puts.get(strike)) || [];
    const own = rivals.findIndex((put) => put.row === row);
    return rivals.splice(Math.max(0, own), 1).map((put) => ({ strike, gap: price - put.price }));
  });
  const centre = median(pairs.map(({ strike, gap }) => strike + gap));
  return pairs.sort((a, b) => Math.abs(a.strike - centre) - Math.abs(b.strike - centre)).slice(0, PAIRS_FOR_DISCOUNT);
}

/** The pairs near Siegel's repeated-median line, which up to half of them can miss without moving it. */
function withoutOutliers(pairs: Pair[]): Pair[] {
  if (pairs.length < FEW.pairs) return pairs;
  const slopesFrom = (a: Pair): number[] =>
    pairs.filter((b) => b.strike !== a.strike).map((b) => (b.gap - a.gap) / (b.strike - a.strike));
  const slope = median(pairs.map((pair) => median(slopesFrom(pair))));
  const levels = pairs.map(({ strike, gap }) => gap - slope * strike);
  const level = median(levels);
  const misses = levels.map((own) => Math.abs(own - level));
  // Prices in whole ticks can put most pairs exactly on a wrong line.
  const scatter = Math.max(DEVIATIONS_PER_MEDIAN * median(misses), (FEW.scatter * Math.abs(level)) / 4);
  return pairs.filter((_, i) => misses[i] <= OUTLIER_DEVIATIONS * scatter);
}

/** Undefined where the pairs have no slope that could be a discount factor. */
export function parityRate(pairs: Pair[], maturity: number): RateEstimate | undefined {
  const kept = withoutOutliers(pairs);
  if (new Set(kept.map(({ strike }) => strike)).size < 2) return undefined;
  const [strike, gap] = [mean(kept.map((pair) => pair.strike)), mean(kept.map((pair) => pair.gap))];
  const spread = mean(kept.map((pair) => (pair.strike - strike) ** 2));
  const discount = mean(kept.map((pair) => (strike - pair.strike) * (pair.gap - gap))) / spread;
  if (!(discount > 0)) return undefined;
  const missed = mean(kept.map((pair) => (pair.gap - gap + discount * (pair.strike - strike)) ** 2));
  const noise = Math.max(missed, kept.length < FEW.pairs ? (FEW.scatter * strike) ** 2 : 0);
  return {
    rate: -Math.log(discount) / maturity,
    variance: noise / Math.max(1, kept.length - 2) / spread / (discount * maturity) ** 2,
  };
}

export function parityForward(pairs: Pair[], discount: number): number {
  return median(pairs.slice(0, PAIRS_FOR_FORWARD).map(({ strike, gap }) => strike + gap / discount));
}

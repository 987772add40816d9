// The constant vol, or correlation, that gives a model's price (Kim, Jeong and Shin, section 5). The other parameters are
// those of the matching constant model. The price need not be monotone in either, so the whole range is searched.
import { scaleOf } from '../contracts/problem.ts';
import type { ResolvedTrade } from '../contracts/timeline.ts';
import { attempt, isFailure } from '../domain/failure.ts';
import { LIMITS } from '../domain/limits.ts';
import { startWeights } from '../domain/model.ts';
import type { Implied, Quote, Result } from '../domain/result.ts';
import { narrowed } from '../market/exposure.ts';
import { flat } from '../market/steps.ts';
import { evenlySpaced } from '../numerics/matrix.ts';
import { findRoot } from '../numerics/roots.ts';
import { valueTrade } from '../pricing/value.ts';
import { constantFor } from '../requests/matching.ts';
import { resolveTrade, type AnyRequest } from '../requests/request.ts';

export type ImpliedQuantity = 'vol' | 'correlation';

const VOLS = [0, 0.02, 0.05, 0.1, 0.15, 0.22, 0.32, 0.45, 0.65, 1, 1.5, 2.5, LIMITS.vol];
/** An answer that the price's own error could move by more than this is not given. */
const LOOSEST = 0.005;

/** Where the gap comes closest to zero between scanned points, it may cross and come back. */
function deepestPoint(gap: (x: number) => number, from: number, to: number, side: number): number {
  let [low, high] = [from, to];
  for (let round = 0; round < 12; round++) {
    const [left, right] = [0.45, 0.55].map((share) => low + share * (high - low));
    if (side * gap(left) < side * gap(right)) high = right;
    else low = left;
  }
  return (low + high) / 2;
}

function rootsOf(gap: (x: number) => number, points: number[]): number[] {
  const gaps = points.map(gap);
  const between = (from: number, to: number): number[] => [findRoot(gap, from, to, 1e-9) ?? []].flat();
  const roots = points
    .slice(1)
    .flatMap((point, i) => (gaps[i] > 0 !== gaps[i + 1] > 0 ? between(points[i], point) : []));
  if (roots.length > 0) return roots;
  const nearest = gaps.reduce((best, value, i) => (Math.abs(value) < Math.abs(gaps[best]) ? i : best), 0);
  const [from, to] = [points[nearest - 1] ?? points[nearest], points[nearest + 1] ?? points[nearest]];
  const deepest = deepestPoint(gap, from, to, Math.sign(gaps[nearest]));
  return [...between(from, deepest), ...between(deepest, to)];
}

function impliedFor(
  trade: ResolvedTrade,
  quantity: ImpliedQuantity,
  { price, errorEstimate }: Quote,
  start: number[],
): Implied {
  const { model, rate } = constantFor(trade, start);
  const { market, timeline } = trade;
  const currencies = market.currencies.map((one, k) =>
    k === 0 && rate !== undefined ? { ...one, rate: flat(rate) } : one,
  );
  const factors = model.vols.length;
  const scale = scaleOf(trade);
  const method =
    timeline.exposure.assets.length > 2 ? { paths: 8192 } : { tolerance: Math.max(errorEstimate, 1e-10 * scale) };
  const known = new Map<number, { gap: number; error: number }>();
  const at = (x: number): { gap: number; error: number } => {
    let found = known.get(x);
    if (!found) {
      const changed = quantity === 'vol' ? { vols: model.vols.with(0, x) } : { correlation: x };
      const value = valueTrade({
        market: market.with({ currencies, model: { ...model, ...changed } }),
        timeline,
        method,
      });
      known.set(x, (found = { gap: value.price - price, error: value.error }));
    }
    return found;
  };

  const range = quantity === 'vol' ? VOLS : evenlySpaced(factors > 2 ? -1 / (factors - 1) : -1, 1, 9);
  const points = range.filter((x) => !isFailure(attempt(() => at(x))));
  const isMet = (x: number): boolean => Math.abs(at(x).gap) <= errorEstimate + at(x).error;
  const insensitive: Implied = {
    status: 'no-time-value',
    message: `The price hardly depends on the ${quantity}: there is no time value to imply it from.`,
  };
  if (points.filter(isMet).length > 1) return insensitive;
  const roots = rootsOf((x) => at(x).gap, points);
  if (roots.length > 1)
    return { status: 'ambiguous', candidates: roots, message: `More than one ${quantity} gives this price.` };
  const value = roots[0] ?? points.find(isMet);
  if (value === undefined) return { status: 'outside-bounds', message: `No constant ${quantity} gives this price.` };
  const neighbours = [value - LOOSEST, value + LOOSEST].filter((x) => x >= range[0] && x <= range[range.length - 1]);
  return neighbours.some(isMet) ? insensitive : { status: 'solved', value };
}

function onItsOwn({ market: whole, timeline }: ResolvedTrade): ResolvedTrade {
  const { market, exposure } = narrowed(whole, timeline.exposure);
  return { market, timeline: { ...timeline, exposure } };
}

export function impliedBy(trade: ResolvedTrade, quantity: ImpliedQuantity, quote: Quote): Implied {
  return impliedFor(onItsOwn(trade), quantity, quote, startWeights(trade.market.model));
}

export function withImplied(request: AnyRequest, quantity: ImpliedQuantity, result: Result): Result {
  const trade = onItsOwn(resolveTrade(request));
  const weights = startWeights(trade.market.model);
  const byRegime = result.byRegime.map((regime, k) => ({
    ...regime,
    implied: impliedFor(
      trade,
      quantity,
      regime,
      weights.map((_, i) => Number(i === k)),
    ),
  }));
  return {
    ...result,
    implied: byRegime[weights.indexOf(1)]?.implied ?? impliedFor(trade, quantity, result, weights),
    byRegime,
  };
}

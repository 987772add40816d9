// What a premium says of a trade: its share of what the trade is on, and the strike, vol or correlation that gives it.
import { z } from 'zod';
import { performancesOf, scaleOf } from '../contracts/problem.ts';
import type { ResolvedTrade } from '../contracts/timeline.ts';
import { attempt, invalid, isFailure } from '../domain/failure.ts';
import type { Implied } from '../domain/result.ts';
import { validate, within } from '../domain/validate.ts';
import { factorsOf } from '../market/exposure.ts';
import { dot } from '../numerics/matrix.ts';
import { findRoot } from '../numerics/roots.ts';
import { valueTrade } from '../pricing/value.ts';
import {
  parseRequest,
  pricingOf,
  readRequest,
  resolveTrade,
  withStrike,
  type AnyRequest,
} from '../requests/request.ts';
import { singlePart } from './analysis.ts';
import { impliedBy } from './implied.ts';

export const solveSchema = z.strictObject({
  request: z.custom<AnyRequest>(),
  premium: z.number(),
  /** The premium's own error bar, where it is a price of the app's. */
  error: z.number().min(0).optional(),
  unknown: z.enum(['strike', 'vol', 'correlation']),
});

export type SolveInput = z.infer<typeof solveSchema>;

/** Of the trade's scale. */
const [PREMIUM_DIGITS, FIRST_STEP, STRIKE_DIGITS] = [1e-6, 0.1, 1e-7];
const MOST_STEPS = 8;
const FIXED_PATHS = 2 ** 15;

/** What a premium in percent is of. */
export function baseOf(trade: ResolvedTrade): { name: string; amount: number } {
  const { payoff, note, swap, levels, multiplier } = trade.timeline;
  const notional = (note ?? swap)?.notional;
  if (notional !== undefined) return { name: 'the notional', amount: notional };
  if (payoff.kind === 'digital') return { name: 'the cash', amount: payoff.cash };
  const [spots, [{ weights }]] = [performancesOf(trade), payoff.pieces];
  const isBasket = spots.length > 1 && payoff.pieces.length === 1 && weights.every((weight) => weight * weights[0] > 0);
  if (isBasket) return { name: 'the basket', amount: Math.abs(dot(weights, spots)) };
  if (levels.some((level) => level !== 1)) return { name: 'the initial level', amount: multiplier };
  return { name: spots.length > 1 ? 'the first spot' : 'the spot', amount: multiplier * spots[0] };
}

/** Under the request's own model. The search widens from its strike, so it finds the nearest answer. */
function strikeFor(request: AnyRequest, premium: number): Implied {
  const { payoff } = request.contract;
  if (!('strike' in payoff || payoff.type === 'note'))
    throw invalid('unknown', `cannot be strike: the ${payoff.type} payoff has no single strike`);
  const start = payoff.strike ?? 1;
  const whole = {
    ...request,
    greeks: false,
    contract: { ...request.contract, payoff: { ...payoff, strike: start } },
  } as AnyRequest;
  const own = pricingOf(whole);
  const isSampled = valueTrade(own).engine === 'monte-carlo';
  const method = isSampled ? { paths: FIXED_PATHS, ...request.method } : own.method;
  const scale = own.timeline.note || own.timeline.swap ? 1 : Math.max(Math.abs(start), performancesOf(own)[0]);
  const gap = (strike: number): number => {
    const read = readRequest(withStrike(whole, strike));
    return valueTrade({ ...pricingOf(read.request, read.trade), method }).price - premium;
  };
  for (let k = 0; k < MOST_STEPS; k++) {
    const reach = FIRST_STEP * 2 ** k;
    // A strike that must be positive is reached by division.
    for (const ends of [[start + reach * scale], [start - reach * scale, start / 2 ** k]]) {
      const found = ends
        .map((end) => attempt(() => findRoot(gap, start, end, STRIKE_DIGITS * scale)))
        .find((one) => !isFailure(one));
      if (typeof found === 'number') return { status: 'solved', value: found };
    }
  }
  return { status: 'outside-bounds', message: 'No strike gives this premium.' };
}

export const solve = singlePart(
  (unchecked) => {
    const input = validate(solveSchema, unchecked);
    return { ...input, request: within('request', () => parseRequest(input.request)) };
  },
  ({ request, premium, error = 0, unknown }): Implied => {
    if (unknown === 'strike') return strikeFor(request, premium);
    const trade = resolveTrade(request);
    if (unknown === 'correlation' && factorsOf(trade.market, trade.timeline.exposure).length < 2)
      throw invalid('unknown', 'cannot be correlation: the trade has one underlying');
    return impliedBy(trade, unknown, {
      price: premium,
      errorEstimate: Math.max(error, PREMIUM_DIGITS * scaleOf(trade)),
    });
  },
);

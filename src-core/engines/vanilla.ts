// An American put or call as `lines` and `integral` see it: per unit of strike, along z = log(S / K), or its negative for
// a call, so that exercise is always on the left.
import type { Chain } from '../domain/dynamics.ts';
import type { Problem } from '../domain/problem.ts';

export interface Vanilla {
  chain: Chain;
  /** 1 for a put, -1 for a call. */
  direction: number;
  strike: number;
  /** The payoff is this many options. */
  count: number;
  /** Today's z. */
  position: number;
}

export function vanillaOf({ payoff, dynamics, spots }: Problem): Vanilla | undefined {
  if (spots.length > 1 || payoff.kind === 'digital' || dynamics.kind === 'jacobi') return undefined;
  const [{ weights, constant }] = payoff.pieces;
  const [weight] = weights;
  const [direction, strike] = [-Math.sign(weight), -constant / weight];
  return strike > 0
    ? { chain: dynamics, direction, strike, count: Math.abs(weight), position: direction * Math.log(spots[0] / strike) }
    : undefined;
}

/** The exercise region reaches all the way out unless a rate and a yield are both negative. */
export function hasOneBoundary({ chain: { states }, direction }: Vanilla): boolean {
  const yields = states.map(({ rate, growth }) => rate - growth[0]);
  const rates = states.map(({ rate }) => rate);
  const [earned, given] = direction > 0 ? [rates, yields] : [yields, rates];
  const isNever = earned.every((value, i) => value <= 0 && value <= given[i] + 1e-15);
  return isNever || [rates, yields].some((list) => list.every((value) => value >= -1e-15));
}

export function requireVanilla(problem: Problem): Vanilla {
  const vanilla = vanillaOf(problem);
  if (!vanilla) throw new Error('This engine needs a put or a call on one asset.');
  return vanilla;
}

export const TWO_BOUNDARIES =
  'an option that may have two exercise boundaries, as when both the rate and the yield are negative';

// A put or a call as the method of lines sees it: per unit of strike, along z = log(S / K), or its negative for a call.
import { logDrifts, type Chain } from '../../domain/dynamics.ts';
import type { Problem } from '../../domain/problem.ts';
import { reach } from '../tails.ts';
import { newCurve, type Axis } from './riccati.ts';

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

/** The range of z, and the node spacing at level 1. */
export interface Extent {
  low: number;
  high: number;
  spacing: number;
}

/** The strike is taken in when it is near, to show the whole boundary. */
export function extent({ chain, direction, position }: Vanilla, maturity: number, tailProbability: number): Extent {
  const [down, up] = [-direction, direction].map((side) =>
    Math.max(...[undefined, 0].map((numeraire) => reach(chain, [side], [0], maturity, tailProbability, numeraire))),
  );
  const other = Math.abs(position) < down + up ? 0 : position;
  // Where drift outweighs diffusion, the value turns within variance / drift of the boundary.
  const widths = chain.states.map(({ covariance: [[variance]] }, i) =>
    Math.min(Math.sqrt(variance * maturity), (2 * variance) / Math.abs(logDrifts(chain, i)[0])),
  );
  const spacing = 1.2 * Math.min(1, ...widths);
  return { low: Math.min(position, other) - down, high: Math.max(position, other) + up, spacing };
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
  if (!vanilla) throw new Error('The method of lines needs a put or a call on one asset.');
  return vanilla;
}

/** Nodes that cover the extent, with the strike on one. */
export function axisOf({ direction }: Vanilla, { low, high, spacing: widest }: Extent, level: number): Axis {
  const [firstNode, lastNode, spacing] = [
    (Math.floor(low / widest) - 1) * level,
    (Math.ceil(high / widest) + 1) * level,
    widest / level,
  ];
  const exerciseAt = (z: number): [number, number] => [
    -direction * Math.expm1(direction * z),
    -Math.exp(direction * z),
  ];
  const exercise = newCurve(lastNode - firstNode + 1);
  for (let i = 0; i <= lastNode - firstNode; i++)
    [exercise.values[i], exercise.slopes[i]] = exerciseAt((firstNode + i) * spacing);
  return { first: firstNode * spacing, spacing, exercise, exerciseAt };
}

// How a note's life may go, under the pricing measure, from the chances that the kernel carries along each path.
import type { Problem } from '../../domain/problem.ts';
import type { Estimate } from '../../numerics/quadrature.ts';
import { designOf } from './design.ts';
import { programOf } from './program.ts';
import { Simulation } from './simulation.ts';

/** Each with its 99% half-width. */
export interface Chances {
  /** From today on, and before any call. */
  knockIn: Estimate;
  /** Of being repaid less than the notional, and the mean shortfall over all paths. */
  loss: Estimate;
  expectedLoss: Estimate;
  /** For each date still to come. A coupon is a share of the notional, and not discounted. */
  dates: { call: Estimate; coupon: Estimate }[];
}

/** The first three totals are the price and its controls. */
const [KNOCK_IN, LOSS, EXPECTED_LOSS, DATES] = [3, 4, 5, 6];

/** From one starting regime, with so many points in each replicate. */
export function chancesOf(problem: Problem, start: number, seed: number, points: number): Chances {
  const program = programOf(problem, designOf(problem), { countsLosses: true });
  const simulation = new Simulation({ program, start, seed }).extendTo(points);
  return {
    knockIn: simulation.meanOf(KNOCK_IN),
    loss: simulation.meanOf(LOSS),
    expectedLoss: simulation.meanOf(EXPECTED_LOSS),
    dates: (problem.note?.reviews ?? []).map((_, k) => ({
      call: simulation.meanOf(DATES + 2 * k),
      coupon: simulation.meanOf(DATES + 2 * k + 1),
    })),
  };
}

// How many paths a trade can afford. Work is counted in about nanoseconds, and never timed, so a seed gives one answer.
import { fastestSwitching } from '../../domain/dynamics.ts';
import { readsOnlyMaturity, triggerTimes } from '../../domain/problem.ts';
import { powerOfTwo } from '../../numerics/matrix.ts';
import type { Job } from '../engine.ts';
import { BATCH } from './kernels/instance.ts';
import { isBridged } from './nodes.ts';
import type { Program } from './program.ts';
import { REPLICATES } from './simulation.ts';

const PRICE_BUDGET = 3e10;
/** In each replicate. */
export const LEAST_POINTS = 256;

export function pathCost({ problem: { dynamics, spots, maturity }, nodes, design }: Program): number {
  const count = spots.length;
  const switches = dynamics.kind === 'chain' ? maturity * fastestSwitching(dynamics) : 0;
  const mixed = dynamics.kind === 'chain' ? Math.min(nodes.length, switches) : nodes.length;
  const slices = dynamics.kind === 'chain' ? 0 : design.rows.length - nodes.length * count;
  return (
    60 + nodes.length * count * (8 + count) + 30 * switches + 60 * slices + mixed * (30 + count ** 2 * (2 + count / 6))
  );
}

export function affordablePoints(budget: number, program: Program): number {
  return powerOfTwo(Math.max(BATCH, budget / (REPLICATES * pathCost(program))));
}

export function budgetOf({ problem, method, workShare = 1 }: Job): number {
  if (workShare === 1) return (method.tolerance && !readsOnlyMaturity(problem) ? 4 : 1) * PRICE_BUDGET;
  // So that a share lasts about as long as a grid's does: `pathCost` leaves out the work on triggers and bridges.
  return (workShare * PRICE_BUDGET) / (isBridged(problem) ? 15 : triggerTimes(problem).length > 0 ? 6 : 2);
}

// What holds on the edges of a mesh: at a barrier, and at the bounds of the papers' grids.
import type { Chain } from '../../domain/dynamics.ts';
import { payoffValue } from '../../domain/payoff.ts';
import type { Problem } from '../../domain/problem.ts';
import { edgeNodes, type Mesh } from './mesh.ts';
import { payoffPlane } from './payoff-plane.ts';
import type { Step } from './schedule.ts';
import { NO_SMOOTHING } from './smoothing.ts';

/** Changes the planes, one for each state, in place. */
export type StepCondition = (planes: Float64Array[], step: Step) => void;

/**
 * The value on the barrier. An American holder exercises an instant before being knocked out. A knock-in is priced as
 * the plain option less a knock-out of (payoff - rebate), which is worth nothing there.
 */
export function barrierValue({ barrier, payoff }: Problem, mayExercise: boolean): number {
  if (barrier?.knock !== 'out') return 0;
  return Math.max(barrier.rebate, mayExercise ? payoffValue(payoff, [barrier.level]) : 0);
}

export function discountedPayoffOnEdges(
  mesh: Mesh,
  problem: Problem,
  { states }: Chain,
  offset: number,
): StepCondition {
  const payoff = payoffPlane(mesh, problem.payoff, NO_SMOOTHING);
  const edges = edgeNodes(mesh);
  return (planes, { timeLeft }) =>
    planes.forEach((plane, k) => {
      const discount = Math.max(
        Math.exp(-states[k].rate * timeLeft),
        problem.exercise === 'american' && timeLeft <= problem.maturity - problem.exerciseFrom ? 1 : 0,
      );
      for (const at of edges) plane[at] = discount * (payoff[at] + offset);
    });
}

// What holds on the edges of the papers' grids.
import type { Chain } from '../../domain/dynamics.ts';
import type { Problem } from '../../domain/problem.ts';
import { edgeNodes, type Mesh } from './mesh.ts';
import { payoffPlane } from './payoff-plane.ts';
import type { Step } from './schedule.ts';
import { NO_SMOOTHING } from './smoothing.ts';

/** Changes the planes, one for each state, in place. */
export type StepCondition = (planes: Float64Array[], step: Step) => void;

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

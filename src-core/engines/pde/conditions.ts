// What happens to the values between time steps: exercise dates, a barrier, and the edges of the papers' grids.
import type { Chain } from '../../domain/dynamics.ts';
import { payoffValue } from '../../domain/payoff.ts';
import type { Problem } from '../../domain/problem.ts';
import { edgeNodes, type Mesh } from './mesh.ts';
import { holdOrExercise, payoffPlane } from './payoff-plane.ts';
import type { Step } from './schedule.ts';
import { NO_SMOOTHING, type Smoother } from './smoothing.ts';

/** Changes the planes, one for each state, in place. */
export type StepCondition = (planes: Float64Array[], step: Step) => void;

/**
 * The value on the barrier. An American holder exercises an instant before being knocked out. A knock-in is priced as
 * the plain option less a knock-out of (payoff - rebate), which is worth nothing there.
 */
export function barrierValue({ barrier, exercise, payoff }: Problem): number {
  if (barrier?.knock !== 'out') return 0;
  return Math.max(barrier.rebate, exercise === 'american' ? payoffValue(payoff, [barrier.level]) : 0);
}

export function exerciseOnDates(mesh: Mesh, { payoff }: Problem, smoother: Smoother): StepCondition {
  return (planes, { endsOnExerciseDate, timeLeft }) => {
    if (endsOnExerciseDate)
      for (const plane of planes) plane.set(holdOrExercise(mesh, plane, payoff, timeLeft, smoother));
  };
}

export function holdBarrier(node: number, value: number): StepCondition {
  return (planes) => {
    for (const plane of planes) plane[node] = value;
  };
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
      const discount = Math.max(Math.exp(-states[k].rate * timeLeft), problem.exercise === 'american' ? 1 : 0);
      for (const at of edges) plane[at] = discount * (payoff[at] + offset);
    });
}

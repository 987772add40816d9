// What a barrier's distance, and the closeness of its dates, allow the Greeks to do.
import { extremeStates } from '../../domain/dynamics.ts';
import { pricesToday, type Problem } from '../../domain/problem.ts';
import { isBridged, type Node } from './nodes.ts';

/** Deviations, in the wildest state, beyond which a level is not felt. */
const OUT_OF_REACH = 3.3;
const FEWEST_FOR_BRIDGE = 100;
/** -zeta(1/2) / sqrt(2 pi), from Broadie, Glasserman and Kou (1997). */
const OVERSHOOT = 0.5826;

/** Whether no watched level can be felt until then. */
function isOutOfReach(problem: Problem, time: number): boolean {
  const { note, dynamics } = problem;
  const barrier = problem.barrier ?? problem.discreteBarrier;
  const levels = [barrier?.lower, barrier?.upper, note?.knockIn].flatMap((level) => level ?? []);
  const states = extremeStates(problem.periods()[0].dynamics);
  const jumps = dynamics.kind === 'chain' ? (dynamics.jumps?.flat() ?? []) : [];
  return pricesToday(problem).every((price, i) => {
    const spread = states.map(
      ({ covariance, growth }) => OUT_OF_REACH * Math.sqrt(covariance[i][i] * time) + Math.abs(growth[i]) * time,
    );
    const reach = Math.max(...spread) + Math.max(0, ...jumps.map((sizes) => Math.abs(sizes[i])));
    return levels.every((level) => Math.abs(Math.log(level / price)) > reach);
  });
}

/** How many steps pass before anything happens to the contract. Together they are as good as one Gaussian step. */
export function quietSteps(problem: Problem, nodes: Node[]): number {
  const firstDrop = problem.drops[0]?.time ?? Infinity;
  const firstEvent = nodes.findIndex(({ review, isFixed, time }) => review || isFixed || time >= firstDrop);
  const before = firstEvent < 0 ? nodes : nodes.slice(0, firstEvent + 1);
  const firstFelt = before.findIndex(
    ({ isWatched, time }) => (isWatched || isBridged(problem)) && !isOutOfReach(problem, time),
  );
  if (firstFelt < 0) return before.length;
  return isBridged(problem) ? firstFelt : firstFelt + 1;
}

/**
 * A barrier that is watched very often is much like a continuous one that lies further off, by this many of a year's
 * deviations. Undefined where the dates are too few or uneven for that, or the barrier is too near.
 */
export function overshootOf(problem: Problem): number | undefined {
  const { discreteBarrier, note, maturity } = problem;
  const times = discreteBarrier?.times ?? (note?.on === 'worst' ? note.watches : []);
  if (times.length < FEWEST_FOR_BRIDGE) return undefined;
  const gaps = [...times, maturity].map((time, k) => time - (times[k - 1] ?? 0));
  const sumOf = (power: number): number => gaps.reduce((sum, gap) => sum + gap ** power, 0);
  const isEven = gaps.every((gap) => gap <= (4 * maturity) / times.length);
  if (!isEven || !isOutOfReach(problem, maturity / times.length)) return undefined;
  // Long gaps count for more. These powers match a simulation of the overshoot on weekdays.
  return (OVERSHOOT * sumOf(1.25)) / sumOf(0.75);
}

export function watchedAlways(problem: Problem): Problem {
  const { discreteBarrier, note } = problem;
  if (note) return { ...problem, note: { ...note, watches: [], isWatchedAlways: true } };
  return discreteBarrier ? { ...problem, barrier: discreteBarrier, discreteBarrier: undefined } : problem;
}

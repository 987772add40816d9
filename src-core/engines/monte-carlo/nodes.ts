// The times at which a simulation needs the prices. Between them it is exact, however the coefficients change.
import { SAME_MOMENT } from '../../dates/days.ts';
import type { Period } from '../../domain/dynamics.ts';
import type { NoteProblem, Problem } from '../../domain/problem.ts';
import { vectorOf } from '../../numerics/matrix.ts';

export interface Node {
  time: number;
  /** The payoff has a kink or a step here, which a noise should smooth. */
  isSharp?: boolean;
  /** The prices themselves are needed, and not only their law given the rest: so it can have no noise. */
  needsPrices?: boolean;
  isWatched?: boolean;
  isFixed?: boolean;
  review?: NoteProblem['reviews'][number];
  /** Just before the dividends at that time. The next node is just after them. */
  isBeforeDrops?: boolean;
  /** It only halves a step of a continuous barrier's bridge. */
  isHalfway?: boolean;
}

export const isBridged = ({ barrier, note }: Problem): boolean =>
  barrier !== undefined || note?.isWatchedAlways === true;

/** Those that the contract and the dividends ask for. */
export function datedNodes(problem: Problem): Node[] {
  const { drops, maturity, discreteBarrier, averaging, swap, note } = problem;
  const needsPrices = isBridged(problem);
  const marks: Node[] = [
    ...drops.flatMap(({ time, amount }) => (amount > 0 || needsPrices ? [{ time, needsPrices: true }] : [])),
    ...(discreteBarrier?.times ?? note?.watches ?? []).map((time) => ({ time, isWatched: true, isSharp: true })),
    ...((averaging ?? swap)?.times ?? []).map((time) => ({
      time,
      isFixed: true,
      ...((swap || time < maturity) && { needsPrices: true }),
    })),
    ...(note?.reviews ?? []).map((review) => ({ time: review.time, review, isSharp: true })),
    { time: maturity, isSharp: !swap },
  ];
  const nodes: Node[] = [];
  for (const mark of marks.sort((a, b) => a.time - b.time)) {
    if (mark.time - (nodes.at(-1)?.time ?? -1) <= SAME_MOMENT) Object.assign(nodes[nodes.length - 1], mark);
    else nodes.push({ needsPrices, ...mark });
  }
  return nodes;
}

/** A bridge ends just before a dividend. A trigger on that date then follows in no time, with no noise to smooth it. */
export const hasBareTrigger = (problem: Problem): boolean =>
  isBridged(problem) &&
  datedNodes(problem).some(
    ({ time, isSharp }) => isSharp && problem.drops.some((drop) => Math.abs(drop.time - time) <= SAME_MOMENT),
  );

/** `bridges` says into how many pairs of steps a continuous barrier cuts the time up to each dated node. */
export function nodesOf(problem: Problem, bridges?: number[]): Node[] {
  const dated = datedNodes(problem);
  if (!bridges) return dated;
  return dated.flatMap((node, k): Node[] => {
    const [start, count] = [k > 0 ? dated[k - 1].time : 0, 2 * bridges[k]];
    const between = vectorOf(count - 1, (i) => ({
      time: start + ((node.time - start) * (i + 1)) / count,
      needsPrices: true,
      isHalfway: i % 2 === 0,
    }));
    const drops = problem.drops.some(({ time }) => Math.abs(time - node.time) <= SAME_MOMENT);
    return [...between, ...(drops ? [{ time: node.time, needsPrices: true, isBeforeDrops: true }] : []), node];
  });
}

/** Where one step takes the whole life, coefficients that change alike in every state are as good as their averages. */
export function periodsOf(problem: Problem, nodes: Node[]): Period[] {
  const { variation, maturity, dynamics } = problem;
  return nodes.length === 1 && variation === 'common' ? [{ end: maturity, dynamics }] : problem.periods();
}

/** A part of one step that lies in one period. */
export interface Interval {
  start: number;
  end: number;
  step: number;
  period: number;
}

export function intervalsOf(problem: Problem, nodes: Node[]): Interval[] {
  const periods = periodsOf(problem, nodes);
  const intervals: Interval[] = [];
  let [start, period] = [0, 0];
  nodes.forEach(({ time }, step) => {
    for (; period < periods.length - 1 && periods[period].end < time - SAME_MOMENT; period++) {
      const { end } = periods[period];
      if (end > start + SAME_MOMENT) intervals.push({ start, end: (start = end), step, period });
    }
    intervals.push({ start, end: (start = time), step, period });
  });
  return intervals;
}

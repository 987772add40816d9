// The times at which a simulation needs the prices. Between them it is exact, however the coefficients change.
import { SAME_MOMENT } from '../../dates/days.ts';
import type { Period } from '../../domain/dynamics.ts';
import type { Problem } from '../../domain/problem.ts';

export interface Node {
  time: number;
  /** The payoff has a kink or a step here, which the noise should smooth. */
  isSharp: boolean;
  paysCash: boolean;
}

export function nodesOf({ drops, maturity }: Problem): Node[] {
  const nodes: Node[] = [];
  const nodeAt = (time: number): Node => {
    const last = nodes.at(-1);
    if (last && time - last.time <= SAME_MOMENT) return last;
    nodes.push({ time, isSharp: false, paysCash: false });
    return nodes[nodes.length - 1];
  };
  for (const { time, amount } of drops) if (amount > 0) nodeAt(time).paysCash = true;
  nodeAt(maturity).isSharp = true;
  return nodes;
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

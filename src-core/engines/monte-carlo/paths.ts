// The simulator's paths themselves, with no payoff. They are independent, and each depends only on the seed and its number.
import { NOTHING } from '../../domain/payoff.ts';
import { plainProblem, type Problem } from '../../domain/problem.ts';
import { extremeStates } from '../../domain/dynamics.ts';
import { clamp, vectorOf } from '../../numerics/matrix.ts';
import { helmertContrasts, type Design } from './design.ts';
import { pathKernels } from './kernels/instance.ts';
import { intervalsOf, nodesOf } from './nodes.ts';
import { recordSize } from './parameters.ts';
import { load, programOf } from './program.ts';

/** A long path of a wide market is drawn in stretches, each within so many random numbers and entries of its table. */
const [MOST_DIMENSIONS, MOST_ENTRIES] = [2048, 2 ** 22];

/** The coefficients of a chain of regimes over a stretch of time, with times counted from its start. */
export type Law = (from: number, to: number) => Pick<Problem, 'dynamics' | 'periods' | 'variation'>;

export interface SimulatedPath {
  /** [time][asset]: the log of the price over the first. */
  logPrices: number[][];
  /** [time] */
  regimes: number[];
}

/** A swap is what reads the prices themselves at each of its dates. Its payoff is never taken. */
export function problemOver(law: ReturnType<Law>, assets: number, times: number[]): Problem {
  const ones = vectorOf(assets, () => 1);
  const swap = { notional: 0, strike: 0, weights: ones, count: times.length, sums: [0], products: [[0]] };
  return {
    ...plainProblem(NOTHING, times[times.length - 1], ones, law.dynamics),
    ...law,
    swap: { kind: 'variance', ...swap, times, discounts: [1] },
  };
}

/** Independent paths gain nothing from an order among the dimensions. */
function plainDesign(problem: Problem): Design {
  const [{ spots }, nodes] = [problem, nodesOf(problem)];
  return {
    coordinates: [...helmertContrasts(spots.length), spots.map(() => 1 / spots.length)],
    cuts: intervalsOf(problem, nodes).map(() => 1),
    rows: vectorOf(nodes.length * spots.length, (row) => row),
    quietSteps: 0,
    uniformCount: 0,
    rotations: [],
  };
}

/** `times` rise from 0. Each of `wanted` is a path's number, from 0, and the regime that it starts in. */
export function simulatePaths(
  law: Law,
  times: number[],
  seed: number,
  wanted: { path: number; start: number }[],
): SimulatedPath[] {
  const states = extremeStates(law(0, 0).dynamics);
  const assets = states[0].growth.length;
  const length = Math.floor(
    clamp(MOST_ENTRIES / ((states.length + 2) * recordSize(assets)), 1, MOST_DIMENSIONS / assets),
  );
  const paths = wanted.map(({ start }): SimulatedPath => ({
    logPrices: [vectorOf(assets, () => 0)],
    regimes: [start],
  }));
  const kernels = pathKernels();
  for (let first = 0; first < times.length - 1; first += length) {
    const [from, ...ends] = times.slice(first, first + length + 1);
    const since = ends.map((end) => end - from);
    const problem = problemOver(law(from, ends[ends.length - 1]), assets, since);
    load(programOf(problem, plainDesign(problem)), false);
    const levels = new Float64Array(kernels.memory.buffer, kernels.levels.value, 2 * ends.length * assets);
    const reached = new Float64Array(kernels.memory.buffer, kernels.chosenStates.value, 2 * ends.length);
    wanted.forEach(({ path }, k) => {
      const { logPrices, regimes } = paths[k];
      kernels.drawPath(seed, first, path, regimes[first]);
      ends.forEach((_, step) => {
        logPrices.push(logPrices[first].map((log, i) => log + levels[2 * (step * assets + i)]));
        regimes.push(reached[2 * step]);
      });
    });
  }
  return paths;
}

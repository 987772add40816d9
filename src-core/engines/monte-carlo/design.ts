// What a simulation keeps the same under every bump: its coordinates, and which Sobol dimension drives what.
// Given the path of the state, the log prices are Gaussian. They are written as contrasts between the assets, in order of
// variance, plus one factor common to all (Bayer, Siebenmorgen and Tempone, 2018).
import { EigenvalueDecomposition } from 'ml-matrix';
import { averageState, extremeStates, fastestSwitching } from '../../domain/dynamics.ts';
import type { Problem } from '../../domain/problem.ts';
import { clamp, mapCovariance, times, transpose, vectorOf, type Matrix } from '../../numerics/matrix.ts';
import { correlationSteps } from './correlation.ts';
import { datedNodes, hasBareTrigger, intervalsOf, isBridged, nodesOf, type Node } from './nodes.ts';
import { brownianBridge, principalComponents, type Rotation, type Spreading } from './time-shocks.ts';
import { overshootOf, quietSteps, watchedAlways } from './watching.ts';

export interface Design {
  /** The contrasts, and then the assets' mean. */
  coordinates: Matrix;
  /** For a continuous barrier: into how many pairs of steps the time up to each dated node is cut. */
  bridges?: number[];
  /** Set where the bridges stand in for a barrier that is watched very often: see `overshootOf`. */
  overshoot?: number;
  /** The first steps, in which nothing happens to the contract. They have adjoints of their own, as the first always has. */
  quietSteps: number;
  /** Into how many slices each interval is cut. */
  cuts: number[];
  /** The row of each Sobol dimension: the shocks' by step and coordinate, and then the state's. The first `uniformCount` stay uniform. */
  rows: number[];
  uniformCount: number;
  rotations: Rotation[];
}

const MOST_COMPONENTS = 32;
const MOST_CHAIN_DIMENSIONS = 8;
export const FEWEST_BRIDGE_STEPS = 32;

function meanCovariance({ dynamics }: Problem): Matrix {
  const states = extremeStates(dynamics);
  return averageState(
    states,
    states.map(() => 1 / states.length),
  ).covariance;
}

/** Orthonormal combinations of the log prices whose weights sum to zero. */
export function helmertContrasts(count: number): Matrix {
  return vectorOf(count - 1, (k) =>
    vectorOf(count, (i) => (i <= k ? 1 : i === k + 1 ? -i : 0) / Math.sqrt((k + 1) * (k + 2))),
  );
}

/** Contrasts that are uncorrelated, the most variable first. */
function principalContrasts(covariance: Matrix): Matrix {
  if (covariance.length === 1) return [];
  const helmert = helmertContrasts(covariance.length);
  const { eigenvectorMatrix } = new EigenvalueDecomposition(mapCovariance(helmert, covariance), {
    assumeSymmetric: true,
  });
  return transpose(eigenvectorMatrix.to2DArray())
    .reverse()
    .map((vector) => times(transpose(helmert), vector));
}

/** Random states undo most of the gain of principal components, unless the payoff is an average. */
function spreadingOf({ averaging, swap, dynamics }: Problem, ends: number[]): Spreading {
  const isWorthIt = averaging || (!swap && extremeStates(dynamics).length === 1);
  if (!isWorthIt || ends.length === 1 || ends.length > MOST_COMPONENTS) return brownianBridge(ends);
  return principalComponents(ends, averaging ? 1 : ends.length / 2);
}

export function coordinatesOf(problem: Problem): Matrix {
  return [...principalContrasts(meanCovariance(problem)), problem.spots.map(() => 1 / problem.spots.length)];
}

/** `bridgeSteps`, and the `slices` of a stochastic correlation, are over the whole life. */
export function designOf(
  problem: Problem,
  bridgeSteps = FEWEST_BRIDGE_STEPS,
  { coordinates = coordinatesOf(problem), slices = correlationSteps(problem) } = {},
): Design {
  const pairsUpTo = ({ time }: Node, k: number, dated: Node[]): number =>
    Math.max(1, Math.ceil((bridgeSteps * (time - (k > 0 ? dated[k - 1].time : 0))) / (2 * problem.maturity)));
  const bridges = isBridged(problem) ? datedNodes(problem).map(pairsUpTo) : undefined;
  const { dynamics, spots, maturity } = problem;
  const [count, covariance, nodes] = [spots.length, meanCovariance(problem), nodesOf(problem, bridges)];
  const variances = mapCovariance(coordinates, covariance).map((row, k) => row[k] * (k === count - 1 ? count : 1));
  const intervals = intervalsOf(problem, nodes);
  const cuts = intervals.map(({ start, end }) =>
    Math.max(1, Math.ceil((slices * (end - start)) / maturity - 1e-9) || 1),
  );

  const weighted: [row: number, weight: number][] = [];
  const rotations: Rotation[] = [];
  const addRows = ({ weights, rotations: own }: Spreading, rowOf: (step: number) => number, variance: number): void => {
    weights.forEach((weight, step) => weighted.push([rowOf(step), weight * variance]));
    for (const [first, second, cosine, sine] of own) rotations.push([rowOf(first), rowOf(second), cosine, sine]);
  };
  const overNodes = spreadingOf(
    problem,
    nodes.map(({ time }) => time),
  );
  variances.forEach((variance, k) => addRows(overNodes, (step) => step * count + k, variance));
  const firstStateRow = nodes.length * count;
  if (dynamics.kind === 'jacobi') {
    const ends = intervals.flatMap(({ start, end }, i) =>
      vectorOf(cuts[i], (k) => start + ((end - start) * (k + 1)) / cuts[i]),
    );
    addRows(brownianBridge(ends), (slice) => firstStateRow + slice, variances[0] / 10);
  }
  const switches = dynamics.kind === 'chain' ? maturity * fastestSwitching(dynamics) : 0;
  const uniformCount = switches > 0 ? clamp(Math.ceil(4 * switches) + 3, 0, MOST_CHAIN_DIMENSIONS) : 0;
  const rows = [
    ...vectorOf(uniformCount, (k) => firstStateRow + k),
    ...weighted.sort((a, b) => b[1] - a[1]).map(([row]) => row),
  ];
  return { coordinates, bridges, quietSteps: quietSteps(problem, nodes), cuts, rows, uniformCount, rotations };
}

/** A day's noise smooths a daily barrier so little that its adjoints are very noisy. Those of a bridge are not. */
export function designForGreeks(problem: Problem, design = designOf(problem)): Design {
  const overshoot = overshootOf(problem);
  return overshoot && !hasBareTrigger(watchedAlways(problem))
    ? { ...designOf(watchedAlways(problem)), overshoot }
    : design;
}

// What a simulation keeps the same under every bump: its coordinates, and which Sobol dimension drives what.
// Given the path of the state, the log prices are Gaussian. They are written as contrasts between the assets, in order of
// variance, plus one factor common to all (Bayer, Siebenmorgen and Tempone, 2018).
import { EigenvalueDecomposition } from 'ml-matrix';
import { averageState, extremeStates, fastestSwitching } from '../../domain/dynamics.ts';
import type { Problem } from '../../domain/problem.ts';
import { clamp, mapCovariance, times, transpose, vectorOf, type Matrix } from '../../numerics/matrix.ts';
import { correlationSteps } from './correlation.ts';
import { intervalsOf, nodesOf } from './nodes.ts';

/** Rows are numbered: the shocks by step and coordinate, and then the state's. */
export type Rotation = [first: number, second: number, cosine: number, sine: number];

export interface Design {
  /** The contrasts, and then the assets' mean. */
  coordinates: Matrix;
  /** Into how many slices each interval is cut. */
  cuts: number[];
  /** The row of each Sobol dimension. The first `uniformCount` stay uniform. */
  rows: number[];
  uniformCount: number;
  rotations: Rotation[];
}

const MOST_CHAIN_DIMENSIONS = 8;

function meanCovariance({ dynamics }: Problem): Matrix {
  const states = extremeStates(dynamics);
  return averageState(
    states,
    states.map(() => 1 / states.length),
  ).covariance;
}

/** Orthonormal combinations of the log prices whose weights sum to zero, the most variable first. */
function principalContrasts(covariance: Matrix): Matrix {
  if (covariance.length === 1) return [];
  const helmert = vectorOf(covariance.length - 1, (k) =>
    covariance.map((_, i) => (i <= k ? 1 : i === k + 1 ? -i : 0) / Math.sqrt((k + 1) * (k + 2))),
  );
  const { eigenvectorMatrix } = new EigenvalueDecomposition(mapCovariance(helmert, covariance), {
    assumeSymmetric: true,
  });
  return transpose(eigenvectorMatrix.to2DArray())
    .reverse()
    .map((vector) => times(transpose(helmert), vector));
}

/**
 * A Brownian bridge over steps that end at these times. The first step's row starts with the shock over all of them, and
 * each split shares a shock between two halves. `weights` is how much each row's own normal moves the path.
 */
function bridge(ends: number[]): { weights: number[]; splits: Rotation[] } {
  const times = [0, ...ends];
  const weights = [ends[ends.length - 1] ** 2];
  const splits: Rotation[] = [];
  const spans = [[0, ends.length]];
  for (const [from, to] of spans) {
    if (to - from < 2) continue;
    let middle = from + 1;
    while (middle < to - 1 && times[middle] + times[middle + 1] < times[from] + times[to]) middle++;
    const [left, right] = [times[middle] - times[from], times[to] - times[middle]];
    const share = left + right > 0 ? left / (left + right) : 1;
    splits.push([from, middle, Math.sqrt(share), Math.sqrt(1 - share)]);
    weights[middle] = (left * right) / 2;
    spans.push([from, middle], [middle, to]);
  }
  return { weights, splits };
}

export function designOf(problem: Problem): Design {
  const { dynamics, spots, maturity } = problem;
  const [count, covariance, nodes] = [spots.length, meanCovariance(problem), nodesOf(problem)];
  const coordinates = [...principalContrasts(covariance), spots.map(() => 1 / count)];
  const variances = mapCovariance(coordinates, covariance).map((row, k) => row[k] * (k === count - 1 ? count : 1));
  const intervals = intervalsOf(problem, nodes);
  const cuts = intervals.map(({ start, end }) =>
    Math.max(1, Math.ceil((correlationSteps(problem) * (end - start)) / maturity - 1e-9)),
  );

  const weighted: [row: number, weight: number][] = [];
  const rotations: Rotation[] = [];
  const addBridge = (
    { weights, splits }: ReturnType<typeof bridge>,
    rowOf: (step: number) => number,
    variance: number,
  ): void => {
    weights.forEach((weight, step) => weighted.push([rowOf(step), weight * variance]));
    for (const [first, second, cosine, sine] of splits) rotations.push([rowOf(first), rowOf(second), cosine, sine]);
  };
  const overNodes = bridge(nodes.map(({ time }) => time));
  variances.forEach((variance, k) => addBridge(overNodes, (step) => step * count + k, variance));
  const firstStateRow = nodes.length * count;
  if (dynamics.kind === 'jacobi') {
    const ends = intervals.flatMap(({ start, end }, i) =>
      vectorOf(cuts[i], (k) => start + ((end - start) * (k + 1)) / cuts[i]),
    );
    addBridge(bridge(ends), (slice) => firstStateRow + slice, variances[0] / 10);
  }
  const switches = dynamics.kind === 'chain' ? maturity * fastestSwitching(dynamics) : 0;
  const uniformCount = switches > 0 ? clamp(Math.ceil(4 * switches) + 3, 0, MOST_CHAIN_DIMENSIONS) : 0;
  const rows = [
    ...vectorOf(uniformCount, (k) => firstStateRow + k),
    ...weighted.sort((a, b) => b[1] - a[1]).map(([row]) => row),
  ];
  return { coordinates, cuts, rows, uniformCount, rotations };
}

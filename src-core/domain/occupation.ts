// How a chain of regimes shares out its time.
import { dot, inverse, matrixOf, vectorOf, type Matrix } from '../numerics/matrix.ts';
import { exponentialRowSums } from '../numerics/matrix-exponential.ts';

/** Where the chain is in the long run, from the given start. It allows for absorbing and unreachable regimes. */
export function longRunShares(generator: Matrix, start: number[]): number[] {
  // The occupation discounted at a rate far below any rate of switching.
  const slow = 1e-7 * Math.min(1, ...generator.flat().filter((rate) => rate > 0));
  const resolvent = inverse(matrixOf(generator.length, (i, j) => (i === j ? slow : 0) - generator[i][j]));
  const weights = vectorOf(generator.length, (j) =>
    start.reduce((sum, weight, i) => sum + weight * resolvent[i][j], 0),
  );
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return weights.map((weight) => weight / total);
}

/** The expected share of the horizon spent in each regime, from the given start. */
export function expectedShares(generator: Matrix, start: number[], horizon: number): number[] {
  // The derivative of a generating function, by a complex step.
  const [size, step] = [generator.length, 1e-30];
  const rowSums = exponentialRowSums(size);
  const real = Float64Array.from(generator.flat(), (rate) => rate * horizon);
  return generator.map((_, regime) => {
    const imaginary = real.map((_, at) => (at === regime * (size + 1) ? step : 0));
    return dot(start, rowSums({ real, imaginary }).imaginary) / step;
  });
}

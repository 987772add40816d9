// How a chain of regimes shares out its time.
import { inverse, matrixOf, vectorOf, type Matrix } from '../numerics/matrix.ts';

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

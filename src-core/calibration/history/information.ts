// Standard errors from the observed information.
import { dot, inverse, matrixOf, times, type Matrix } from '../../numerics/matrix.ts';
import { pivotsOf } from './returns.ts';

/** Central differences: [variable][output]. */
export function slopesOf(f: (point: number[]) => number[], point: number[], steps: number[]): Matrix {
  return steps.map((step, k) => {
    const [up, down] = [step, -step].map((shift) => f(point.map((x, i) => (i === k ? x + shift : x))));
    return up.map((value, i) => (value - down[i]) / (2 * step));
  });
}

/**
 * The standard errors of some functions of the estimates, by the delta method. `score` is the gradient of the
 * log-likelihood. All are null where the likelihood has no proper peak.
 */
export function standardErrors(
  score: (point: number[]) => number[],
  outputs: (point: number[]) => number[],
  point: number[],
  steps: number[],
): (number | null)[] {
  const hessian = slopesOf(score, point, steps);
  const scales = hessian.map((row, i) => Math.sqrt(-row[i]));
  const information = matrixOf(point.length, (i, j) => -(hessian[i][j] + hessian[j][i]) / (2 * scales[i] * scales[j]));
  if (!pivotsOf(information).every((pivot) => pivot > 0)) return outputs(point).map(() => null);
  const covariance = inverse(information);
  const slopes = slopesOf(outputs, point, steps);
  return slopes[0].map((_, output) => {
    const gradient = slopes.map((row, k) => row[output] / scales[k]);
    return Math.sqrt(dot(gradient, times(covariance, gradient))) || null;
  });
}

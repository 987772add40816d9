// Two states, and the averages of them that a path can make.
import type { State } from '../../domain/dynamics.ts';
import { dot, inverse, times, type Matrix } from '../../numerics/matrix.ts';

/** `averageState` for two states of one or two assets, written out because it runs at every node. */
export function blend(first: State, second: State, share: number): State {
  const mix = (a: number, b: number): number => share * a + (1 - share) * b;
  const { covariance: a } = first;
  const { covariance: b } = second;
  const rate = mix(first.rate, second.rate);
  const growth = mix(first.growth[0], second.growth[0]);
  const variance = mix(a[0][0], b[0][0]);
  if (a.length === 1) return { rate, growth: [growth], covariance: [[variance]] };
  const cross = mix(a[0][1], b[0][1]);
  return {
    rate,
    growth: [growth, mix(first.growth[1], second.growth[1])],
    covariance: [
      [variance, cross],
      [cross, mix(a[1][1], b[1][1])],
    ],
  };
}

/** Whether, in some direction, one regime has next to no variance beside the other's, or beside their gap in drift. */
export function isRough([first, second]: State[], maturity: number): boolean {
  const determinant = (c: Matrix): number => (c.length === 1 ? c[0][0] : c[0][0] * c[1][1] - c[0][1] ** 2);
  const mean = blend(first, second, 0.5).covariance;
  if (!(determinant(mean) > 1e-6 * mean.reduce((product, row, i) => product * row[i], 1))) return true;
  const precision = inverse(mean);
  const gap = first.growth.map((rate, i) => rate - second.growth[i]);
  // The eigenvalues of precision times the first covariance lie between 0 and 2, and are 1 for equal regimes.
  const middle = precision.reduce((sum, row, i) => sum + dot(row, first.covariance[i]), 0) / mean.length;
  const split =
    mean.length === 1 ? 0 : Math.sqrt(Math.max(0, middle ** 2 - determinant(first.covariance) / determinant(mean)));
  return Math.abs(middle - 1) + split > 0.985 || maturity * dot(gap, times(precision, gap)) > 4;
}

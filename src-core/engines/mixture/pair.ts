// Two states, and the averages of them that a path can make.
import type { State } from '../../domain/dynamics.ts';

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
  const { covariance: mean } = blend(first, second, 0.5);
  const own = first.covariance;
  const gap = first.growth[0] - second.growth[0];
  if (own.length === 1)
    return !(Math.abs(own[0][0] / mean[0][0] - 1) <= 0.985) || maturity * gap * gap > 4 * mean[0][0];
  const [a, b, c] = [mean[0][0], mean[0][1], mean[1][1]];
  const determinant = a * c - b * b;
  if (!(determinant > 1e-6 * a * c)) return true;
  const other = first.growth[1] - second.growth[1];
  // The eigenvalues of the mean's inverse times the first covariance lie between 0 and 2, and are 1 for equal regimes.
  const middle = (c * own[0][0] - 2 * b * own[0][1] + a * own[1][1]) / (2 * determinant);
  const split = Math.sqrt(Math.max(0, middle * middle - (own[0][0] * own[1][1] - own[0][1] * own[0][1]) / determinant));
  const apart = (c * gap * gap - 2 * b * gap * other + a * other * other) / determinant;
  return Math.abs(middle - 1) + split > 0.985 || maturity * apart > 4;
}

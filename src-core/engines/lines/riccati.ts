// One line of the method of lines: diffusion u'' + drift u' - decay u = -source, with a free boundary on the left.
// In log price the coefficients are constant, so the Riccati equation for R in u = R u' + w sits at its fixed point
// R = 1 / falling, where falling < 0 < rising are the characteristic roots. With p = -w / R the two sweeps are
//   p' = rising p - source / diffusion  (from the far end down),   u' = falling u + p  (from the boundary up).
// Both are integrated exactly for a cubic Hermite source, so they are stable however small the time step.
import { findRoot } from '../../numerics/roots.ts';

/** Values and slopes on evenly spaced nodes. */
export interface Curve {
  values: Float64Array;
  slopes: Float64Array;
}

export function newCurve(size: number): Curve {
  return { values: new Float64Array(size), slopes: new Float64Array(size) };
}

/** Value and slope at the start of an interval, then at its end. */
export type Ends = [number, number, number, number];

export function hermite([a, slopeA, b, slopeB]: Ends, length: number, share: number): [value: number, slope: number] {
  const square = 3 * (b - a) - length * (2 * slopeA + slopeB);
  const cube = 2 * (a - b) + length * (slopeA + slopeB);
  return [
    a + share * (length * slopeA + share * (square + share * cube)),
    slopeA + (share * (2 * square + 3 * share * cube)) / length,
  ];
}

export function endsOf({ values, slopes }: Curve, cell: number): Ends {
  return [values[cell], slopes[cell], values[cell + 1], slopes[cell + 1]];
}

/** Weights on the ends, for the integral of exp(-rate t) times a cubic over t from 0 to `length`. */
function decayWeights(rate: number, length: number): Ends {
  const x = rate * length;
  const moments = [0, 0, 0, 0];
  if (x < 1) {
    for (let n = 0, term = 1; n < 18; n++, term *= -x / n) for (let k = 0; k < 4; k++) moments[k] += term / (n + k + 1);
  } else for (let k = 0; k < 4; k++) moments[k] = ((k ? k * moments[k - 1] : 1) - Math.exp(-x)) / x;
  const [m0, m1, m2, m3] = moments;
  return [
    length * (m0 - 3 * m2 + 2 * m3),
    length ** 2 * (m1 - 2 * m2 + m3),
    length * (3 * m2 - 2 * m3),
    length ** 2 * (m3 - m2),
  ];
}

/** The nodes, and the exercise value on them, which is positive left of zero. */
export interface Axis {
  first: number;
  spacing: number;
  exercise: Curve;
  exerciseAt(z: number): [value: number, slope: number];
}

export class Line {
  private readonly axis: Axis;
  private readonly diffusion: number;
  private readonly rising: number;
  private readonly falling: number;
  private readonly down: Ends;
  private readonly up: Ends;

  constructor(axis: Axis, diffusion: number, drift: number, decay: number) {
    const larger = (Math.abs(drift) + Math.sqrt(drift * drift + 4 * diffusion * decay)) / (2 * diffusion);
    const smaller = decay / (diffusion * larger);
    this.axis = axis;
    this.diffusion = diffusion;
    [this.rising, this.falling] = drift < 0 ? [larger, -smaller] : [smaller, -larger];
    this.down = decayWeights(this.rising, axis.spacing);
    this.up = decayWeights(-this.falling, axis.spacing);
  }

  /** Sweeps p down until the exercise value meets u with the same slope. Returns that cell, or -1 if it never does. */
  private sweepDown(
    { values: f, slopes: df }: Curve,
    { values: p, slopes: dp }: Curve,
    highestBoundary: number,
  ): number {
    const { rising, falling, axis } = this;
    const { values: g, slopes: dg } = axis.exercise;
    const scale = 1 / this.diffusion;
    const [w0, w1, w2, w3] = this.down;
    const carry = Math.exp(-rising * axis.spacing);
    const last = f.length - 1;
    let current = (scale * (f[last] + df[last] / rising)) / rising;
    for (let i = last; i >= 0; i--) {
      if (i < last) current = carry * current + scale * (w0 * f[i] + w1 * df[i] + w2 * f[i + 1] + w3 * df[i + 1]);
      p[i] = current;
      dp[i] = rising * current - scale * f[i];
      if (i <= highestBoundary && current + falling * g[i] <= dg[i]) return i;
    }
    return -1;
  }

  /**
   * Solves for `solution`, with `work` as scratch. No node above `highestBoundary` can be exercised. Returns the
   * boundary (-Infinity when there is none on the axis) and the largest change made, relative to 1 + u.
   */
  solve(source: Curve, solution: Curve, work: Curve, highestBoundary: number): { boundary: number; change: number } {
    const { falling, axis } = this;
    const { spacing, exercise } = axis;
    const { values: u, slopes: du } = solution;
    const { values: p, slopes: dp } = work;
    const cell = this.sweepDown(source, work, highestBoundary);
    u.set(exercise.values.subarray(0, cell + 1));
    du.set(exercise.slopes.subarray(0, cell + 1));
    if (cell === u.length - 1) return { boundary: Infinity, change: 0 };

    // With no boundary the end has the payoff's slope. That joins up with a boundary leaving the axis, as iteration needs.
    let [boundary, current] = [-Infinity, ((exercise.values[0] > 0 ? exercise.slopes[0] : 0) - p[0]) / falling];
    if (cell >= 0) {
      const ends = endsOf(work, cell);
      const at = (share: number): number => axis.first + (cell + share) * spacing;
      const mismatch = (share: number): number => {
        const [value, slope] = axis.exerciseAt(at(share));
        return hermite(ends, spacing, share)[0] + falling * value - slope;
      };
      const share = findRoot(mismatch, 0, 1, 1e-9) ?? 1;
      const [start, startSlope] = hermite(ends, spacing, share);
      const rest = (1 - share) * spacing;
      const [w0, w1, w2, w3] = decayWeights(-falling, rest);
      boundary = at(share);
      current =
        Math.exp(falling * rest) * axis.exerciseAt(boundary)[0] +
        w0 * ends[2] -
        w1 * ends[3] +
        w2 * start -
        w3 * startSlope;
    }
    const [w0, w1, w2, w3] = this.up;
    const carry = Math.exp(falling * spacing);
    let change = 0;
    for (let i = cell + 1; i < u.length; i++) {
      if (i > cell + 1) current = carry * current + (w0 * p[i] - w1 * dp[i] + w2 * p[i - 1] - w3 * dp[i - 1]);
      const moved = Math.abs(current - u[i]);
      if (moved > change * (1 + current)) change = moved / (1 + current);
      u[i] = current;
      du[i] = falling * current + p[i];
    }
    return { boundary, change };
  }
}

// One line of the method of lines: diffusion u'' + drift u' - decay u = -source, with a free boundary on the left.
// In log price the coefficients are constant, so the Riccati equation for R in u = R u' + w sits at its fixed point
// R = 1 / falling, where falling < 0 < rising are the characteristic roots. With p = -w / R the two sweeps are
//   p' = rising p - source / diffusion  (from the far end down),   u' = falling u + p  (from the boundary up).
// Both are integrated exactly for a cubic Hermite source, so they are stable however small the time step.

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

/** Where a cubic that is negative at 0 and not at 1 is zero: Newton's method, kept within a bracket. */
function cubicRoot(start: number, startSlope: number, end: number, endSlope: number): number {
  if (!(end > 0)) return 1;
  const square = 3 * (end - start) - 2 * startSlope - endSlope;
  const cube = 2 * (start - end) + startSlope + endSlope;
  let low = 0;
  let high = 1;
  let x = start / (start - end);
  for (let round = 0; round < 60; round++) {
    const value = start + x * (startSlope + x * (square + x * cube));
    const step = value / (startSlope + x * (2 * square + 3 * x * cube));
    if (Math.abs(step) < 1e-8) return x - step;
    if (value > 0) high = x;
    else low = x;
    x = x - step > low && x - step < high ? x - step : (low + high) / 2;
  }
  return x;
}

/** Weights on the ends, for the integral of exp(-rate t) times a cubic over t from 0 to `length`. */
function decayWeights(rate: number, length: number): Ends {
  const x = rate * length;
  const atEnd = Math.exp(-x);
  // The moments of exp(-x t) over (0, 1). Their recurrence is stable upwards for a large x, and downwards for a small one.
  let m0, m1, m2, m3;
  if (x < 0.5) {
    let sum = 0;
    for (let n = 4, term = 0.25; term > 1e-17; term *= x / ++n) sum += term;
    m3 = atEnd * sum;
    m2 = (atEnd + x * m3) / 3;
    m1 = (atEnd + x * m2) / 2;
    m0 = atEnd + x * m1;
  } else {
    m0 = (1 - atEnd) / x;
    m1 = (m0 - atEnd) / x;
    m2 = (2 * m1 - atEnd) / x;
    m3 = (3 * m2 - atEnd) / x;
  }
  return [
    length * (m0 - 3 * m2 + 2 * m3),
    length * length * (m1 - 2 * m2 + m3),
    length * (3 * m2 - 2 * m3),
    length * length * (m3 - m2),
  ];
}

/** The nodes, and the exercise value on them, which is positive left of zero. */
export interface Axis {
  first: number;
  spacing: number;
  /** 1 for a put, -1 for a call: the exercise value's curvature over its slope. */
  direction: number;
  exercise: Curve;
  exerciseAt(z: number): [value: number, slope: number];
}

export class Line {
  /** As last solved: -Infinity when there is none on the axis. */
  boundary = NaN;
  /** The last node that an earlier solve set to the exercise value. */
  private paidTo = -1;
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
    this.rising = drift < 0 ? larger : smaller;
    this.falling = drift < 0 ? -smaller : -larger;
    this.down = decayWeights(this.rising, axis.spacing);
    this.up = decayWeights(-this.falling, axis.spacing);
  }

  /**
   * Sweeps p down until the exercise value meets u with the same slope. Returns that cell, or -1 if it never does. The
   * source is `own` plus `rate` times `other`.
   */
  private sweepDown(own: Curve, rate: number, other: Curve, work: Curve, highestBoundary: number): number {
    const { rising, falling, axis, down } = this;
    const { values: g, slopes: dg } = axis.exercise;
    const { values: a, slopes: da } = own;
    const { values: b, slopes: db } = other;
    const { values: p, slopes: dp } = work;
    const scale = 1 / this.diffusion;
    const w0 = down[0],
      w1 = down[1],
      w2 = down[2],
      w3 = down[3];
    const carry = Math.exp(-rising * axis.spacing);
    const last = a.length - 1;
    let f = scale * (a[last] + rate * b[last]);
    let df = scale * (da[last] + rate * db[last]);
    let current = (f + df / rising) / rising;
    for (let i = last; ;) {
      p[i] = current;
      dp[i] = rising * current - f;
      if (i <= highestBoundary && current + falling * g[i] <= dg[i]) return i;
      if (--i < 0) return -1;
      const behind = w2 * f + w3 * df;
      f = scale * (a[i] + rate * b[i]);
      df = scale * (da[i] + rate * db[i]);
      current = carry * current + (w0 * f + w1 * df + behind);
    }
  }

  /** Finds the boundary within its cell, and returns u at the node above. */
  private crossCell(work: Curve, cell: number): number {
    const { falling, axis } = this;
    const { spacing, direction, exercise } = axis;
    const { values: g, slopes: dg } = exercise;
    const { values: p, slopes: dp } = work;
    const next = cell + 1;
    const share = cubicRoot(
      p[cell] + falling * g[cell] - dg[cell],
      spacing * (dp[cell] + (falling - direction) * dg[cell]),
      p[next] + falling * g[next] - dg[next],
      spacing * (dp[next] + (falling - direction) * dg[next]),
    );
    const start = hermite(endsOf(work, cell), spacing, share);
    const rest = (1 - share) * spacing;
    const w = decayWeights(-falling, rest);
    this.boundary = axis.first + (cell + share) * spacing;
    const paid = -direction * Math.expm1(direction * this.boundary);
    return Math.exp(falling * rest) * paid + w[0] * p[next] - w[1] * dp[next] + w[2] * start[0] - w[3] * start[1];
  }

  /** Sweeps u up from its value at a node, and returns the largest change made, relative to 1 + u. */
  private sweepUp(solution: Curve, work: Curve, first: number, start: number): number {
    const { falling, up } = this;
    const { values: u, slopes: du } = solution;
    const { values: p, slopes: dp } = work;
    const w0 = up[0],
      w1 = up[1],
      w2 = up[2],
      w3 = up[3];
    const carry = Math.exp(falling * this.axis.spacing);
    let current = start;
    let change = 0;
    let here = p[first];
    let slope = dp[first];
    for (let i = first; ;) {
      const moved = Math.abs(current - u[i]);
      if (moved > change * (1 + current)) change = moved / (1 + current);
      u[i] = current;
      du[i] = falling * current + here;
      if (++i === u.length) return change;
      const behind = w2 * here - w3 * slope;
      here = p[i];
      slope = dp[i];
      current = carry * current + (w0 * here - w1 * slope + behind);
    }
  }

  /**
   * Solves for `solution`, with `work` as scratch, and returns the largest change made. The source is `own` plus `rate`
   * times `other`. No node above `highestBoundary` can be exercised.
   */
  solve(own: Curve, rate: number, other: Curve, solution: Curve, work: Curve, highestBoundary: number): number {
    const { values: g, slopes: dg } = this.axis.exercise;
    const { values: u, slopes: du } = solution;
    const cell = this.sweepDown(own, rate, other, work, highestBoundary);
    for (let i = this.paidTo + 1; i <= cell; i++) {
      u[i] = g[i];
      du[i] = dg[i];
    }
    this.paidTo = cell;
    this.boundary = cell < 0 ? -Infinity : Infinity;
    if (cell === u.length - 1) return 0;
    // With no boundary the end has the payoff's slope. That joins up with a boundary leaving the axis, as iteration needs.
    const start = cell < 0 ? ((g[0] > 0 ? dg[0] : 0) - work.values[0]) / this.falling : this.crossCell(work, cell);
    return this.sweepUp(solution, work, cell + 1, start);
  }
}

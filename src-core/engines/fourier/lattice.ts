// Which nodes of the trapezoidal rule in `plane.ts` are worth a transform, and their weights.
import { lengthOf, type Chain, type Period } from '../../domain/dynamics.ts';
import { RhoscopeError } from '../../domain/failure.ts';
import type { Leg } from './quadrants.ts';
import type { Factor } from './shapes.ts';

/** Of the nodes that are looked at: about a second's work. */
const MOST_NODES = 1e6;
/** Bounds are sorted into bins this many to a factor of e. */
const BINS = 4;

export interface Lattice {
  /** Each variable's step is its multiple of this one, so that their sums are on a line too. With one ratio, the second is 0. */
  step: number;
  multiples: [number, number];
  damping: [number, number];
  factors: [Factor, Factor, Factor];
  /** The rule's weight. */
  cell: number;
  /** The logs of that times M at the damping, and of a bound on the sum of the sizes of all terms. */
  logHeight: number;
  logMass: number;
}

/** No path of the chain damps a frequency less than the quietest regime of each period does. */
export interface Quietest {
  regimes: number;
  /** For each period and regime: half the first ratio's variance, the covariance, and half the second's variance. */
  forms: number[];
  /** Half the least variance of the first, and of the second given the first. */
  halves: [number, number];
  /** The range of the second's slopes on the first. */
  slopes: [number, number];
  /** The integral of a Gaussian with those variances, over 2 pi for each ratio. */
  area: number;
}

export function quietestOf(periods: Period<Chain>[], ratios: Leg[]): Quietest {
  const [[p, q], [r, s] = [0, 0]] = ratios.map(({ powers }) => powers);
  const [forms, halves, slopes]: [number[], [number, number], [number, number]] = [[], [0, 0], [Infinity, -Infinity]];
  periods.forEach(({ dynamics: { states } }, k) => {
    const years = lengthOf(periods, k);
    const least = [Infinity, Infinity];
    for (const { covariance } of states) {
      const [[a, b], [, c]] = covariance;
      const first = years * (p * p * a + 2 * p * q * b + q * q * c);
      const cross = years * (p * r * a + (p * s + q * r) * b + q * s * c);
      const second = years * (r * r * a + 2 * r * s * b + s * s * c);
      const slope = cross / first || 0;
      forms.push(first / 2, cross, second / 2);
      least[0] = Math.min(least[0], first / 2);
      least[1] = Math.min(least[1], (second - slope * cross) / 2);
      slopes[0] = Math.min(slopes[0], slope);
      slopes[1] = Math.max(slopes[1], slope);
    }
    halves[0] += least[0];
    halves[1] += least[1];
  });
  const area = ratios.reduce((product, _, i) => product / Math.sqrt(4 * Math.PI * halves[i]), 1);
  return { regimes: periods[0].dynamics.states.length, forms, halves, slopes, area };
}

/** A factor's log at each multiple of a step from `-most` to `most`, times exp(-s offset). */
function tabulate(factor: Factor, x: number, step: number, most: number, offset = 0): Float64Array {
  const table = new Float64Array(4 * most + 2);
  for (let k = 0; k <= most; k++) {
    const [real, imaginary] = factor(x, k * step);
    table[2 * (most - k)] = table[2 * (most + k)] = real;
    table[2 * (most - k) + 1] = k * step * offset - imaginary;
    table[2 * (most + k) + 1] = imaginary - k * step * offset;
  }
  return table;
}

function dampingAt({ forms, regimes }: Quietest, u: number, v: number): number {
  let sum = 0;
  for (let at = 0; at < forms.length;) {
    let least = Infinity;
    for (const end = at + 3 * regimes; at < end; at += 3) {
      const own = u * (forms[at] * u + forms[at + 1] * v) + forms[at + 2] * v * v;
      if (own < least) least = own;
    }
    sum += least;
  }
  return sum;
}

export interface Nodes {
  count: number;
  /** Two for each node. */
  frequencies: number[];
  /** Complex. Each stands for the node's mirror image too. */
  weights: number[];
  /** A bound on all the others. */
  leftOut: number;
}

/** `offsets` are the logs of today's ratios. */
export function chooseNodes(lattice: Lattice, quietest: Quietest, offsets: number[], allowed: number): Nodes {
  const { step, multiples, damping, factors, logHeight, logMass } = lattice;
  const { halves, slopes } = quietest;
  const [across, down] = [multiples[0] * step, multiples[1] * step];
  const beyond = allowed / 8;
  const cutoff = Math.max(0, logMass - Math.log(beyond));
  const rows = down ? Math.floor(Math.sqrt(cutoff / halves[1]) / down) : 0;
  const leaning = Math.max(...slopes.map(Math.abs)) * rows * down;
  const columns = Math.floor((Math.sqrt(cutoff / halves[0]) + leaning) / across);
  const sums = columns * multiples[0] + rows * multiples[1];
  if (!((rows + 1) * (2 * columns + 1) + 10 * sums <= MOST_NODES))
    throw new RhoscopeError(
      'not-converged',
      'method.engine',
      'The fourier engine needs too many terms for this trade.',
    );
  const first = tabulate(factors[0], damping[0], across, columns, offsets[0]);
  const second = tabulate(factors[1], damping[1], down, rows, offsets[1]);
  const ofSum = tabulate(factors[2], damping[0] + damping[1], step, sums);

  // A node is in the bin of how far its bound is below the amount allowed.
  const counts = new Int32Array(30 * BINS);
  const seen: number[] = [];
  const top = Math.log(allowed / 2) - logHeight;
  for (let j = 0; j <= rows; j++) {
    const v = j * down;
    const width = Math.sqrt((cutoff - halves[1] * v * v) / halves[0]);
    const from = j === 0 ? 0 : Math.max(-columns, Math.ceil((-slopes[1] * v - width) / across));
    const to = Math.min(columns, Math.floor((width - slopes[0] * v) / across));
    for (let i = from; i <= to; i++) {
      const logSize =
        first[2 * (columns + i)] + second[2 * (rows + j)] + ofSum[2 * (sums + i * multiples[0] + j * multiples[1])];
      const below = top - logSize + dampingAt(quietest, i * across, v);
      const bin = below <= 0 ? 0 : below < 29 ? (below * BINS) | 0 : counts.length - BINS;
      counts[bin]++;
      if (below < 29) seen.push(i, j, bin);
    }
  }
  let [firstLeft, leftOut] = [counts.length, beyond];
  for (; firstLeft > 1; firstLeft--) {
    const more = counts[firstLeft - 1] * allowed * Math.exp((1 - firstLeft) / BINS);
    if (leftOut + more > allowed) break;
    leftOut += more;
  }

  const nodes: Nodes = { count: 0, frequencies: [], weights: [], leftOut };
  const logScale = Math.log(2 * lattice.cell) - damping[0] * offsets[0] - damping[1] * (offsets[1] ?? 0);
  for (let k = 0; k < seen.length; k += 3) {
    if (seen[k + 2] >= firstLeft) continue;
    const [i, j] = [seen[k], seen[k + 1]];
    const [a, b, c] = [2 * (columns + i), 2 * (rows + j), 2 * (sums + i * multiples[0] + j * multiples[1])];
    const size = Math.exp(logScale + first[a] + second[b] + ofSum[c]) / (i === 0 && j === 0 ? 2 : 1);
    const angle = first[a + 1] + second[b + 1] + ofSum[c + 1];
    nodes.count++;
    nodes.frequencies.push(i * across, j * down);
    nodes.weights.push(size * Math.cos(angle), size * Math.sin(angle));
  }
  return nodes;
}

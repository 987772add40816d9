// The exercise boundary of a put, by the collocation method of Andersen, Lake and Offengenden (2016). The unknown is the
// depth: the log of the boundary's limit at expiry over the boundary. Its square is interpolated in the root of the time
// left. At each node delta must be -1, which with d+ and d- as in Black's formula, from B(t) to B(t - s), reads
//   B(t) [exp(-q t) N(d+(t, strike)) + int q exp(-q s) N(d+) ds] = int (r - q B(t - s)) exp(-r s) n(d-) / (vol sqrt s) ds.
// The paper iterates this to a fixed point. Here Newton's method solves it, in logs: it takes fewer rounds, and needs no
// second form of the equation when the drift is strong.
import { solveInPlace } from '../../numerics/matrix.ts';
import { normalCdf } from '../../numerics/normal.ts';
import { collocation, interpolationWeights, type Collocation } from './collocation.ts';
import type { Put } from './put.ts';

export interface Boundary {
  nodes: Collocation;
  /** The squared depth at each node. */
  squares: number[];
}

export const MOST_NODES = 48;
const MOST_ROUNDS = 40;
const DENSITY = 1 / Math.sqrt(2 * Math.PI);

const system = new Float64Array(MOST_NODES * (MOST_NODES + 1));
const scratch = new Float64Array(MOST_NODES);
const depths = new Float64Array(MOST_NODES);
const gainSlopes = new Float64Array(MOST_NODES + 2);
const lossSlopes = new Float64Array(MOST_NODES + 2);

export function depthAt({ nodes, squares }: Boundary, root: number): number {
  interpolationWeights(nodes, root, scratch, 0);
  let square = 0;
  for (let j = 0; j < nodes.size; j++) square += scratch[j] * squares[j];
  return square > 0 ? Math.sqrt(square) : 0;
}

/** Grows like a diffusion's reach, and levels off at the depth of the perpetual option. */
function roughDepth({ rate, yield: paid, deviation, limit }: Put, root: number): number {
  const variance = deviation * deviation;
  const drift = rate - paid - variance / 2;
  const power = (drift + Math.sqrt(drift * drift + 2 * Math.max(0, rate) * variance)) / variance;
  const perpetual = Math.min(50, limit + Math.log1p(1 / power));
  const spread = deviation * root;
  const gain = Math.max(rate - paid, 0) * root * root + Math.max(rate, 1e-13) * root * root * spread;
  const reach = spread * (limit < -spread ? 0.64 : Math.sqrt(1 + 2 * Math.log1p(spread / (5 * gain))));
  return -perpetual * Math.expm1(-reach / perpetual);
}

/** Row `i` of Newton's system: the slopes in each depth of log(one side / the other), then that log itself. */
function linearise(put: Put, { nodes, squares }: Boundary, i: number): void {
  const { rate, yield: paid, deviation, limit } = put;
  const { size, roots, cosines, weights, interpolation } = nodes;
  const angles = cosines.length;
  const root = roots[i];
  const time = root * root;
  const depth = depths[i];
  const level = Math.exp(limit - depth);
  const drift = rate - paid - (deviation * deviation) / 2;

  const whole = deviation * root;
  const toStrike = (limit - depth + drift * time) / whole + whole;
  const held = level * Math.exp(-paid * time);
  let loss = held * normalCdf(toStrike);
  let lossSlope = -loss - (held * DENSITY * Math.exp(-0.5 * toStrike * toStrike)) / whole;
  let gain = 0;
  let gainSlope = 0;
  for (let k = 0, at = i * angles * size; k < angles; k++, at += size) {
    let square = 0;
    for (let j = 0; j < size; j++) square += interpolation[at + j] * squares[j];
    const later = square > 1e-30 ? Math.sqrt(square) : 1e-15;
    const perLater = square > 1e-30 ? 1 / later : 0;
    const wait = time * cosines[k] * cosines[k];
    const spread = whole * cosines[k];
    const perSpread = 1 / spread;
    const d = (later - depth + drift * wait) * perSpread;
    const density = ((DENSITY * weights[k] * root) / deviation) * Math.exp(-rate * wait - 0.5 * d * d);
    // Each term has a slope in this node's depth, and one in the later depth. A negative yield's terms change sides.
    let term = rate * density;
    let own = term * d * perSpread;
    let other = -own;
    lossSlopes[k] = 0;
    if (paid !== 0) {
      const atBoundary = paid * Math.exp(limit - later) * density;
      const beyond = paid * level * weights[k] * time * cosines[k] * Math.exp(-paid * wait) * normalCdf(d + spread);
      const yieldOwn = atBoundary * (d * perSpread - 1) - beyond;
      const yieldOther = -atBoundary * d * perSpread;
      if (paid > 0) {
        loss += atBoundary + beyond;
        lossSlope += yieldOwn;
        lossSlopes[k] = yieldOther * perLater;
      } else {
        term -= atBoundary + beyond;
        own -= yieldOwn;
        other -= yieldOther;
      }
    }
    gain += term;
    gainSlope += own;
    gainSlopes[k] = other * perLater;
  }

  const row = i * (size + 1);
  const perLoss = 1 / loss;
  const perGain = 1 / gain;
  for (let j = 0; j < size; j++) system[row + j] = 0;
  for (let k = 0, at = i * angles * size; k < angles; k++, at += size) {
    const slope = lossSlopes[k] * perLoss - gainSlopes[k] * perGain;
    for (let j = 0; j < size; j++) system[row + j] += slope * interpolation[at + j];
  }
  for (let j = 0; j < size; j++) system[row + j] *= depths[j];
  system[row + i] += lossSlope * perLoss - gainSlope * perGain;
  system[row + size] = Math.log(loss * perGain);
}

/**
 * Starts from `near` if there is one, and stops after a step in the depths of at most `lastStep` deviations. Undefined
 * if it does not get there.
 */
export function solveBoundary(put: Put, size: number, lastStep: number, near?: Boundary): Boundary | undefined {
  const nodes = collocation(size);
  const squares: number[] = [];
  for (let i = 0; i < size; i++) {
    const root = nodes.roots[i];
    // Before its first node, an interpolant knows less than the rough shape does.
    const first = near?.nodes.roots[0] ?? 0;
    if (!near) depths[i] = roughDepth(put, root);
    else if (root < first) depths[i] = (Math.sqrt(near.squares[0]) * roughDepth(put, root)) / roughDepth(put, first);
    else depths[i] = depthAt(near, root) || roughDepth(put, root);
    squares.push(depths[i] * depths[i]);
  }
  const boundary = { nodes, squares };
  for (let round = 0; round < MOST_ROUNDS; round++) {
    for (let i = 0; i < size; i++) linearise(put, boundary, i);
    solveInPlace(system, size);
    let largest = 0;
    for (let i = 0; i < size; i++) {
      const step = system[i * (size + 1) + size];
      largest = Math.max(largest, Math.abs(step));
      depths[i] -= Math.max(-depths[i] / 2, Math.min(depths[i] / 3, step));
      squares[i] = depths[i] * depths[i];
    }
    if (largest <= lastStep * Math.min(put.deviation, depths[size - 1])) return boundary;
    if (!Number.isFinite(largest)) break;
  }
  return undefined;
}

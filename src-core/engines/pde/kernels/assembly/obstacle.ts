// Early exercise: keeping base + increment above the exercise value, with a multiplier that is positive where it binds.
import { firstLanes, mulAdd, mulSub, secondLanes, splatAt } from './lanes';

/**
 * The larger (side 1) or smaller (side -1) of two pieces, each a S1 + b S2 + c. An asset's price at a node is a column
 * factor times a row factor; `columns` and `rowFactors` hold asset 1's and then asset 2's.
 */
export function fillExerciseValue(
  target: usize,
  columns: usize,
  rowFactors: usize,
  pieces: usize,
  side: f64,
  width: usize,
  rows: usize,
): void {
  const line = width << 3;
  const sign = f64x2.splat(side);
  const c1 = f64x2.mul(sign, splatAt(pieces + 16));
  const c2 = f64x2.mul(sign, splatAt(pieces + 40));
  for (let row: usize = 0; row < rows; row++) {
    const first = side * load<f64>(rowFactors + (row << 3));
    const second = side * load<f64>(rowFactors + ((rows + row) << 3));
    const a1 = f64x2.splat(first * load<f64>(pieces)),
      b1 = f64x2.splat(second * load<f64>(pieces, 8));
    const a2 = f64x2.splat(first * load<f64>(pieces, 24)),
      b2 = f64x2.splat(second * load<f64>(pieces, 32));
    for (let at: usize = 0; at < line; at += 16) {
      const s1 = v128.load(columns + at);
      const s2 = v128.load(columns + line + at);
      const larger = f64x2.pmax(mulAdd(a1, s1, mulAdd(b1, s2, c1)), mulAdd(a2, s1, mulAdd(b2, s2, c2)));
      v128.store(target + row * line + at, f64x2.mul(sign, larger));
    }
  }
}

// The next two kernels work from both ends of a line at once: node i is in the first lane, and its mirror image in the
// second. They take two nodes in each turn, as the wait for the last node's result is what limits their speed.

function nearPair(forward: v128, backward: v128): v128 {
  return v128.shuffle<f64>(forward, backward, 0, 3);
}

function farPair(forward: v128, backward: v128): v128 {
  return v128.shuffle<f64>(forward, backward, 1, 2);
}

/** Factors I - weight band from the left in one lane and from the right in the other; laid out as by `factorBand`. */
export function factorBothWays(factors: usize, band: usize, size: usize, weight: f64): void {
  const pitch = size << 3;
  const minusWeight = f64x2.splat(-weight);
  const one = f64x2.splat(1);
  let upper = f64x2.splat(0);
  for (let at: usize = 0; at < pitch; at += 16) {
    const left = band + at;
    const right = band + pitch - 16 - at;
    const behind = f64x2.mul(minusWeight, v128.load(left)),
      behindMirror = f64x2.mul(minusWeight, v128.load(right + 2 * pitch));
    const diagonal = mulAdd(minusWeight, v128.load(left + pitch), one),
      diagonalMirror = mulAdd(minusWeight, v128.load(right + pitch), one);
    const ahead = f64x2.mul(minusWeight, v128.load(left + 2 * pitch)),
      aheadMirror = f64x2.mul(minusWeight, v128.load(right));
    const lower1 = nearPair(behind, behindMirror),
      lower2 = farPair(behind, behindMirror);
    const upper1 = nearPair(ahead, aheadMirror),
      upper2 = farPair(ahead, aheadMirror);
    const pivot = mulSub(lower1, upper, nearPair(diagonal, diagonalMirror));
    const bothPivots = mulSub(lower2, upper1, f64x2.mul(farPair(diagonal, diagonalMirror), pivot));
    const inverse2 = f64x2.div(pivot, bothPivots);
    const inverse1 = f64x2.div(one, pivot);
    upper = f64x2.mul(upper2, inverse2);
    const to = factors + at * 6;
    v128.store(to, inverse1);
    v128.store(to, f64x2.mul(lower1, inverse1), 16);
    v128.store(to, f64x2.mul(upper1, inverse1), 32);
    v128.store(to, inverse2, 48);
    v128.store(to, f64x2.mul(lower2, inverse2), 64);
    v128.store(to, upper, 80);
  }
}

/** Brennan-Schwartz sweeps from both ends. The larger result is exact when the exercise region is one interval. */
function sweepBothWays(solution: usize, right: usize, floor: usize, factors: usize, size: usize, work: usize): void {
  const end = (size << 3) - 16;
  let carry = f64x2.splat(0);
  for (let at: usize = 0; at <= end; at += 16) {
    const factor = factors + at * 6;
    const forward = v128.load(right + at),
      backward = v128.load(right + end - at);
    const first = f64x2.mul(v128.load(factor), nearPair(forward, backward));
    const second = f64x2.mul(v128.load(factor, 48), farPair(forward, backward));
    const lower1 = v128.load(factor, 16),
      lower2 = v128.load(factor, 64);
    v128.store(work + at * 2, mulSub(lower1, carry, first));
    carry = mulAdd(f64x2.mul(lower1, lower2), carry, mulSub(lower2, first, second));
    v128.store(work + at * 2, carry, 16);
  }
  carry = f64x2.splat(0);
  for (let at = end + 16; at > 0;) {
    at -= 16;
    const slot = work + at * 2;
    const forward = v128.load(floor + at),
      backward = v128.load(floor + end - at);
    const upper1 = v128.load(factors + at * 6, 32),
      upper2 = v128.load(factors + at * 6, 80);
    const first = v128.load(slot),
      second = v128.load(slot, 16);
    const floor2 = farPair(forward, backward);
    const free = mulSub(upper2, carry, second);
    const afterFree = mulAdd(f64x2.mul(upper1, upper2), carry, mulSub(upper1, second, first));
    const isHeld = f64x2.lt(free, floor2);
    carry = f64x2.pmax(v128.bitselect(mulSub(upper1, floor2, first), afterFree, isHeld), nearPair(forward, backward));
    v128.store(slot, carry);
    v128.store(slot, f64x2.pmax(free, floor2), 16);
  }
  for (let at: usize = 0; at <= end; at += 16) {
    const near = work + at * 2,
      far = work + (end - at) * 2;
    const fromLeft = firstLanes(v128.load(near), v128.load(near, 16));
    v128.store(solution + at, f64x2.pmax(fromLeft, secondLanes(v128.load(far, 16), v128.load(far))));
  }
}

/** Stores (I - weight band) solution - right in `excess`, and says whether it is complementary to solution - floor. */
function isComplementary(
  excess: usize,
  solution: usize,
  right: usize,
  floor: usize,
  band: usize,
  size: usize,
  weight: f64,
): bool {
  const pitch = size << 3;
  const weights = f64x2.splat(weight);
  let faults = f64x2.splat(0);
  for (let at: usize = 0; at < pitch; at += 16) {
    const here = v128.load(solution + at);
    const diagonal = f64x2.mul(v128.load(band + pitch + at), here);
    let applied = mulAdd(v128.load(band + at), v128.load(solution + at - 8), diagonal);
    applied = mulAdd(v128.load(band + 2 * pitch + at), v128.load(solution + at, 8), applied);
    const residual = f64x2.sub(mulSub(weights, applied, here), v128.load(right + at));
    const gap = f64x2.sub(here, v128.load(floor + at));
    const terms = mulAdd(weights, f64x2.abs(diagonal), f64x2.add(f64x2.abs(here), f64x2.abs(v128.load(floor + at))));
    faults = v128.or(faults, f64x2.gt(f64x2.abs(f64x2.pmin(residual, gap)), f64x2.mul(terms, f64x2.splat(1e-11))));
    v128.store(excess + at, v128.and(residual, f64x2.gt(residual, gap)));
  }
  return !v128.any_true(faults);
}

/** One step of policy iteration: holds the nodes with a positive excess at the floor, and solves for the others. */
function solveWithHeldNodes(
  solution: usize,
  excess: usize,
  right: usize,
  floor: usize,
  band: usize,
  size: usize,
  weight: f64,
  work: usize,
): void {
  const pitch = size << 3;
  let upper: f64 = 0;
  let carry: f64 = 0;
  for (let at: usize = 0; at < pitch; at += 8) {
    if (load<f64>(excess + at) > 0 || load<f64>(solution + at) < load<f64>(floor + at)) {
      upper = 0;
      carry = load<f64>(floor + at);
    } else {
      const lower = -weight * load<f64>(band + at);
      const inversePivot = 1 / (1 - weight * load<f64>(band + pitch + at) - lower * upper);
      upper = -weight * load<f64>(band + 2 * pitch + at) * inversePivot;
      carry = (load<f64>(right + at) - lower * carry) * inversePivot;
    }
    store<f64>(work + at, upper);
    store<f64>(solution + at, carry);
  }
  for (let at = pitch - 8; at > 0;) {
    at -= 8;
    carry = load<f64>(solution + at) - load<f64>(work + at) * carry;
    store<f64>(solution + at, carry);
  }
}

/**
 * The implicit solve of one line and the exercise condition together, as a linear complementarity problem. The change
 * in the multiplier, times `feedback`, is added to `source`. `scratch` holds 5 lines.
 */
export function solveLineAbove(
  increment: usize,
  base: usize,
  obstacle: usize,
  multiplier: usize,
  source: usize,
  band: usize,
  factors: usize,
  size: usize,
  weight: f64,
  feedback: f64,
  scratch: usize,
): void {
  const line = size << 3;
  const right = scratch,
    floor = right + line,
    excess = floor + line,
    work = excess + line;
  const weights = f64x2.splat(weight);
  for (let at: usize = 0; at < line; at += 16) {
    v128.store(right + at, mulSub(weights, v128.load(multiplier + at), v128.load(increment + at)));
    v128.store(floor + at, f64x2.sub(v128.load(obstacle + at), v128.load(base + at)));
  }
  sweepBothWays(increment, right, floor, factors, size, work);
  for (let round = 0; !isComplementary(excess, increment, right, floor, band, size, weight) && round < 50; round++) {
    solveWithHeldNodes(increment, excess, right, floor, band, size, weight, work);
  }
  const perWeight = f64x2.splat(1 / weight);
  const feedbacks = f64x2.splat(feedback);
  for (let at: usize = 0; at < line; at += 16) {
    const after = f64x2.mul(perWeight, f64x2.pmax(v128.load(excess + at), f64x2.splat(0)));
    const change = f64x2.sub(after, v128.load(multiplier + at));
    v128.store(multiplier + at, after);
    v128.store(source + at, mulAdd(feedbacks, change, v128.load(source + at)));
  }
}

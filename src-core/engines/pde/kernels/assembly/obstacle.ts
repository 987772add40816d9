// Early exercise: keeping base + increment above the exercise value, with a multiplier that is positive where it binds.
import { mulAdd, mulSub, splatAt } from './lanes';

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

/** Node i in the first lane and its mirror image in the second. */
function mirrored(forward: usize, backward: usize): v128 {
  return f64x2(load<f64>(forward), load<f64>(backward));
}

/** Factors I - weight band from the left in one lane and from the right in the other; laid out as by `factorBand`. */
export function factorBothWays(factors: usize, band: usize, size: usize, weight: f64): void {
  const pitch = size << 3;
  const minusWeight = f64x2.splat(-weight);
  const one = f64x2.splat(1);
  let upper = f64x2.splat(0);
  for (let i: usize = 0; i < size; i++) {
    const left = band + (i << 3);
    const right = band + ((size - 1 - i) << 3);
    const lower = f64x2.mul(minusWeight, mirrored(left, right + 2 * pitch));
    const diagonal = mulAdd(minusWeight, mirrored(left + pitch, right + pitch), one);
    const inversePivot = f64x2.div(one, mulSub(lower, upper, diagonal));
    upper = f64x2.mul(f64x2.mul(minusWeight, mirrored(left + 2 * pitch, right)), inversePivot);
    v128.store(factors + i * 48, inversePivot);
    v128.store(factors + i * 48, f64x2.mul(lower, inversePivot), 16);
    v128.store(factors + i * 48, upper, 32);
  }
}

/** Brennan-Schwartz sweeps from both ends. The larger result is exact when the exercise region is one interval. */
function sweepBothWays(solution: usize, right: usize, floor: usize, factors: usize, size: usize, work: usize): void {
  const end = (size - 1) << 3;
  let carry = f64x2.splat(0);
  for (let at: usize = 0; at <= end; at += 8) {
    const scaled = f64x2.mul(v128.load(factors + at * 6), mirrored(right + at, right + end - at));
    carry = mulSub(v128.load(factors + at * 6, 16), carry, scaled);
    v128.store(work + at * 2, carry);
  }
  carry = f64x2.splat(0);
  for (let at = end + 8; at > 0;) {
    at -= 8;
    const free = mulSub(v128.load(factors + at * 6, 32), carry, v128.load(work + at * 2));
    carry = f64x2.pmax(free, mirrored(floor + at, floor + end - at));
    v128.store(work + at * 2, carry);
  }
  for (let at: usize = 0; at <= end; at += 8) {
    const fromLeft = load<f64>(work + at * 2);
    const fromRight = load<f64>(work + (end - at) * 2, 8);
    store<f64>(solution + at, fromLeft > fromRight ? fromLeft : fromRight);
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

// A two-asset spread or basket in a few nodes, after Choi (2018). The shocks are rotated so that the payoff rises along
// one of them as steeply as it can. Along that one the price is a sum of Black terms, and what is left varies so
// slowly with the other that a small Gauss-Hermite rule integrates it.
import { add, both, div, exp, mul, mulAdd, sub } from '../../../monte-carlo/kernels/assembly/lanes';
import { below, endOf, FAR, tailRatio } from './normal';

/** Beyond this deviation of a log price, too much of the value lies outside the nodes. */
const WIDEST: f64 = 1.2;
const MOST_BEND: f64 = 1;
/** A loading across the chosen direction that leaves the boundary nearly straight. */
const GENTLE: f64 = 0.2;
const RULES = 6;
/** The first of the rules whose nodes reach past five deviations. */
const FIRST_WIDE = 3;

// An asset's term in the payoff is amount exp(along z + across u), less the drift that keeps its mean.
let amountOne = both(0);
let alongOne = both(0);
let acrossOne = both(0);
let amountTwo = both(0);
let alongTwo = both(0);
let acrossTwo = both(0);
let constant = both(0);

function lessHalf(x: v128, loading: v128): v128 {
  return mul(loading, mulAdd(loading, both(-0.5), x));
}

/** For each node: both amounts, the boundary and its bracket, and both terms on the boundary. */
const NODE: usize = 112;
const NODES = memory.data(22 * 112, 16);
/** A boundary is found once Newton's step is this short. The price is corrected for that step, and is then off by its cube. */
const LAST_STEP: f64 = 2e-3;

// The boundary near the middle, as a parabola in the other shock.
let middle = both(0);
let tilt = both(0);
let curve = both(0);

function within(x: v128, limit: f64): v128 {
  return f64x2.pmin(both(limit), f64x2.pmax(both(-limit), x));
}

function placeNode(node: usize, u: v128): void {
  v128.store(node, mul(amountOne, inline.always(exp(lessHalf(u, acrossOne)))));
  v128.store(node, mul(amountTwo, inline.always(exp(lessHalf(u, acrossTwo)))), 16);
  v128.store(node, within(mulAdd(mulAdd(curve, u, tilt), u, middle), FAR), 32);
  v128.store(node, both(-FAR), 48);
  v128.store(node, both(FAR), 64);
}

/** Where the payoff, which rises with z, is zero: Halley's method inside a shrinking bracket, on all the nodes in turn. */
function findBoundaries(end: usize, isWanted: v128): void {
  for (let isOpen = isWanted; v128.any_true(isOpen);) {
    isOpen = both(0);
    for (let node = NODES; node < end; node += NODE) {
      const z = v128.load(node, 32);
      const first = mul(v128.load(node), inline.always(exp(lessHalf(z, alongOne))));
      const second = mul(v128.load(node, 16), inline.always(exp(lessHalf(z, alongTwo))));
      const value = add(add(first, second), constant);
      const slope = mulAdd(alongOne, first, mul(alongTwo, second));
      const bend = mulAdd(mul(alongOne, alongOne), first, mul(mul(alongTwo, alongTwo), second));
      const isAbove = f64x2.gt(value, both(0));
      const low = v128.bitselect(v128.load(node, 48), z, isAbove);
      const high = v128.bitselect(z, v128.load(node, 64), isAbove);
      const next = sub(z, div(mul(value, slope), mulAdd(mul(value, bend), both(-0.5), mul(slope, slope))));
      const isInside = v128.and(f64x2.gt(next, low), f64x2.lt(next, high));
      // Far out, nothing is left to misplace.
      const hasRoom = v128.and(
        f64x2.gt(sub(high, low), both(1e-6)),
        f64x2.lt(f64x2.pmax(low, f64x2.neg(high)), both(FAR - 3)),
      );
      const moves = v128.and(hasRoom, f64x2.gt(f64x2.abs(value), mul(slope, both(LAST_STEP))));
      v128.store(node, v128.bitselect(v128.bitselect(next, mul(add(low, high), both(0.5)), isInside), z, moves), 32);
      v128.store(node, low, 48);
      v128.store(node, high, 64);
      v128.store(node, first, 80);
      v128.store(node, second, 96);
      isOpen = v128.or(isOpen, moves);
    }
    isOpen = v128.and(isOpen, isWanted);
  }
}

function fitBoundary(isWanted: v128): void {
  middle = tilt = curve = both(0);
  placeNode(NODES, both(0));
  findBoundaries(NODES + NODE, isWanted);
  const first = v128.load(NODES, 80);
  const second = v128.load(NODES, 96);
  const inverse = div(both(-1), mulAdd(alongOne, first, mul(alongTwo, second)));
  middle = v128.load(NODES, 32);
  tilt = mul(inverse, mulAdd(acrossOne, first, mul(acrossTwo, second)));
  const one = mulAdd(alongOne, tilt, acrossOne);
  const two = mulAdd(alongTwo, tilt, acrossTwo);
  curve = mul(mul(inverse, both(0.5)), mulAdd(mul(one, one), first, mul(mul(two, two), second)));
}

function expectedPayoff(rule: usize, isWanted: v128): v128 {
  let end = NODES;
  for (let at = rule + 8, last = endOf(rule); at < last; at += 16, end += NODE)
    placeNode(end, v128.load_splat<f64>(at));
  findBoundaries(end, isWanted);
  let sum = both(0);
  for (let node = NODES, at = rule + 16; node < end; node += NODE, at += 16) {
    const z = v128.load(node, 32);
    const first = v128.load(node, 80);
    const second = v128.load(node, 96);
    // Each term's density on the boundary is its value there times this.
    const height = inline.always(exp(mul(mul(z, z), both(-0.5))));
    const one = sub(alongOne, z);
    const two = sub(alongTwo, z);
    const ofOne = below(one, v128.load(node), mul(mul(first, height), inline.always(tailRatio(one))));
    const ofTwo = below(two, v128.load(node, 16), mul(mul(second, height), inline.always(tailRatio(two))));
    const ofCash = below(f64x2.neg(z), constant, mul(mul(constant, height), inline.always(tailRatio(z))));
    const value = add(add(first, second), constant);
    const step = within(div(value, mulAdd(alongOne, first, mul(alongTwo, second))), LAST_STEP);
    const missed = mul(mul(value, step), mul(height, both(0.19947114020071635)));
    sum = mulAdd(v128.load_splat<f64>(at), add(add(ofOne, ofTwo), add(ofCash, missed)), sum);
  }
  return sum;
}

function payoffAt(z: f64): v128 {
  const one = exp(add(lessHalf(both(z), alongOne), lessHalf(both(0), acrossOne)));
  const two = exp(add(lessHalf(both(z), alongTwo), lessHalf(both(0), acrossTwo)));
  return mulAdd(amountOne, one, mulAdd(amountTwo, two, constant));
}

/** Leaves both terms rising with z. A term that would fall along the gradient is given just enough weight to stay level. */
function rotate(first: v128, cross: v128, second: v128, determinant: v128): void {
  const a = amountOne;
  const b = amountTwo;
  const zero = both(0);
  const x = v128.bitselect(
    f64x2.neg(div(mul(b, cross), first)),
    a,
    f64x2.lt(mul(a, mulAdd(a, first, mul(b, cross))), zero),
  );
  const y = v128.bitselect(
    f64x2.neg(div(mul(a, cross), second)),
    b,
    f64x2.lt(mul(b, mulAdd(a, cross, mul(b, second))), zero),
  );
  const one = mulAdd(x, first, mul(y, cross));
  const two = mulAdd(x, cross, mul(y, second));
  const inverse = div(both(1), f64x2.sqrt(mulAdd(x, one, mul(y, two))));
  const area = mul(f64x2.sqrt(determinant), inverse);
  alongOne = mul(one, inverse);
  alongTwo = mul(two, inverse);
  acrossOne = mul(y, area);
  acrossTwo = f64x2.neg(mul(x, area));
}

/** E max(0, a M1 + b M2 + c), within the tolerance. NaN where the rules do not apply, or do not agree. */
export function rotatedMean(
  a: v128,
  b: v128,
  c: v128,
  first: v128,
  cross: v128,
  second: v128,
  tolerance: v128,
  rules: usize,
): v128 {
  amountOne = a;
  amountTwo = b;
  constant = c;
  const determinant = sub(mul(first, second), mul(cross, cross));
  rotate(first, cross, second, determinant);
  // How far the exercise boundary strays from square to the chosen direction, by its tilt and its curvature.
  const slope = mulAdd(a, alongOne, mul(b, alongTwo));
  const lean = f64x2.abs(mulAdd(a, acrossOne, mul(b, acrossTwo)));
  const curvature = f64x2.abs(mulAdd(a, mul(acrossOne, acrossOne), mul(b, mul(acrossTwo, acrossTwo))));
  const bend = mulAdd(curvature, both(4), lean);
  const isSound = v128.and(f64x2.gt(determinant, both(0)), f64x2.le(f64x2.pmax(first, second), both(WIDEST * WIDEST)));
  let isOpen = v128.and(isSound, f64x2.lt(bend, mul(slope, both(MOST_BEND))));

  // Far from the money, a curved boundary may come closest well off the chosen direction, beyond a small rule's nodes.
  const across = f64x2.pmax(f64x2.abs(acrossOne), f64x2.abs(acrossTwo));
  const isFar = v128.or(f64x2.gt(payoffAt(-3.5), both(0)), f64x2.lt(payoffAt(3.5), both(0)));
  const mayHideValue = v128.any_true(v128.and(isOpen, v128.and(isFar, f64x2.ge(across, both(GENTLE / 2)))));
  // Where the boundary bends much, two rules can agree by chance, so the one before must have been close too.
  const isGentle = v128.and(f64x2.lt(across, both(GENTLE)), f64x2.lt(bend, mul(slope, both(MOST_BEND / 4))));
  fitBoundary(isOpen);
  let mean = both(NaN);
  let previous = both(NaN);
  let earlierChange = both(NaN);
  for (let k = 0, rule = rules; k < RULES && v128.any_true(isOpen); k++, rule = endOf(rule)) {
    if (mayHideValue && k < FIRST_WIDE) continue;
    const value = expectedPayoff(rule, isOpen);
    const change = f64x2.abs(sub(value, previous));
    const isSteady = v128.or(isGentle, f64x2.le(earlierChange, mul(tolerance, both(4))));
    const isDone = v128.and(isOpen, v128.and(isSteady, f64x2.le(add(change, change), tolerance)));
    mean = v128.bitselect(value, mean, isDone);
    isOpen = v128.andnot(isOpen, isDone);
    previous = value;
    earlierChange = change;
  }
  return mean;
}

// The discounted moment generating function of two log prices under a chain of regimes, at two points at once. A complex
// number is a vector of real parts and then one of imaginary parts. `moments.ts` lays out what is read here.
import { add, both, mul, mulAdd, sub } from '../../../monte-carlo/kernels/assembly/lanes';
import { cosine, exp, sine } from './elementary';

const COMPLEX: usize = 32;
/** The series of degree 12 is within 2e-13 for a matrix of this norm. */
const SMALL_NORM: f64 = 0.6;
const MOST_SQUARINGS = 60;

let size: usize = 0;

export function firstFree(): usize {
  return __heap_base;
}

function constant(pointer: usize): v128 {
  return v128.load_splat<f64>(pointer);
}

/** `right` has `columns` columns. */
function multiply(target: usize, left: usize, right: usize, columns: usize): void {
  const row = size * COMPLEX;
  const pitch = columns * COMPLEX;
  for (let from = left; from < left + size * row; from += row) {
    for (let column = right; column < right + pitch; column += COMPLEX, target += COMPLEX) {
      let real = both(0);
      let imaginary = both(0);
      for (let a = from, b = column; a < from + row; a += COMPLEX, b += pitch) {
        const x = v128.load(a);
        const y = v128.load(a, 16);
        const u = v128.load(b);
        const v = v128.load(b, 16);
        real = add(real, sub(mul(x, u), mul(y, v)));
        imaginary = add(imaginary, mulAdd(x, v, mul(y, u)));
      }
      v128.store(target, real);
      v128.store(target, imaginary, 16);
    }
  }
}

/** Adds weight (1 + A / (k + 1) + A^2 / ((k + 1)(k + 2))), where A^2 follows A. */
function addThreeTerms(target: usize, powers: usize, weight: f64, k: f64): void {
  const bytes = size * size * COMPLEX;
  const first = both(weight / (k + 1));
  const second = both(weight / ((k + 1) * (k + 2)));
  for (let at: usize = 0; at < bytes; at += 16) {
    const terms = mulAdd(first, v128.load(powers + at), mul(second, v128.load(powers + bytes + at)));
    v128.store(target + at, add(v128.load(target + at), terms));
  }
  for (let at = target; at < target + bytes; at += (size + 1) * COMPLEX)
    v128.store(at, add(v128.load(at), both(weight)));
}

/** Scaling and squaring, with the series summed as Paterson and Stockmeyer do. It spoils the four matrices that follow. */
function exponential(matrix: usize): usize {
  const bytes = size * size * COMPLEX;
  let norm = both(0);
  for (let at = matrix; at < matrix + bytes;) {
    let sum = both(0);
    for (const end = at + size * COMPLEX; at < end; at += 16) sum = add(sum, f64x2.abs(v128.load(at)));
    norm = f64x2.pmax(norm, sum);
  }
  const largest = max(f64x2.extract_lane(norm, 0), f64x2.extract_lane(norm, 1));
  let squarings = 0;
  let scale: f64 = 1;
  for (; largest * scale > SMALL_NORM && squarings < MOST_SQUARINGS; squarings++) scale /= 2;
  for (let at = matrix; at < matrix + bytes; at += 16) v128.store(at, mul(v128.load(at), both(scale)));
  const cube = matrix + 2 * bytes;
  multiply(matrix + bytes, matrix, matrix, size);
  multiply(cube, matrix + bytes, matrix, size);
  let sum = cube + bytes;
  let spare = sum + bytes;
  let weight: f64 = 1 / 479001600.0;
  for (let at: usize = 0; at < bytes; at += 16) v128.store(sum + at, mul(v128.load(cube + at), both(weight)));
  for (let k = 9; k >= -3 * squarings; k -= 3) {
    if (k < 9) {
      const product = spare;
      multiply(product, sum, k < 0 ? sum : cube, size);
      spare = sum;
      sum = product;
    }
    if (k < 0) continue;
    weight *= <f64>((k + 1) * (k + 2) * (k + 3));
    addThreeTerms(sum, matrix, weight, <f64>k);
  }
  return sum;
}

/** The rate of each switch, times the exponential of the point and its jumps. */
function fillSwitches(target: usize, switches: usize, point: usize): void {
  for (let at = switches; at < switches + size * size * 24; at += 24, target += COMPLEX) {
    let real = constant(at);
    let imaginary = both(0);
    if (load<f64>(at, 8) !== 0 || load<f64>(at, 16) !== 0) {
      const first = constant(at + 8);
      const second = constant(at + 16);
      const length = mul(real, exp(mulAdd(first, v128.load(point), mul(second, v128.load(point, 32)))));
      real = mul(length, cosine(mulAdd(first, v128.load(point, 16), mul(second, v128.load(point, 48)))));
      imaginary = mul(length, sine);
    }
    v128.store(target, real);
    v128.store(target, imaginary, 16);
  }
}

/** Takes the diagonal entry with the largest real part out of them all, and adds it to the number at `taken`. */
function fillDiagonal(matrix: usize, states: usize, point: usize, taken: usize): void {
  const x1 = v128.load(point);
  const y1 = v128.load(point, 16);
  const x2 = v128.load(point, 32);
  const y2 = v128.load(point, 48);
  let most = both(-Infinity);
  let itsImaginary = both(0);
  const end = matrix + size * size * COMPLEX;
  for (let at = matrix; at < end; at += (size + 1) * COMPLEX, states += 48) {
    // The exponent is constant + z1 (drift1 + half1 z1 + cross z2) + z2 (drift2 + half2 z2).
    const a = mulAdd(constant(states + 24), x1, mulAdd(constant(states + 32), x2, constant(states + 8)));
    const b = mulAdd(constant(states + 24), y1, mul(constant(states + 32), y2));
    const c = mulAdd(constant(states + 40), x2, constant(states + 16));
    const d = mul(constant(states + 40), y2);
    const real = sub(mulAdd(a, x1, mulAdd(c, x2, constant(states))), mulAdd(b, y1, mul(d, y2)));
    const imaginary = add(mulAdd(a, y1, mul(b, x1)), mulAdd(c, y2, mul(d, x2)));
    v128.store(at, real);
    v128.store(at, imaginary, 16);
    itsImaginary = v128.bitselect(imaginary, itsImaginary, f64x2.gt(real, most));
    most = f64x2.pmax(most, real);
  }
  for (let at = matrix; at < end; at += (size + 1) * COMPLEX) {
    v128.store(at, sub(v128.load(at), most));
    v128.store(at, sub(v128.load(at, 16), itsImaginary), 16);
  }
  v128.store(taken, add(v128.load(taken), most));
  v128.store(taken, add(v128.load(taken, 16), itsImaginary), 16);
}

/** `work` has room for six matrices, two vectors and one more number. Each pair of points gets a vector at `results`. */
export function evaluate(
  regimes: usize,
  switches: usize,
  periods: usize,
  periodCount: usize,
  points: usize,
  pairs: usize,
  results: usize,
  work: usize,
): void {
  size = regimes;
  const bytes = size * size * COMPLEX;
  const row = size * COMPLEX;
  const matrix = work + bytes;
  const taken = work + 6 * bytes + 2 * row;
  for (let point = points; point < points + pairs * 2 * COMPLEX; point += 2 * COMPLEX) {
    fillSwitches(work, switches, point);
    let sums = work + 6 * bytes;
    let spare = sums + row;
    for (let at: usize = 0; at < row; at += 16) v128.store(sums + at, both(at & 16 ? 0 : 1));
    v128.store(taken, both(0));
    v128.store(taken, both(0), 16);
    for (let k = periodCount; k-- > 0;) {
      const period = periods + k * (8 + size * 48);
      for (let at: usize = 0; at < bytes; at += 16)
        v128.store(matrix + at, mul(v128.load(work + at), constant(period)));
      fillDiagonal(matrix, period + 8, point, taken);
      const product = spare;
      multiply(product, exponential(matrix), sums, 1);
      spare = sums;
      sums = product;
    }
    const length = exp(v128.load(taken));
    const real = mul(length, cosine(v128.load(taken, 16)));
    const imaginary = mul(length, sine);
    for (let at = sums; at < sums + row; at += COMPLEX, results += COMPLEX) {
      v128.store(results, sub(mul(real, v128.load(at)), mul(imaginary, v128.load(at, 16))));
      v128.store(results, mulAdd(real, v128.load(at, 16), mul(imaginary, v128.load(at))), 16);
    }
  }
}

// Arithmetic on two paths at once, one in each lane.

export function both(x: f64): v128 {
  return f64x2.splat(x);
}

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

export function div(a: v128, b: v128): v128 {
  return f64x2.div(a, b);
}

export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), c);
}

function horner(sum: v128, x: v128, coefficient: f64): v128 {
  return f64x2.add(f64x2.mul(sum, x), f64x2.splat(coefficient));
}

/** One number from each path's own address. */
export function pairAt(first: usize, second: usize): v128 {
  return v128.load_lane<f64>(second, v128.load_zero<f64>(first), 1);
}

export function addToPair(first: usize, second: usize, amounts: v128): void {
  store<f64>(first, load<f64>(first) + f64x2.extract_lane(amounts, 0));
  store<f64>(second, load<f64>(second) + f64x2.extract_lane(amounts, 1));
}

export function addTo(pointer: usize, amounts: v128): void {
  v128.store(pointer, f64x2.add(v128.load(pointer), amounts));
}

/** One of a table of constants. A load is several times quicker than a vector that is written into the code. */
export function entry(table: usize, index: usize): v128 {
  return v128.load_splat<f64>(table + (index << 3));
}

/** The limits; 1 / log 2; what leaves a whole number in the low bits, with an exponent's bias; log 2; and the series. */
const EXP = memory.data<f64>([
  -700, 700, 1.4426950408889634, 6755399441056767, 0.6931471805599453, 1, 0.5, 0.16666666666666666,
  0.041666666666666664, 0.008333333333333333, 0.001388888888888889, 0.0001984126984126984, 0.0000248015873015873,
]);

/** Within 3e-10 of itself. The argument is held within 700 either way. */
export function exp(argument: v128): v128 {
  const x = f64x2.pmin(f64x2.pmax(argument, entry(EXP, 0)), entry(EXP, 1));
  const rounded = mulAdd(x, entry(EXP, 2), entry(EXP, 3));
  const r = sub(x, mul(sub(rounded, entry(EXP, 3)), entry(EXP, 4)));
  const square = mul(r, r);
  const low = mulAdd(square, mulAdd(entry(EXP, 7), r, entry(EXP, 6)), add(r, entry(EXP, 5)));
  const middle = mulAdd(entry(EXP, 9), r, entry(EXP, 8));
  const high = mulAdd(square, entry(EXP, 12), mulAdd(entry(EXP, 11), r, entry(EXP, 10)));
  return mul(mulAdd(mul(square, square), mulAdd(square, high, middle), low), i64x2.shl(rounded, 52));
}

/** Within 1e-12. An argument below 1e-300 counts as that. */
export function log(argument: v128): v128 {
  const x = f64x2.pmax(argument, both(1e-300));
  // x = 2^e m, with m within a factor of root two of 1. The constant is the bits of 1 less those of root a half.
  const biased = i64x2.shr_u(i64x2.add(x, i64x2.splat(0x95f619980c433)), 52);
  const m = i64x2.sub(x, i64x2.shl(i64x2.sub(biased, i64x2.splat(1023)), 52));
  const e = sub(v128.or(biased, both(4503599627370496)), both(4503599627370496 + 1023));
  const s = div(sub(m, both(1)), add(m, both(1)));
  const square = mul(s, s);
  let sum = horner(horner(both(2 / 13.0), square, 2 / 11.0), square, 2 / 9.0);
  sum = horner(horner(horner(horner(sum, square, 2 / 7.0), square, 2 / 5.0), square, 2 / 3.0), square, 2);
  return mulAdd(e, both(Math.LN2), mul(s, sum));
}

/** The normal density at the argument of the last call of `normalCdf`. */
export let density: v128 = f64x2.splat(0);

/** Where the tail is dropped, the scale of the argument, the density's height and exponent, and the series. */
const TAIL = memory.data<f64>([
  6.5, 0.2316419, 0.3989422804014327, -0.5, 0.31938153, -0.356563782, 1.781477937, -1.821255978, 1.330274429,
]);

/** Within 7.5e-8: formula 26.2.17 of Abramowitz and Stegun. */
export function normalCdf(x: v128): v128 {
  const one = entry(EXP, 5);
  const size = f64x2.abs(x);
  const isAbove = f64x2.gt(x, both(0));
  const isNear = f64x2.lt(size, entry(TAIL, 0));
  if (!v128.any_true(isNear)) {
    density = both(0);
    return v128.and(isAbove, one);
  }
  const t = div(one, mulAdd(size, entry(TAIL, 1), one));
  const square = mul(t, t);
  const high = mulAdd(entry(TAIL, 8), square, mulAdd(entry(TAIL, 7), t, entry(TAIL, 6)));
  const sum = mul(t, mulAdd(high, square, mulAdd(entry(TAIL, 5), t, entry(TAIL, 4))));
  const height = v128.and(isNear, mul(entry(TAIL, 2), inline.always(exp(mul(mul(x, x), entry(TAIL, 3))))));
  const tail = mul(height, sum);
  density = height;
  return v128.bitselect(sub(one, tail), tail, isAbove);
}

// The exponential of a complex number, to rounding, on two arguments at once.
import { add, both, entry, mul, mulAdd, sub } from '../../../monte-carlo/kernels/assembly/lanes';

/** Adding this leaves a whole number in the low bits. */
const ROUNDER: f64 = 6755399441055744;

/** 1 + x / divisor times the sum: one step of a Taylor series from its inside. */
function nested(sum: v128, x: v128, divisor: f64): v128 {
  return mulAdd(mul(x, both(1 / divisor)), sum, both(1));
}

/** The limits; 1 / log 2; the rounder with an exponent's bias; log 2 in two parts; and the series from its square on. */
const EXP = memory.data<f64>([
  -700, 700, 1.4426950408889634, 6755399441056767, 0.6931471803691238, 1.9082149292705877e-10, 0.5, 0.16666666666666666,
  0.041666666666666664, 0.008333333333333333, 0.001388888888888889, 0.0001984126984126984, 0.0000248015873015873,
  0.0000027557319223985893, 2.755731922398589e-7, 2.505210838544172e-8, 2.08767569878681e-9, 1,
]);

function linear(r: v128, first: usize): v128 {
  return mulAdd(entry(EXP, first + 1), r, entry(EXP, first));
}

/** The argument is held within 700 either way. */
export function exp(argument: v128): v128 {
  const x = f64x2.pmin(f64x2.pmax(argument, entry(EXP, 0)), entry(EXP, 1));
  const rounded = mulAdd(x, entry(EXP, 2), entry(EXP, 3));
  const whole = sub(rounded, entry(EXP, 3));
  const r = sub(sub(x, mul(whole, entry(EXP, 4))), mul(whole, entry(EXP, 5)));
  const square = mul(r, r);
  const fourth = mul(square, square);
  const low = mulAdd(square, linear(r, 6), add(r, entry(EXP, 17)));
  const middle = mulAdd(square, linear(r, 10), linear(r, 8));
  const high = mulAdd(fourth, entry(EXP, 16), mulAdd(square, linear(r, 14), linear(r, 12)));
  return mul(mulAdd(mulAdd(high, fourth, middle), fourth, low), i64x2.shl(rounded, 52));
}

/** Of the argument of the last call of `cosine`. */
export let sine: v128 = f64x2.splat(0);

export function cosine(angle: v128): v128 {
  const rounded = mulAdd(angle, both(1 / Math.PI), both(ROUNDER));
  const turns = sub(rounded, both(ROUNDER));
  const half = mul(
    sub(sub(angle, mul(turns, both(3.1415926534682512))), mul(turns, both(1.2154201013012384e-10))),
    both(0.5),
  );
  const x = f64x2.neg(mul(half, half));
  const odd = nested(nested(nested(nested(both(1), x, 210), x, 156), x, 110), x, 72);
  const s = mul(half, nested(nested(nested(odd, x, 42), x, 20), x, 6));
  const square = mul(s, s);
  const flip = i64x2.shl(rounded, 63);
  sine = v128.xor(mul(add(s, s), f64x2.sqrt(sub(both(1), square))), flip);
  return v128.xor(sub(both(1), add(square, square)), flip);
}

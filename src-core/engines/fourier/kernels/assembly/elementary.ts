// The exponential of a complex number, to rounding, on two arguments at once.
import { add, both, mul, mulAdd, sub } from '../../../monte-carlo/kernels/assembly/lanes';

/** Adding this leaves a whole number in the low bits. */
const ROUNDER: f64 = 6755399441055744;

/** 1 + x / divisor times the sum: one step of a Taylor series from its inside. */
function nested(sum: v128, x: v128, divisor: f64): v128 {
  return mulAdd(mul(x, both(1 / divisor)), sum, both(1));
}

/** The argument is held within 700 either way. */
export function exp(argument: v128): v128 {
  const x = f64x2.pmin(f64x2.pmax(argument, both(-700)), both(700));
  const rounded = mulAdd(x, both(Math.LOG2E), both(ROUNDER + 1023));
  const whole = sub(rounded, both(ROUNDER + 1023));
  const r = sub(sub(x, mul(whole, both(0.6931471803691238))), mul(whole, both(1.9082149292705877e-10)));
  let sum = nested(nested(nested(nested(both(1), r, 12), r, 11), r, 10), r, 9);
  sum = nested(nested(nested(nested(sum, r, 8), r, 7), r, 6), r, 5);
  sum = nested(nested(nested(nested(sum, r, 4), r, 3), r, 2), r, 1);
  return mul(sum, i64x2.shl(rounded, 52));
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

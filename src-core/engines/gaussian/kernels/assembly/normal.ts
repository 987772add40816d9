// Normal probabilities in one and two dimensions, on two arguments at once.
import { add, both, div, entry, exp, mul, mulAdd, sub } from '../../../monte-carlo/kernels/assembly/lanes';

/** Beyond it, a tail counts for nothing. */
export const FAR: f64 = 12;
/** The strongest correlation that the rules of `chancesOfBoth` hold for. */
export const STRONGEST: f64 = 0.925;

/** The coefficients of Hart's (1968) ratio of polynomials, number 5666: seven above, and eight below. */
const HART = memory.data<f64>([
  220.206867912376, 221.213596169931, 112.079291497871, 33.912866078383, 6.37396220353165, 0.700383064443688,
  0.0352624965998911, 440.413735824752, 793.826512519948, 637.333633378831, 296.564248779674, 86.7807322029461,
  16.064177579207, 1.75566716318264, 0.0883883476483184,
]);

function linear(x: v128, first: usize): v128 {
  return mulAdd(entry(HART, first + 1), x, entry(HART, first));
}

/** The normal tail beyond the size of x, over exp(-x^2 / 2). */
export function tailRatio(x: v128): v128 {
  const a = f64x2.abs(x);
  const square = mul(a, a);
  const top = mulAdd(mulAdd(mulAdd(entry(HART, 6), square, linear(a, 4)), square, linear(a, 2)), square, linear(a, 0));
  const high = mulAdd(mulAdd(linear(a, 13), square, linear(a, 11)), square, linear(a, 9));
  return div(top, mulAdd(high, square, linear(a, 7)));
}

/** The part of a whole that is below x, given the part in the tail beyond x. */
export function below(x: v128, whole: v128, tail: v128): v128 {
  return v128.bitselect(sub(whole, tail), tail, f64x2.gt(x, both(0)));
}

/** It is as exact as the exponential. */
export function normalCdf(x: v128): v128 {
  return below(x, both(1), mul(inline.always(exp(mul(mul(x, x), both(-0.5)))), inline.always(tailRatio(x))));
}

/** A rule is its size, as a double, and then each node with its weight. */
export function endOf(rule: usize): usize {
  return rule + 8 + ((<usize>load<f64>(rule)) << 4);
}

/** Of the second point, in the last call of `chancesOfBoth`. */
export let secondChance: v128 = f64x2.splat(0);

/**
 * At two points with one correlation, to within 1e-9. The integral over the correlation is taken in the tangent of half its
 * angle, which needs no sines. `rules` are three of Gauss and Legendre.
 */
export function chancesOfBoth(x: v128, y: v128, u: v128, v: v128, correlation: v128, rules: usize): v128 {
  const strength = f64x2.abs(correlation);
  let rule = rules;
  if (v128.any_true(f64x2.ge(strength, both(0.5)))) rule = endOf(rule);
  if (v128.any_true(f64x2.ge(strength, both(0.75)))) rule = endOf(rule);
  const half = div(correlation, mulAdd(both(2), f64x2.sqrt(sub(both(1), mul(correlation, correlation))), both(2)));
  const firstSquare = mul(mulAdd(x, x, mul(y, y)), both(-0.5));
  const secondSquare = mul(mulAdd(u, u, mul(v, v)), both(-0.5));
  let first = both(0);
  let second = both(0);
  for (let at = rule + 8, end = endOf(rule); at < end; at += 16) {
    const tangent = mulAdd(half, v128.load_splat<f64>(at), half);
    const slope = div(both(2), mulAdd(tangent, tangent, both(1)));
    const sine = mul(slope, tangent);
    const secant = div(both(1), sub(both(1), mul(sine, sine)));
    const weight = mul(slope, v128.load_splat<f64>(at, 8));
    first = mulAdd(weight, inline.always(exp(mul(secant, mulAdd(sine, mul(x, y), firstSquare)))), first);
    second = mulAdd(weight, inline.always(exp(mul(secant, mulAdd(sine, mul(u, v), secondSquare)))), second);
  }
  const scale = mul(half, both(0.5 / Math.PI));
  secondChance = add(mul(normalCdf(u), normalCdf(v)), mul(scale, second));
  return add(mul(normalCdf(x), normalCdf(y)), mul(scale, first));
}

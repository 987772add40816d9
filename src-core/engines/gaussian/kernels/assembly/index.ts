// The price of one payoff under each of many lognormal laws, two at a time. `quick-price.ts` lays out what is read here.
import { add, both, div, exp, log, mul, mulAdd, sub } from '../../../monte-carlo/kernels/assembly/lanes';
import { chancesOfBoth, FAR, normalCdf, secondChance, STRONGEST } from './normal';
import { rotatedMean } from './rotation';

export { BASKET_INDEX, BASKET_SLOPES, BASKET_TERMS, startBasket, sumBasket } from './basket';

const BLACK = 0;
const EXCHANGE = 1;
const BASKET = 2;
/** A pair of laws: the rate, both growths and the covariance, for a year; then the price and its error. */
const LAWS: usize = 128;
/** Of the amounts in a payoff: what the exponential, and the bivariate rules, can be off by. */
const APPROXIMATION: f64 = 2e-9;

let legendreRules: usize = 0;
let hermiteRules: usize = 0;

export function firstFree(): usize {
  return __heap_base;
}

export function setRules(legendre: usize, hermite: usize): void {
  legendreRules = legendre;
  hermiteRules = hermite;
}

function unless(isSound: v128, value: v128): v128 {
  return v128.bitselect(value, both(NaN), isSound);
}

/** E max(0, slope M + constant), where the two have opposite signs. */
function black(slope: v128, constant: v128, variance: v128): v128 {
  const deviation = f64x2.sqrt(variance);
  const side = v128.bitselect(both(1), both(-1), f64x2.gt(slope, both(0)));
  const distance = div(mulAdd(variance, both(-0.5), log(f64x2.neg(div(slope, constant)))), deviation);
  const ofSlope = mul(slope, normalCdf(mul(side, add(distance, deviation))));
  return unless(
    v128.and(f64x2.lt(mul(slope, constant), both(0)), f64x2.gt(variance, both(1e-14))),
    mulAdd(constant, normalCdf(mul(side, distance)), ofSlope),
  );
}

function standardised(mean: v128, inverse: v128): v128 {
  return f64x2.pmin(f64x2.pmax(mul(mean, inverse), both(-FAR)), both(FAR));
}

/** What an option on the better or the worse of two pays when this asset decides (Stulz, 1982). */
function whenDeciding(
  forward: v128,
  other: v128,
  strike: v128,
  variance: v128,
  cross: v128,
  ratioVariance: v128,
  sign: v128,
  lead: v128,
): v128 {
  const withRatio = sub(variance, cross);
  const overOwn = div(sign, f64x2.sqrt(variance));
  const overRatio = div(lead, f64x2.sqrt(ratioVariance));
  const correlation = mul(withRatio, mul(overOwn, overRatio));
  const moneyness = mulAdd(variance, both(-0.5), log(div(forward, strike)));
  const gap = sub(mulAdd(ratioVariance, both(0.5), log(div(forward, other))), withRatio);
  const tilted = chancesOfBoth(
    standardised(add(moneyness, variance), overOwn),
    standardised(add(gap, withRatio), overRatio),
    standardised(moneyness, overOwn),
    standardised(gap, overRatio),
    correlation,
    legendreRules,
  );
  return unless(
    v128.and(
      f64x2.le(f64x2.abs(correlation), both(STRONGEST)),
      f64x2.gt(f64x2.pmin(variance, ratioVariance), both(1e-14)),
    ),
    mul(sign, sub(mul(forward, tilted), mul(strike, secondChance))),
  );
}

/**
 * The payoff is in `one`, `two` and `constant`, today's amounts of each asset and of cash. For a best or a worst, which is
 * any other kind, `lead` is 1 where the higher asset decides. A price that the kernel cannot vouch for is NaN.
 */
export function priceLaws(
  kind: i32,
  one: f64,
  two: f64,
  constant: f64,
  lead: f64,
  maturity: f64,
  tolerance: f64,
  laws: usize,
  pairs: usize,
): void {
  const years = both(maturity);
  for (let at = laws; at < laws + pairs * LAWS; at += LAWS) {
    const rate = v128.load(at);
    const a = mul(both(one), exp(mul(years, sub(v128.load(at, 16), rate))));
    const b = mul(both(two), exp(mul(years, sub(v128.load(at, 32), rate))));
    const c = mul(both(constant), exp(f64x2.neg(mul(years, rate))));
    const first = mul(years, v128.load(at, 48));
    const cross = mul(years, v128.load(at, 64));
    const second = mul(years, v128.load(at, 80));
    const ratioVariance = mulAdd(cross, both(-2), add(first, second));
    let error = mul(both(APPROXIMATION), add(add(f64x2.abs(a), f64x2.abs(b)), f64x2.abs(c)));
    let price: v128;
    const isExactEnough = f64x2.le(add(error, error), both(tolerance));
    if (!v128.any_true(isExactEnough)) price = both(NaN);
    else if (kind === BLACK) price = black(a, c, first);
    else if (kind === EXCHANGE) price = black(a, b, ratioVariance);
    else if (kind === BASKET) {
      price = rotatedMean(a, b, c, first, cross, second, sub(both(tolerance), error), hermiteRules);
      error = both(tolerance);
    } else {
      const sign = both(one > 0 ? 1 : -1);
      price = add(
        whenDeciding(f64x2.abs(a), f64x2.abs(b), f64x2.abs(c), first, cross, ratioVariance, sign, both(lead)),
        whenDeciding(f64x2.abs(b), f64x2.abs(a), f64x2.abs(c), second, cross, ratioVariance, sign, both(lead)),
      );
      error = add(error, error);
    }
    v128.store(at, unless(isExactEnough, price), 96);
    v128.store(at, error, 112);
  }
}

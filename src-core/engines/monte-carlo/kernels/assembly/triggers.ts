// Where the prices stand against a level: at a step's end, in units of its noise; and all through it, by a Brownian bridge.
import { add, both, div, exp, log, mul, mulAdd, sub } from './lanes';
import { assets, isRecording, levelAt, lists, logSpots, noises, spreads, states, stepAt, switching } from './layout';
import { FAR } from './pieces';
import { at, fresh, link, of1, of2, plus, times } from './tape';
import { AVERAGE, contract, isInState, today, Visit, visitAt, WORST } from './terms';

/** How far every log price must rise for the worst, the best or the average to reach its level. */
function shortfall(levels: usize, prices: usize, on: usize): usize {
  const width = assets << 4;
  if (on === AVERAGE) {
    let sum = both(0);
    for (let i: usize = 0; i < width; i += 16) sum = add(sum, exp(at(prices + i)));
    const gap = of1(sub(at(levels), log(div(sum, both(<f64>assets)))), levels, both(1));
    for (let i: usize = 0; i < width && isRecording; i += 16)
      link(gap, prices + i, f64x2.neg(div(exp(at(prices + i)), sum)));
    return gap;
  }
  let value = sub(at(levels), at(prices));
  for (let i: usize = 16; i < width; i += 16) {
    const own = sub(at(levels + i), at(prices + i));
    value = on === WORST ? f64x2.pmax(value, own) : f64x2.pmin(value, own);
  }
  const gap = fresh(value);
  let undecided = both(1);
  for (let i: usize = 0; i < width && isRecording; i += 16) {
    const share = v128.and(undecided, f64x2.eq(value, sub(at(levels + i), at(prices + i))));
    undecided = sub(undecided, share);
    link(gap, levels + i, share);
    link(gap, prices + i, f64x2.neg(share));
  }
  return gap;
}

/** The Z above which the prices are at or above the levels. With no levels, it is `otherwise`. */
export function reach(levels: usize, step: usize, on: usize, otherwise: f64): usize {
  if (!levels) return fresh(both(otherwise));
  const gap = shortfall(levels, levelAt(step, 0), on);
  const noise = noises + (step << 4);
  const inverse = div(both(1), at(noise));
  const z = f64x2.pmin(f64x2.pmax(mul(at(gap), inverse), both(-FAR)), both(FAR));
  return of2(z, gap, inverse, noise, f64x2.neg(mul(z, inverse)));
}

/** The chance that a bridge with this variance, from one shortfall to another, never has none. `side` is -1 from above. */
function staysClear(start: usize, end: usize, variance: usize, side: f64): usize {
  const rate = div(both(-2), f64x2.pmax(at(variance), both(1e-100)));
  const isClear = v128.and(f64x2.gt(mul(at(start), both(side)), both(0)), f64x2.gt(mul(at(end), both(side)), both(0)));
  const exponent = mul(rate, mul(at(start), at(end)));
  const isNear = v128.and(isClear, f64x2.gt(exponent, both(-20)));
  if (!v128.any_true(isNear)) return fresh(v128.and(isClear, both(1)));
  const crossing = v128.and(isNear, exp(exponent));
  const slope = f64x2.neg(mul(crossing, rate));
  const chance = of2(v128.and(isClear, sub(both(1), crossing)), start, mul(slope, at(end)), end, mul(slope, at(start)));
  link(chance, variance, mul(mul(slope, exponent), both(0.5)));
  return chance;
}

/** Of the log of the best or the average, as the prices stand at the step's end. */
function jointVariance(step: usize, variances: usize, levels: usize, on: usize): usize {
  const prices = levelAt(step, 0);
  let correlation = v128.load_splat<f64>(contract().weights);
  for (let k: usize = 1; k < states && switching; k++)
    correlation = v128.bitselect(v128.load_splat<f64>(contract().weights + (k << 3)), correlation, isInState(step, k));
  let total = both(0);
  let lead = both(Infinity);
  for (let i: usize = 0; i < assets << 4; i += 16) {
    if (on === AVERAGE) total = add(total, exp(at(prices + i)));
    else lead = f64x2.pmin(lead, sub(at(levels + i), at(prices + i)));
  }
  let apart = fresh(both(0));
  let together = fresh(both(0));
  for (let i: usize = 0; i < assets; i++) {
    const price = at(prices + (i << 4));
    const weight =
      on === AVERAGE ? div(exp(price), total) : v128.and(f64x2.eq(lead, sub(at(levels + (i << 4)), price)), both(1));
    const variance = load<usize>(variances + (i << 2));
    const deviation = f64x2.sqrt(f64x2.pmax(at(variance), both(1e-100)));
    apart = of2(mulAdd(mul(weight, weight), at(variance), at(apart)), apart, both(1), variance, mul(weight, weight));
    together = of2(
      mulAdd(weight, deviation, at(together)),
      together,
      both(1),
      variance,
      div(weight, add(deviation, deviation)),
    );
  }
  const scaled = mul(correlation, at(together));
  const rest = sub(both(1), correlation);
  return of2(mulAdd(scaled, at(together), mul(rest, at(apart))), apart, rest, together, add(scaled, scaled));
}

let bridgeStart: usize = 0;
let startVisit: usize = 0;
let startTime: f64 = 0;

/** `lists` starts with each asset's variance since the bridge began. */
export function startBridges(): void {
  bridgeStart = logSpots;
  startTime = 0;
  startVisit = changetype<usize>(today());
  for (let i: usize = 0; i < assets; i++) store<usize>(lists + (i << 2), 0);
}

export function extendBridge(step: usize): void {
  for (let i: usize = 0; i < assets; i++) {
    const before = load<usize>(lists + (i << 2));
    const own = spreads + ((step * assets + i) << 4);
    store<usize>(lists + (i << 2), before ? plus(before, own) : own);
  }
}

/** `shift`, if there is one, moves the level by `side` times itself. */
function gapOf(level: usize, price: usize, shift: usize, side: f64): usize {
  const gap = of2(sub(at(level), at(price)), level, both(1), price, both(-1));
  return shift ? of2(mulAdd(at(shift), both(side), at(gap)), gap, both(1), shift, both(side)) : gap;
}

/** Over a dividend, which takes no time, it stays as it was: `lists` keeps it, after the variances and an average's sums. */
function shiftOf(asset: usize, variance: usize, length: f64): usize {
  const kept = lists + ((2 * assets + asset) << 2);
  if (length > 0) {
    const vol = f64x2.sqrt(f64x2.pmax(div(at(variance), both(length)), both(1e-100)));
    const overshoot = both(contract().overshoot);
    store<usize>(kept, of1(mul(overshoot, vol), variance, div(overshoot, mul(vol, both(2 * length)))));
  }
  return load<usize>(kept);
}

/** `alive` times the chance of no hit since the bridge began. The assets' bridges, and the two sides, count as independent. */
export function endBridge(step: usize, alive: usize): usize {
  const from = changetype<Visit>(startVisit);
  const to = visitAt(step);
  const prices = levelAt(step, 0);
  const on = contract().on;
  let chance = alive;
  if (on !== WORST) {
    const variance = jointVariance(step, lists, to.lower, on);
    chance = times(
      chance,
      staysClear(shortfall(from.lower, bridgeStart, on), shortfall(to.lower, prices, on), variance, -1),
    );
  }
  for (let i: usize = 0; i < assets << 4 && on === WORST; i += 16) {
    const variance = load<usize>(lists + (i >> 2));
    const shift = contract().overshoot > 0 ? shiftOf(i >> 4, variance, stepAt(step).end - startTime) : 0;
    if (to.lower)
      chance = times(
        chance,
        staysClear(
          gapOf(from.lower + i, bridgeStart + i, shift, -1),
          gapOf(to.lower + i, prices + i, shift, -1),
          variance,
          -1,
        ),
      );
    if (to.upper)
      chance = times(
        chance,
        staysClear(
          gapOf(from.upper + i, bridgeStart + i, shift, 1),
          gapOf(to.upper + i, prices + i, shift, 1),
          variance,
          1,
        ),
      );
  }
  startBridges();
  bridgeStart = prices;
  startTime = stepAt(step).end;
  startVisit = changetype<usize>(to);
  return chance;
}

// The log prices of two paths, given their records; and the same steps backwards, for the adjoints.
//
// The factor that is common to all assets is not drawn at the end of a step, but a little later, with a variance c
// borrowed from the next. With u of its own variance left, its value at the end of the step is then a Brownian bridge:
// a mean, and a noise of variance u c / (u + c) on which nothing later depends. A payoff integrates that noise out, which
// makes every trigger smooth at no cost in bias.
import { add, addTo, addToPair, both, div, exp, log, mul, mulAdd, pairAt, sub } from './lanes';
import {
  assets,
  chosenRecords,
  contrasts,
  isRecording,
  levelAt,
  logDiscounts,
  logSpots,
  memos,
  mirror,
  noises,
  ROW,
  scratch,
  shockRows,
  spreads,
  stepAt,
  stepCount,
  totals,
} from './layout';
import { DRIFTS, factorAt, growthsAt, recordSize, variancesAt } from './records';

/** A noise is never quite zero, so that a distance can be measured in it. */
const LEAST_NOISE: f64 = 1e-15;
/** Of its price: a dividend leaves at least this. */
const LEAST_LEFT: f64 = 1e-30;

/** Each step keeps u, c, and for each asset the slope of its drop in its cash dividend. */
function memoAt(step: usize): usize {
  return memos + ((step * (assets + 2)) << 4);
}

function commonVariance(step: usize): v128 {
  const last = recordSize() - 8;
  return pairAt(load<usize>(chosenRecords + (step << 3)) + last, load<usize>(chosenRecords + (step << 3), 4) + last);
}

/** `column` is the pair's place in a row, in bytes. With `hasControls`, their sums are added to the totals. */
export function evolve(column: usize, hasControls: bool): void {
  const count = assets;
  const width = count << 4;
  const logPrices = scratch;
  const logMeans = logPrices + width;
  const shocks = logMeans + width;
  const factor = factorAt();
  const growths = growthsAt();
  for (let i: usize = 0; i < width; i += 16) {
    v128.store(logPrices + i, v128.load(logSpots + i));
    v128.store(logMeans + i, v128.load(logSpots + i));
  }
  let logDiscount = both(0);
  let owed = both(0);
  let variance = commonVariance(0);
  for (let j: usize = 0; j < stepCount; j++) {
    const step = stepAt(j);
    const first = load<usize>(chosenRecords + (j << 3));
    const second = load<usize>(chosenRecords + (j << 3), 4);
    const normals = shockRows + j * count * ROW + column;
    let common = both(0);
    for (let k: usize = 0, at = factor; k < count; k++) {
      common = both(0);
      for (let m: usize = 0; m <= k && m + 1 < count; m++, at += 8)
        common = mulAdd(pairAt(first + at, second + at), v128.load(normals + m * ROW), common);
      v128.store(shocks + (k << 4), common);
    }
    const own = f64x2.pmax(sub(variance, owed), both(1e-40));
    variance = j + 1 < stepCount ? commonVariance(j + 1) : own;
    owed = mul(variance, both(step.borrowed));
    const deviation = f64x2.sqrt(add(own, owed));
    const normal = v128.load(normals + (count - 1) * ROW);
    common = mulAdd(deviation, normal, common);
    let back = both(0);
    let noise = both(LEAST_NOISE);
    if (step.borrowed > 0) {
      const inverse = div(both(1), deviation);
      back = mul(mul(owed, inverse), normal);
      noise = mulAdd(f64x2.sqrt(mul(own, owed)), inverse, noise);
    }
    logDiscount = add(logDiscount, pairAt(first, second));
    v128.store(noises + (j << 4), noise);
    v128.store(logDiscounts + (j << 4), logDiscount);
    if (isRecording) {
      v128.store(memoAt(j), own);
      v128.store(memoAt(j), owed, 16);
    }

    const drops = step.drops;
    const level = levelAt(j, 0);
    for (let i: usize = 0; i < width; i += 16) {
      const half = i >> 1;
      let price = add(add(v128.load(logPrices + i), common), pairAt(first + DRIFTS + half, second + DRIFTS + half));
      for (let k: usize = 0; k + 1 < count; k++)
        price = mulAdd(
          v128.load_splat<f64>(contrasts + ((k * count) << 3) + half),
          v128.load(shocks + (k << 4)),
          price,
        );
      let drop = both(0);
      if (drops) {
        drop = v128.load(drops + i);
        if (load<f64>(drops + width + i) > 0) {
          const inverse = exp(sub(back, add(price, drop)));
          const left = sub(both(1), mul(v128.load(drops + width + i), inverse));
          drop = add(drop, log(f64x2.pmax(left, both(LEAST_LEFT))));
          if (isRecording)
            v128.store(memoAt(j) + i, v128.and(f64x2.gt(left, both(LEAST_LEFT)), div(inverse, left)), 32);
        }
        price = add(price, drop);
      }
      v128.store(logPrices + i, price);
      v128.store(level + i, sub(price, back));
      if (spreads)
        v128.store(spreads + j * width + i, pairAt(first + variancesAt() + half, second + variancesAt() + half));
      if (!hasControls) continue;
      const mean = add(add(v128.load(logMeans + i), drop), pairAt(first + growths + half, second + growths + half));
      v128.store(logMeans + i, mean);
      if (!step.controls) continue;
      // The price over its mean, dividends aside, is a martingale.
      const gain = sub(exp(mulAdd(mul(noise, noise), both(0.5), sub(sub(price, back), mean))), both(1));
      addTo(totals + 16, mul(gain, v128.load_splat<f64>(step.controls + i)));
      addTo(totals + 32, mul(gain, v128.load_splat<f64>(step.controls + i, 8)));
    }
  }
}

function takeAdjoint(variable: usize): v128 {
  const adjoint = v128.load(variable + mirror);
  v128.store(variable + mirror, both(0));
  return adjoint;
}

/** What is borrowed may be any amount, so it is held fixed. */
export function evolveBack(column: usize): void {
  const count = assets;
  const width = count << 4;
  const ofPrices = scratch;
  for (let i: usize = 0; i < width; i += 16) v128.store(ofPrices + i, both(0));
  let ofDiscount = both(0);
  for (let j = stepCount; j-- > 0;) {
    const drops = stepAt(j).drops;
    const first = load<usize>(chosenRecords + (j << 3)) + mirror;
    const second = load<usize>(chosenRecords + (j << 3), 4) + mirror;
    const normals = shockRows + j * count * ROW + column;
    ofDiscount = add(ofDiscount, takeAdjoint(logDiscounts + (j << 4)));
    addToPair(first, second, ofDiscount);
    let ofCommon = both(0);
    let ofBack = both(0);
    for (let i: usize = 0; i < width; i += 16) {
      let ofLevel = takeAdjoint(levelAt(j, 0) + i);
      let ofPrice = add(v128.load(ofPrices + i), ofLevel);
      if (drops && load<f64>(drops + width + i) > 0) {
        const ofCash = mul(ofPrice, v128.load(memoAt(j) + i, 32));
        const through = mul(ofCash, v128.load(drops + width + i));
        addTo(drops + width + i + mirror, f64x2.neg(ofCash));
        ofLevel = add(ofLevel, through);
        ofPrice = add(ofPrice, through);
      }
      if (drops) addTo(drops + i + mirror, ofPrice);
      v128.store(ofPrices + i, ofPrice);
      addToPair(first + DRIFTS + (i >> 1), second + DRIFTS + (i >> 1), ofPrice);
      if (spreads)
        addToPair(
          first + variancesAt() + (i >> 1),
          second + variancesAt() + (i >> 1),
          takeAdjoint(spreads + j * width + i),
        );
      ofCommon = add(ofCommon, ofPrice);
      ofBack = sub(ofBack, ofLevel);
    }
    let at = factorAt();
    for (let k: usize = 0; k < count; k++) {
      let ofShock = k + 1 < count ? both(0) : ofCommon;
      for (let i: usize = 0; i < count && k + 1 < count; i++)
        ofShock = mulAdd(
          v128.load_splat<f64>(contrasts + ((k * count + i) << 3)),
          v128.load(ofPrices + (i << 4)),
          ofShock,
        );
      for (let m: usize = 0; m <= k && m + 1 < count; m++, at += 8)
        addToPair(first + at, second + at, mul(ofShock, v128.load(normals + m * ROW)));
    }
    const own = v128.load(memoAt(j));
    const owed = v128.load(memoAt(j), 16);
    const whole = add(own, owed);
    const lent = div(owed, whole);
    const throughNormal = div(
      mul(v128.load(normals + (count - 1) * ROW), sub(ofCommon, mul(ofBack, lent))),
      f64x2.sqrt(whole),
    );
    const throughNoise = div(mul(mul(takeAdjoint(noises + (j << 4)), v128.load(noises + (j << 4))), lent), own);
    // A step with no variance of its own, such as one of no length, has none to be moved.
    addToPair(
      first + at,
      second + at,
      v128.and(f64x2.gt(own, both(1e-30)), mul(both(0.5), add(throughNormal, throughNoise))),
    );
  }
  for (let i: usize = 0; i < width; i += 16) addTo(logSpots + i + mirror, v128.load(ofPrices + i));
}

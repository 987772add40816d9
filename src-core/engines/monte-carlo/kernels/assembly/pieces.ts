// The expected payoff over a step's noise. With M = exp(noise Z), each piece of the payoff is a line in M, so where one
// leads and is positive its part is a Black formula. Limits on Z bring in whatever else is decided by the same noise.
import { add, both, density, div, exp, log, mul, mulAdd, normalCdf, sub } from './lanes';
import { assets, levelAt, noises, scratch } from './layout';
import { at, chanceBelow, either, expOf, fresh, larger, link, minus, of1, smaller } from './tape';

@unmanaged
export class Pieces {
  /** 1 for the largest of the pieces, -1 for the smallest. */
  side!: f64;
  /** Above zero for a digital, which pays this where every piece is positive. */
  cash!: f64;
  count!: usize;
  /** [piece][asset] */
  weights!: usize;
  /** Variables. */
  constants!: usize;
  /** Set where the lines meet at M = 0, so that one leads for every M. */
  areConcurrent!: usize;
}

/** In deviations: as good as infinite. */
export const FAR: f64 = 1e3;

let lineCount: usize = 0;

function slopeOf(line: usize): usize {
  return load<usize>(scratch + (line << 3));
}

function constantOf(line: usize): usize {
  return load<usize>(scratch + (line << 3), 4);
}

/** `start` plus the weighted sum of the variables whose addresses are listed. */
function weighted(weights: usize, inputs: usize, start: usize): usize {
  const sum = start ? of1(at(start), start, both(1)) : fresh(both(0));
  for (let i: usize = 0; i < assets; i++) {
    const weight = load<f64>(weights + (i << 3));
    if (weight === 0) continue;
    const input = load<usize>(inputs + (i << 2));
    v128.store(sum, mulAdd(both(weight), at(input), at(sum)));
    link(sum, input, both(weight));
  }
  return sum;
}

/** Draws the lines at a step. `earlier` lists, for each asset, a variable to add to its price; or is zero. */
export function drawLines(pieces: Pieces, step: usize, earlier: usize): void {
  const prices = scratch + (pieces.count << 3);
  for (let i: usize = 0; i < assets; i++) store<usize>(prices + (i << 2), expOf(levelAt(step, i)));
  lineCount = pieces.areConcurrent ? 1 : pieces.count;
  for (let k: usize = 0; k < pieces.count; k++) {
    const weights = pieces.weights + ((k * assets) << 3);
    const slope = weighted(weights, prices, 0);
    if (k >= lineCount) store<usize>(scratch, pieces.side > 0 ? larger(slopeOf(0), slope) : smaller(slopeOf(0), slope));
    else {
      const constant = pieces.constants + (k << 4);
      store<usize>(scratch + (k << 3), slope);
      store<usize>(scratch + (k << 3), earlier ? weighted(weights, earlier, constant) : constant, 4);
    }
  }
}

/** The Z at which a line is zero: far below where it has one sign for every M. */
function zeroOf(line: usize, noise: usize): usize {
  const slope = slopeOf(line);
  const constant = constantOf(line);
  const ratio = f64x2.neg(div(at(constant), at(slope)));
  const inverse = div(both(1), at(noise));
  const z = mul(log(ratio), inverse);
  const isReal = f64x2.gt(ratio, both(0));
  const isNear = v128.and(isReal, f64x2.lt(f64x2.abs(z), both(FAR)));
  const zero = fresh(v128.bitselect(f64x2.pmin(f64x2.pmax(z, both(-FAR)), both(FAR)), both(-FAR), isReal));
  link(zero, constant, v128.and(isNear, div(inverse, at(constant))));
  link(zero, slope, v128.and(isNear, f64x2.neg(div(inverse, at(slope)))));
  link(zero, noise, v128.and(isNear, f64x2.neg(mul(z, inverse))));
  return zero;
}

function expectedDigital(cash: f64, noise: usize, from: usize, to: usize): usize {
  let low = from;
  let high = to;
  for (let k: usize = 0; k < lineCount; k++) {
    const zero = zeroOf(k, noise);
    const isRising = f64x2.gt(at(slopeOf(k)), both(0));
    low = either(v128.and(isRising, f64x2.gt(at(zero), at(low))), zero, low);
    high = either(v128.andnot(f64x2.lt(at(zero), at(high)), isRising), zero, high);
  }
  const chance = minus(chanceBelow(larger(low, high)), chanceBelow(low));
  return of1(mul(both(cash), at(chance)), chance, both(cash));
}

let lowest: v128 = f64x2.splat(0);
let highest: v128 = f64x2.splat(0);

/** Narrows the range of M to where slope M + constant is positive; where that is zero throughout, `winsTie` decides. */
function keepPositive(slope: v128, constant: v128, winsTie: bool): void {
  const zero = f64x2.neg(div(constant, slope));
  const fails = winsTie ? f64x2.lt(constant, both(0)) : f64x2.le(constant, both(0));
  lowest = v128.bitselect(f64x2.pmax(lowest, zero), lowest, f64x2.gt(slope, both(0)));
  highest = v128.bitselect(f64x2.pmin(highest, zero), highest, f64x2.lt(slope, both(0)));
  highest = v128.andnot(highest, v128.and(f64x2.eq(slope, both(0)), fails));
}

/** E[payoff; from < Z < to], for the lines last drawn. The payoff is continuous where lines meet, so those places need no adjoint. */
export function expectedPayoff(pieces: Pieces, step: usize, from: usize, to: usize): usize {
  const noise = noises + (step << 4);
  if (pieces.cash > 0) return expectedDigital(pieces.cash, noise, from, to);
  const deviation = at(noise);
  const mean = exp(mul(mul(deviation, deviation), both(0.5)));
  const side = both(pieces.side);
  const sum = fresh(both(0));
  for (let k: usize = 0; k < lineCount; k++) {
    const slope = at(slopeOf(k));
    const constant = at(constantOf(k));
    lowest = both(0);
    highest = both(1e300);
    keepPositive(slope, constant, false);
    for (let other: usize = 0; other < lineCount; other++)
      if (other !== k)
        keepPositive(
          mul(side, sub(slope, at(slopeOf(other)))),
          mul(side, sub(constant, at(constantOf(other)))),
          k < other,
        );
    if (!v128.any_true(f64x2.lt(lowest, highest))) continue;
    const low = f64x2.pmax(at(from), v128.any_true(lowest) ? div(log(lowest), deviation) : both(-FAR));
    const high = f64x2.pmin(
      at(to),
      v128.any_true(f64x2.lt(highest, both(1e300))) ? div(log(highest), deviation) : both(FAR),
    );
    const isOpen = v128.and(f64x2.lt(low, high), f64x2.lt(lowest, highest));
    if (!v128.any_true(isOpen)) continue;

    // Under the asset's own measure, and then under the paying currency's.
    let tilted = normalCdf(sub(high, deviation));
    const tiltedAtHigh = mul(mean, density);
    tilted = mul(mean, sub(tilted, normalCdf(sub(low, deviation))));
    const tiltedAtLow = mul(mean, density);
    let chance = normalCdf(high);
    const atHigh = mulAdd(slope, tiltedAtHigh, mul(constant, density));
    chance = sub(chance, normalCdf(low));
    const atLow = mulAdd(slope, tiltedAtLow, mul(constant, density));
    v128.store(sum, add(at(sum), v128.and(isOpen, mulAdd(slope, tilted, mul(constant, chance)))));
    link(sum, slopeOf(k), v128.and(isOpen, tilted));
    link(sum, constantOf(k), v128.and(isOpen, chance));
    link(sum, noise, v128.and(isOpen, mul(slope, mulAdd(deviation, tilted, sub(tiltedAtLow, tiltedAtHigh)))));
    link(sum, from, v128.and(v128.and(isOpen, f64x2.eq(low, at(from))), f64x2.neg(atLow)));
    link(sum, to, v128.and(v128.and(isOpen, f64x2.eq(high, at(to))), atHigh));
  }
  return sum;
}

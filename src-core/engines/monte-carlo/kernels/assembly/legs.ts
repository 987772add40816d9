// Draws what the market does between two dates, in a form that applies to any starting prices. A price S becomes
// growth (S - taken), where `taken` stands for the cash dividends, and a level is met on the way if S is below `below` or
// above `above`. The rows of a block are those of regression/kernels/assembly/layout.ts.
import { hash } from './hash';
import { evolve } from './evolve';
import { add, both, div, exp, log, mul, mulAdd, normalCdf, pairAt, sub } from './lanes';
import {
  assets,
  BATCH,
  chosenRecords,
  chosenStates,
  dimensionCount,
  levelAt,
  logDiscounts,
  ROW,
  shockRows,
  stateRows,
  stepCount,
  switching,
} from './layout';
import { DRIFTS, variancesAt } from './records';
import { drawBatch, seek } from './sobol';
import { followState, startPair } from './states';

/** A block is a batch and its mirror image, in singles, so its rows are as long as a batch's. */
const FIRST_GROWTH: usize = 4 * ROW;

@unmanaged
class Look {
  /** For each asset, the log of what proportional dividends leave, and then for each, the cash dividend. Or zero. */
  drops!: usize;
  /** For each asset its lower level, and then for each its upper one, after the dividends. Or zero. */
  watched!: usize;
  /** The same for a bridge that ends here, before the dividends. Or zero. */
  bridged!: usize;
  isHalfway!: u32;
}

function storePair(target: usize, pair: v128): void {
  v128.store_lane<u64>(target, f32x4.demote_f64x2_zero(pair), 0);
}

function ofStep(step: usize, offset: usize): v128 {
  const chosen = chosenRecords + (step << 3);
  return pairAt(load<usize>(chosen) + offset, load<usize>(chosen, 4) + offset);
}

/** How far a bridge goes beyond the middle of its ends, given a normal that stands for the chance of going further. */
function reachOf(rise: v128, variance: v128, normal: v128): v128 {
  const chance = f64x2.pmax(normalCdf(normal), both(1e-11));
  return mul(both(0.5), f64x2.sqrt(sub(mul(rise, rise), mul(add(variance, variance), log(chance)))));
}

/**
 * A bridge's extreme is drawn exactly for each asset. Its chance is read from the path's own bend at the halfway node,
 * which does not depend on the ends, and is correlated between the assets as their moves are.
 */
function writeAsset(target: usize, looks: usize, asset: usize): void {
  const own = asset << 3;
  const other = (assets + asset) << 3;
  let kept = both(0);
  let taken = both(0);
  let below = both(-1e30);
  let above = both(1e30);
  let start = both(0);
  let last = both(0);
  let variance = both(1e-40);
  let shock = both(0);
  let halfVariance = both(0);
  let halfShock = both(0);
  for (let j: usize = 0; j < stepCount; j++) {
    const look = changetype<Look>(looks + (j << 4));
    const level = v128.load(levelAt(j, asset));
    variance = add(variance, ofStep(j, variancesAt() + own));
    shock = add(shock, sub(sub(level, last), ofStep(j, DRIFTS + own)));
    last = level;
    if (look.isHalfway) {
      halfVariance = variance;
      halfShock = shock;
    }
    if (look.bridged) {
      const share = div(halfVariance, variance);
      const spread = f64x2.sqrt(mulAdd(share, sub(variance, halfVariance), both(1e-40)));
      const bend = div(sub(halfShock, mul(share, shock)), spread);
      const rise = sub(level, start);
      const middle = mulAdd(add(level, start), both(0.5), kept);
      const lower = v128.load_splat<f64>(look.bridged + own);
      const upper = v128.load_splat<f64>(look.bridged + other);
      if (load<f64>(look.bridged + own) > 0)
        below = f64x2.pmax(below, mulAdd(lower, exp(sub(reachOf(rise, variance, bend), middle)), taken));
      if (load<f64>(look.bridged + other) < Infinity) {
        const highest = add(middle, reachOf(rise, variance, f64x2.neg(bend)));
        above = f64x2.pmin(above, mulAdd(upper, exp(f64x2.neg(highest)), taken));
      }
      start = level;
      variance = both(1e-40);
      shock = both(0);
    }
    if (!look.drops && !look.watched) continue;
    if (look.drops) kept = add(kept, v128.load_splat<f64>(look.drops + own));
    const inverse = exp(f64x2.neg(add(level, kept)));
    if (look.drops) taken = mulAdd(v128.load_splat<f64>(look.drops + other), inverse, taken);
    if (!look.watched) continue;
    if (load<f64>(look.watched + own) > 0)
      below = f64x2.pmax(below, mulAdd(v128.load_splat<f64>(look.watched + own), inverse, taken));
    above = f64x2.pmin(above, mulAdd(v128.load_splat<f64>(look.watched + other), inverse, taken));
  }
  storePair(target, exp(add(last, kept)));
  storePair(target + assets * ROW, taken);
  storePair(target + 2 * assets * ROW, below);
  storePair(target + 3 * assets * ROW, above);
}

/** Gives `share` of the points a switch, whose true chance is `chance`, and weighs them back. */
function favourSwitches(weights: usize, chance: f64, share: f64): void {
  for (let i: usize = 0; i < BATCH; i++) {
    let weight: f64 = 1;
    if (share > 0) {
      const draw = load<f64>(stateRows + (i << 3));
      const stays = draw < 1 - share;
      weight = stays ? (1 - chance) / (1 - share) : chance / share;
      store<f64>(stateRows + (i << 3), stays ? draw * weight : 1 - (1 - draw) * weight);
    }
    store<f32>(weights + (i << 2), <f32>(weight / <f64>(2 * BATCH)));
    store<f32>(weights + ((i + BATCH) << 2), <f32>(weight / <f64>(2 * BATCH)));
  }
}

function mirrorNormals(): void {
  const end = switching ? stateRows : shockRows + dimensionCount * ROW;
  for (let at = shockRows; at < end; at += 16) v128.store(at, f64x2.neg(v128.load(at)));
}

/** `delays` has, for each regime, the value of 1 that is decided at the end and paid later. */
export function drawLeg(
  pool: usize,
  blocks: u32,
  seed: u32,
  stream: u32,
  start: usize,
  looks: usize,
  delays: usize,
  switchChance: f64,
  switchShare: f64,
): void {
  const key = hash(hash(seed + 0x9e3779b9) + stream);
  const last = (stepCount - 1) << 4;
  seek(key, 0);
  for (let batch: u32 = 0; batch < blocks; batch++) {
    const block = pool + <usize>batch * (FIRST_GROWTH + 4 * assets * ROW);
    drawBatch(batch);
    favourSwitches(block, switchChance, switchShare);
    for (let at: usize = 0; at < ROW; at += 8) {
      if (at === ROW >> 1) mirrorNormals();
      const column = (at << 1) % ROW;
      const path = batch * <u32>BATCH + <u32>(column >> 3);
      startPair();
      followState(column, start, hash(key ^ hash(path)));
      followState(column + 8, start, hash(key ^ hash(path + 1)));
      evolve(column, false);
      storePair(block + ROW + at, exp(v128.load(logDiscounts + last)));
      storePair(block + 2 * ROW + at, v128.load(chosenStates + last));
      const first = switching ? (<usize>load<f64>(chosenStates + last)) << 3 : 0;
      const second = switching ? (<usize>load<f64>(chosenStates + last, 8)) << 3 : 0;
      storePair(block + 3 * ROW + at, pairAt(delays + first, delays + second));
      for (let i: usize = 0; i < assets; i++) writeAsset(block + FIRST_GROWTH + i * ROW + at, looks, i);
    }
  }
}

// One product rule over the slow directions of a basket of many assets. `../../basket.ts` has the method.
import { exp } from '../../../fourier/kernels/assembly/elementary';
import { add, addTo, both, div, entry, mul, mulAdd, sub } from '../../../monte-carlo/kernels/assembly/lanes';
import { below, endOf, FAR, tailRatio } from './normal';

const MOST_ASSETS: usize = 20;
const ROW: usize = MOST_ASSETS * 8;
const LEVELS: usize = 16;
/** Nodes wait until so many pairs can be worked on together, which hides the wait for each one's exponentials. */
const PAIRS: usize = 8;
/** For a pair of nodes: the weight, the boundary and its bracket; then each term's mean, and its value on the boundary. */
const MEANS: usize = 64;
const TERMS: usize = MEANS + 2 * ROW;
const PAIR: usize = TERMS + 2 * ROW;
/** The price is corrected for a last Newton step as short as this, and is then off by its cube. */
const LAST_STEP: f64 = 1e-3;
const DENSITY: f64 = 0.3989422804014327;

/** Written by the caller: each asset's amount, its loading on the first direction, and then on each of the others. */
export const BASKET_TERMS = memory.data(21 * 160, 16);
/** Written by the caller: each direction's level, as an integer. */
export const BASKET_INDEX = memory.data(80, 16);
/** Sums of two lanes: the chance of exercise, each asset's slope, and then the rows of bends up to the diagonal. */
export const BASKET_SLOPES = memory.data((1 + 20 + 210) * 16, 16);

const ALONG = BASKET_TERMS + ROW;
/** Each term's chance of exercise at the centre, and its value on the boundary there over its mean. */
const SHARES = memory.data(160, 16);
const AT_CENTRE = memory.data(160, 16);
const DEPTHS = memory.data(20 * 160, 16);
const WAITING = memory.data(8 * 704, 16);
const IS_TABULATED = memory.data(20 * 16, 16);

let count: usize = 0;
let constant = both(0);
let centre = both(0);
let rules: usize = 0;
/** [direction][level squared + node][asset]: what the node multiplies each term by. */
let factors: usize = 0;
let waiting: usize = 0;
let total = both(0);
let addsSlopes = false;

/** Halley's step inside a shrinking bracket, from the terms at the pair's boundary. It marks the lanes that moved. */
function improve(pair: usize, value: v128, slope: v128, bend: v128, lastStep: f64): v128 {
  const z = v128.load(pair, 16);
  const isAbove = f64x2.gt(value, both(0));
  const low = v128.bitselect(v128.load(pair, 32), z, isAbove);
  const high = v128.bitselect(z, v128.load(pair, 48), isAbove);
  const next = sub(z, div(mul(value, slope), mulAdd(mul(value, bend), both(-0.5), mul(slope, slope))));
  const isInside = v128.and(f64x2.gt(next, low), f64x2.lt(next, high));
  const hasRoom = v128.and(
    f64x2.gt(sub(high, low), both(1e-9)),
    f64x2.lt(f64x2.pmax(low, f64x2.neg(high)), both(FAR - 3)),
  );
  const moves = v128.and(hasRoom, f64x2.gt(f64x2.abs(value), mul(slope, both(lastStep))));
  v128.store(pair, v128.bitselect(v128.bitselect(next, mul(add(low, high), both(0.5)), isInside), z, moves), 16);
  v128.store(pair, low, 32);
  v128.store(pair, high, 48);
  return moves;
}

/** Every search starts at the centre's boundary, where the exponentials are known. */
function findBoundaries(end: usize): void {
  for (let isFirst = true, isOpen = true; isOpen; isFirst = false) {
    let moves = both(0);
    for (let pair = WAITING; pair < end; pair += PAIR) {
      if (isFirst) {
        v128.store(pair, centre, 16);
        v128.store(pair, both(-FAR), 32);
        v128.store(pair, both(FAR), 48);
      }
      const z = v128.load(pair, 16);
      let value = constant;
      let slope = both(0);
      let bend = both(0);
      for (let i: usize = 0; i < count; i++) {
        const along = entry(ALONG, i);
        const growth = isFirst ? entry(AT_CENTRE, i) : inline.always(exp(mul(along, mulAdd(along, both(-0.5), z))));
        const term = mul(v128.load(pair + MEANS + (i << 4)), growth);
        v128.store(pair + TERMS + (i << 4), term);
        value = add(value, term);
        slope = mulAdd(along, term, slope);
        bend = mulAdd(mul(along, along), term, bend);
      }
      moves = v128.or(moves, improve(pair, value, slope, bend, addsSlopes ? LAST_STEP / 100 : LAST_STEP));
    }
    isOpen = v128.any_true(moves);
  }
}

function addBends(pair: usize, density: v128): void {
  let at = BASKET_SLOPES + ((count + 1) << 4);
  for (let i: usize = 0; i < count; i++) {
    const row = mul(density, v128.load(pair + TERMS + (i << 4)));
    for (let j: usize = 0; j <= i; j++, at += 16) addTo(at, mul(row, v128.load(pair + TERMS + (j << 4))));
  }
}

/** Each term's mean is known, so its share at the centre is taken out, and the rules only meet what bends. */
function valueWaiting(): void {
  const end = WAITING + ((waiting + 1) >> 1) * PAIR;
  if (waiting & 1) {
    store<f64>(end - PAIR, 0, 8);
    for (let at = end - PAIR + MEANS; at < end - PAIR + TERMS; at += 16) store<f64>(at, load<f64>(at), 8);
  }
  waiting = 0;
  findBoundaries(end);
  for (let pair = WAITING; pair < end; pair += PAIR) {
    const weight = v128.load(pair);
    const z = v128.load(pair, 16);
    const height = exp(mul(mul(z, z), both(-0.5)));
    const chance = below(f64x2.neg(z), both(1), mul(height, tailRatio(z)));
    let sum = mul(constant, chance);
    let value = constant;
    let slope = both(0);
    for (let i: usize = 0; i < count; i++) {
      const mean = v128.load(pair + MEANS + (i << 4));
      const term = v128.load(pair + TERMS + (i << 4));
      const x = sub(entry(ALONG, i), z);
      const paid = below(x, mean, mul(mul(term, height), inline.always(tailRatio(x))));
      sum = add(sum, sub(paid, mul(mean, entry(SHARES, i))));
      value = add(value, term);
      slope = mulAdd(entry(ALONG, i), term, slope);
      if (addsSlopes) addTo(BASKET_SLOPES + ((i + 1) << 4), mul(weight, paid));
    }
    const density = v128.and(f64x2.lt(f64x2.abs(z), both(FAR - 3)), div(mul(height, both(DENSITY)), slope));
    total = mulAdd(weight, mulAdd(mul(value, value), mul(density, both(0.5)), sum), total);
    if (!addsSlopes) continue;
    addTo(BASKET_SLOPES, mul(weight, chance));
    addBends(pair, mul(weight, density));
  }
}

function addNode(means: usize, weight: f64): void {
  const at = WAITING + (waiting >> 1) * PAIR + ((waiting & 1) << 3);
  store<f64>(at, weight);
  for (let i: usize = 0; i < count; i++) store<f64>(at + MEANS + (i << 4), load<f64>(means + (i << 3)));
  if (++waiting === 2 * PAIRS) valueWaiting();
}

function descend(from: usize, means: usize, weight: f64): void {
  let direction = from;
  while (direction + 1 < count && load<usize>(BASKET_INDEX + (direction << 2)) === 0) direction++;
  if (direction + 1 === count) return addNode(means, weight);
  const level = load<usize>(BASKET_INDEX + (direction << 2));
  let rule = rules;
  for (let k: usize = 0; k < level; k++) rule = endOf(rule);
  const isTabulated = load<u8>(IS_TABULATED + direction * LEVELS + level);
  store<u8>(IS_TABULATED + direction * LEVELS + level, 1);
  const next = DEPTHS + (direction + 1) * ROW;
  let row = factors + (direction * LEVELS * LEVELS + level * level) * ROW;
  for (let node = rule + 8; node < endOf(rule); node += 16, row += ROW) {
    for (let at: usize = 0; at < count << 3; at += 16) {
      if (!isTabulated) v128.store(row + at, exp(mul(v128.load(ALONG + (direction + 1) * ROW + at), entry(node, 0))));
      v128.store(next + at, mul(v128.load(means + at), v128.load(row + at)));
    }
    descend(direction + 1, next, weight * load<f64>(node, 8));
  }
}

/** `room` holds 20 x 256 rows. It gives the part of the mean that the rules leave out, and may be asked for any number of them. */
export function startBasket(assets: usize, amount: f64, hermiteRules: usize, room: usize): f64 {
  count = assets;
  constant = both(amount);
  rules = hermiteRules;
  factors = room;
  memory.fill(IS_TABULATED, 0, MOST_ASSETS * LEVELS);
  memory.fill(BASKET_SLOPES, 0, 231 * 16);
  // At the middle node of every slow direction, a term is its mean less the drifts that keep that mean.
  for (let at: usize = 0; at < count << 3; at += 16) {
    let variance = both(0);
    for (let row = ALONG + ROW; row < ALONG + count * ROW; row += ROW)
      variance = mulAdd(v128.load(row + at), v128.load(row + at), variance);
    v128.store(DEPTHS + at, mul(v128.load(BASKET_TERMS + at), exp(mul(variance, both(-0.5)))));
  }
  aimAt(both(0));
  addsSlopes = false;
  addNode(BASKET_TERMS, 1);
  valueWaiting();
  aimAt(entry(WAITING, 2));
  let known: f64 = 0;
  for (let at: usize = 0; at < count << 3; at += 8) known += load<f64>(SHARES + at) * load<f64>(BASKET_TERMS + at);
  return known;
}

function aimAt(boundary: v128): void {
  centre = boundary;
  for (let at: usize = 0; at < count << 3; at += 16) {
    const along = v128.load(ALONG + at);
    const x = sub(along, boundary);
    v128.store(AT_CENTRE + at, exp(mul(along, mulAdd(along, both(-0.5), boundary))));
    v128.store(SHARES + at, below(x, both(1), mul(exp(mul(mul(x, x), both(-0.5))), tailRatio(x))));
  }
}

/** The rule of `BASKET_INDEX`, times a weight. With `withSlopes`, those are added to `BASKET_SLOPES`. */
export function sumBasket(weight: f64, withSlopes: bool): f64 {
  total = both(0);
  addsSlopes = withSlopes;
  descend(0, DEPTHS, weight);
  if (waiting) valueWaiting();
  return f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1);
}

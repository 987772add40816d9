// Carries paths from one date to the next. It is compiled to WebAssembly.
//
// A path is tried over some blocks of moves, and follows one of those moves. What that one is worth, less their mean, is a
// martingale's step. It takes the noise out of the policy's value, and bounds the best policy's by duality.
import {
  COUPON,
  describe,
  facts,
  HOLD,
  IS_ALIVE,
  IS_IN,
  LOSS,
  meet,
  MISSED,
  PAID,
  rankPieces,
  STATE,
  STOP,
  WORTH,
} from './dates';
import { assets, DISCOUNT, GROWTH, inputs, PATH, Path, ROW, sheet, Terms, terms, units, WEIGHT } from './layout';
import { dot } from './rows';
import { hash } from '../../../monte-carlo/kernels/assembly/hash';

export {
  assets,
  pieceCount,
  leaders,
  regimes,
  inputs,
  firstUnits,
  secondUnits,
  units,
  sheet,
  terms,
  pieces,
  ridges,
  network,
} from './layout';
export { learn, sumProducts } from './network';

/** The first byte that the caller may use. */
export function firstFree(): usize {
  return __heap_base;
}

function uniformOf(bits: u32): f32 {
  return (<f32>(bits >>> 9) + 0.5) / 8388608;
}

/** One of the two nodes around the state, with chances that keep its mean. */
function nodeOf(state: f32, draw: f32): u32 {
  const date = changetype<Terms>(terms);
  const place = date.nodeSpacing > 0 ? (state - date.firstNode) / date.nodeSpacing : 0;
  const below = floor<f32>(place);
  return <u32>max<f32>(0, min<f32>(date.nodeCount - 1, draw < place - below ? below + 1 : below));
}

/** In bytes along a row. */
function sampleOf(block: usize, draw: f32): usize {
  let at: usize = 0;
  for (let left = draw - load<f32>(block + WEIGHT); left > 0 && at < ROW - 4; left -= load<f32>(block + WEIGHT + at))
    at += 4;
  return at;
}

/** `expected` and `ofStopping` are the means of the worth, and of what stopping or expiry pays. */
function follow(path: Path, block: usize, sample: usize, expected: f32, ofStopping: f32): void {
  const side = changetype<Terms>(terms).side;
  const at = facts() + sample;
  const discount = path.discount * load<f32>(block + DISCOUNT + sample);
  if (path.exercised > 0) path.waiting = path.exercised - path.discount * ofStopping;
  path.exercised = 0;
  path.gain += path.discount * expected - discount * (load<f32>(at + WORTH) - load<f32>(at + PAID));
  path.discount = discount;
  path.expected = expected;
  path.state = load<f32>(at + STATE);
  path.isIn = load<f32>(at + IS_IN);
  path.missed = load<f32>(at + MISSED);
  path.isAlive = load<f32>(at + IS_ALIVE);
  path.coupon = load<f32>(at + COUPON);
  path.loss = load<f32>(at + LOSS);
  path.legsDone += 1;
  for (let i: usize = 0; i < assets; i++)
    store<f32>(changetype<usize>(path) + PATH + (i << 2), load<f32>(sheet + i * ROW + sample));

  const stop = load<f32>(at + STOP);
  if (path.isAlive > 0 && stop === 0) return;
  const got = path.gain + discount * stop;
  if (side * (got - path.dual) > 0) path.dual = got;
  if (path.hasStopped > 0 || (path.isAlive > 0 && side * (stop - load<f32>(at + HOLD)) <= 0)) return;
  path.hasStopped = 1;
  path.policy = got;
  path.exercised = discount * stop;
}

/** Moves those of `count` paths that are at this leg and draw this node. `blocks` and `tries` are powers of two. */
export function advance(
  paths: usize,
  count: usize,
  leg: u32,
  node: u32,
  pool: usize,
  blocks: u32,
  tries: u32,
  seed: u32,
): void {
  const date = changetype<Terms>(terms);
  const known = facts();
  const worths = known + 11 * ROW;
  for (let at = paths, size = PATH + (assets << 2); at < paths + count * size; at += size) {
    const path = changetype<Path>(at);
    if (path.isAlive === 0 || <u32>path.legsDone !== leg) continue;
    const key = hash(hash(hash(seed) + leg) + <u32>path.key);
    if (nodeOf(path.state, uniformOf(key)) !== node) continue;
    const offset = date.persistence * (path.state - date.firstNode - <f32>node * date.nodeSpacing);
    const followed = hash(key + 1) % blocks;
    let block = pool;
    let expected: f32 = 0;
    let ofStopping: f32 = 0;
    // The blocks tried are a run of Sobol points that is balanced in itself, and the one followed comes last.
    for (let k = tries; k-- > 0;) {
      block = pool + <usize>(followed ^ k) * (GROWTH + 4 * assets * ROW);
      meet(path, block, offset);
      for (let i: usize = 0; i < ROW; i += 16)
        v128.store(worths + i, f32x4.mul(v128.load(block + WEIGHT + i), v128.load(block + DISCOUNT + i)));
      expected += dot(worths, known + WORTH);
      if (path.exercised > 0) ofStopping += dot(worths, known + (date.isLast > 0 ? PAID : STOP));
    }
    follow(path, block, sampleOf(block, uniformOf(hash(key + 2))), expected / <f32>tries, ofStopping / <f32>tries);
  }
}

/** Writes the network's inputs for paths that are at the date of `terms`, 32 to a lesson. */
export function writeLessons(lessons: usize, paths: usize, count: usize): void {
  for (let lesson: usize = 0, at = paths; lesson < count; lesson++) {
    for (let sample: usize = 0; sample < ROW; sample += 4, at += PATH + (assets << 2)) {
      const path = changetype<Path>(at);
      store<f32>(facts() + STATE + sample, path.state);
      store<f32>(facts() + IS_IN + sample, path.isIn);
      store<f32>(facts() + MISSED + sample, path.missed);
      for (let i: usize = 0; i < assets; i++) store<f32>(sheet + i * ROW + sample, load<f32>(at + PATH + (i << 2)));
    }
    rankPieces();
    describe();
    memory.copy(lessons + lesson * (inputs + 1) * ROW, units, inputs * ROW);
  }
}

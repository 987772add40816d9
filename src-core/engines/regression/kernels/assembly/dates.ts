// What happens on one date, to 32 samples at once, and what each is then worth.
import {
  assets,
  DELAY,
  END_STATE,
  GROWTH,
  inputs,
  leaders,
  network,
  PATH,
  Path,
  pieceCount,
  pieces,
  regimes,
  ridges,
  ROW,
  sheet,
  Terms,
  terms,
  units,
} from './layout';
import { predict } from './network';
import { levelRidges } from './ridges';
import { all, fill, mulAdd, positivePart } from './rows';

/** Among the rows of `facts`. The first three are laid out as in a path. */
export const STATE: usize = 0;
export const IS_IN: usize = ROW;
export const MISSED: usize = 2 * ROW;
export const IS_ALIVE: usize = 3 * ROW;
/** What is paid whatever is chosen; the coupon, and the loss, that are part of it. */
export const PAID: usize = 4 * ROW;
export const COUPON: usize = 5 * ROW;
export const LOSS: usize = 6 * ROW;
/** What stopping pays, or 0 where there is no such choice; and the fitted value of holding on. */
export const STOP: usize = 7 * ROW;
export const HOLD: usize = 8 * ROW;
/** `WORTH` and `STOP`, each times its sample's weight and discount, are summed by the caller. */
export const WORTH: usize = 9 * ROW;
const IS_HIT: usize = 10 * ROW;

export function facts(): usize {
  return sheet + (assets + pieceCount) * ROW;
}

function asNumber(mask: v128): v128 {
  return v128.and(mask, all(1));
}

/** The largest few pieces, in order, are the network's first inputs. */
export function rankPieces(): void {
  for (let k: usize = 0; k < leaders; k++) fill(units + k * ROW, -1e30);
  for (let piece: usize = 0, at = pieces; piece < pieceCount; piece++) {
    const row = sheet + (assets + piece) * ROW;
    fill(row, load<f32>(at));
    const end = at + 8 + ((<usize>load<f32>(at, 4)) << 3);
    for (at += 8; at < end; at += 8) {
      const prices = sheet + <usize>load<f32>(at) * ROW;
      const weight = v128.load_splat<f32>(at, 4);
      for (let i: usize = 0; i < ROW; i += 16)
        v128.store(row + i, mulAdd(weight, v128.load(prices + i), v128.load(row + i)));
    }
    for (let i: usize = 0; i < ROW; i += 16) {
      let value = v128.load(row + i);
      for (let place = units + i, last = units + leaders * ROW; place < last; place += ROW) {
        const holder = v128.load(place);
        v128.store(place, f32x4.pmax(holder, value));
        value = f32x4.pmin(holder, value);
      }
    }
  }
}

/** The other inputs: how near each piece is to the lead, or with one piece the prices; the state; and the past. */
export function describe(): void {
  const known = facts();
  let row = units + leaders * ROW;
  if (pieceCount === 1) memory.copy(row, sheet, assets * ROW);
  else {
    const scale = all(1 / changetype<Terms>(terms).reach);
    for (let at: usize = 0, values = sheet + assets * ROW, end = pieceCount * ROW; at < end; at += 16) {
      const behind = f32x4.sub(v128.load(values + at), v128.load(units + (at % ROW)));
      const nearness = positivePart(mulAdd(behind, scale, all(1)));
      v128.store(row + at, f32x4.mul(nearness, nearness));
    }
  }
  row += (pieceCount === 1 ? assets : pieceCount) * ROW;
  if (regimes === 0) {
    memory.copy(row, known + STATE, ROW);
    row += ROW;
  }
  for (let regime: usize = 1; regime < regimes; regime++, row += ROW)
    for (let i: usize = 0; i < ROW; i += 16)
      v128.store(row + i, asNumber(f32x4.eq(v128.load(known + STATE + i), all(<f32>regime))));
  memory.copy(row, known + IS_IN, units + inputs * ROW - row);
}

function move(path: Path, block: usize, offset: f32): void {
  const known = facts();
  const width = assets * ROW;
  const isWatched = changetype<Terms>(terms).isWatched > 0;
  fill(known + IS_HIT, 0);
  for (let asset: usize = 0; asset < assets; asset++) {
    const price = v128.load_splat<f32>(changetype<usize>(path) + PATH + (asset << 2));
    const growth = block + GROWTH + asset * ROW;
    for (let i: usize = 0, row = sheet + asset * ROW; i < ROW; i += 16) {
      const left = positivePart(f32x4.sub(price, v128.load(growth + width + i)));
      v128.store(row + i, f32x4.mul(left, v128.load(growth + i)));
      if (!isWatched) continue;
      const isBelow = f32x4.lt(price, v128.load(growth + 2 * width + i));
      const isHit = v128.or(isBelow, f32x4.gt(price, v128.load(growth + 3 * width + i)));
      v128.store(known + IS_HIT + i, v128.or(isHit, v128.load(known + IS_HIT + i)));
    }
  }
  for (let i: usize = 0; i < ROW; i += 16)
    v128.store(known + STATE + i, f32x4.add(v128.load(block + END_STATE + i), all(offset)));
}

function meetOption(path: Path, date: Terms): void {
  for (let i: usize = 0, at = facts(); i < ROW; i += 16, at += 16) {
    const isHit = asNumber(v128.load(at + IS_HIT));
    const isOut = f32x4.mul(isHit, all(date.knocksOut));
    const isIn = f32x4.pmax(isHit, all(path.isIn));
    const isLeft = f32x4.sub(all(1), isOut);
    const payoff = f32x4.mul(f32x4.mul(isIn, isLeft), positivePart(f32x4.mul(all(date.sign), v128.load(units + i))));
    const atExpiry = mulAdd(f32x4.sub(all(1), isIn), all(date.rebate), payoff);
    v128.store(at + IS_IN, isIn);
    v128.store(at + IS_ALIVE, f32x4.mul(isLeft, all(1 - date.isLast)));
    v128.store(at + PAID, mulAdd(atExpiry, all(date.isLast), f32x4.mul(isOut, all(date.rebate))));
    v128.store(at + STOP, f32x4.mul(payoff, all(date.canStop)));
  }
}

function meetNote(path: Path, date: Terms, block: usize): void {
  const due = all(path.missed + date.coupon);
  for (let i: usize = 0, at = facts(); i < ROW; i += 16, at += 16) {
    const level = f32x4.mul(all(date.sign), v128.load(units + i));
    const isHit = v128.or(v128.load(at + IS_HIT), f32x4.lt(level, all(date.knockIn)));
    const isIn = f32x4.pmax(asNumber(isHit), all(path.isIn));
    const coupon = v128.and(f32x4.ge(level, all(date.couponBarrier)), due);
    const isUncalled = asNumber(f32x4.lt(level, all(date.autocall)));
    const isAlive = f32x4.mul(isUncalled, all(1 - date.isLast));
    const shortfall = positivePart(f32x4.sub(all(1), f32x4.div(level, all(date.strike))));
    const loss = f32x4.mul(f32x4.mul(f32x4.mul(isIn, isUncalled), all(date.isLast)), shortfall);
    const repaid = f32x4.sub(f32x4.sub(all(1), isAlive), loss);
    const delay = v128.load(block + DELAY + i);
    v128.store(at + IS_IN, isIn);
    v128.store(at + MISSED, f32x4.mul(f32x4.sub(due, coupon), all(date.memory)));
    v128.store(at + IS_ALIVE, isAlive);
    v128.store(at + COUPON, coupon);
    v128.store(at + LOSS, loss);
    v128.store(at + PAID, f32x4.mul(f32x4.add(coupon, repaid), delay));
    v128.store(at + STOP, f32x4.mul(f32x4.mul(isAlive, all(date.canStop)), delay));
  }
}

/** Takes a path over a block of moves. `offset` is added to the state that each ends in. */
export function meet(path: Path, block: usize, offset: f32): void {
  const date = changetype<Terms>(terms);
  move(path, block, offset);
  rankPieces();
  if (date.side > 0) meetOption(path, date);
  else meetNote(path, date, block);
  if (ridges) levelRidges(facts() + STOP, facts() + STATE);
  if (network) {
    describe();
    predict(facts() + HOLD, network);
  } else fill(facts() + HOLD, 0);
  const side = all(date.side);
  for (let at = facts(), end = at + ROW; at < end; at += 16) {
    const stop = v128.load(at + STOP);
    const hold = f32x4.mul(positivePart(v128.load(at + HOLD)), v128.load(at + IS_ALIVE));
    const stops = v128.and(f32x4.gt(stop, all(0)), f32x4.gt(f32x4.mul(side, f32x4.sub(stop, hold)), all(0)));
    v128.store(at + HOLD, hold);
    v128.store(at + WORTH, f32x4.add(v128.load(at + PAID), v128.bitselect(stop, hold, stops)));
  }
}

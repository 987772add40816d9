// Tridiagonal solves. Every line of a plane shares one matrix, so it is factored once and many lines are swept together.
import { firstLanes, mulSub, secondLanes, splatAt } from './lanes';

/** Factors I - weight band. For each node it stores 1 / pivot, lower / pivot and upper / pivot. */
export function factorBand(factors: usize, band: usize, size: usize, weight: f64): void {
  const pitch = size << 3;
  let upper: f64 = 0;
  for (let i: usize = 0; i < size; i++) {
    const entry = band + (i << 3);
    const lower = -weight * load<f64>(entry);
    const inversePivot = 1 / (1 - weight * load<f64>(entry + pitch) - lower * upper);
    upper = -weight * load<f64>(entry + 2 * pitch) * inversePivot;
    store<f64>(factors + i * 24, inversePivot);
    store<f64>(factors + i * 24, lower * inversePivot, 8);
    store<f64>(factors + i * 24, upper, 16);
  }
}

/** Solves down every column at once. */
export function sweepAcrossRows(plane: usize, factors: usize, width: usize, rows: usize): void {
  const line = width << 3;
  for (let row: usize = 0; row < rows; row++) {
    const inversePivot = splatAt(factors + row * 24);
    const lower = splatAt(factors + row * 24 + 8);
    const start = plane + row * line;
    const back = row > 0 ? line : 0;
    for (let at = start; at < start + line; at += 16) {
      v128.store(at, mulSub(lower, v128.load(at - back), f64x2.mul(inversePivot, v128.load(at))));
    }
  }
  for (let row = rows - 1; row > 0; row--) {
    const upper = splatAt(factors + (row - 1) * 24 + 16);
    const start = plane + (row - 1) * line;
    for (let at = start; at < start + line; at += 16)
      v128.store(at, mulSub(upper, v128.load(at + line), v128.load(at)));
  }
}

/** Eliminates two columns of two rows, transposed into `slot`, and returns the second column. */
function eliminate(rowA: usize, rowB: usize, factors: usize, slot: usize, carry: v128): v128 {
  const a = v128.load(rowA);
  const b = v128.load(rowB);
  const first = mulSub(splatAt(factors + 8), carry, f64x2.mul(splatAt(factors), firstLanes(a, b)));
  const second = mulSub(splatAt(factors + 32), first, f64x2.mul(splatAt(factors + 24), secondLanes(a, b)));
  v128.store(slot, first);
  v128.store(slot, second, 16);
  return second;
}

/** Substitutes back through two columns of two rows, and returns the first column. */
function substitute(rowA: usize, rowB: usize, factors: usize, slot: usize, carry: v128): v128 {
  const second = mulSub(splatAt(factors + 40), carry, v128.load(slot, 16));
  const first = mulSub(splatAt(factors + 16), second, v128.load(slot));
  v128.store(rowA, firstLanes(first, second));
  v128.store(rowB, secondLanes(first, second));
  return first;
}

/**
 * Solves along every row, eight rows at a time so that four independent recurrences hide each other's latency. The
 * last block repeats its last row as often as needed. `scratch` holds 8 lines.
 */
export function sweepAlongRows(plane: usize, factors: usize, width: usize, rows: usize, scratch: usize): void {
  const line = width << 3;
  const last = plane + (rows - 1) * line;
  for (let r0 = plane; r0 <= last; r0 += 8 * line) {
    const r1 = min(r0 + line, last),
      r2 = min(r1 + line, last),
      r3 = min(r2 + line, last),
      r4 = min(r3 + line, last);
    const r5 = min(r4 + line, last),
      r6 = min(r5 + line, last),
      r7 = min(r6 + line, last);
    let a = f64x2.splat(0),
      b = a,
      c = a,
      d = a;
    for (let at: usize = 0; at < line; at += 16) {
      const factor = factors + at * 3;
      const slot = scratch + (at << 3);
      a = eliminate(r0 + at, r1 + at, factor, slot, a);
      b = eliminate(r2 + at, r3 + at, factor, slot + 32, b);
      c = eliminate(r4 + at, r5 + at, factor, slot + 64, c);
      d = eliminate(r6 + at, r7 + at, factor, slot + 96, d);
    }
    a = b = c = d = f64x2.splat(0);
    for (let at = line; at > 0;) {
      at -= 16;
      const factor = factors + at * 3;
      const slot = scratch + (at << 3);
      a = substitute(r0 + at, r1 + at, factor, slot, a);
      b = substitute(r2 + at, r3 + at, factor, slot + 32, b);
      c = substitute(r4 + at, r5 + at, factor, slot + 64, c);
      d = substitute(r6 + at, r7 + at, factor, slot + 96, d);
    }
  }
}

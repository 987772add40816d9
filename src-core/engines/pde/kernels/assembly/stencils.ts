// Explicit operators. They read one row and one column beyond a plane, with zero weight, so that memory must be finite.
import { firstLanes, mulAdd, secondLanes, splatAt } from './lanes';

/** target += scale source */
export function addScaled(target: usize, source: usize, scale: f64, count: usize): void {
  const factor = f64x2.splat(scale);
  for (let at: usize = 0; at < count << 3; at += 16) {
    v128.store(target + at, mulAdd(factor, v128.load(source + at), v128.load(target + at)));
  }
}

/** target = scale (xBand + yBand) source + keep source + addendScale addend */
export function applyAxes(
  target: usize,
  source: usize,
  addend: usize,
  xBand: usize,
  yBand: usize,
  width: usize,
  rows: usize,
  scale: f64,
  keep: f64,
  addendScale: f64,
): void {
  const line = width << 3;
  const yPitch = rows << 3;
  const factor = f64x2.splat(scale);
  const addendFactor = f64x2.splat(addendScale);
  for (let row: usize = 0; row < rows; row++) {
    const y = yBand + (row << 3);
    const below = f64x2.splat(load<f64>(y));
    const centre = f64x2.splat(load<f64>(y + yPitch) + keep / scale);
    const above = f64x2.splat(load<f64>(y + 2 * yPitch));
    const from = source + row * line - 8;
    const to = target + row * line;
    const extra = addend + row * line;
    for (let at: usize = 0; at < line; at += 16) {
      const here = from + at;
      const x = xBand + at;
      let along = f64x2.mul(v128.load(x), v128.load(here));
      along = mulAdd(f64x2.add(v128.load(x + line), centre), v128.load(here, 8), along);
      along = mulAdd(v128.load(x + 2 * line), v128.load(here, 16), along);
      const across = mulAdd(below, v128.load(here - line, 8), f64x2.mul(above, v128.load(here + line, 8)));
      v128.store(to + at, mulAdd(factor, f64x2.add(along, across), f64x2.mul(addendFactor, v128.load(extra + at))));
    }
  }
}

/** target += scale xBand yBand source: a mixed derivative as the product of two one-dimensional differences. */
export function addCross(
  target: usize,
  source: usize,
  xBand: usize,
  yBand: usize,
  width: usize,
  rows: usize,
  scale: f64,
  scratch: usize,
): void {
  const line = width << 3;
  const yPitch = rows << 3;
  for (let row: usize = 0; row < rows; row++) {
    const y = yBand + (row << 3);
    const below = f64x2.splat(scale * load<f64>(y));
    const centre = f64x2.splat(scale * load<f64>(y + yPitch));
    const above = f64x2.splat(scale * load<f64>(y + 2 * yPitch));
    const from = source + row * line;
    for (let at: usize = 0; at < line; at += 16) {
      const sum = mulAdd(below, v128.load(from + at - line), f64x2.mul(centre, v128.load(from + at)));
      v128.store(scratch + at, mulAdd(above, v128.load(from + at + line), sum), 16);
    }
    const to = target + row * line;
    let previous = f64x2.splat(0);
    let current = v128.load(scratch, 16);
    let left = v128.shuffle<f64>(previous, current, 1, 2);
    for (let at: usize = 0; at < line; at += 16) {
      const x = xBand + at;
      previous = current;
      current = v128.load(scratch + at, 32);
      const right = v128.shuffle<f64>(previous, current, 1, 2);
      const sum = mulAdd(v128.load(x), left, mulAdd(v128.load(x + line), previous, v128.load(to + at)));
      v128.store(to + at, mulAdd(v128.load(x + 2 * line), right, sum));
      left = right;
    }
  }
}

/** A node's entry in a table of shifts: the index of the first of six source nodes, as an integer, and their weights. */
const SHIFT: usize = 56;

/** One row of the source, interpolated across the rows. */
function shiftAcross(target: usize, source: usize, entry: usize, line: usize, rows: usize, scale: f64): void {
  const last = source + (rows - 1) * line;
  const r0 = source + load<usize>(entry) * line;
  const r1 = min(r0 + line, last),
    r2 = min(r1 + line, last),
    r3 = min(r2 + line, last),
    r4 = min(r3 + line, last),
    r5 = min(r4 + line, last);
  const w0 = f64x2.splat(scale * load<f64>(entry, 8)),
    w1 = f64x2.splat(scale * load<f64>(entry, 16)),
    w2 = f64x2.splat(scale * load<f64>(entry, 24)),
    w3 = f64x2.splat(scale * load<f64>(entry, 32)),
    w4 = f64x2.splat(scale * load<f64>(entry, 40)),
    w5 = f64x2.splat(scale * load<f64>(entry, 48));
  for (let at: usize = 0; at < line; at += 16) {
    const low = mulAdd(w2, v128.load(r2 + at), mulAdd(w1, v128.load(r1 + at), f64x2.mul(w0, v128.load(r0 + at))));
    const high = mulAdd(w5, v128.load(r5 + at), mulAdd(w4, v128.load(r4 + at), f64x2.mul(w3, v128.load(r3 + at))));
    v128.store(target + at, f64x2.add(low, high));
  }
}

/** The two lanes add up to the row's value at a shifted node. */
function shiftedAlong(row: usize, entry: usize): v128 {
  const from = row + (load<usize>(entry) << 3);
  const sum = mulAdd(v128.load(entry, 24), v128.load(from, 16), f64x2.mul(v128.load(entry, 8), v128.load(from)));
  return mulAdd(v128.load(entry, 40), v128.load(from, 32), sum);
}

/** target += scale (source interpolated at shifted nodes). Each axis has a table of shifts. */
export function addShifted(
  target: usize,
  source: usize,
  xShift: usize,
  yShift: usize,
  width: usize,
  rows: usize,
  scale: f64,
  scratch: usize,
): void {
  const line = width << 3;
  for (let row: usize = 0; row < rows; row++) {
    shiftAcross(scratch, source, yShift + row * SHIFT, line, rows, scale);
    for (let to = target + row * line, x = xShift; to < target + (row + 1) * line; to += 16, x += 2 * SHIFT) {
      const a = inline.always(shiftedAlong(scratch, x));
      const b = inline.always(shiftedAlong(scratch, x + SHIFT));
      v128.store(to, f64x2.add(v128.load(to), f64x2.add(firstLanes(a, b), secondLanes(a, b))));
    }
  }
}

/**
 * target = keep target + scale matrix source, where the matrix acts across the planes of the states and is zero further
 * than `reach` from its diagonal. Target and source may be the same. `planeSize` is a multiple of 8.
 */
export function mixPlanes(
  target: usize,
  source: usize,
  matrix: usize,
  states: i32,
  reach: i32,
  planeSize: usize,
  scale: f64,
  keep: f64,
  scratch: usize,
): void {
  const plane = planeSize << 3;
  const factor = f64x2.splat(scale);
  const kept = f64x2.splat(keep);
  for (let at: usize = 0; at < plane; at += 64) {
    for (let i = 0; i < states; i++) {
      let a = f64x2.splat(0),
        b = a,
        c = a,
        d = a;
      const last = min(states - 1, i + reach);
      for (let j = max(0, i - reach); j <= last; j++) {
        const entry = splatAt(matrix + (usize(i * states + j) << 3));
        const from = source + usize(j) * plane + at;
        a = mulAdd(entry, v128.load(from), a);
        b = mulAdd(entry, v128.load(from, 16), b);
        c = mulAdd(entry, v128.load(from, 32), c);
        d = mulAdd(entry, v128.load(from, 48), d);
      }
      const slot = scratch + (usize(i) << 6);
      v128.store(slot, a);
      v128.store(slot, b, 16);
      v128.store(slot, c, 32);
      v128.store(slot, d, 48);
    }
    for (let i = 0; i < states; i++) {
      const slot = scratch + (usize(i) << 6);
      const to = target + usize(i) * plane + at;
      v128.store(to, mulAdd(factor, v128.load(slot), f64x2.mul(kept, v128.load(to))));
      v128.store(to, mulAdd(factor, v128.load(slot, 16), f64x2.mul(kept, v128.load(to, 16))), 16);
      v128.store(to, mulAdd(factor, v128.load(slot, 32), f64x2.mul(kept, v128.load(to, 32))), 32);
      v128.store(to, mulAdd(factor, v128.load(slot, 48), f64x2.mul(kept, v128.load(to, 48))), 48);
    }
  }
}

/** `count` is a multiple of 4. */
export function dotProduct(a: usize, b: usize, count: usize): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  for (let at: usize = 0; at < count << 3; at += 32) {
    even = mulAdd(v128.load(a + at), v128.load(b + at), even);
    odd = mulAdd(v128.load(a + at, 16), v128.load(b + at, 16), odd);
  }
  const sum = f64x2.add(even, odd);
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}

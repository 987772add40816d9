// Arithmetic on rows of samples, four at a time.
import { ROW } from './layout';

export function all(x: f32): v128 {
  return f32x4.splat(x);
}

export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

export function positivePart(x: v128): v128 {
  return f32x4.pmax(x, all(0));
}

export function fill(row: usize, value: f32): void {
  for (let at = row; at < row + ROW; at += 16) v128.store(at, all(value));
}

export function dot(first: usize, second: usize): f32 {
  let even = all(0);
  let odd = all(0);
  for (let at: usize = 0; at < ROW; at += 64) {
    even = mulAdd(v128.load(first + at), v128.load(second + at), even);
    odd = mulAdd(v128.load(first + at, 16), v128.load(second + at, 16), odd);
    even = mulAdd(v128.load(first + at, 32), v128.load(second + at, 32), even);
    odd = mulAdd(v128.load(first + at, 48), v128.load(second + at, 48), odd);
  }
  const four = f32x4.add(even, odd);
  const two = f32x4.add(four, v128.shuffle<f32>(four, four, 2, 3, 2, 3));
  return f32x4.extract_lane(two, 0) + f32x4.extract_lane(two, 1);
}

/** The weighted sum of `count` rows. The weights are `stride` bytes apart. */
export function combine(target: usize, rows: usize, count: usize, weights: usize, stride: usize): void {
  let a = all(0);
  let b = a;
  let c = a;
  let d = a;
  let e = a;
  let f = a;
  let g = a;
  let h = a;
  for (let row = rows, end = rows + count * ROW, at = weights; row < end; row += ROW, at += stride) {
    const weight = v128.load_splat<f32>(at);
    a = mulAdd(weight, v128.load(row), a);
    b = mulAdd(weight, v128.load(row, 16), b);
    c = mulAdd(weight, v128.load(row, 32), c);
    d = mulAdd(weight, v128.load(row, 48), d);
    e = mulAdd(weight, v128.load(row, 64), e);
    f = mulAdd(weight, v128.load(row, 80), f);
    g = mulAdd(weight, v128.load(row, 96), g);
    h = mulAdd(weight, v128.load(row, 112), h);
  }
  v128.store(target, a);
  v128.store(target, b, 16);
  v128.store(target, c, 32);
  v128.store(target, d, 48);
  v128.store(target, e, 64);
  v128.store(target, f, 80);
  v128.store(target, g, 96);
  v128.store(target, h, 112);
}

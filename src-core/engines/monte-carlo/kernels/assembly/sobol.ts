// Sobol points with Owen scrambling by the hash of Burley (2020), turned into normals by the formula of Giles (2011), four
// at a time. A Brownian bridge then spreads them over the steps, as a series of rotations.
import { hash } from './hash';
import { mul, mulAdd, sub } from './lanes';
import { BATCH, dimensionCount, dimensions, rotationCount, rotations, ROW, uniformCount } from './layout';

const FIRST_POINTS: usize = 128;
const OWN: usize = FIRST_POINTS + BATCH * 4;
const DIMENSION: usize = OWN + 16;

/** Scrambles every dimension anew, and goes to a batch. Batches follow a Gray code. */
export function seek(key: u32, batch: u32): void {
  for (let d: usize = 0; d < dimensionCount; d++) {
    const at = dimensions + d * DIMENSION;
    let offset: u32 = 0;
    for (let bits = (batch ^ (batch >>> 1)) * <u32>BATCH; bits; bits &= bits - 1)
      offset ^= load<u32>(at + (ctz(bits) << 2));
    store<u32>(at + OWN, hash(key + (2 * <u32>d + 1) * 0x9e3779b9), 4);
    store<u32>(at + OWN, hash(key + (2 * <u32>d + 2) * 0x9e3779b9) | 1, 8);
    store<u32>(at + OWN, offset, 12);
  }
}

function reverseBits(x: v128): v128 {
  const nibbles = i8x16(0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15);
  const low = i8x16.swizzle(nibbles, v128.and(x, i8x16.splat(15)));
  const high = i8x16.swizzle(nibbles, v128.and(i32x4.shr_u(x, 4), i8x16.splat(15)));
  const bytes = v128.or(i32x4.shl(low, 4), high);
  return i8x16.shuffle(bytes, bytes, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12);
}

function scrambled(point: v128, shift: v128, factor: v128): v128 {
  let x = v128.xor(point, i32x4.mul(point, i32x4.splat(0x3d20adea)));
  x = i32x4.mul(i32x4.add(x, shift), factor);
  x = v128.xor(x, i32x4.mul(x, i32x4.splat(0x05526c56)));
  return reverseBits(v128.xor(x, i32x4.mul(x, i32x4.splat(0x53a22864))));
}

function horner(sum: v128, x: v128, coefficient: f32): v128 {
  return f32x4.add(f32x4.mul(sum, x), f32x4.splat(coefficient));
}

function log4(x: v128): v128 {
  const e = i32x4.shr_s(i32x4.sub(x, i32x4.splat(0x3f3504f3)), 23);
  const m = i32x4.sub(x, i32x4.shl(e, 23));
  const s = f32x4.div(f32x4.sub(m, f32x4.splat(1)), f32x4.add(m, f32x4.splat(1)));
  const square = f32x4.mul(s, s);
  const sum = horner(horner(horner(f32x4.splat(0.2957), square, 0.39989), square, 0.6666669), square, 2);
  return f32x4.add(f32x4.mul(f32x4.convert_i32x4_s(e), f32x4.splat(<f32>Math.LN2)), f32x4.mul(s, sum));
}

/** Acklam's formula for the lower tail. */
function tailQuantile(chance: f64): f64 {
  const r = Math.sqrt(-2 * Math.log(chance));
  const top =
    ((((-0.007784894002430293 * r - 0.3223964580411365) * r - 2.400758277161838) * r - 2.549732539343734) * r +
      4.374664141464968) *
      r +
    2.938163982698783;
  return (
    top / ((((0.007784695709041462 * r + 0.3224671290700398) * r + 2.445134137142996) * r + 3.754408661907416) * r + 1)
  );
}

function uniformOf(bits: u32): f64 {
  return (<f64>bits + 0.5) / 4294967296;
}

function storeNormals(target: usize, bits: v128): void {
  // Twice the uniform less one, and twice its distance from the nearer end, each to full precision.
  const centred = f32x4.mul(
    f32x4.convert_i32x4_s(v128.xor(bits, i32x4.splat(0x80000000))),
    f32x4.splat(4.656612873e-10),
  );
  const fromEnd = f32x4.convert_i32x4_s(v128.xor(bits, i32x4.shr_s(bits, 31)));
  const near = f32x4.mul(f32x4.add(fromEnd, f32x4.splat(0.5)), f32x4.splat(4.656612873e-10));
  const w = f32x4.sub(f32x4.splat(-2.5), log4(f32x4.mul(near, f32x4.sub(f32x4.splat(2), near))));
  let sum = horner(horner(horner(f32x4.splat(2.81022636e-8), w, 3.43273939e-7), w, -3.5233877e-6), w, -4.39150654e-6);
  sum = horner(horner(horner(sum, w, 0.00021858087), w, -0.00125372503), w, -0.00417768164);
  const scaled = f32x4.mul(centred, horner(horner(sum, w, 0.246640727), w, 1.50140941));
  const root = f64x2.splat(Math.SQRT2);
  v128.store(target, mul(root, f64x2.promote_low_f32x4(scaled)));
  v128.store(target, mul(root, f64x2.promote_low_f32x4(v128.shuffle<f32>(scaled, scaled, 2, 3, 2, 3))), 16);
  for (let tails = i32x4.bitmask(f32x4.gt(w, f32x4.splat(2.5))); tails; tails &= tails - 1) {
    const lane = ctz(tails);
    const own = <u32>(
      (lane === 0
        ? i32x4.extract_lane(bits, 0)
        : lane === 1
          ? i32x4.extract_lane(bits, 1)
          : lane === 2
            ? i32x4.extract_lane(bits, 2)
            : i32x4.extract_lane(bits, 3))
    );
    store<f64>(target + (lane << 3), own >>> 31 ? -tailQuantile(uniformOf(~own)) : tailQuantile(uniformOf(own)));
  }
}

function storeUniforms(target: usize, bits: v128): void {
  const half = f64x2.splat(0.5 / 4294967296);
  const scale = f64x2.splat(1 / 4294967296.0);
  v128.store(target, mulAdd(f64x2.convert_low_i32x4_u(bits), scale, half));
  v128.store(target, mulAdd(f64x2.convert_low_i32x4_u(v128.shuffle<i32>(bits, bits, 2, 3, 2, 3)), scale, half), 16);
}

/** Fills the rows with this batch, and moves on to the next. */
export function drawBatch(batch: u32): void {
  const turning = (<usize>ctz((batch + 1) * <u32>BATCH)) << 2;
  for (let d: usize = 0; d < dimensionCount; d++) {
    const at = dimensions + d * DIMENSION;
    const row = load<usize>(at + OWN);
    const shift = v128.load_splat<i32>(at + OWN, 4);
    const factor = v128.load_splat<i32>(at + OWN, 8);
    const offset = load<u32>(at + OWN, 12);
    for (let i: usize = 0; i < BATCH * 4; i += 16) {
      const bits = scrambled(v128.xor(v128.load(at + FIRST_POINTS + i), i32x4.splat(offset)), shift, factor);
      if (d < uniformCount) storeUniforms(row + 2 * i, bits);
      else storeNormals(row + 2 * i, bits);
    }
    store<u32>(at + OWN, offset ^ load<u32>(at + turning), 12);
  }
  for (let at = rotations; at < rotations + rotationCount * 24; at += 24) {
    const first = load<usize>(at);
    const second = load<usize>(at, 4);
    const cosine = v128.load_splat<f64>(at, 8);
    const sine = v128.load_splat<f64>(at, 16);
    for (let i: usize = 0; i < ROW; i += 16) {
      const whole = v128.load(first + i);
      const detail = v128.load(second + i);
      v128.store(first + i, mulAdd(cosine, whole, mul(sine, detail)));
      v128.store(second + i, sub(mul(sine, whole), mul(cosine, detail)));
    }
  }
}

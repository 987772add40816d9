// The regression: two small layers of smoothed ramps, whose output is linear in the inputs and in both layers. Its weights
// are those of the first layer, of the second, and of the output. A lesson is the rows of the inputs, and one of targets.
import { firstUnits, inputs, ROW, secondUnits, units } from './layout';
import { all, combine, dot, mulAdd, positivePart } from './rows';

function unitRows(): usize {
  return inputs + 1 + firstUnits + secondUnits;
}

function secondWeights(weights: usize): usize {
  return weights + ((firstUnits * (inputs + 1)) << 2);
}

function outputWeights(weights: usize): usize {
  return secondWeights(weights) + ((secondUnits * (firstUnits + 1)) << 2);
}

/** Each unit is 0 below -1, its argument above 1, and a parabola between. */
function layer(target: usize, count: usize, source: usize, width: usize, weights: usize): void {
  for (let unit: usize = 0; unit < count; unit++)
    combine(target + unit * ROW, source, width, weights + ((unit * width) << 2), 4);
  for (let at = target, end = target + count * ROW; at < end; at += 16) {
    const x = v128.load(at);
    const slope = f32x4.pmin(positivePart(mulAdd(x, all(0.5), all(0.5))), all(1));
    v128.store(at, f32x4.pmax(f32x4.mul(slope, slope), x));
  }
}

export function predict(target: usize, weights: usize): void {
  const first = units + (inputs + 1) * ROW;
  layer(first, firstUnits, units, inputs + 1, weights);
  layer(first + firstUnits * ROW, secondUnits, first - ROW, firstUnits + 1, secondWeights(weights));
  combine(target, units, unitRows(), outputWeights(weights), 4);
}

function missOn(misses: usize, lesson: usize, weights: usize): void {
  memory.copy(units, lesson, inputs * ROW);
  predict(misses, weights);
  for (let at: usize = 0; at < ROW; at += 16)
    v128.store(misses + at, f32x4.sub(v128.load(misses + at), v128.load(lesson + inputs * ROW + at)));
}

/** `target` holds the loss's slope in a unit through the next layer. It becomes the whole slope in the unit's argument. */
function passBack(target: usize, unit: usize, misses: usize, outputWeight: usize): void {
  const weight = v128.load_splat<f32>(outputWeight);
  for (let at: usize = 0; at < ROW; at += 16) {
    const slope = f32x4.sqrt(f32x4.pmin(v128.load(unit + at), all(1)));
    v128.store(target + at, f32x4.mul(slope, mulAdd(weight, v128.load(misses + at), v128.load(target + at))));
  }
}

function storeDots(target: usize, row: usize, rows: usize, count: usize): void {
  for (let k: usize = 0; k < count; k++) store<f32>(target + (k << 2), dot(row, rows + k * ROW));
}

/** `work` has room for a row of misses, and one for each unit of the second layer, and one more. */
function findSlopes(slopes: usize, weights: usize, work: usize): void {
  const first = units + (inputs + 1) * ROW;
  const ofSecond = work + ROW;
  const ofFirst = ofSecond + secondUnits * ROW;
  const output = outputWeights(weights) + ((inputs + 1) << 2);
  const width = (firstUnits + 1) << 2;
  storeDots(outputWeights(slopes), work, units, unitRows());
  memory.fill(ofSecond, 0, secondUnits * ROW);
  for (let unit: usize = 0; unit < secondUnits; unit++) {
    const row = ofSecond + unit * ROW;
    passBack(row, first + (firstUnits + unit) * ROW, work, output + ((firstUnits + unit) << 2));
    storeDots(secondWeights(slopes) + unit * width, row, first - ROW, firstUnits + 1);
  }
  for (let unit: usize = 0; unit < firstUnits; unit++) {
    combine(ofFirst, ofSecond, secondUnits, secondWeights(weights) + ((unit + 1) << 2), width);
    passBack(ofFirst, first + unit * ROW, work, output + (unit << 2));
    storeDots(slopes + ((unit * (inputs + 1)) << 2), ofFirst, units, inputs + 1);
  }
}

/**
 * Adam (Kingma and Ba, 2015), with a rate that rises and then falls to nothing. The weights take `size` bytes, and are
 * followed by as much again for each of their slopes and the two running moments.
 */
export function learn(
  weights: usize,
  size: usize,
  lessons: usize,
  count: u32,
  steps: u32,
  rate: f32,
  work: usize,
): void {
  memory.fill(weights + size, 0, 3 * size);
  let unsettled: f32 = 1;
  for (let step: u32 = 0; step < steps; step++) {
    missOn(work, lessons + <usize>(step % count) * (inputs + 1) * ROW, weights);
    findSlopes(weights + size, weights, work);
    unsettled *= 0.99;
    const done = <f32>step / <f32>steps;
    const pace = all(-rate * min<f32>(1, 10 * done) * (1 - done) * sqrt<f32>(1 - unsettled));
    for (let at = weights; at < weights + size; at += 16) {
      // The small terms keep the moments of an idle weight from becoming subnormal, which is slow.
      const slope = f32x4.add(v128.load(at + size), all(1e-12));
      const mean = mulAdd(v128.load(at + 2 * size), all(0.9), f32x4.mul(slope, all(0.1)));
      const square = mulAdd(
        v128.load(at + 3 * size),
        all(0.99),
        mulAdd(f32x4.mul(slope, slope), all(0.01), all(1e-12)),
      );
      v128.store(at + 2 * size, mean);
      v128.store(at + 3 * size, square);
      v128.store(at, mulAdd(pace, f32x4.div(mean, f32x4.sqrt(square)), v128.load(at)));
    }
  }
}

/** Adds up, in doubles, the lower triangle of the normal equations for the output's weights, with the misses as a last row. */
export function sumProducts(sums: usize, weights: usize, lessons: usize, count: u32): void {
  const rows = unitRows() + 1;
  for (let lesson: usize = 0; lesson < <usize>count; lesson++) {
    missOn(units + (rows - 1) * ROW, lessons + lesson * (inputs + 1) * ROW, weights);
    for (let i: usize = 0; i < rows; i++) {
      for (let j: usize = 0; j <= i; j++) {
        const at = sums + ((i * rows + j) << 3);
        store<f64>(at, load<f64>(at) + <f64>dot(units + i * ROW, units + j * ROW));
      }
    }
  }
}

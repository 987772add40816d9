// Fits the value of holding on, one date at a time and each from the fit of the date after. `assembly/network.ts` has the
// network.
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { solveInPlace, vectorOf } from '../../numerics/matrix.ts';
import type { Memory, Pointer } from '../memory.ts';
import { regressionKernels, SAMPLES } from './kernels/instance.ts';

export interface Layers {
  inputs: number;
  firstUnits: number;
  secondUnits: number;
}

/** The inputs, a one, and the units. */
export const rowsOf = ({ inputs, firstUnits, secondUnits }: Layers): number => inputs + 1 + firstUnits + secondUnits;

export function weightCount(layers: Layers): number {
  const { inputs, firstUnits, secondUnits } = layers;
  return 4 * Math.ceil((firstUnits * (inputs + 1) + secondUnits * (firstUnits + 1) + rowsOf(layers)) / 4);
}

/** A number x is learnt as (x - mean) / spread. */
interface Scale {
  mean: number;
  spread: number;
}

/** Puts each input, and the target, on its own scale. One that hardly varies is left that way. */
function standardise(lessons: Float32Array, rows: number): Scale[] {
  const count = lessons.length / rows;
  return vectorOf(rows, (row) => {
    let [sum, squares] = [0, 0];
    for (let first = row * SAMPLES; first < lessons.length; first += rows * SAMPLES) {
      for (let at = first; at < first + SAMPLES; at++) {
        sum += lessons[at];
        squares += lessons[at] * lessons[at];
      }
    }
    const mean = sum / count;
    const spread = Math.max(Math.sqrt(Math.max(0, squares / count - mean * mean)), row < rows - 1 ? 0.02 : 1e-4);
    for (let first = row * SAMPLES; first < lessons.length; first += rows * SAMPLES)
      for (let at = first; at < first + SAMPLES; at++) lessons[at] = (lessons[at] - mean) / spread;
    return { mean, spread };
  });
}

/** The same function, for inputs and an output that are not on these scales. */
function unscaled(layers: Layers, scaled: Float32Array, scales: Scale[]): Float32Array {
  const { inputs, firstUnits, secondUnits } = layers;
  const weights = scaled.slice();
  const output = firstUnits * (inputs + 1) + secondUnits * (firstUnits + 1);
  for (const first of [...vectorOf(firstUnits, (unit) => unit * (inputs + 1)), output]) {
    let constant = weights[first + inputs];
    for (let i = 0; i < inputs; i++) constant -= (weights[first + i] /= scales[i].spread) * scales[i].mean;
    weights[first + inputs] = constant;
  }
  for (let at = output; at < output + rowsOf(layers); at++) weights[at] *= scales[inputs].spread;
  weights[output + inputs] += scales[inputs].mean;
  return weights;
}

/** Of each row's mean square: it keeps two rows that are almost alike from taking huge, opposed weights. */
const RIDGE = 1e-6;

/** Of descent, at its fastest. */
const RATE = 0.007;

export class Learner {
  private readonly layers: Layers;
  private readonly weights: Pointer;
  private readonly work: Pointer;
  private readonly sums: Pointer;
  private readonly memory: Memory;

  constructor(memory: Memory, layers: Layers, seed: number) {
    const { inputs, firstUnits, secondUnits } = layers;
    [this.memory, this.layers] = [memory, layers];
    this.weights = memory.allocateSingles(4 * weightCount(layers));
    this.work = memory.allocateSingles((secondUnits + 2) * SAMPLES);
    this.sums = memory.allocate((rowsOf(layers) + 1) ** 2);
    const random = xoroshiro128plus(seed);
    const unit = (width: number, constantAt: number, size: number): number[] =>
      vectorOf(
        width + 1,
        (i) => (2 * uniformFloat64(random) - 1) * (i === constantAt ? size : (2 * size) / Math.sqrt(width)),
      );
    const first = vectorOf(firstUnits, () => unit(inputs, inputs, 1.5));
    const second = vectorOf(secondUnits, () => unit(firstUnits, 0, 1));
    memory.singles(this.weights, weightCount(layers)).set([...first, ...second].flat());
  }

  /** Least squares settles the output's weights, which descent leaves a little off. */
  private polished(lessons: Pointer, count: number): Float32Array {
    const { layers, memory } = this;
    const { inputs, firstUnits, secondUnits } = layers;
    const rows = rowsOf(layers);
    const sums = memory.view(this.sums, (rows + 1) ** 2).fill(0);
    regressionKernels().sumProducts(this.sums, this.weights, lessons, count);
    const system = new Float64Array(rows * (rows + 1));
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j <= rows; j++) system[i * (rows + 1) + j] = sums[Math.max(i, j) * (rows + 1) + Math.min(i, j)];
      system[i * (rows + 2)] += RIDGE * (system[i * (rows + 2)] + count * SAMPLES);
    }
    solveInPlace(system, rows);
    const changes = vectorOf(rows, (i) => system[i * (rows + 1) + rows]);
    const output = firstUnits * (inputs + 1) + secondUnits * (firstUnits + 1);
    return memory.singles(this.weights, weightCount(layers)).map((weight, at) => weight - (changes[at - output] ?? 0));
  }

  /** Gives weights for inputs as they are. The lessons are spoilt. */
  fit(lessons: Pointer, count: number, steps: number): Float32Array {
    const { layers, memory } = this;
    const scales = standardise(memory.singles(lessons, count * (layers.inputs + 1) * SAMPLES), layers.inputs + 1);
    const bytes = weightCount(layers) * Float32Array.BYTES_PER_ELEMENT;
    regressionKernels().learn(this.weights, bytes, lessons, count, steps, RATE, this.work);
    return unscaled(layers, this.polished(lessons, count), scales);
  }
}

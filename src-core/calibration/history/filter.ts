// The scaled forward and backward recursions of a hidden Markov chain.
import type { Matrix } from '../../numerics/matrix.ts';

export class Filter {
  /** [time][state], flat. The caller writes log densities here before each forward pass, which uses them up. */
  readonly densities: Float64Array;
  /** [time][state], flat: given the past after `forward`, and given everything after `smooth`. */
  readonly probabilities: Float64Array;
  private readonly states: number;
  private readonly count: number;
  private readonly restarts: Set<number>;

  /** At each time in `restarts` the chain starts afresh, as it does at the first. */
  constructor(states: number, count: number, restarts = new Set<number>()) {
    this.restarts = restarts;
    this.states = states;
    this.count = count;
    this.densities = new Float64Array(states * count);
    this.probabilities = new Float64Array(states * count);
  }

  /** Returns the log-likelihood. */
  forward(transition: Matrix, initial: number[]): number {
    const { states, count, densities, probabilities, restarts } = this;
    const moves = Float64Array.from(transition.flat());
    const predicted = Float64Array.from(initial);
    let logLikelihood = 0;
    for (let at = 0; at < count * states; at += states) {
      if (restarts.size > 0 && restarts.has(at / states)) predicted.set(initial);
      let peak = -Infinity;
      for (let k = 0; k < states; k++) if (densities[at + k] > peak) peak = densities[at + k];
      let total = 1e-300;
      for (let k = 0; k < states; k++) {
        const gap = densities[at + k] - peak;
        densities[at + k] = gap === 0 ? 1 : Math.exp(gap);
        total += predicted[k] * densities[at + k];
      }
      logLikelihood += peak + Math.log(total);
      for (let k = 0; k < states; k++) {
        densities[at + k] /= total;
        probabilities[at + k] = predicted[k] * densities[at + k];
      }
      for (let j = 0; j < states; j++) {
        let sum = 0;
        for (let k = 0; k < states; k++) sum += probabilities[at + k] * moves[k * states + j];
        predicted[j] = sum;
      }
    }
    return logLikelihood;
  }

  /** Follows a forward pass. Returns the expected number of moves from each state to each. */
  smooth(transition: Matrix): Matrix {
    const { states, count, densities, probabilities, restarts } = this;
    const moves = Float64Array.from(transition.flat());
    const flows = new Float64Array(states * states);
    const future = new Float64Array(states).fill(1);
    const arriving = new Float64Array(states);
    for (let at = (count - 2) * states; at >= 0; at -= states) {
      if (restarts.size > 0 && restarts.has(at / states + 1)) {
        future.fill(1);
        continue;
      }
      for (let j = 0; j < states; j++) arriving[j] = future[j] * densities[at + states + j];
      for (let k = 0; k < states; k++) {
        const here = probabilities[at + k];
        let sum = 0;
        for (let j = 0; j < states; j++) {
          const flow = moves[k * states + j] * arriving[j];
          flows[k * states + j] += here * flow;
          sum += flow;
        }
        future[k] = sum;
        probabilities[at + k] = here * sum;
      }
    }
    return transition.map((row, k) => row.map((_, j) => flows[k * states + j]));
  }

  at(time: number): number[] {
    return [...this.probabilities.subarray(time * this.states, (time + 1) * this.states)];
  }
}

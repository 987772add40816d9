// With any number of regimes that differ only in correlation, only its time average y matters. The generating function
// of y is exp(T Q + z diag(y_i)) applied to ones, and Cauchy's integral around a circle in z gives the moments.
import { averageState, fastestSwitching, type Chain, type State } from '../../domain/dynamics.ts';
import { clamp, vectorOf } from '../../numerics/matrix.ts';
import { complexZeros, exponentialRowSums } from '../../numerics/matrix-exponential.ts';
import { MOMENT_RULE_SIZES, rulesFromMoments, type Distribution } from './distribution.ts';

const RADIUS = 6;
const POINTS = 40;
const ORDER = 15;

export function differOnlyInCorrelation(states: State[]): boolean {
  const [{ rate, covariance }] = states;
  return states.every(
    (state) => state.rate === rate && covariance.every((row, i) => state.covariance[i][i] === row[i]),
  );
}

/** [start][order] */
function averageMoments({ generator }: Chain, levels: number[], maturity: number): number[][] {
  const size = levels.length;
  const moments = levels.map(() => vectorOf(ORDER + 1, () => 0));
  const rowSums = exponentialRowSums(size);
  const exponent = complexZeros(size * size);
  for (let point = 0; point < POINTS / 2; point++) {
    const angle = (2 * Math.PI * (point + 0.5)) / POINTS;
    exponent.real.set(generator.flat().map((rate) => rate * maturity));
    levels.forEach((level, i) => {
      exponent.real[i * (size + 1)] += RADIUS * Math.cos(angle) * level;
      exponent.imaginary[i * (size + 1)] = RADIUS * Math.sin(angle) * level;
    });
    const { real, imaginary } = rowSums(exponent);
    for (let k = 0, scale = 2 / POINTS; k <= ORDER; k++, scale *= k / RADIUS) {
      const [cosine, sine] = [Math.cos(k * angle), Math.sin(k * angle)];
      for (let i = 0; i < size; i++) moments[i][k] += scale * (real[i] * cosine + imaginary[i] * sine);
    }
  }
  return moments;
}

export function correlationDistributions(chain: Chain, maturity: number): Distribution[] {
  const { states, generator } = chain;
  // A quanto's correlation shows in its growth rate.
  const measures = states.map(({ covariance, growth }) => covariance[0].at(1) ?? growth[0]);
  const [low, high] = [Math.min(...measures), Math.max(...measures)];
  const ends = [low, high].map((measure) => states[measures.indexOf(measure)]);
  const levels = measures.map((measure) => (high > low ? (2 * measure - low - high) / (high - low) : 0));
  const moments = averageMoments(chain, levels, maturity);
  const noise = 1e-12 * (1 + (maturity * fastestSwitching(chain)) / 10);
  return levels.map((level, start) => {
    const weight = Math.exp(generator[start][start] * maturity);
    const switching = moments[start].map((moment, k) => moment - weight * level ** k);
    return {
      stateAt: (point) => averageState(ends, [(1 - clamp(point, -1, 1)) / 2, (1 + clamp(point, -1, 1)) / 2]),
      atom: { point: level, weight },
      sizes: MOMENT_RULE_SIZES,
      rule: rulesFromMoments((order) => switching.slice(0, order + 1), noise),
    };
  });
}

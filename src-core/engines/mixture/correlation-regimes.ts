// With any number of regimes that differ only in correlation, only its time average y matters. The generating function
// of y is exp(T Q + z diag(y_i)) applied to ones, and Cauchy's integral around a circle in z gives the moments.
import { averageState, fastestSwitching, type Chain, type State } from '../../domain/dynamics.ts';
import { complexZeros, exponentialRowSums } from '../../numerics/matrix-exponential.ts';
import { clamp, transpose, vectorOf } from '../../numerics/matrix.ts';
import { MOMENT_RULE_SIZES, rulesFromMoments, type Distribution } from './distribution.ts';

const RADIUS = 6;
const POINTS = 40;
const ORDER = 15;

/** What a correlation can change: a cross covariance, and a quanto's growth. */
const correlated = ({ covariance, growth }: State): number[] => [covariance[0].at(1) ?? 0, ...growth];

/** The two extreme states, and where each state lies between them, from -1 to 1. Undefined if one is off their line. */
function alongOneLine(states: State[]): { ends: State[]; levels: number[] } | undefined {
  const points = states.map(correlated);
  const ranges = transpose(points).map((values) => Math.max(...values) - Math.min(...values));
  const widest = ranges.indexOf(Math.max(...ranges));
  const measures = points.map((point) => point[widest]);
  const [low, high] = [Math.min(...measures), Math.max(...measures)].map((measure) => measures.indexOf(measure));
  const shares = measures.map((measure) => (ranges[widest] > 0 ? (measure - measures[low]) / ranges[widest] : 0.5));
  const isOnLine = points.every((point, k) =>
    point.every(
      (value, i) => Math.abs(value - points[low][i] - shares[k] * (points[high][i] - points[low][i])) < 1e-14,
    ),
  );
  return isOnLine ? { ends: [states[low], states[high]], levels: shares.map((share) => 2 * share - 1) } : undefined;
}

/** In one correlation, or in several that move in step. */
export function differOnlyInCorrelation(states: State[]): boolean {
  const [{ rate, covariance }] = states;
  return (
    states.every((state) => state.rate === rate && covariance.every((row, i) => state.covariance[i][i] === row[i])) &&
    alongOneLine(states) !== undefined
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
  const line = alongOneLine(states);
  if (!line) throw new Error('These regimes differ in more than one correlation.');
  const { ends, levels } = line;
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

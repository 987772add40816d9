// Log returns, shifted and scaled to mean 0 and variance 1, which is how every estimator here takes them.
import { fromIsoDate } from '../../dates/days.ts';
import { invalid } from '../../domain/failure.ts';
import { counted } from '../../domain/words.ts';
import { choleskyInPlace, dot, matrixOf, type Matrix } from '../../numerics/matrix.ts';
import type { PriceHistory } from '../data.ts';
import type { Likelihood } from '../fit.ts';
import { periodsOf, unbrokenStarts } from '../periods.ts';

const FEWEST_RETURNS = 30;
/** In days: a hidden state is taken to be forgotten over a gap this long. */
const LONG_GAP = 60;

export interface Returns {
  names: string[];
  /** [series][time] */
  series: Float64Array[];
  count: number;
  /** The returns that follow a long gap. */
  restarts: Set<number>;
  /** The years between two prices. */
  step: number;
  /** Each series' own volatility, per year. */
  vols: number[];
  correlation: Matrix;
}

export function returnsOf(history: PriceHistory): Returns {
  const { names, prices, dates } = history;
  const { periodsPerYear, gaps } = periodsOf(history);
  const starts = unbrokenStarts(prices[0].length, gaps);
  const count = starts.length;
  if (count < FEWEST_RETURNS)
    throw invalid(
      'history.prices',
      gaps.length > 0
        ? `has ${counted(count, 'return')} clear of its gaps, and a fit needs ${FEWEST_RETURNS}`
        : `has ${counted(prices[0].length, 'price')} in each series, and a fit needs more than ${FEWEST_RETURNS}`,
    );
  const followsLongGap = (t: number): boolean =>
    dates !== undefined && t > 0 && fromIsoDate(dates[starts[t]]) - fromIsoDate(dates[starts[t - 1] + 1]) >= LONG_GAP;
  const restarts = new Set(gaps.length > 0 ? [...starts.keys()].filter(followsLongGap) : []);
  const vols: number[] = [];
  const series = prices.map((levels, i) => {
    const raw = Float64Array.from(starts, (t) => Math.log(levels[t + 1]) - Math.log(levels[t]));
    const mean = raw.reduce((sum, value) => sum + value) / count;
    const centred = raw.map((value) => value - mean);
    const deviation = Math.sqrt(dot(centred, centred) / count);
    if (deviation < 1e-10) throw invalid(`history.prices[${i}]`, `(${names[i]}) has no volatility`);
    vols.push(deviation * Math.sqrt(periodsPerYear));
    return centred.map((value) => value / deviation);
  });
  const correlation = matrixOf(series.length, (i, j) => (i === j ? 1 : dot(series[i], series[j]) / count));
  const repeated = pivotsOf(correlation).findIndex((pivot) => pivot < 1e-4);
  if (repeated >= 0)
    throw invalid(`history.prices[${repeated}]`, `(${names[repeated]}) only repeats what the series before it hold`);
  return { names, series, count, restarts, step: 1 / periodsPerYear, vols, correlation };
}

/** Each variable's standard deviation given those before it; zero where the covariance is not positive definite. */
export function pivotsOf(covariance: Matrix): number[] {
  const size = covariance.length;
  const factor = Float64Array.from(covariance.flat());
  choleskyInPlace(factor, size);
  return covariance.map((_, i) => factor[i * (size + 1)]);
}

export function logDeterminant(covariance: Matrix): number {
  return pivotsOf(covariance).reduce((sum, pivot) => sum + 2 * Math.log(pivot), 0);
}

/** From the log-likelihood of the scaled returns to that of the returns themselves. */
export function likelihoodOf({ count, step, vols }: Returns, scaled: number, parameters: number): Likelihood {
  const logLikelihood = vols.reduce((sum, vol) => sum - count * Math.log(vol * Math.sqrt(step)), scaled);
  return {
    logLikelihood,
    aic: 2 * parameters - 2 * logLikelihood,
    bic: parameters * Math.log(count) - 2 * logLikelihood,
  };
}

/** The correlation of the first two series over the last `window` returns. */
export function rollingCorrelation({ series: [x, y], count }: Returns, window: number): (number | null)[] {
  return Array.from({ length: count }, (_, t) => {
    if (t + 1 < window) return null;
    const [a, b] = [x, y].map((series) => {
      const recent = series.subarray(t + 1 - window, t + 1);
      const mean = recent.reduce((sum, value) => sum + value) / window;
      return recent.map((value) => value - mean);
    });
    const scale = Math.sqrt(dot(a, a) * dot(b, b));
    return scale > 1e-12 ? dot(a, b) / scale : null;
  });
}

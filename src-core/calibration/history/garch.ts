// Takes volatility clustering out of a series, which a model with constant vols would mistake for swings in correlation.
import { maximise } from '../../numerics/simplex.ts';

export interface Residuals {
  values: Float64Array;
  /** The logarithm of the product of the deviations that the returns were divided by. */
  logScale: number;
  parameters: number;
}

export function logistic(x: number): number {
  return 1 / (1 + Math.exp(-x));
}

/** Divides returns of unit variance by their GARCH(1, 1) deviations, if BIC prefers those to a constant. */
export function withoutClustering(series: Float64Array): Residuals {
  const variances = new Float64Array(series.length);
  const gain = ([persistence, reaction]: number[]): number => {
    const [total, share] = [logistic(persistence), logistic(reaction)];
    let [variance, sum] = [1, 0];
    for (let t = 0; t < series.length; t++) {
      const square = series[t] ** 2;
      variances[t] = variance;
      sum += square - square / variance - Math.log(variance);
      variance = 1 - total + total * (share * square + (1 - share) * variance);
    }
    return sum / 2;
  };
  const { point } = maximise(gain, [3.5, -2.5], 1e-4);
  if (gain(point) < Math.log(series.length)) return { values: series, logScale: 0, parameters: 0 };
  return {
    values: series.map((value, t) => value / Math.sqrt(variances[t])),
    logScale: variances.reduce((sum, variance) => sum + Math.log(variance) / 2, 0),
    parameters: 2,
  };
}

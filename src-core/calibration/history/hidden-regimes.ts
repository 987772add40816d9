// Gaussian returns whose mean and covariance follow a hidden chain, and the expectation step of their EM algorithm.
import { longRunShares } from '../../domain/occupation.ts';
import { dot, inverse, matrixOf, times, vectorOf, type Matrix } from '../../numerics/matrix.ts';
import { Filter } from './filter.ts';
import { logDeterminant, type Returns } from './returns.ts';

/** In the units of the scaled returns. */
export interface Gaussian {
  mean: number[];
  deviations: number[];
  correlation: Matrix;
}

export interface HiddenRegimes {
  regimes: Gaussian[];
  /** Over one step. */
  transition: Matrix;
}

/** Sums over the returns, each weighted by the probability of a regime. */
export interface Moments {
  weight: number;
  sums: number[];
  products: Matrix;
}

export interface Expectation {
  logLikelihood: number;
  moments: Moments[];
  moves: Matrix;
}

export function covarianceOf({ deviations, correlation }: Gaussian): Matrix {
  return matrixOf(deviations.length, (i, j) => correlation[i][j] * deviations[i] * deviations[j]);
}

/** The weighted sums of products about the given mean. */
export function scatterAbout({ weight, sums, products }: Moments, mean: number[]): Matrix {
  return matrixOf(
    mean.length,
    (i, j) => products[i][j] - mean[i] * sums[j] - mean[j] * sums[i] + weight * mean[i] * mean[j],
  );
}

/** The log density is linear in 1, the returns and their products: these are its coefficients. */
function coefficientsOf(regime: Gaussian): Float64Array {
  const covariance = covarianceOf(regime);
  const precision = inverse(covariance);
  const pull = times(precision, regime.mean);
  return Float64Array.from([
    -(pull.length * Math.log(2 * Math.PI) + logDeterminant(covariance) + dot(pull, regime.mean)) / 2,
    ...pull,
    ...precision.flatMap((row, i) => row.slice(0, i + 1).map((entry, j) => (i === j ? -entry / 2 : -entry))),
  ]);
}

export class RegimeFilter extends Filter {
  private readonly assets: number;
  private readonly width: number;
  private readonly features: Float64Array;

  constructor({ series, count, restarts }: Returns, regimes: number) {
    super(regimes, count, restarts);
    this.assets = series.length;
    this.width = ((this.assets + 1) * (this.assets + 2)) / 2;
    this.features = new Float64Array(count * this.width);
    for (let t = 0, at = 0; t < count; t++) {
      this.features[at++] = 1;
      for (const x of series) this.features[at++] = x[t];
      for (let i = 0; i < this.assets; i++)
        for (let j = 0; j <= i; j++) this.features[at++] = series[i][t] * series[j][t];
    }
  }

  /** The chain starts from its stationary law. */
  expect({ regimes, transition }: HiddenRegimes): Expectation {
    const { features, width, densities } = this;
    const size = regimes.length;
    regimes.map(coefficientsOf).forEach((coefficients, k) => {
      for (let at = k, from = 0; at < densities.length; at += size, from += width) {
        let sum = 0;
        for (let f = 0; f < width; f++) sum += coefficients[f] * features[from + f];
        densities[at] = sum;
      }
    });
    const change = matrixOf(size, (i, j) => transition[i][j] - (i === j ? 1 : 0));
    const logLikelihood = this.forward(transition, longRunShares(change, Array<number>(size).fill(1)));
    const moves = this.smooth(transition);
    return { logLikelihood, moves, moments: vectorOf(size, (k) => this.momentsOf(k, size)) };
  }

  momentsOf(regime: number, regimes: number): Moments {
    const { features, width, assets, probabilities } = this;
    const totals = new Float64Array(width);
    for (let at = regime, from = 0; at < probabilities.length; at += regimes, from += width) {
      const weight = probabilities[at];
      for (let f = 0; f < width; f++) totals[f] += weight * features[from + f];
    }
    const place = (i: number, j: number): number => 1 + assets + (i * (i + 1)) / 2 + j;
    return {
      weight: totals[0],
      sums: vectorOf(assets, (i) => totals[1 + i]),
      products: matrixOf(assets, (i, j) => totals[place(Math.max(i, j), Math.min(i, j))]),
    };
  }
}

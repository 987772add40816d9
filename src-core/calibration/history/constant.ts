// Constant vols and correlations: the sample's own.
import type { HistoryFit, Likelihood, Parameter } from '../fit.ts';
import { correlationEstimates, diffusionOf, volEstimates } from './parameters.ts';
import { likelihoodOf, logDeterminant, type Returns } from './returns.ts';

/** What each estimator gives. `correlations` are those of the first two series, at each return. */
export type Estimated = Omit<HistoryFit, 'measure' | 'observations' | 'byRegimeCount' | 'correlationPath'> & {
  correlations?: number[];
};

export function constantLikelihood(returns: Returns): Likelihood {
  const assets = returns.series.length;
  const entropy = (assets * Math.log(2 * Math.PI * Math.E) + logDeterminant(returns.correlation)) / 2;
  return likelihoodOf(returns, -returns.count * entropy, (assets * (assets + 3)) / 2);
}

/** The errors come from the sample's fourth moments, since returns are seldom Gaussian. */
function errorOfMean(count: number, term: (t: number) => number): number {
  let sum = 0;
  for (let t = 0; t < count; t++) sum += term(t) ** 2;
  return Math.sqrt(sum) / count;
}

export function sampleVols({ names, vols, series, count }: Returns): Parameter[] {
  return volEstimates(names, vols).map((vol, i) => ({
    ...vol,
    standardError: vol.value * errorOfMean(count, (t) => (series[i][t] ** 2 - 1) / 2),
  }));
}

export function fitConstant(returns: Returns): Estimated {
  const { names, vols, correlation, series, count } = returns;
  const errors = series.flatMap((x, i) =>
    series
      .map((y, j) => errorOfMean(count, (t) => x[t] * y[t] - (correlation[i][j] * (x[t] ** 2 + y[t] ** 2)) / 2))
      .slice(i + 1),
  );
  return {
    model: { type: 'constant', ...diffusionOf(vols, correlation) },
    parameters: [
      ...sampleVols(returns),
      ...correlationEstimates(names, correlation).map((entry, k) => ({ ...entry, standardError: errors[k] })),
    ],
    ...constantLikelihood(returns),
    correlations: series.length > 1 ? Array<number>(count).fill(correlation[0][1]) : undefined,
    warnings: [],
  };
}

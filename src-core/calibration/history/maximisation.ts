// The maximisation step of the EM algorithm, for regimes that differ in everything or only in correlation.
import { dot, inverse, matrixOf, times, type Matrix } from '../../numerics/matrix.ts';
import { covarianceOf, scatterAbout, type Gaussian, type Moments } from './hidden-regimes.ts';
import { logDeterminant } from './returns.ts';

export function freeRegime(moments: Moments): Gaussian {
  const mean = moments.sums.map((sum) => sum / moments.weight);
  const scatter = scatterAbout(moments, mean);
  return {
    mean,
    deviations: scatter.map((row, i) => Math.sqrt(row[i] / moments.weight)),
    correlation: matrixOf(mean.length, (i, j) =>
      i === j ? 1 : scatter[Math.max(i, j)][Math.min(i, j)] / Math.sqrt(scatter[i][i] * scatter[j][j]),
    ),
  };
}

/** One step of Fisher scoring for a correlation matrix, given the mean products of returns that should have unit variance. */
function betterCorrelation(correlation: Matrix, products: Matrix): Matrix {
  const size = correlation.length;
  const misfit = (candidate: Matrix): number => {
    const volume = logDeterminant(candidate);
    return volume > -Infinity ? volume + dot(inverse(candidate).flat(), products.flat()) : Infinity;
  };
  const multipliers = times(
    inverse(matrixOf(size, (i, j) => correlation[i][j] ** 2)),
    products.map((row, i) => row[i] - 1),
  );
  const target = (i: number, j: number): number =>
    multipliers.reduce(
      (sum, multiplier, k) => sum - correlation[i][k] * multiplier * correlation[k][j],
      products[i][j],
    );
  const current = misfit(correlation);
  for (let share = 1; share > 1e-3; share /= 2) {
    const candidate = matrixOf(size, (i, j) =>
      i === j ? 1 : (1 - share) * correlation[i][j] + share * target(Math.max(i, j), Math.min(i, j)),
    );
    if (misfit(candidate) <= current) return candidate;
  }
  return correlation;
}

/** With a shared mean and shared vols there is no closed form: the mean, each vol and each correlation improve in turn. */
export function sharedVolRegimes(regimes: Gaussian[], moments: Moments[]): Gaussian[] {
  const assets = regimes[0].mean.length;
  const overRegimes = (term: (k: number) => number): number => moments.reduce((sum, _, k) => sum + term(k), 0);
  const precisions = regimes.map((regime) => inverse(covarianceOf(regime)));
  const mean = times(
    inverse(matrixOf(assets, (i, j) => overRegimes((k) => moments[k].weight * precisions[k][i][j]))),
    regimes[0].mean.map((_, i) => overRegimes((k) => dot(precisions[k][i], moments[k].sums))),
  );

  const scatters = moments.map((entry) => scatterAbout(entry, mean));
  const inverses = regimes.map(({ correlation }) => inverse(correlation));
  const form = matrixOf(assets, (i, j) => overRegimes((k) => inverses[k][i][j] * scatters[k][i][j]));
  const count = overRegimes((k) => moments[k].weight);
  const reciprocals = regimes[0].deviations.map((deviation) => 1 / deviation);
  for (let sweep = 0; sweep < 20; sweep++) {
    for (let i = 0; i < assets; i++) {
      const others = dot(form[i], reciprocals) - form[i][i] * reciprocals[i];
      reciprocals[i] = (Math.sqrt(others ** 2 + 4 * form[i][i] * count) - others) / (2 * form[i][i]);
    }
  }

  const deviations = reciprocals.map((reciprocal) => 1 / reciprocal);
  return regimes.map(({ correlation }, k) => {
    const products = matrixOf(
      assets,
      (i, j) => (scatters[k][i][j] * reciprocals[i] * reciprocals[j]) / moments[k].weight,
    );
    return { mean, deviations, correlation: betterCorrelation(correlation, products) };
  });
}

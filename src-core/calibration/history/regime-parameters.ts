// The fitted regimes as named parameters, with standard errors.
import { generatorFor } from '../../numerics/markov.ts';
import { dot, inverse, mapCovariance, matrixOf, pairsOf, times } from '../../numerics/matrix.ts';
import type { Parameter } from '../fit.ts';
import { covarianceOf, scatterAbout, type HiddenRegimes, type RegimeFilter } from './hidden-regimes.ts';
import { standardErrors } from './information.ts';
import { correlationEstimates, volEstimates, type Estimate } from './parameters.ts';
import type { Returns } from './returns.ts';

/** A move that is expected less often than this in the whole sample has its probability on the bound at zero. */
const UNSEEN = 0.05;

function estimatesOf(
  { names, vols, step }: Returns,
  { regimes, transition }: HiddenRegimes,
  sharesVols: boolean,
): Estimate[] {
  const diffusions = regimes.flatMap(({ deviations, correlation }, k) => {
    const own = deviations.map((deviation, i) => deviation * vols[i]);
    const named = volEstimates(names, own, k);
    const everywhere = named.map((vol, i) => ({ ...vol, label: `Vol of ${names[i]}, every regime` }));
    return [...(sharesVols ? (k === 0 ? everywhere : []) : named), ...correlationEstimates(names, correlation, k)];
  });
  const rates = generatorFor(transition, step).flatMap((row, i) =>
    row.flatMap((value, j) =>
      i === j ? [] : [{ field: `generator[${i}][${j}]`, label: `Rate from regime ${i + 1} to ${j + 1}`, value }],
    ),
  );
  return [...diffusions, ...rates];
}

export function regimeParameters(
  returns: Returns,
  filter: RegimeFilter,
  fitted: HiddenRegimes,
  sharesVols: boolean,
): Parameter[] {
  const assets = returns.series.length;
  const pairs = pairsOf([...returns.series.keys()]);
  const { moves } = filter.expect(fitted);
  const switches = pairsOf([...moves.keys()])
    .flatMap(([i, j]) => [
      [i, j],
      [j, i],
    ])
    .filter(([i, j]) => moves[i][j] > UNSEEN && moves[i][i] > UNSEEN);
  const owners = sharesVols ? fitted.regimes.slice(0, 1) : fitted.regimes;

  // The vector holds each mean and deviation, then each correlation, then the probability of each switch.
  const levels = owners.flatMap(({ mean, deviations }) => [...mean, ...deviations]);
  const correlations = fitted.regimes.flatMap(({ correlation }) => pairs.map(([i, j]) => correlation[i][j]));
  const chances = switches.map(([i, j]) => fitted.transition[i][j]);
  const unpack = (point: number[]): HiddenRegimes => {
    const regimes = fitted.regimes.map((_, k) => {
      const first = sharesVols ? 0 : 2 * assets * k;
      const correlation = matrixOf(assets, () => 1);
      pairs.forEach(
        ([i, j], p) => (correlation[i][j] = correlation[j][i] = point[levels.length + k * pairs.length + p]),
      );
      return {
        mean: point.slice(first, first + assets),
        deviations: point.slice(first + assets, first + 2 * assets),
        correlation,
      };
    });
    const transition = fitted.transition.map((row) => [...row]);
    switches.forEach(([i, j], s) => {
      const change = point[levels.length + correlations.length + s] - chances[s];
      transition[i][j] += change;
      transition[i][i] -= change;
    });
    return { regimes, transition };
  };

  // Fisher's identity: the score is the expected score of the data with their regimes known.
  const score = (point: number[]): number[] => {
    const hidden = unpack(point);
    const { moments, moves } = filter.expect(hidden);
    const slopes = hidden.regimes.map((regime, k) => {
      const { mean, deviations, correlation } = regime;
      const { weight, sums } = moments[k];
      const precision = inverse(covarianceOf(regime));
      const spread = mapCovariance(precision, scatterAbout(moments[k], mean));
      const slope = matrixOf(assets, (i, j) => (spread[i][j] - weight * precision[i][j]) * deviations[j]);
      return {
        levels: [
          ...times(
            precision,
            sums.map((sum, i) => sum - weight * mean[i]),
          ),
          ...slope.map((row, i) => dot(row, correlation[i])),
        ],
        correlations: pairs.map(([i, j]) => slope[i][j] * deviations[i]),
      };
    });
    return [
      ...(sharesVols
        ? levels.map((_, at) => slopes.reduce((sum, regime) => sum + regime.levels[at], 0))
        : slopes.flatMap((regime) => regime.levels)),
      ...slopes.flatMap((regime) => regime.correlations),
      ...switches.map(([i, j]) => moves[i][j] / hidden.transition[i][j] - moves[i][i] / hidden.transition[i][i]),
    ];
  };

  const errors = standardErrors(
    score,
    (point) => estimatesOf(returns, unpack(point), sharesVols).map(({ value }) => value),
    [...levels, ...correlations, ...chances],
    [...levels.map(() => 1e-5), ...correlations.map(() => 1e-7), ...chances.map((chance) => 1e-5 * chance)],
  );
  return estimatesOf(returns, fitted, sharesVols).map((estimate, k) => ({ ...estimate, standardError: errors[k] }));
}

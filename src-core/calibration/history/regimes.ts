// A regime-switching model from a history.
import { RhoscopeError } from '../../domain/failure.ts';
import type { ReportProgress } from '../../engines/engine.ts';
import { generatorFor, transitionOver } from '../../numerics/markov.ts';
import { dot, matrixOf, transpose, vectorOf } from '../../numerics/matrix.ts';
import type { Likelihood } from '../fit.ts';
import type { Estimated } from './constant.ts';
import { RegimeFilter, type Expectation, type Gaussian, type HiddenRegimes } from './hidden-regimes.ts';
import { diffusionOf } from './parameters.ts';
import { regimeParameters } from './regime-parameters.ts';
import { likelihoodOf, type Returns } from './returns.ts';
import { searchRegimes, type Candidate, type SearchSettings } from './search.ts';

function search(returns: Returns, filter: RegimeFilter, settings: SearchSettings, report: ReportProgress): Candidate {
  const best = searchRegimes(returns, filter, settings, report);
  if (best) return best;
  throw new RhoscopeError(
    'not-converged',
    'regimes',
    `From every start, one of the ${settings.regimes} regimes collapsed onto a few returns, or onto equal ones such as stale prices give. Try fewer regimes or a longer history.`,
  );
}

function criteria(returns: Returns, { regimes, sharesVols }: SearchSettings, logLikelihood: number): Likelihood {
  const assets = returns.series.length;
  const diffusions = 2 * assets * (sharesVols ? 1 : regimes) + (regimes * assets * (assets - 1)) / 2;
  return likelihoodOf(returns, logLikelihood, diffusions + regimes * (regimes - 1));
}

/** By the first asset's vol, or by correlation where the vols are shared. */
function ordered({ regimes, transition }: HiddenRegimes, sharesVols: boolean): HiddenRegimes {
  const rank = ({ deviations, correlation }: Gaussian): number =>
    sharesVols ? correlation.flat().reduce((sum, entry) => sum + entry) : deviations[0];
  const order = [...regimes.keys()].sort((a, b) => rank(regimes[a]) - rank(regimes[b]));
  return {
    regimes: order.map((k) => regimes[k]),
    transition: matrixOf(order.length, (i, j) => transition[order[i]][order[j]]),
  };
}

function doubtsAboutRegimes({ count }: Returns, { moments, moves }: Expectation): string[] {
  return moments.flatMap(({ weight }, k) => {
    const visits = Math.max(1, weight - moves[k][k]);
    if (weight < Math.max(15, 0.01 * count))
      return `Regime ${k + 1} is all but unused: it holds about ${Math.round(weight)} of the ${count} returns.`;
    if (weight / visits < 2)
      return `Regime ${k + 1} lasts under two observations on average, so it describes outliers more than a state of the market.`;
    return visits < 3 ? `Regime ${k + 1} occurs only once or twice, so its transition rates are barely known.` : [];
  });
}

export function regimeLikelihood(returns: Returns, settings: SearchSettings, report: ReportProgress): Likelihood {
  const best = search(returns, new RegimeFilter(returns, settings.regimes), settings, report);
  return criteria(returns, settings, best.logLikelihood);
}

export function fitRegimes(returns: Returns, settings: SearchSettings, report: ReportProgress): Estimated {
  const { count, step, vols } = returns;
  const filter = new RegimeFilter(returns, settings.regimes);
  const best = search(returns, filter, settings, report);
  const hidden = ordered(best.hidden, settings.sharesVols);
  const parameters = regimeParameters(returns, filter, hidden, settings.sharesVols);
  const generator = generatorFor(hidden.transition, step);
  const lost =
    best.logLikelihood - filter.expect({ ...hidden, transition: transitionOver(generator, step) }).logLikelihood;

  const warnings = doubtsAboutRegimes(returns, filter.expect(hidden));
  if (!best.isConverged) warnings.push('The likelihood was still rising slowly when the search stopped.');
  if (lost > 0.05)
    warnings.push(
      `No generator gives the fitted transition matrix exactly. The model has a valid one close to it, whose log-likelihood is ${lost.toFixed(2)} lower.`,
    );
  if (parameters.every(({ standardError }) => standardError === null))
    warnings.push(
      'The likelihood has no clear peak, so there are no standard errors: the data do not tell these regimes apart.',
    );

  const probabilities = vectorOf(count, (t) => filter.at(t).map((probability) => Math.min(1, probability)));
  const pairCorrelations = hidden.regimes.map(({ correlation }) => correlation[0][1]);
  return {
    model: {
      type: 'regime-switching',
      regimes: hidden.regimes.map(({ deviations, correlation }) =>
        diffusionOf(
          deviations.map((deviation, i) => deviation * vols[i]),
          correlation,
        ),
      ),
      generator,
      startProbabilities: probabilities[count - 1],
    },
    parameters,
    ...criteria(returns, settings, best.logLikelihood),
    regimeProbabilities: transpose(probabilities),
    correlations: vols.length > 1 ? probabilities.map((weights) => dot(weights, pairCorrelations)) : undefined,
    warnings,
  };
}

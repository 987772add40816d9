// What the returns along a path say of the regime.
import { logDrifts, type Chain, type Dynamics } from '../domain/dynamics.ts';
import { startWeights } from '../domain/model.ts';
import { dynamicsOver, dynamicsUntil } from '../market/dynamics.ts';
import type { Market } from '../market/market.ts';
import { transitionOver } from '../numerics/markov.ts';
import { choleskyInPlace, type Matrix } from '../numerics/matrix.ts';
import { sumOf } from './totals.ts';

/** A price with less vol of its own than this is taken to have this much, so that every return has a likelihood. */
const LEAST_VOL = 1e-6;

/** Under the measure of the market's currency. Drifts and Cholesky factors are by regime, and per year. */
interface ChainStep extends Pick<Chain, 'generator' | 'jumps'> {
  years: number;
  drifts: number[][];
  factors: Float64Array[];
}

export function factorOf(covariance: Matrix): Float64Array {
  const factor = Float64Array.from(covariance.flat());
  choleskyInPlace(factor, covariance.length);
  return factor;
}

/** For a constant or regime-switching model. */
function chainSteps(market: Market, assets: number[], times: number[]): ChainStep[] {
  const exposure = { assets, currency: 0 };
  const periods = dynamicsUntil(market, exposure, times[times.length - 1]).periods();
  const laws = new Map<Dynamics, Omit<ChainStep, 'years'>>();
  return times.slice(1).map((to, k) => {
    const from = times[k];
    const period = periods.find(({ end }) => end > from);
    const chain = (period && period.end >= to ? period.dynamics : dynamicsOver(market, exposure, from, to)) as Chain;
    const law = laws.get(chain) ?? {
      generator: chain.generator,
      jumps: chain.jumps,
      drifts: chain.states.map((_, state) => logDrifts(chain, state)),
      factors: chain.states.map(({ covariance }) => factorOf(covariance)),
    };
    laws.set(chain, law);
    return { ...law, years: to - from };
  });
}

/** Up to a constant. The step counts as spent in the regime that it ends in. */
function logLikelihood(
  { years, drifts, factors }: ChainStep,
  state: number,
  returns: number[],
  jump?: number[],
): number {
  const [factor, size] = [factors[state], returns.length];
  const shocks: number[] = [];
  let sum = 0;
  for (let i = 0; i < size; i++) {
    let rest = (returns[i] - (jump?.[i] ?? 0) - drifts[state][i] * years) / Math.sqrt(years);
    for (let j = 0; j < i; j++) rest -= factor[i * size + j] * shocks[j];
    const vol = Math.max(LEAST_VOL, factor[i * size + i]);
    shocks.push(rest / vol);
    sum -= Math.log(vol) + shocks[i] ** 2 / 2;
  }
  return sum;
}

/**
 * Hamilton's filter: from a path's growth to the chances of each regime at each close, given the returns of `assets` so
 * far. Undefined for a market that does not start from probabilities.
 */
export function regimeFilter(
  market: Market,
  assets: number[],
  times: number[],
): ((growth: number[][]) => number[][]) | undefined {
  const { model } = market;
  if (model.type !== 'regime-switching' || !model.startProbabilities) return undefined;
  const steps = chainSteps(market, assets, times);
  const transitions = steps.map(({ generator, years }) => transitionOver(generator, years));
  return (growth) => {
    const chances = [startWeights(model)];
    steps.forEach((step, k) => {
      const returns = assets.map((place) => Math.log(growth[k + 1][place] / growth[k][place]));
      const logs = chances[k].map((_, to) => {
        const plain = logLikelihood(step, to, returns);
        return chances[k].map((chance, from) => {
          const jump = step.jumps?.[from][to];
          const likelihood = jump?.some(Boolean) ? logLikelihood(step, to, returns, jump) : plain;
          return Math.log(chance * transitions[k][from][to]) + likelihood;
        });
      });
      const most = Math.max(...logs.map((row) => Math.max(...row)));
      const weights = logs.map((row) => sumOf(row, (log) => Math.exp(log - most)));
      const total = sumOf(weights, (weight) => weight);
      chances.push(weights.map((weight) => weight / total));
    });
    return chances;
  };
}

// A control for a European basket under regimes: the same option on a geometric mean, which is one lognormal asset with
// its own jumps, and so has an exact price. It takes out the noise of the chain's path, which Sobol points hardly touch.
import { averageState, chainPeriods, logDrifts, type Chain } from '../../domain/dynamics.ts';
import { readsOnlyMaturity, sizeOf, type Problem } from '../../domain/problem.ts';
import { dot, times } from '../../numerics/matrix.ts';
import { priceByCosines } from '../fourier/cosine.ts';

/** Of the payoff's size. It is well within what every simulated bar allows for the kernels' approximations. */
const EXACTING = 2e-8;

export interface Geometric {
  /** The payoff is the positive part of slope exp(powers . log prices) + constant. */
  slope: number;
  constant: number;
  powers: number[];
  /** From each starting regime; undefined where the transform cannot give them. */
  prices(): number[] | undefined;
}

function chainOf(chain: Chain, powers: number[]): Chain {
  const { states, generator } = chain;
  const jumps = chain.jumps?.map((row) => row.map((jump) => [dot(powers, jump)]));
  const own = states.map(({ rate, covariance }, k) => {
    const variance = dot(powers, times(covariance, powers));
    const ofJumps = jumps?.[k].reduce((sum, [jump], to) => sum + generator[k][to] * Math.expm1(jump), 0) ?? 0;
    return { rate, growth: [dot(powers, logDrifts(chain, k)) + variance / 2 + ofJumps], covariance: [[variance]] };
  });
  return { kind: 'chain', states: own, generator, jumps };
}

/** Undefined for any other trade. */
export function geometricOf(problem: Problem): Geometric | undefined {
  const { payoff, spots, dynamics, maturity, drops } = problem;
  if (payoff.kind === 'digital' || payoff.pieces.length > 1 || spots.length < 3) return undefined;
  if (!readsOnlyMaturity(problem) || drops.length > 0 || dynamics.kind !== 'chain' || dynamics.states.length === 1)
    return undefined;
  const [{ weights, constant }] = payoff.pieces;
  if (!weights.every((weight) => weight * constant <= 0) || !weights.some((weight) => weight * constant < 0))
    return undefined;
  const whole = dot(weights, spots);
  const powers = weights.map((weight, i) => (weight * spots[i]) / whole);
  const { covariance } = averageState(
    dynamics.states,
    dynamics.states.map(() => 1 / dynamics.states.length),
  );
  // A geometric mean lags the basket by half the variance between its assets.
  const lag = powers.reduce((sum, power, i) => sum + power * (covariance[i][i] - dot(powers, covariance[i])), 0) / 2;
  const amount = whole * Math.exp(lag * maturity);
  const findPrices = (): number[] | undefined => {
    const periods = chainPeriods(problem.periods()).map(({ end, dynamics: own }) => ({
      end,
      dynamics: chainOf(own, powers),
    }));
    const pieces = [{ weights: [amount], constant }];
    const tolerance = EXACTING * sizeOf(problem);
    const [found] = priceByCosines(periods, 1, [{ ...payoff, pieces }], tolerance);
    return found.every(({ error }) => error <= tolerance) ? found.map(({ value }) => value) : undefined;
  };
  let known: [number[] | undefined] | undefined;
  return {
    slope: amount * Math.exp(-dot(powers, spots.map(Math.log))),
    constant,
    powers,
    prices: () => (known ??= [findPrices()])[0],
  };
}

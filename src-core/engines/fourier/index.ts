// Transform pricing, for any number of regimes with or without jumps: one asset, or two that reduce to their ratio.
import { payoffSize } from '../../domain/payoff.ts';
import { problemOf, type Problem } from '../../domain/problem.ts';
import { reduceToOneAsset } from '../../domain/reduction.ts';
import type { Trade } from '../../domain/request.ts';
import { withGreeks } from '../differences.ts';
import { refusePathDependence, type Engine, type RegimeValue } from '../engine.ts';
import { priceByCosines } from './cosine.ts';

/** The problems differ in their payoffs alone. */
function valueTogether(problems: Problem[], tolerance: number): RegimeValue[][] {
  const reduced = problems.map((problem) => reduceToOneAsset(problem) ?? problem);
  const [{ dynamics, spots, maturity }] = reduced;
  if (dynamics.kind !== 'chain') throw new Error('The Fourier engine needs a chain of regimes.');
  const estimates = priceByCosines(
    dynamics,
    spots[0],
    maturity,
    reduced.map(({ payoff }) => payoff),
    tolerance,
  );
  return estimates.map((byRegime) => byRegime.map(({ value, error }) => ({ price: value, error })));
}

export const fourier: Engine = {
  refusal(problem) {
    if (problem.dynamics.kind === 'jacobi') return 'stochastic correlation';
    if (problem.spots.length > 1 && !reduceToOneAsset(problem))
      return 'several assets, unless two with a strike of zero';
    return refusePathDependence(problem);
  },
  value(job) {
    const { problem, tolerance } = job;
    const exacting = 1e-11 * payoffSize(problem.payoff, problem.spots);
    const reprice = (trade: Trade): number[] =>
      valueTogether([problemOf(trade)], exacting)[0].map(({ price }) => price);
    const [values] = valueTogether([problem], tolerance);
    return { regimes: withGreeks(job, values, reprice, 3e-3) };
  },
  valueTogether,
};

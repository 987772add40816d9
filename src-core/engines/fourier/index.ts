// Transform pricing, for any number of regimes with or without jumps: one asset, or two that reduce to their ratio.
import { chainPeriods } from '../../domain/dynamics.ts';
import { payoffSize } from '../../domain/payoff.ts';
import type { Problem } from '../../domain/problem.ts';
import { reduceToOneAsset } from '../../domain/reduction.ts';
import { withGreeks } from '../differences.ts';
import type { Engine, RegimeValue } from '../engine.ts';
import { priceByCosines } from './cosine.ts';

/** The problems differ in their payoffs alone. */
function valueTogether(problems: Problem[], tolerance: number): RegimeValue[][] {
  const reduced = problems.map((problem) => reduceToOneAsset(problem) ?? problem);
  const [{ dynamics, spots, maturity, variation, periods }] = reduced;
  const estimates = priceByCosines(
    chainPeriods(variation === 'by-state' ? periods() : [{ end: maturity, dynamics }]),
    spots[0],
    reduced.map(({ payoff }) => payoff),
    tolerance,
  );
  return estimates.map((byRegime) => byRegime.map(({ value, error }) => ({ price: value, error })));
}

export const fourier: Engine = {
  features: ['two-assets', 'digital', 'regimes', 'jumps', 'term-structure'],
  refusal: (problem) =>
    problem.spots.length > 1 && !reduceToOneAsset(problem)
      ? 'several assets, unless two with a strike of zero'
      : undefined,
  value(job) {
    const { problem, tolerance } = job;
    const exacting = 1e-11 * payoffSize(problem.payoff, problem.spots);
    const reprice = (bumped: Problem): number[] => valueTogether([bumped], exacting)[0].map(({ price }) => price);
    const [values] = valueTogether([problem], tolerance);
    return { regimes: withGreeks(job, values, reprice, 3e-3) };
  },
  valueTogether,
};

// Transform pricing, for any number of regimes with or without jumps, on one asset or two.
import { chainPeriods, extremeStates, type Chain, type Period } from '../../domain/dynamics.ts';
import { payoffSize } from '../../domain/payoff.ts';
import type { Problem } from '../../domain/problem.ts';
import { reduceToOneAsset } from '../../domain/reduction.ts';
import type { Estimate } from '../../numerics/quadrature.ts';
import { withGreeks } from '../differences.ts';
import type { Engine, RegimeValue } from '../engine.ts';
import { priceByCosines } from './cosine.ts';
import { priceInPlane } from './plane.ts';
import { termsOf } from './quadrants.ts';

/** Of the payoff's size: the tolerance of the prices that are differenced, on a line and in the plane. */
const [EXACTING, EXACTING_IN_PLANE] = [1e-11, 1e-9];
/** Of the tolerance. Another digit takes few more nodes, and keeps the change under a small shock clear of the error. */
const SPENT = 0.1;
/** Of those: what the prices are really off by, as their bars are bounds on whole tails. */
const SEEN = 0.02;
/** The nodes in the plane grow as the root of this ratio of the regimes' determinants. */
const MOST_CONTRAST = 1e5;

const periodsOf = ({ dynamics, maturity, variation, periods }: Problem): Period<Chain>[] =>
  chainPeriods(variation === 'by-state' ? periods() : [{ end: maturity, dynamics }]);

const asValues = (estimates: Estimate[]): RegimeValue[] =>
  estimates.map(({ value, error }) => ({ price: value, error }));

/** The problems differ in their payoffs alone. */
function valueTogether(problems: Problem[], tolerance: number): RegimeValue[][] {
  const reduced = problems.map((problem) => reduceToOneAsset(problem) ?? problem);
  if (reduced.every(({ spots }) => spots.length === 1)) {
    const payoffs = reduced.map(({ payoff }) => payoff);
    return priceByCosines(periodsOf(reduced[0]), reduced[0].spots[0], payoffs, tolerance).map(asValues);
  }
  return reduced.map((one) =>
    one.spots.length === 1
      ? valueTogether([one], tolerance)[0]
      : asValues(priceInPlane(periodsOf(one), termsOf(one.payoff, one.spots) ?? [], SPENT * tolerance)),
  );
}

const needsPlane = (problem: Problem): boolean => problem.spots.length === 2 && !reduceToOneAsset(problem);

function refusal(problem: Problem): string | undefined {
  if (!needsPlane(problem)) return undefined;
  if (!termsOf(problem.payoff, problem.spots))
    return 'a dual strike, or a best or a worst of two with escrowed dividends';
  const covariances = extremeStates(problem.dynamics).map(({ covariance }) => covariance);
  const least = Math.min(...covariances.map(([[a, b], [, c]]) => a * c - b * b));
  const most = Math.max(...covariances.map(([[a], [, c]]) => ((a + c) / 2) ** 2));
  return least * MOST_CONTRAST > most ? undefined : 'two assets with next to no variance in some direction';
}

export const fourier: Engine = {
  features: ['two-assets', 'digital', 'regimes', 'jumps', 'term-structure'],
  refusal,
  value(job) {
    const { problem, tolerance } = job;
    const [values] = valueTogether([problem], tolerance);
    if (!job.bumps) return { regimes: values };
    const [share, noise] = needsPlane(problem) ? [2e-2, EXACTING_IN_PLANE] : [6e-3, EXACTING];
    const exacting = noise * payoffSize(problem.payoff, problem.spots);
    const reprice = (bumped: Problem): number[] => valueTogether([bumped], exacting)[0].map(({ price }) => price);
    return { regimes: withGreeks(job, values, { reprice, share, noise: SEEN * noise }) };
  },
  valueTogether,
};

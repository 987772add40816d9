// A worst-of call, or a best-of put, is often best exercised at the moment when two prices cross. Dates miss that moment,
// and lose in proportion to the root of their gap. So on each date, two prices within a narrow band count as crossing, as
// Broadie, Glasserman and Kou (1997) move a barrier. What is left is estimated from a fit on fewer dates.
import { SAME_MOMENT } from '../../dates/days.ts';
import { extremeStates } from '../../domain/dynamics.ts';
import { sizeOf, type Problem } from '../../domain/problem.ts';
import { endOf, hasRidges, type Leg } from './legs.ts';

/**
 * In deviations of one step, each way. A Gaussian walk that is stopped within this band, and then counted as being at its
 * middle, gains as much by stopping early as it loses by stepping over.
 */
const BAND = 0.68;

/** [state][asset][asset]: the covariance of the pieces over this leg, at today's prices, times the band's square. */
export function bandsAt(problem: Problem, model: Problem, legs: Leg[], index: number): number[] {
  const { payoff, exerciseFrom } = problem;
  const leg = legs[index];
  if (!hasRidges(problem) || payoff.kind !== 'pieces' || leg.start < exerciseFrom - SAME_MOMENT) return [];
  const periods = problem.periods();
  const { dynamics } = periods.find(({ end }) => end > endOf(leg) - SAME_MOMENT) ?? periods[periods.length - 1];
  const amounts = payoff.pieces.map(({ weights }, i) => (weights[i] * model.spots[i]) / sizeOf(model));
  const scale = BAND ** 2 * (endOf(leg) - leg.start);
  return extremeStates(dynamics).flatMap(({ covariance }) =>
    covariance.flatMap((row, i) => row.map((entry, j) => scale * entry * amounts[i] * amounts[j])),
  );
}

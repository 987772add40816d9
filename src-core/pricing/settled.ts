// Contracts whose value is already known, and needs no engine.
import { isCrossed } from '../domain/path-terms.ts';
import { NOTHING } from '../domain/payoff.ts';
import { pricesToday, type Problem } from '../domain/problem.ts';
import type { Job, RegimeValue } from '../engines/engine.ts';
import { exercisedValue, paidNow } from '../engines/paid-now.ts';
import { differentiate, slopesAlong } from '../engines/sensitivities.ts';

export function isKnockedOut(problem: Problem): boolean {
  const { barrier } = problem;
  return barrier?.knock === 'out' && pricesToday(problem).some((price) => isCrossed(barrier, price));
}

/** On expiry day, or once knocked out. Undefined for a contract that is still alive. */
export function settledValue(job: Job): RegimeValue | undefined {
  const { barrier, maturity } = job.problem;
  if (barrier && (isKnockedOut(job.problem) || (maturity === 0 && barrier.knock === 'in')))
    return paidNow(job, barrier.rebate);
  if (maturity > 0) return undefined;
  return job.problem.payoff === NOTHING ? paidNow(job, 0) : exercisedValue(job);
}

/** Adds the payments that are already fixed. */
export function withOwed(values: RegimeValue[], { problem: { owed }, bumps }: Job): RegimeValue[] {
  if (!owed) return values;
  const bumping = {
    reprice: (bumped: Problem) => bumped.owed ?? [],
    base: owed,
    step: 1e-6,
    rateStep: 1e-6,
    order: 2,
  } as const;
  const slopes = bumps && slopesAlong(bumps.moves, bumping);
  const theta = bumps && differentiate(bumping, { shifted: bumps.later, side: 0 }, Math.min(1e-5, bumps.calm / 2));
  return values.map(({ greeks, bounds, ...value }, k) => ({
    ...value,
    price: value.price + owed[k],
    bounds: bounds && [bounds[0] + owed[k], bounds[1] + owed[k]],
    greeks: greeks &&
      slopes &&
      theta && {
        ...greeks,
        theta: greeks.theta + theta[k],
        slopes: greeks.slopes.map((slope, i) => slope + slopes[k][i]),
      },
  }));
}

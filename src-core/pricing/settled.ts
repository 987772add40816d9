// Contracts whose value is already known, and needs no engine.
import { payoffSlopes, payoffValue } from '../domain/payoff.ts';
import { isCrossed, pricesToday, type Problem } from '../domain/problem.ts';
import type { Job, RegimeValue } from '../engines/engine.ts';
import { matrixOf } from '../numerics/matrix.ts';

/** An amount that is paid now. */
export function paidNow({ problem, bumps }: Job, price: number, delta = problem.spots.map(() => 0)): RegimeValue {
  const greeks = bumps && { delta, gamma: matrixOf(delta.length, () => 0), theta: 0, slopes: bumps.moves.map(() => 0) };
  return { price, error: 0, greeks };
}

export function exercisedValue(job: Job): RegimeValue {
  const [{ payoff }, prices] = [job.problem, pricesToday(job.problem)];
  return paidNow(job, payoffValue(payoff, prices), payoffSlopes(payoff, prices));
}

export function isKnockedOut(problem: Problem): boolean {
  return problem.barrier?.knock === 'out' && isCrossed(problem.barrier, pricesToday(problem)[0]);
}

/** On expiry day, or once knocked out. Undefined for a contract that is still alive. */
export function settledValue(job: Job): RegimeValue | undefined {
  const { barrier, maturity } = job.problem;
  if (barrier && (isKnockedOut(job.problem) || (maturity === 0 && barrier.knock === 'in')))
    return paidNow(job, barrier.rebate);
  return maturity === 0 ? exercisedValue(job) : undefined;
}

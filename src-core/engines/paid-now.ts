// Values that need no engine, with their Greeks.
import { payoffSlopes, payoffValue } from '../domain/payoff.ts';
import { pricesToday } from '../domain/problem.ts';
import { matrixOf } from '../numerics/matrix.ts';
import type { Job, RegimeValue } from './engine.ts';

/** An amount that is paid now. */
export function paidNow({ problem, bumps }: Job, price: number, delta = problem.spots.map(() => 0)): RegimeValue {
  const greeks = bumps && { delta, gamma: matrixOf(delta.length, () => 0), theta: 0, slopes: bumps.moves.map(() => 0) };
  return { price, error: 0, greeks };
}

export function exercisedValue(job: Job): RegimeValue {
  const [{ payoff }, prices] = [job.problem, pricesToday(job.problem)];
  return paidNow(job, payoffValue(payoff, prices), payoffSlopes(payoff, prices));
}

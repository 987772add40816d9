// Values that need no engine, with their Greeks.
import { payoffSlopes, payoffValue } from '../domain/payoff.ts';
import { pricesToday } from '../domain/problem.ts';
import { matrixOf } from '../numerics/matrix.ts';
import type { Job, RegimeValue } from './engine.ts';
import { addedErrors, distanceBetween } from './greek-errors.ts';

/** An amount that is paid now. */
export function paidNow({ problem, bumps }: Job, price: number, delta = problem.spots.map(() => 0)): RegimeValue {
  const greeks = bumps && { delta, gamma: matrixOf(delta.length, () => 0), theta: 0, slopes: bumps.moves.map(() => 0) };
  return { price, error: 0, greeks };
}

export function exercisedValue(job: Job): RegimeValue {
  const [{ payoff }, prices] = [job.problem, pricesToday(job.problem)];
  return paidNow(job, payoffValue(payoff, prices), payoffSlopes(payoff, prices));
}

/** Where the bar leaves it open which is better, the Greeks' bars reach to those of the other choice. */
export function betterOfExercise(job: Job, held: RegimeValue): RegimeValue {
  const now = exercisedValue(job);
  const chosen = held.price <= now.price ? { ...now, error: held.error } : held;
  if (!held.greeks || !now.greeks || Math.abs(held.price - now.price) >= held.error) return chosen;
  const apart = distanceBetween(held.greeks, now.greeks);
  return { ...chosen, greekErrors: held.greekErrors ? addedErrors(apart, held.greekErrors) : apart };
}

// Contracts whose value is already known, and needs no engine.
import { regimesOf } from '../domain/model.ts';
import { payoffSlopes, payoffValue } from '../domain/payoff.ts';
import { isCrossed, type Problem } from '../domain/problem.ts';
import type { Trade } from '../domain/request.ts';
import type { Greeks } from '../domain/result.ts';
import type { Job, RegimeValue } from '../engines/engine.ts';
import { matrixOf } from '../numerics/matrix.ts';

/** The Greeks of an amount that is paid now. */
function paidNow({ model }: Trade, delta: number[]): Greeks {
  const [{ vols }] = regimesOf(model);
  return {
    delta,
    gamma: matrixOf(delta.length, () => 0),
    vega: vols.map(() => 0),
    theta: 0,
    rho: 0,
    ...(vols.length > 1 && { cega: 0 }),
  };
}

export function exercisedValue({ trade, problem: { payoff, spots }, greeks }: Job): RegimeValue {
  return {
    price: payoffValue(payoff, spots),
    error: 0,
    ...(greeks && { greeks: paidNow(trade, payoffSlopes(payoff, spots)) }),
  };
}

export function isKnockedOut({ barrier, spots }: Problem): boolean {
  return barrier !== undefined && isCrossed(barrier, spots[0]);
}

/** On expiry day, or once knocked out. Undefined for a contract that is still alive. */
export function settledValue(job: Job): RegimeValue | undefined {
  const { problem, trade } = job;
  const { barrier, maturity, spots } = problem;
  if (barrier && (isKnockedOut(problem) || (maturity === 0 && barrier.knock === 'in'))) {
    return {
      price: barrier.rebate,
      error: 0,
      ...(job.greeks && {
        greeks: paidNow(
          trade,
          spots.map(() => 0),
        ),
      }),
    };
  }
  return maturity === 0 ? exercisedValue(job) : undefined;
}

// Closed forms, for constant parameters.
import { extremeStates } from '../../domain/dynamics.ts';
import type { Problem } from '../../domain/problem.ts';
import { withGreeks } from '../differences.ts';
import type { Engine } from '../engine.ts';
import { closedFormPrice, hasClosedForm } from '../gaussian/closed-form.ts';
import { lognormalOf } from '../gaussian/lognormal.ts';
import { barrierPrice } from './barrier.ts';

function priceOf({ payoff, barrier, dynamics, spots, maturity }: Problem): number {
  const [state] = extremeStates(dynamics);
  return barrier
    ? barrierPrice(payoff, barrier, state, spots[0], maturity)
    : closedFormPrice(payoff, lognormalOf(state, spots, maturity));
}

export const analytic: Engine = {
  features: ['two-assets', 'barrier', 'digital'],
  refusal: ({ payoff }) => (hasClosedForm(payoff) ? undefined : 'this payoff, which has no closed form'),
  value: (job) => ({
    regimes: withGreeks(job, [{ price: priceOf(job.problem), error: 0 }], {
      reprice: (bumped) => [priceOf(bumped)],
      share: 1e-3,
      noise: 1e-15,
    }),
  }),
};

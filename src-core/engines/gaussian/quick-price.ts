// For revaluing many trades: prices that spend the tolerance, where `lognormalPrice` goes far inside it.
import type { Payoff } from '../../domain/payoff.ts';
import type { Estimate } from '../../numerics/quadrature.ts';
import { closedFormPrice, hasClosedForm } from './closed-form.ts';
import { lognormalPrice } from './conditioning.ts';
import type { Lognormal } from './lognormal.ts';
import { QUICK_BIVARIATE_ERROR, quickBivariateCdf } from './quick-bivariate.ts';
import { rotatedPrice } from './rotation.ts';

export function quickLognormalPrice(payoff: Payoff, law: Lognormal, tolerance: number): Estimate {
  if (payoff.kind === 'digital') return lognormalPrice(payoff, law, tolerance);
  const { pieces } = payoff;
  if (pieces.length === 1 && !hasClosedForm(payoff)) {
    const value = rotatedPrice(pieces[0], law, tolerance);
    if (value !== undefined) return { value, error: tolerance };
  } else if (pieces.length === 2 && hasClosedForm(payoff)) {
    const { discount, forwards } = law;
    const error = QUICK_BIVARIATE_ERROR * discount * (forwards[0] + forwards[1] + 2 * Math.abs(pieces[0].constant));
    if (error <= tolerance) return { value: closedFormPrice(payoff, law, quickBivariateCdf), error };
  }
  return lognormalPrice(payoff, law, tolerance);
}

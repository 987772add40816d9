// Closed forms for lognormal assets: Black and Scholes, digitals on one and two, Margrabe (1978) and Stulz (1982).
import type { DigitalPayoff, Payoff, PiecewisePayoff } from '../../domain/payoff.ts';
import { bivariateNormalCdf } from '../../numerics/bivariate-normal.ts';
import { clamp } from '../../numerics/matrix.ts';
import { expectedOnCommonFactor, expectedPositivePart, type Lognormal } from './lognormal.ts';

export function hasClosedForm(payoff: Payoff): boolean {
  if (payoff.kind === 'digital') return payoff.strikes.length <= 2;
  const [first, second] = payoff.pieces;
  if (first.weights.length !== 2) return first.weights.length === 1;
  return first.constant === (payoff.pieces.length === 2 ? second.constant : 0);
}

/** An option on the better or worse of two: the sum, over the assets, of what it pays when that asset decides. */
function stulz(
  { combine, pieces }: PiecewisePayoff,
  { forwards, covariance }: Lognormal,
  ratioDeviation: number,
): number {
  const sign = pieces[0].weights[0];
  const strike = -sign * pieces[0].constant;
  const lead = combine === 'max' ? sign : -sign;
  const standardise = (mean: number, deviation: number, winsTies: boolean): number =>
    deviation > 0 ? mean / deviation : mean > 0 || (mean === 0 && winsTies) ? Infinity : -Infinity;
  let value = 0;
  for (let own = 0, other = 1; own < 2; own++, other--) {
    const variance = covariance[own][own];
    const deviation = Math.sqrt(variance);
    const withRatio = ratioDeviation > 0 ? variance - covariance[0][1] : 0;
    const correlation =
      deviation * ratioDeviation > 0 ? clamp((sign * lead * withRatio) / (deviation * ratioDeviation), -1, 1) : 0;
    const moneyness = Math.log(forwards[own] / strike) - variance / 2;
    const gap = Math.log(forwards[own] / forwards[other]) + ratioDeviation ** 2 / 2 - withRatio;
    // `tilt` is 1 under the asset's own measure and 0 under the risk-neutral one.
    const chance = (tilt: number): number =>
      bivariateNormalCdf(
        standardise(sign * (moneyness + tilt * variance), deviation, false),
        standardise(lead * (gap + tilt * withRatio), ratioDeviation, own === 0),
        correlation,
      );
    value += sign * (forwards[own] * chance(1) - strike * chance(0));
  }
  return value;
}

function chanceOfBoth({ sign, strikes }: DigitalPayoff, { forwards, covariance }: Lognormal): number {
  const deviations = strikes.map((_, i) => Math.sqrt(covariance[i][i]));
  const [first, second] = deviations.map((deviation, i) => {
    const distance = sign * (Math.log(forwards[i] / strikes[i]) - deviation ** 2 / 2);
    return deviation > 0 ? distance / deviation : distance > 0 ? Infinity : -Infinity;
  });
  return bivariateNormalCdf(first, second, clamp(covariance[0][1] / (deviations[0] * deviations[1]) || 0, -1, 1));
}

/** For a payoff that `hasClosedForm`. */
export function closedFormPrice(payoff: Payoff, law: Lognormal): number {
  const { discount, forwards, covariance } = law;
  if (forwards.length === 1) return discount * expectedOnCommonFactor(payoff, forwards, Math.sqrt(covariance[0][0]));
  if (payoff.kind === 'digital') return discount * payoff.cash * chanceOfBoth(payoff, law);
  const total = covariance[0][0] + covariance[1][1];
  const ratioVariance = total - 2 * covariance[0][1];
  const ratioDeviation = ratioVariance > 1e-15 * total ? Math.sqrt(ratioVariance) : 0;
  if (payoff.pieces.length === 2) return discount * stulz(payoff, law, ratioDeviation);
  const { weights } = payoff.pieces[0];
  return discount * expectedPositivePart(weights[0] * forwards[0], weights[1] * forwards[1], ratioDeviation);
}

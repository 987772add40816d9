// Continuous barriers under constant parameters, by the reflection principle: the formulas of Merton (1973) and of
// Reiner and Rubinstein (1991), for any one-asset payoff. Terms are formed in logs, so that tiny vols do not overflow.
import type { State } from '../../domain/dynamics.ts';
import { onlyLevel, type Barrier } from '../../domain/path-terms.ts';
import type { Payoff } from '../../domain/payoff.ts';
import { logNormalCdf } from '../../numerics/normal.ts';
import { integrate } from '../../numerics/quadrature.ts';
import { closedFormPrice } from '../gaussian/closed-form.ts';
import { lognormalOf } from '../gaussian/lognormal.ts';

const LEAST_VOL = 1e-10;

/** Log price measured towards the barrier, which lies at `distance`. */
interface Approach {
  distance: number;
  drift: number;
  vol: number;
}

/** exp(exponent) P(Z < z), for a product known to be a probability or close to one. */
function weighted(exponent: number, z: number, ceiling = 0): number {
  return Math.exp(Math.min(ceiling, exponent + logNormalCdf(z)));
}

/** The chance of never touching the barrier and ending below `level`. */
function survivesBelow({ distance, drift, vol }: Approach, level: number, time: number): number {
  const [end, deviation] = [Math.min(level, distance) - drift * time, vol * Math.sqrt(time)];
  return weighted(0, end / deviation) - weighted((2 * drift * distance) / vol ** 2, (end - 2 * distance) / deviation);
}

/** The value of 1 paid at the hit. A very negative rate makes the closed form complex, and it is then integrated. */
function paidAtHit(approach: Approach, rate: number, maturity: number): number {
  const { distance, drift, vol } = approach;
  const squared = drift ** 2 + 2 * rate * vol ** 2;
  if (squared < 0) {
    const discountedHit = (time: number): number =>
      Math.exp(-rate * time) * (1 - survivesBelow(approach, distance, time));
    return (
      discountedHit(maturity) +
      rate * integrate((root) => 2 * root * discountedHit(root * root), 0, Math.sqrt(maturity), 1e-14).value
    );
  }
  const [speed, deviation] = [Math.sqrt(squared), vol * Math.sqrt(maturity)];
  const term = (side: number): number => {
    const exponent = side * drift > 0 ? (-2 * rate) / (drift + side * speed) : (drift - side * speed) / vol ** 2;
    return weighted(distance * exponent, (side * speed * maturity - distance) / deviation, Math.abs(rate) * maturity);
  };
  return term(1) + term(-1);
}

/** The payoff as slope S + constant over a range of prices. */
function paidRange(payoff: Payoff): { slope: number; constant: number; from: number; to: number } {
  if (payoff.kind === 'digital') {
    const [from, to] = payoff.sign > 0 ? [payoff.strikes[0], Infinity] : [0, payoff.strikes[0]];
    return { slope: 0, constant: payoff.cash, from, to };
  }
  const [
    {
      weights: [slope],
      constant,
    },
  ] = payoff.pieces;
  const zero = Math.max(0, -constant / slope);
  return slope > 0 ? { slope, constant, from: zero, to: Infinity } : { slope, constant, from: 0, to: zero };
}

export function barrierPrice(payoff: Payoff, barrier: Barrier, state: State, spot: number, maturity: number): number {
  const [{ side, level }, { rebate }] = [onlyLevel(barrier), barrier];
  const vol = Math.max(LEAST_VOL, Math.sqrt(state.covariance[0][0]));
  const towards = (price: number): number => side * Math.log(price / spot);
  const approach = (tilt: number): Approach => ({
    distance: towards(level),
    drift: side * (state.growth[0] + (tilt - 0.5) * vol ** 2),
    vol,
  });
  const { slope, constant, from, to } = paidRange(payoff);
  const survivesInRange = (tilt: number): number =>
    side *
    (survivesBelow(approach(tilt), towards(to), maturity) - survivesBelow(approach(tilt), towards(from), maturity));

  const law = lognormalOf(state, [spot], maturity);
  const knockOut = law.discount * (slope * law.forwards[0] * survivesInRange(1) + constant * survivesInRange(0));
  if (barrier.knock === 'out') return knockOut + (rebate && rebate * paidAtHit(approach(0), state.rate, maturity));
  return (
    closedFormPrice(payoff, law) - knockOut + rebate * law.discount * survivesBelow(approach(0), Infinity, maturity)
  );
}

// The COS method of Fang and Oosterlee (2008). The density's cosine coefficients are found once, and serve any number
// of strikes. Only puts are expanded, since they are bounded; the rest of a payoff is linear and priced exactly.
import { lengthOf, logDrifts, type Chain, type Period } from '../../domain/dynamics.ts';
import { payoffSlopes, payoffValue, type Payoff, type PiecewisePayoff } from '../../domain/payoff.ts';
import { dot, vectorOf } from '../../numerics/matrix.ts';
import type { Estimate } from '../../numerics/quadrature.ts';
import { closedFormPrice } from '../gaussian/closed-form.ts';
import { lognormalOf } from '../gaussian/lognormal.ts';
import { reach } from '../tails.ts';
import { transformOf } from './transform.ts';

/** Terms times regimes cubed: about a second. */
const WORK_LIMIT = 3e6;
const MOST_TERMS = 40_000;

/** A payoff as cash + slope S + the sum of weight (strike - S)+ + the sum of digital puts. */
interface Replication {
  cash: number;
  slope: number;
  puts: { strike: number; weight: number; isDigital: boolean }[];
}

function kinksOf({ pieces }: PiecewisePayoff): number[] {
  const lines = [{ weights: [0], constant: 0 }, ...pieces];
  const meetings = lines.flatMap((a, i) =>
    lines.slice(0, i).map((b) => (b.constant - a.constant) / (a.weights[0] - b.weights[0])),
  );
  return [...new Set(meetings.filter((price) => price > 0 && price < Infinity))].sort((a, b) => a - b);
}

function replicate(payoff: Payoff): Replication {
  if (payoff.kind === 'digital') {
    const {
      sign,
      strikes: [strike],
      cash,
    } = payoff;
    return { cash: sign > 0 ? cash : 0, slope: 0, puts: [{ strike, weight: -sign * cash, isDigital: true }] };
  }
  const kinks = kinksOf(payoff);
  const beyond = 2 * (kinks.at(-1) ?? 1);
  const slopes = [...kinks, beyond].map((kink, i) => payoffSlopes(payoff, [(kink + (i ? kinks[i - 1] : 0)) / 2])[0]);
  const slope = slopes[kinks.length];
  return {
    cash: payoffValue(payoff, [beyond]) - slope * beyond,
    slope,
    puts: kinks.map((strike, i) => ({ strike, weight: slopes[i + 1] - slopes[i], isDigital: false })),
  };
}

/** The cosine coefficients of a put over log prices from `low`, up to the factor 2 / length. */
function putCoefficients(strike: number, isDigital: boolean, low: number, length: number, terms: number): Float64Array {
  const coefficients = new Float64Array(terms);
  const span = Math.min(length, Math.log(strike) - low);
  if (span <= 0) return coefficients;
  const [bottom, top] = [Math.exp(low), Math.exp(low + span)];
  const [turnCosine, turnSine] = [Math.cos((Math.PI * span) / length), Math.sin((Math.PI * span) / length)];
  coefficients[0] = (isDigital ? span : strike * span - bottom * Math.expm1(span)) / 2;
  for (let k = 1, cosine = turnCosine, sine = turnSine; k < terms; k++) {
    const u = (k * Math.PI) / length;
    coefficients[k] = isDigital ? sine / u : (strike * sine) / u - (top * (cosine + u * sine) - bottom) / (1 + u * u);
    const turned = cosine * turnCosine - sine * turnSine;
    sine = sine * turnCosine + cosine * turnSine;
    cosine = turned;
  }
  return coefficients;
}

/** [payoff][starting regime]. The error is a bound: on the tails left out, and on the terms left out. */
export function priceByCosines(
  periods: Period<Chain>[],
  spot: number,
  payoffs: Payoff[],
  tolerance: number,
): Estimate[][] {
  const regimes = periods[0].dynamics.states.length;
  const maturity = periods[periods.length - 1].end;
  const overLife = (rate: (chain: Chain) => number): number =>
    periods.reduce((sum, { dynamics }, k) => sum + lengthOf(periods, k) * rate(dynamics), 0);
  const replications = payoffs.map(replicate);
  const transform = transformOf(periods);
  const [bonds, assets] = [0, 1].map((power) => transform.at(power, 0).real.slice());
  const heights = replications.map(({ puts }) =>
    puts.reduce((sum, put) => sum + Math.abs(put.weight) * (put.isDigital ? 1 : put.strike), 0),
  );
  const height = Math.max(1e-300, ...heights);

  const largestDiscount = Math.exp(-overLife(({ states }) => Math.min(...states.map(({ rate }) => rate))));
  const tail = Math.min(1e-8, Math.max(1e-16, tolerance / (100 * height * largestDiscount)));
  const drift =
    overLife((chain) => chain.states.reduce((sum, _, i) => sum + logDrifts(chain, i)[0], 0)) / (regimes * maturity);
  const [down, up] = [-1, 1].map((side) => Math.max(1e-7, reach(periods, [side], [drift], tail)));
  const [start, length] = [drift * maturity - down, down + up];

  // A put's coefficients fall as 1 / k^2. A digital's fall as 1 / k, and lean on the transform's own decay.
  const isInRange = (strike: number): boolean => Math.abs(Math.log(strike / spot) - start - length / 2) < length / 2;
  const hasStep = replications.some(({ puts }) => puts.some(({ isDigital, strike }) => isDigital && isInRange(strike)));
  const dropped = (terms: number): number =>
    transform.boundBeyond((terms * Math.PI) / length) * (hasStep ? 1 : (4 * length) / (Math.PI ** 2 * (terms - 1)));
  let terms = 16;
  while (height * dropped(terms) > tolerance / 10 && terms < Math.min(MOST_TERMS, WORK_LIMIT / regimes ** 3 + 64))
    terms = Math.ceil(terms * 1.25);

  const densities = vectorOf(regimes, () => new Float64Array(terms));
  for (let k = 0; k < terms; k++) {
    const u = (k * Math.PI) / length;
    const { real, imaginary } = transform.at(0, u);
    const [cosine, sine] = [Math.cos(u * start), Math.sin(u * start)];
    for (let i = 0; i < regimes; i++) densities[i][k] = (2 / length) * (real[i] * cosine + imaginary[i] * sine);
  }

  const relativeError = dropped(terms) + 2 * tail * largestDiscount + 1e-15 / length;
  return replications.map(({ cash, slope, puts }, p) => {
    const values = transform.leftOut.map(
      (state, i) =>
        cash * bonds[i] +
        slope * spot * assets[i] +
        (state ? closedFormPrice(payoffs[p], lognormalOf(state, [spot], maturity)) : 0),
    );
    for (const { strike, weight, isDigital } of puts) {
      const coefficients = putCoefficients(strike, isDigital, Math.log(spot) + start, length, terms);
      densities.forEach((density, i) => (values[i] += weight * dot(density, coefficients)));
    }
    return values.map((value) => ({ value, error: heights[p] * relativeError }));
  });
}

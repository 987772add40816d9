// Any two-asset payoff under a lognormal law, as one integral: given one asset's shock z, the other is lognormal and
// Black's formula applies. As the correlation nears 1 or -1 the integrand grows kinks, which are found and split at.
import type { Payoff, Piece, PiecewisePayoff } from '../../domain/payoff.ts';
import { normalDensity } from '../../numerics/normal.ts';
import { integrate, type Estimate } from '../../numerics/quadrature.ts';
import { findRoot } from '../../numerics/roots.ts';
import { closedFormPrice, hasClosedForm } from './closed-form.ts';
import { expectedEnvelope, expectedPositivePart, type Lognormal } from './lognormal.ts';

/** A piece given z: inner exp(innerLoading z) M + outer exp(outerLoading z) + constant. */
export interface Line {
  inner: number;
  outer: number;
  constant: number;
}

export interface Conditioned {
  /** Which asset is left random. */
  innerAsset: number;
  innerLoading: number;
  outerLoading: number;
  /** Of log M. */
  deviation: number;
  lines: Line[];
  /** The lines whose zeros are the payoff's kinks. */
  kinks: Line[];
}

const TAIL_DEVIATIONS = 7.5;

/** The asset that moves the payoff most is left random, since that smooths the integrand best. */
export function condition({ pieces }: PiecewisePayoff, { forwards, covariance }: Lognormal): Conditioned {
  const influence = (i: number): number =>
    Math.max(...pieces.map(({ weights }) => Math.abs(weights[i]))) * forwards[i] * Math.sqrt(covariance[i][i]);
  const [i, o] = influence(0) >= influence(1) ? [0, 1] : [1, 0];
  const outerLoading = Math.sqrt(covariance[o][o]);
  const innerLoading = outerLoading > 0 ? covariance[0][1] / outerLoading : 0;
  const lineOf = ({ weights, constant }: Piece): Line => ({
    inner: weights[i] * forwards[i] * Math.exp(-(innerLoading ** 2) / 2),
    outer: weights[o] * forwards[o] * Math.exp(-(outerLoading ** 2) / 2),
    constant,
  });
  const lines = pieces.map(lineOf);
  const [a, b] = lines;
  return {
    innerAsset: i,
    innerLoading,
    outerLoading,
    deviation: Math.sqrt(Math.max(0, covariance[i][i] - innerLoading ** 2)),
    lines,
    kinks:
      lines.length === 1
        ? lines
        : [a, b, { inner: a.inner - b.inner, outer: a.outer - b.outer, constant: a.constant - b.constant }],
  };
}

/** Each line is a constant plus two exponentials, so it turns at most once and has at most two zeros. */
function sharpPoints(
  { innerLoading, outerLoading, deviation, kinks }: Conditioned,
  from: number,
  to: number,
): number[] {
  const points: number[] = [];
  for (const { inner, outer, constant } of kinks) {
    const value = (z: number): number =>
      inner * Math.exp(innerLoading * z) + outer * Math.exp(outerLoading * z) + constant;
    // Where the conditional strike passes zero, a wide lognormal leaves what is all but a kink.
    if (deviation > 0.3) points.push(Math.log(-constant / outer) / outerLoading);
    const turn = Math.log((-outer * outerLoading) / (inner * innerLoading)) / (innerLoading - outerLoading);
    const edges = turn > from && turn < to ? [from, turn, to] : [from, to];
    if (edges.length === 3 && deviation < 0.05 * outerLoading) points.push(turn);
    for (let k = 1; k < edges.length; k++) {
      const zero = findRoot(value, edges[k - 1], edges[k], 1e-10);
      if (zero === undefined) continue;
      const random = inner * Math.exp(innerLoading * zero);
      const width = Math.abs(
        (random * deviation) / (random * innerLoading + outer * outerLoading * Math.exp(outerLoading * zero)),
      );
      if (width < 0.4) points.push(zero);
      if (width > 0 && width < 0.4) points.push(zero - 6 * width, zero + 6 * width);
    }
  }
  return points;
}

/** Integrates a function of z against the normal density. */
export function integrateOuter(conditioned: Conditioned, given: (z: number) => number, tolerance: number): Estimate {
  const { innerLoading, outerLoading } = conditioned;
  const [from, to] = [
    Math.min(0, innerLoading) - TAIL_DEVIATIONS,
    Math.max(innerLoading, outerLoading) + TAIL_DEVIATIONS,
  ];
  const middle = (from + to) / 2;
  const breaks = [middle - 3, middle, middle + 3, ...sharpPoints(conditioned, from, to)];
  return integrate((z) => normalDensity(z) * given(z), from, to, tolerance, breaks);
}

/** The price of any payoff on one or two lognormal assets, in closed form where there is one. */
export function lognormalPrice(payoff: Payoff, law: Lognormal, tolerance: number): Estimate {
  if (payoff.kind === 'digital' || hasClosedForm(payoff)) return { value: closedFormPrice(payoff, law), error: 0 };
  const conditioned = condition(payoff, law);
  const { innerLoading, outerLoading, deviation, lines } = conditioned;
  const [a, b] = lines;
  const side = payoff.combine === 'max' ? 1 : -1;
  const given = (z: number): number => {
    const inner = Math.exp(innerLoading * z);
    const outer = Math.exp(outerLoading * z);
    if (lines.length === 1) return expectedPositivePart(a.inner * inner, a.outer * outer + a.constant, deviation);
    return expectedEnvelope(
      side,
      a.inner * inner,
      a.outer * outer + a.constant,
      b.inner * inner,
      b.outer * outer + b.constant,
      deviation,
    );
  };
  const { value, error } = integrateOuter(conditioned, given, tolerance / law.discount);
  return { value: law.discount * value, error: law.discount * error };
}

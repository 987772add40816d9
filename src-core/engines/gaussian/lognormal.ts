// Expectations over one lognormal variable M with mean 1, whose log has the given standard deviation.
import type { State } from '../../domain/dynamics.ts';
import type { Payoff } from '../../domain/payoff.ts';
import type { Matrix } from '../../numerics/matrix.ts';
import { normalCdf } from '../../numerics/normal.ts';

/** The law of the assets at maturity when the coefficients are constant, or averaged over a known path. */
export interface Lognormal {
  discount: number;
  forwards: number[];
  /** Of the log prices at maturity. */
  covariance: Matrix;
}

export function lognormalOf({ rate, growth, covariance }: State, spots: number[], maturity: number): Lognormal {
  return {
    discount: Math.exp(-rate * maturity),
    forwards: spots.map((spot, i) => spot * Math.exp(growth[i] * maturity)),
    covariance: covariance.map((row) => row.map((entry) => entry * maturity)),
  };
}

/** E[slope M + constant; M > level] */
function above(slope: number, constant: number, level: number, deviation: number): number {
  if (level <= 0) return slope + constant;
  if (level === Infinity) return 0;
  if (deviation === 0) return level < 1 ? slope + constant : 0;
  const distance = -Math.log(level) / deviation - deviation / 2;
  return slope * normalCdf(distance + deviation) + constant * normalCdf(distance);
}

/** E max(0, slope M + constant): Black's formula. */
export function expectedPositivePart(slope: number, constant: number, deviation: number): number {
  if (slope * constant >= 0 || deviation === 0) return Math.max(0, slope + constant);
  const side = slope > 0 ? 1 : -1;
  const distance = Math.log(-slope / constant) / deviation - deviation / 2;
  return slope * normalCdf(side * (distance + deviation)) + constant * normalCdf(side * distance);
}

/** E[max(0, slope M + constant); leadSlope M + leadConstant > 0] */
function whileLeading(
  slope: number,
  constant: number,
  leadSlope: number,
  leadConstant: number,
  deviation: number,
): number {
  if ((slope === 0 && constant <= 0) || (leadSlope === 0 && leadConstant <= 0)) return 0;
  const from = Math.max(slope > 0 ? -constant / slope : 0, leadSlope > 0 ? -leadConstant / leadSlope : 0);
  const to = Math.min(slope < 0 ? -constant / slope : Infinity, leadSlope < 0 ? -leadConstant / leadSlope : Infinity);
  return from < to ? above(slope, constant, from, deviation) - above(slope, constant, to, deviation) : 0;
}

/** E max(0, the larger of two lines in M) when `side` is 1; of the smaller when it is -1. */
export function expectedEnvelope(
  side: number,
  slopeA: number,
  constantA: number,
  slopeB: number,
  constantB: number,
  deviation: number,
): number {
  const [leadSlope, leadConstant] = [side * (slopeA - slopeB), side * (constantA - constantB)];
  if (leadSlope === 0 && leadConstant === 0) return expectedPositivePart(slopeA, constantA, deviation);
  if (deviation === 0) return Math.max(0, leadSlope + leadConstant > 0 ? slopeA + constantA : slopeB + constantB);
  return (
    whileLeading(slopeA, constantA, leadSlope, leadConstant, deviation) +
    whileLeading(slopeB, constantB, -leadSlope, -leadConstant, deviation)
  );
}

/** The expected payoff when every asset is its given level times the same M. */
export function expectedOnCommonFactor(payoff: Payoff, levels: ArrayLike<number>, deviation: number): number {
  if (payoff.kind === 'digital') {
    const distance = Math.min(
      ...payoff.strikes.map((strike, i) => payoff.sign * (Math.log(levels[i] / strike) - (deviation * deviation) / 2)),
    );
    return payoff.cash * (deviation > 0 ? normalCdf(distance / deviation) : Number(distance > 0));
  }
  // More than two pieces means one for each asset, all with the same constant, so one of them leads for every M.
  const { pieces } = payoff;
  const side = payoff.combine === 'max' ? 1 : -1;
  const last = pieces[pieces.length - 1];
  let [slope, lastSlope] = [-side * Infinity, 0];
  for (let i = 0; i < levels.length; i++) lastSlope += last.weights[i] * levels[i];
  if (pieces.length === 1) return expectedPositivePart(lastSlope, last.constant, deviation);
  for (let i = 0; i < pieces.length - 1; i++)
    slope = side * Math.max(side * slope, side * pieces[i].weights[i] * levels[i]);
  return expectedEnvelope(side, slope, pieces[0].constant, lastSlope, last.constant, deviation);
}

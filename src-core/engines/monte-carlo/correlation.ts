// The steps of a stochastic correlation. Each matches the exact conditional mean and variance.
import type { JacobiProcess } from '../../domain/dynamics.ts';
import type { Problem } from '../../domain/problem.ts';
import { clamp } from '../../numerics/matrix.ts';

/** The fewest over the whole life; 0 under a chain. */
export function correlationSteps({ dynamics, maturity }: Problem): number {
  if (dynamics.kind === 'chain') return 0;
  return Math.ceil(clamp(4 * (dynamics.meanReversion + dynamics.vol ** 2) * maturity, 16, 400));
}

/** (exp(-a t) - exp(-b t)) / (b - a), also where the two rates meet. */
function lagged(a: number, b: number, time: number): number {
  const gap = (b - a) * time;
  return Math.exp(-a * time) * time * (Math.abs(gap) < 1e-12 ? 1 : -Math.expm1(-gap) / gap);
}

/** The share of a step's integral that its two ends explain; the rest is taken at the long-run level. */
export function endWeight({ meanReversion }: JacobiProcess, stepLength: number): number {
  const half = (meanReversion * stepLength) / 2;
  return half > 0 ? Math.tanh(half) / half : 1;
}

/** As a slice holds them: the memory of the mean, the three terms of the variance, and the weight of the ends. */
export function correlationTerms(process: JacobiProcess, stepLength: number): number[] {
  const { meanReversion, vol } = process;
  const variances = [0, 1, 2].map(
    (k) => vol * vol * lagged(k * meanReversion, 2 * meanReversion + vol * vol, stepLength),
  );
  return [Math.exp(-meanReversion * stepLength), ...variances, endWeight(process, stepLength)];
}

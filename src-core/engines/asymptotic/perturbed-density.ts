// Algorithm 1 of Leung, Christara and Dang: the payoff integrated against the perturbed transition density
// p (1 + first D p / p + second D^2 p / p), where D is the mixed derivative in the two log spots (their appendix E).
import { payoffSize, type PiecewisePayoff } from '../../domain/payoff.ts';
import { normalDensity } from '../../numerics/normal.ts';
import { integrate } from '../../numerics/quadrature.ts';
import { condition, integrateOuter } from '../gaussian/conditioning.ts';
import type { Lognormal } from '../gaussian/lognormal.ts';

export function priceOnPerturbedDensity(
  payoff: PiecewisePayoff,
  law: Lognormal,
  first: number,
  second: number,
): number {
  const conditioned = condition(payoff, law);
  const { innerLoading, outerLoading, deviation, lines, kinks } = conditioned;
  const tolerance = 1e-8 * payoffSize(payoff, law.forwards);
  const combine = payoff.combine === 'max' ? Math.max : Math.min;
  // The inverse covariance, with the inner asset first.
  const slope = innerLoading / outerLoading;
  const [inner, cross, outer] = [
    1 / deviation ** 2,
    -slope / deviation ** 2,
    1 / outerLoading ** 2 + (slope / deviation) ** 2,
  ];

  const given = (z: number): number => {
    const [innerLevel, outerLevel] = [Math.exp(innerLoading * z - deviation ** 2 / 2), Math.exp(outerLoading * z)];
    const integrand = (w: number): number => {
      const level = innerLevel * Math.exp(deviation * w);
      let paid = lines[0].inner * level + lines[0].outer * outerLevel + lines[0].constant;
      if (lines.length > 1)
        paid = combine(paid, lines[1].inner * level + lines[1].outer * outerLevel + lines[1].constant);
      if (paid <= 0) return 0;
      // The scores: the inverse covariance times the distance from the mean.
      const a = w / deviation;
      const b = z / outerLoading - slope * a;
      const once = a * b - cross;
      const twice = (a * a - inner) * (b * b - outer) - 4 * a * b * cross + 2 * cross * cross;
      return paid * normalDensity(w) * (1 + first * once + second * twice);
    };
    const breaks = kinks.map(
      (line) => Math.log(-(line.outer * outerLevel + line.constant) / (line.inner * innerLevel)) / deviation,
    );
    return integrate(integrand, -8, 8 + deviation, tolerance / normalDensity(Math.min(Math.abs(z), 4)), [
      -2.5,
      0,
      2.5,
      ...breaks,
    ]).value;
  };
  return law.discount * integrateOuter(conditioned, given, tolerance).value;
}

// The bivariate normal distribution function to within `QUICK_BIVARIATE_ERROR`, in a quarter of the work. The integral
// over the correlation is taken in the tangent of half its angle, which needs no sines.
import { bivariateNormalCdf } from '../../numerics/bivariate-normal.ts';
import { gaussLegendre } from '../../numerics/gauss-rule.ts';
import { normalCdf } from '../../numerics/normal.ts';

export const QUICK_BIVARIATE_ERROR = 1e-9;

const [WEAK, MODERATE, STRONG] = [5, 7, 11].map(gaussLegendre);

export function quickBivariateCdf(x: number, y: number, correlation: number): number {
  const strength = Math.abs(correlation);
  if (!(strength <= 0.925 && Math.abs(x) < 12 && Math.abs(y) < 12)) return bivariateNormalCdf(x, y, correlation);
  const { nodes, weights } = strength < 0.5 ? WEAK : strength < 0.75 ? MODERATE : STRONG;
  const half = correlation / (2 + 2 * Math.sqrt(1 - correlation * correlation));
  let sum = 0;
  for (let i = 0; i < nodes.length; i++) {
    const tangent = half * (nodes[i] + 1);
    const slope = 2 / (1 + tangent * tangent);
    const sine = slope * tangent;
    sum += weights[i] * slope * Math.exp((sine * x * y - (x * x + y * y) / 2) / (1 - sine * sine));
  }
  return normalCdf(x) * normalCdf(y) + (half * sum) / (2 * Math.PI);
}

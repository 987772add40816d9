// The bivariate normal distribution function, after Drezner and Wesolowsky (1990) and Genz (2004): integrate the
// derivative in the correlation from 0, or, for strong correlation, back from 1 with the singular part taken out.
import { gaussLegendre } from './gauss-rule.ts';
import { clamp } from './matrix.ts';
import { normalCdf } from './normal.ts';

function integrateFromZero(upper: number, integrand: (x: number) => number): number {
  const { nodes, weights } = gaussLegendre(20);
  return (upper / 2) * nodes.reduce((sum, node, i) => sum + weights[i] * integrand((upper * (node + 1)) / 2), 0);
}

/** How much less than at correlation 1 the probability is. */
function shortfall(x: number, y: number, correlation: number): number {
  const width = Math.sqrt((1 - correlation) * (1 + correlation));
  if (width === 0) return 0;
  const [product, gap] = [x * y, Math.abs(x - y)];
  const [c, d] = [(4 - product) / 8, (12 - product) / 16];
  const series = (1 - (d * gap * gap) / 5) / 3;
  const decay = (s: number): number => Math.exp(-((gap * gap) / (s * s) + product) / 2);
  const tail = product > -160 ? Math.exp(-product / 2) * normalCdf(-gap / width) : 0;
  const singular =
    width * decay(width) * (1 - c * (gap * gap - width * width) * series + (c * d * width ** 4) / 5) -
    Math.sqrt(2 * Math.PI) * tail * gap * (1 - c * gap * gap * series);
  const rest = integrateFromZero(width, (s) => {
    const r = Math.sqrt(1 - s * s);
    return decay(s) * (Math.exp((-product * (1 - r)) / (2 * (1 + r))) / r - (1 + c * s * s * (1 + d * s * s)));
  });
  return (singular + rest) / (2 * Math.PI);
}

/** P(X < first, Y < second) for standard normals. Infinite limits are allowed. */
export function bivariateNormalCdf(first: number, second: number, correlation: number): number {
  const [x, y] = [clamp(first, -12, 12), clamp(second, -12, 12)];
  if (correlation > 0.925) return normalCdf(Math.min(x, y)) - shortfall(x, y, correlation);
  if (correlation < -0.925) return normalCdf(x) - bivariateNormalCdf(x, -y, -correlation);
  const dependence = integrateFromZero(Math.asin(correlation), (angle) => {
    const sine = Math.sin(angle);
    return Math.exp((sine * x * y - (x * x + y * y) / 2) / (1 - sine * sine));
  });
  return normalCdf(x) * normalCdf(y) + dependence / (2 * Math.PI);
}

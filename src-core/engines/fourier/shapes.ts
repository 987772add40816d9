// The Laplace transform of a term's shape, over the logs of its ratios, is a product: a factor in each variable, and one
// in their sum. That of 1 less a sum is Hurd and Zhou's (2010), Gamma(s1) Gamma(s2) / Gamma(s1 + s2 + 2).
import type { Term } from './quadrants.ts';

/** The log of a factor at x + i y, with x above 0. */
export type Factor = (x: number, y: number) => [real: number, imaginary: number];

const STIRLING = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360_360];

const logGamma: Factor = (given, y) => {
  let [x, a, b] = [given, 1, 0];
  for (; x * x + y * y < 100; x++) [a, b] = [a * x - b * y, a * y + b * x];
  const square = x * x + y * y;
  const [logSize, angle] = [Math.log(square) / 2, Math.atan2(y, x)];
  const [u, v] = [x / square, -y / square];
  const [p, q] = [u * u - v * v, 2 * u * v];
  let [c, d] = [0, 0];
  for (let k = STIRLING.length - 1; k >= 0; k--) {
    const next = c * p - d * q + STIRLING[k];
    d = c * q + d * p;
    c = next;
  }
  return [
    (x - 0.5) * logSize - y * angle - x + c * u - d * v + Math.log((2 * Math.PI) / (a * a + b * b)) / 2,
    (x - 0.5) * angle + y * logSize - y + c * v + d * u - (x === given ? 0 : Math.atan2(b, a)),
  ];
};

const inverse: Factor = (x, y) => [-Math.log(x * x + y * y) / 2, -Math.atan2(y, x)];
const inverseOfNext: Factor = (x, y) => inverse(x + 1, y);
const one: Factor = () => [0, 0];

const overGamma: Factor = (x, y) => {
  const [real, imaginary] = logGamma(x + 2, y);
  return [-real, -imaginary];
};

/** With one ratio, the second variable is zero. */
export function factorsOf({ ratios, shape }: Term): [first: Factor, second: Factor, ofSum: Factor] {
  if (shape === 'sum' && ratios.length === 2) return [logGamma, logGamma, overGamma];
  return [inverse, ratios.length === 2 ? inverse : one, shape === 'digital' ? one : inverseOfNext];
}

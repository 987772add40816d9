// Where the boundary's equation is enforced, and how its integrals are summed. None of it depends on the trade: times
// are shares of the maturity. The nodes are Chebyshev points in the root of the time left, without the one at expiry.
import { gaussLegendre } from '../../numerics/gauss-rule.ts';

export interface Collocation {
  size: number;
  /** The root of the time left at each node. The last is 1: today. */
  roots: Float64Array;
  /** Of the barycentric formula. The weight at expiry is 1/2. */
  barycentric: Float64Array;
  /** An integral over the wait s up to t is taken in the angle, s = t cos^2, which smooths both of its ends. */
  cosines: Float64Array;
  /** For ds / (t cos). */
  weights: Float64Array;
  /** [node][angle][node]: interpolates from the nodes to the time left after each wait. */
  interpolation: Float64Array;
}

/** Fills `target` from `at` with the weights on the nodes that interpolate at a root of the time left. */
export function interpolationWeights(
  { size, roots, barycentric }: Pick<Collocation, 'size' | 'roots' | 'barycentric'>,
  root: number,
  target: Float64Array,
  at: number,
): void {
  let total = 0.5 / (root || 1e-100);
  for (let j = 0; j < size; j++) total += target[at + j] = barycentric[j] / (root - roots[j] || 1e-100);
  const scale = 1 / total;
  for (let j = 0; j < size; j++) target[at + j] *= scale;
}

const built = new Map<number, Collocation>();

export function collocation(size: number): Collocation {
  const known = built.get(size);
  if (known) return known;
  const roots = new Float64Array(size).map((_, i) => (1 - Math.cos((Math.PI * (i + 1)) / size)) / 2);
  const barycentric = roots.map((_, i) => (i % 2 ? 1 : -1) / (i === size - 1 ? 2 : 1));
  const rule = gaussLegendre(size + 2);
  const angles = Float64Array.from(rule.nodes, (node) => (Math.PI * (node + 1)) / 4);
  const interpolation = new Float64Array(size * angles.length * size);
  roots.forEach((root, i) =>
    angles.forEach((angle, k) =>
      interpolationWeights(
        { size, roots, barycentric },
        root * Math.sin(angle),
        interpolation,
        (i * angles.length + k) * size,
      ),
    ),
  );
  const weights = angles.map((angle, k) => (Math.PI / 2) * rule.weights[k] * Math.sin(angle));
  const made = { size, roots, barycentric, cosines: angles.map(Math.cos), weights, interpolation };
  built.set(size, made);
  return made;
}

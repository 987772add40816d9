// With two regimes only the share s of time spent in the first one matters. Leaving it at rate a and returning at rate
// b (both per life of the option), s has an atom exp(-a) at 1 and the density
//   exp(-a s - b (1 - s)) (a I0(x) + 2 a b s I1(x) / x),   x = 2 sqrt(a b s (1 - s))   (Pedler, 1971).
import { averageState, type Chain } from '../../domain/dynamics.ts';
import { scaledBessel } from '../../numerics/bessel.ts';
import {
  gaussLegendre,
  gaussRule,
  recurrenceFromPoints,
  type Recurrence,
  type Rule,
} from '../../numerics/gauss-rule.ts';
import { clamp } from '../../numerics/matrix.ts';
import { NO_RULE, type Distribution } from './distribution.ts';

/** The density is below exp(-TAIL^2) of its peak where sqrt(a s) - sqrt(b (1 - s)) passes TAIL. */
const TAIL = 6;

function discretise(leaving: number, returning: number, points: number): Rule {
  const peak = Math.atan2(Math.sqrt(returning), Math.sqrt(leaving));
  const spread = Math.asin(Math.min(1, TAIL / Math.sqrt(leaving + returning)));
  const [from, to] = [peak - spread, peak + spread].map((angle) => Math.sin(clamp(angle, 0, Math.PI / 2)) ** 2);
  const legendre = gaussLegendre(points);
  const nodes = legendre.nodes.map((node) => from + ((to - from) * (node + 1)) / 2);
  const weights = nodes.map((share, i) => {
    const [out, back] = [Math.sqrt(leaving * share), Math.sqrt(returning * (1 - share))];
    const bessels = scaledBessel(0, 2 * out * back) + returning * share * scaledBessel(1, 2 * out * back);
    return ((legendre.weights[i] * (to - from)) / 2) * Math.exp(-((out - back) ** 2)) * leaving * bessels;
  });
  return { nodes, weights };
}

export function occupationDistribution({ states, generator }: Chain, maturity: number, start: number): Distribution {
  const other = 1 - start;
  const [leaving, returning] = [generator[start][other] * maturity, generator[other][start] * maturity];
  let recurrence: Recurrence = { alpha: [], beta: [] };
  return {
    stateAt: (share) => averageState([states[start], states[other]], [share, 1 - share]),
    atom: { point: 1, weight: Math.exp(-leaving) },
    sizes: [2, 3, 4, 6, 8, 12, 18, 27, 40, 64],
    rule(size) {
      if (leaving < 1e-16) return NO_RULE;
      if (recurrence.alpha.length < size) {
        const ahead = size <= 8 ? 8 : size <= 18 ? 18 : 64;
        recurrence = recurrenceFromPoints(discretise(leaving, returning, 32 + 2 * ahead), ahead);
      }
      return gaussRule(recurrence, size);
    },
  };
}

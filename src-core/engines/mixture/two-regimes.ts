// With two regimes only the share s of time spent in the first one matters. Leaving it at rate a and returning at rate
// b (both per life of the option), s has an atom exp(-a) at 1 and the density
//   exp(-a s - b (1 - s)) (a I0(x) + 2 a b s I1(x) / x),   x = 2 sqrt(a b s (1 - s))   (Pedler, 1971).
import type { Chain } from '../../domain/dynamics.ts';
import { scaledBessel } from '../../numerics/bessel.ts';
import {
  gaussLegendre,
  gaussRule,
  recurrenceFromPoints,
  type Recurrence,
  type Rule,
} from '../../numerics/gauss-rule.ts';
import { clamp } from '../../numerics/matrix.ts';
import { integrate } from '../../numerics/quadrature.ts';
import { NO_RULE, recentLaws, type Distribution } from './distribution.ts';
import { blend, isRough } from './pair.ts';

/** The density is below exp(-TAIL^2) of its peak where sqrt(a s) - sqrt(b (1 - s)) passes TAIL. */
const TAIL = 6;

/** The angles, with s = sin^2(angle), between which the density lies. */
function support(leaving: number, returning: number): number[] {
  const peak = Math.atan2(Math.sqrt(returning), Math.sqrt(leaving));
  const spread = Math.asin(Math.min(1, TAIL / Math.sqrt(leaving + returning)));
  return [peak - spread, peak + spread].map((angle) => clamp(angle, 0, Math.PI / 2));
}

function density(leaving: number, returning: number, share: number): number {
  const [out, back] = [Math.sqrt(leaving * share), Math.sqrt(returning * (1 - share))];
  const bessels = scaledBessel(0, 2 * out * back) + returning * share * scaledBessel(1, 2 * out * back);
  return Math.exp(-((out - back) ** 2)) * leaving * bessels;
}

function discretise(leaving: number, returning: number, points: number): Rule {
  const [from, to] = support(leaving, returning).map((angle) => Math.sin(angle) ** 2);
  const legendre = gaussLegendre(points);
  const nodes = legendre.nodes.map((node) => from + ((to - from) * (node + 1)) / 2);
  return {
    nodes,
    weights: nodes.map((share, i) => ((legendre.weights[i] * (to - from)) / 2) * density(leaving, returning, share)),
  };
}

const rulesFor = recentLaws(([leaving, returning]): Distribution['rule'] => {
  if (leaving < 1e-16) return () => NO_RULE;
  const recurrences: Recurrence[] = [];
  return (size) => {
    const ahead = size <= 8 ? 8 : size <= 18 ? 18 : 64;
    recurrences[ahead] ??= recurrenceFromPoints(discretise(leaving, returning, 32 + 2 * ahead), ahead);
    return gaussRule(recurrences[ahead], size);
  };
});

export function occupationDistribution({ states, generator }: Chain, maturity: number, start: number): Distribution {
  const other = 1 - start;
  const [leaving, returning] = [generator[start][other] * maturity, generator[other][start] * maturity];
  const integrateInAngle: Distribution['integrate'] = (priceAt, tolerance) => {
    const [from, to] = support(leaving, returning);
    const integrand = (angle: number): number => {
      const share = Math.sin(angle) ** 2;
      return Math.sin(2 * angle) * density(leaving, returning, share) * priceAt(share);
    };
    return integrate(
      integrand,
      from,
      to,
      tolerance,
      [0.1, 0.5, 0.9].map((part) => from + part * (to - from)),
    );
  };
  return {
    integrate: leaving > 0 && isRough(states, maturity) ? integrateInAngle : undefined,
    stateAt: (share) => blend(states[start], states[other], share),
    atom: { point: 1, weight: Math.exp(-leaving) },
    sizes: [2, 3, 4, 6, 8, 12, 18, 27, 40, 64],
    rule: rulesFor([leaving, returning]),
  };
}

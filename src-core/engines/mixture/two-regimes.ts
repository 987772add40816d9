// With two regimes only the share s of time spent in the first one matters. Leaving it at rate a and returning at rate
// b (both per life of the option), s has an atom exp(-a) at 1 and the density
//   exp(-a s - b (1 - s)) (a I0(x) + 2 a b s I1(x) / x),   x = 2 sqrt(a b s (1 - s))   (Pedler, 1971).
import { type Chain, type State } from '../../domain/dynamics.ts';
import { scaledBessel } from '../../numerics/bessel.ts';
import {
  gaussLegendre,
  gaussRule,
  recurrenceFromPoints,
  type Recurrence,
  type Rule,
} from '../../numerics/gauss-rule.ts';
import { clamp, dot, inverse, times, type Matrix } from '../../numerics/matrix.ts';
import { integrate } from '../../numerics/quadrature.ts';
import { NO_RULE, type Distribution } from './distribution.ts';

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

/** `averageState` for two states of one or two assets, written out because it runs at every node. */
function blend(first: State, second: State, share: number): State {
  const mix = (a: number, b: number): number => share * a + (1 - share) * b;
  const { covariance: a } = first;
  const { covariance: b } = second;
  const rate = mix(first.rate, second.rate);
  const growth = mix(first.growth[0], second.growth[0]);
  const variance = mix(a[0][0], b[0][0]);
  if (a.length === 1) return { rate, growth: [growth], covariance: [[variance]] };
  const cross = mix(a[0][1], b[0][1]);
  return {
    rate,
    growth: [growth, mix(first.growth[1], second.growth[1])],
    covariance: [
      [variance, cross],
      [cross, mix(a[1][1], b[1][1])],
    ],
  };
}

/** Whether, in some direction, one regime has next to no variance beside the other's, or beside their gap in drift. */
function isRough([first, second]: State[], maturity: number): boolean {
  const determinant = (c: Matrix): number => (c.length === 1 ? c[0][0] : c[0][0] * c[1][1] - c[0][1] ** 2);
  const mean = blend(first, second, 0.5).covariance;
  if (!(determinant(mean) > 1e-6 * mean.reduce((product, row, i) => product * row[i], 1))) return true;
  const precision = inverse(mean);
  const gap = first.growth.map((rate, i) => rate - second.growth[i]);
  // The eigenvalues of precision times the first covariance lie between 0 and 2, and are 1 for equal regimes.
  const middle = precision.reduce((sum, row, i) => sum + dot(row, first.covariance[i]), 0) / mean.length;
  const split =
    mean.length === 1 ? 0 : Math.sqrt(Math.max(0, middle ** 2 - determinant(first.covariance) / determinant(mean)));
  return Math.abs(middle - 1) + split > 0.985 || maturity * dot(gap, times(precision, gap)) > 4;
}

/** The rules of the last few laws: bumps and scenarios that leave time and the transition rates alone share them. */
const recentRules: { leaving: number; returning: number; rule: Distribution['rule'] }[] = [];
const LAWS_KEPT = 8;

function rulesFor(leaving: number, returning: number): Distribution['rule'] {
  if (leaving < 1e-16) return () => NO_RULE;
  const known = recentRules.find((law) => law.leaving === leaving && law.returning === returning);
  if (known) return known.rule;
  const recurrences: Recurrence[] = [];
  const rules: Rule[] = [];
  const rule = (size: number): Rule => {
    const ahead = size <= 8 ? 8 : size <= 18 ? 18 : 64;
    recurrences[ahead] ??= recurrenceFromPoints(discretise(leaving, returning, 32 + 2 * ahead), ahead);
    return (rules[size] ??= gaussRule(recurrences[ahead], size));
  };
  if (recentRules.unshift({ leaving, returning, rule }) > LAWS_KEPT) recentRules.pop();
  return rule;
}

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
    rule: rulesFor(leaving, returning),
  };
}

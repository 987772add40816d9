// With three regimes two numbers matter: the share u of time in the starting regime, and the share v of the rest that is
// spent in the next one. Let the chain step at the times of a Poisson clock, sometimes to where it already is. Given how
// often it visits each regime, u and v are independent beta variables. That gives a Gauss rule in u, and at each of its
// nodes a Gauss rule in v.
import { fastestSwitching, type Chain } from '../../domain/dynamics.ts';
import {
  gaussLegendre,
  gaussRule,
  recurrenceFromMoments,
  recurrenceFromPoints,
  type Rule,
} from '../../numerics/gauss-rule.ts';
import { clamp, matrixOf, vectorOf, type Matrix } from '../../numerics/matrix.ts';
import { MOMENT_RULE_SIZES, NO_RULE, recentLaws, type Distribution } from './distribution.ts';
import { blend, isRough } from './pair.ts';

type Shares = [u: number, v: number];

/** The table of visits grows as the cube of the clock's ticks. */
const MOST_TICKS = 50;
const DENSITY_POINTS = 60;
/** In u. The rule in v has two thirds as many nodes, while its moments allow, as v moves the price less. */
const SIZES = [3, 4, 6, 9, 12, 18];

export function threeRegimesRefusal(chain: Chain, maturity: number): string | undefined {
  if (maturity * fastestSwitching(chain) > MOST_TICKS) return `three regimes with over ${MOST_TICKS} switches`;
  const { states } = chain;
  const hasRoughPair = maturity > 0 && states.some((state, i) => isRough([state, states[(i + 1) % 3]], maturity));
  return hasRoughPair ? 'three regimes of which one has, in some direction, next to no variance' : undefined;
}

/** [steps][visits away from the first regime (steps + 1) + visits to the second]: the chance of those visits. */
function visitChances(moves: Matrix, mostSteps: number): Float64Array[] {
  let layer = [Float64Array.of(1), new Float64Array(1), new Float64Array(1)];
  const chances = [layer[0]];
  for (let steps = 1; steps <= mostSteps; steps++) {
    const next = vectorOf(3, () => new Float64Array((steps + 1) ** 2));
    const total = new Float64Array((steps + 1) ** 2);
    const [first, second, third] = layer;
    moves[0].forEach((_, to) => {
      const [a, b, c] = moves.map((row) => row[to]);
      const shift = (to > 0 ? steps + 1 : 0) + (to === 1 ? 1 : 0);
      for (let away = 0; away < steps; away++) {
        for (let from = away * steps, at = from + away + shift; from <= away * (steps + 1); from++, at++)
          total[at] += next[to][at] = a * first[from] + b * second[from] + c * third[from];
      }
    });
    chances.push(total);
    layer = next;
  }
  return chances;
}

function poissonChances(mean: number, count: number): Float64Array {
  const chances = new Float64Array(count);
  for (let k = 0, chance = Math.exp(-mean); k < count; chance *= mean / ++k) chances[k] = chance;
  return chances;
}

/** Calls `add` with the density at u of each count of steps, and of visits away from the first regime. */
function overCounts(
  ticks: number,
  most: number,
  u: number,
  add: (steps: number, away: number, density: number) => void,
): void {
  const [staying, leaving] = [u, 1 - u].map((share) => poissonChances(ticks * share, most));
  for (let steps = 1; steps <= most; steps++) {
    for (let away = 1; away <= steps; away++) {
      const density = ticks * staying[steps - away] * leaving[away - 1];
      if (density > 1e-18) add(steps, away, density);
    }
  }
}

/** `weights` is [visits away][visits to the second regime]. The central moments of a beta law obey a recurrence. */
function betaMixtureRule(weights: Float64Array[], size: number): Rule {
  const momentsAbout = (centre: number, order: number): number[] => {
    const moments = vectorOf(order + 1, () => 0);
    weights.forEach((row, away) => {
      for (let second = 0; second <= away; second++) {
        for (let k = 0, before = 0, moment = row[second]; k <= order && row[second] > 1e-18; k++) {
          moments[k] += moment;
          const next = k * centre * (1 - centre) * before + (k * (1 - 2 * centre) + second - away * centre) * moment;
          before = moment;
          moment = next / (away + k);
        }
      }
    });
    return moments.map((moment) => moment / moments[0]);
  };
  const [, mean, square] = momentsAbout(0, 2);
  const scale = Math.max(0.05, 2 * Math.sqrt(Math.max(0, square - mean * mean)));
  const recurrence = recurrenceFromMoments(
    momentsAbout(mean, 2 * size - 1).map((moment, k) => moment / scale ** k),
    1e-14,
  );
  const rule = gaussRule(recurrence, Math.min(size, recurrence.alpha.length));
  return { ...rule, nodes: rule.nodes.map((node) => clamp(mean + scale * node, 0, 1)) };
}

/** `rates` is the generator times the maturity, row by row, with the starting regime first. */
const rulesFor = recentLaws((rates): ((size: number) => Rule<Shares>) => {
  if (-rates[0] < 1e-16) return () => NO_RULE;
  const ticks = -Math.min(...rates);
  const most = Math.ceil(ticks + 7 * Math.sqrt(ticks) + 8);
  const chances = visitChances(
    matrixOf(3, (i, j) => Number(i === j) + rates[3 * i + j] / ticks),
    most,
  );
  const byAway = chances.map((table, steps) =>
    vectorOf(steps + 1, (away) => table.subarray(away * (steps + 1), away * (steps + 2) + 1).reduce((a, b) => a + b)),
  );
  const legendre = gaussLegendre(DENSITY_POINTS);
  const nodes = legendre.nodes.map((node) => (node + 1) / 2);
  const weights = nodes.map((u, i) => {
    let total = 0;
    overCounts(ticks, most, u, (steps, away, density) => (total += density * byAway[steps][away]));
    return (total * legendre.weights[i]) / 2;
  });
  const recurrence = recurrenceFromPoints({ nodes, weights }, Math.max(...SIZES));
  return (size) => {
    const outer = gaussRule(recurrence, size);
    const rule: Rule<Shares> = { nodes: [], weights: [] };
    outer.nodes.forEach((u, i) => {
      const given = vectorOf(most + 1, (away) => new Float64Array(away + 1));
      const perMass = 1 / recurrence.beta[0];
      overCounts(ticks, most, u, (steps, away, density) => {
        const [row, table] = [given[away], chances[steps]];
        for (let second = 0; second <= away; second++)
          row[second] += perMass * density * table[away * (steps + 1) + second];
      });
      const inner = betaMixtureRule(given, Math.min(Math.ceil((2 * size) / 3), ...MOMENT_RULE_SIZES.slice(-1)));
      rule.nodes.push(...inner.nodes.map((v): Shares => [u, v]));
      rule.weights.push(...inner.weights.map((weight) => weight * outer.weights[i]));
    });
    return rule;
  };
});

export function sharesDistribution(
  { states, generator }: Chain,
  maturity: number,
  start: number,
): Distribution<Shares> {
  const order = [0, 1, 2].map((k) => (start + k) % 3);
  const [first, second, third] = order.map((i) => states[i]);
  return {
    stateAt: ([u, v]) => blend(first, blend(second, third, v), u),
    atom: { point: [1, 0], weight: Math.exp(generator[start][start] * maturity) },
    sizes: SIZES,
    isUneven: true,
    rule: rulesFor(order.flatMap((i) => order.map((j) => generator[i][j] * maturity))),
  };
}

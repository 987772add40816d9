// Given the path of the regime or the correlation, the log prices are Gaussian, so a European price is an average of
// constant-parameter prices. Where the path matters through one or two numbers, that average is a small Gauss rule.
import { payoffSize } from '../../domain/payoff.ts';
import type { Problem } from '../../domain/problem.ts';
import type { Rule } from '../../numerics/gauss-rule.ts';
import { vectorOf } from '../../numerics/matrix.ts';
import type { Estimate } from '../../numerics/quadrature.ts';
import { withGreeks } from '../differences.ts';
import type { Engine, RegimeValue } from '../engine.ts';
import { hasClosedForm } from '../gaussian/closed-form.ts';
import { exactAverager, quickAverager, type Averager } from '../gaussian/quick-price.ts';
import { correlationDistributions, differOnlyInCorrelation } from './correlation-regimes.ts';
import { NO_RULE, type Distribution } from './distribution.ts';
import { jacobiDistribution } from './jacobi.ts';
import { manyAssetsRefusal, manyAssetsValue } from './many-assets.ts';
import { sharesDistribution, threeRegimesRefusal } from './three-regimes.ts';
import { occupationDistribution } from './two-regimes.ts';

type Law = Distribution<unknown>;

/** The law from each starting regime, made when it is asked for. */
function lawsOf({ dynamics, maturity }: Problem): (start: number) => Law {
  if (dynamics.kind === 'jacobi') return () => jacobiDistribution(dynamics, maturity);
  const { states } = dynamics;
  if (states.length === 1)
    return () => ({ stateAt: () => states[0], atom: { point: 0, weight: 1 }, sizes: [1], rule: () => NO_RULE });
  if (states.length === 2) return (start) => occupationDistribution(dynamics, maturity, start);
  if (!differOnlyInCorrelation(states)) return (start) => sharesDistribution(dynamics, maturity, start);
  const all = correlationDistributions(dynamics, maturity);
  return (start) => all[start];
}

function distributionsOf(problem: Problem): Law[] {
  const { dynamics } = problem;
  return vectorOf(dynamics.kind === 'chain' ? dynamics.states.length : 1, lawsOf(problem));
}

/** Whether the average is over two numbers, which costs more than a transform does. */
export function isTwoWayMixture({ dynamics }: Problem): boolean {
  return dynamics.kind === 'chain' && dynamics.states.length > 2 && !differOnlyInCorrelation(dynamics.states);
}

function average(averager: Averager, { stateAt }: Law, { nodes, weights }: Rule<unknown>, tolerance: number): Estimate {
  return averager(nodes.map(stateAt), weights, tolerance);
}

function atomRule({ atom }: Law): Rule<unknown> {
  return atom ? { nodes: [atom.point], weights: [atom.weight] } : NO_RULE;
}

/** Takes larger rules until they agree. The change before the last guards against chance, and counts in full when progress is slow. */
function converge(
  problem: Problem,
  distribution: Law,
  tolerance: number,
  averager: Averager,
  innerTolerance = tolerance / 20,
): RegimeValue & { size: number } {
  const atom = average(averager, distribution, atomRule(distribution), innerTolerance);
  if (distribution.integrate) {
    const priceAt = (point: unknown): number =>
      average(averager, distribution, { nodes: [point], weights: [1] }, innerTolerance).value;
    const { value, error } = distribution.integrate(priceAt, tolerance / 4);
    // Gauss and Kronrod can err on the same side of a kink, so their distance counts twice.
    return { price: atom.value + value, error: 2 * error + innerTolerance, size: 0 };
  }
  // Rules made from moments keep about 11 digits.
  const noise = distribution.sizes.length > 1 ? 2e-11 * payoffSize(problem.payoff, problem.spots) : 0;
  let result = { price: NaN, error: NaN, size: 0 };
  let change = NaN;
  let earlierChange = NaN;
  for (const size of distribution.sizes) {
    const rule = distribution.rule(size);
    const { value, error } = average(averager, distribution, rule, innerTolerance);
    const price = atom.value + value;
    const wasSlow = change > earlierChange / 6;
    earlierChange = change;
    change = Math.abs(price - result.price);
    const isComplete = rule.nodes.length < size;
    const isSlow = distribution.isUneven || wasSlow || change > earlierChange / 6;
    // A rule that carries the whole law leaves only what its dropped moments held. Otherwise changes that fall six-fold
    // leave less than an eighth of the one before, and slower ones can add up to more than it.
    const ruleError = isComplete
      ? (change || earlierChange || 0) / 20
      : Math.max(2 * change, earlierChange * (isSlow ? 1.5 : 1 / 8));
    result = { price, error: ruleError + error + atom.error + noise, size };
    if (isComplete || result.error <= Math.max(tolerance, 2 * noise)) break;
  }
  return result;
}

/** The price over the given starting probabilities alone, by the cheapest rules that meet the tolerance. */
export function quickMixture(problem: Problem, weights: number[], tolerance: number): Estimate {
  const { payoff, spots } = problem;
  const lawFrom = lawsOf(problem);
  const averager = quickAverager(problem);
  const total = { value: 0, error: 1e-12 * payoffSize(payoff, spots) };
  weights.forEach((weight, start) => {
    if (weight === 0) return;
    const { price, error } = converge(problem, lawFrom(start), tolerance, averager, tolerance / 6);
    total.value += weight * price;
    total.error += weight * error;
  });
  return total;
}

export const mixture: Engine = {
  features: ['many-assets', 'two-assets', 'digital', 'regimes', 'stochastic-correlation'],
  refusal(problem) {
    const { dynamics, spots } = problem;
    if (spots.length > 2) return manyAssetsRefusal(problem);
    if (dynamics.kind === 'jacobi' || !isTwoWayMixture(problem)) return undefined;
    if (dynamics.states.length > 3) return 'four or more regimes that differ in more than correlation';
    return threeRegimesRefusal(dynamics, problem.maturity);
  },
  value(job) {
    if (job.problem.spots.length > 2) return { regimes: [manyAssetsValue(job)] };
    const size = payoffSize(job.problem.payoff, job.problem.spots);
    const tolerance = job.bumps ? Math.min(job.tolerance, 1e-6 * size) : job.tolerance;
    const first = (job.bumps || hasClosedForm(job.problem.payoff) ? exactAverager : quickAverager)(job.problem);
    const values = distributionsOf(job.problem).map((law) => converge(job.problem, law, tolerance, first));
    const repriceBy =
      (rulesBack: number) =>
      (problem: Problem): number[] => {
        const averager = exactAverager(problem);
        return distributionsOf(problem).map((distribution, k) => {
          if (distribution.integrate || values[k].size === 0)
            return converge(problem, distribution, 1e-9 * size, averager).price;
          const { sizes } = distribution;
          const nodes = sizes[sizes.indexOf(values[k].size) - rulesBack] ?? values[k].size;
          const rules = [atomRule(distribution), distribution.rule(nodes)];
          return rules.reduce((sum, rule) => sum + average(averager, distribution, rule, 1e-9 * size).value, 0);
        });
      };
    return {
      regimes: withGreeks(job, values, { reprice: repriceBy(0), cruder: repriceBy(1), share: 6e-3, noise: 1e-13 }),
    };
  },
};

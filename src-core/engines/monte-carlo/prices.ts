// Adds paths, and steps where they are not exact, until each regime's price meets the tolerance or the budget is spent.
import { singleState } from '../../domain/dynamics.ts';
import { averageCorrelation } from '../../domain/jacobi.ts';
import { largestAmountOf, readsOnlyMaturity, withDynamics, type Problem } from '../../domain/problem.ts';
import { clamp, powerOfTwo } from '../../numerics/matrix.ts';
import type { Job, RegimeValue } from '../engine.ts';
import { affordablePoints, budgetOf, LEAST_POINTS } from './budget.ts';
import { correlationSteps, endWeight } from './correlation.ts';
import { designOf, FEWEST_BRIDGE_STEPS } from './design.ts';
import { BATCH } from './kernels/instance.ts';
import { programOf, type Program } from './program.ts';
import { REPLICATES, Simulation, UNSEEN } from './simulation.ts';

const MOST_POINTS_FOR_BIAS = 2 ** 14;
/** Of the payoff's size. A price that is rougher than this is of no use, so it gets the whole budget. */
const TOO_ROUGH = 3e-3;
/** Of the payoff's size: what the kernels' quick normal distribution, and its quantile, can be off by. */
const APPROXIMATION = 2e-7;

/**
 * The correlation scheme is exact in the mean, so it can only misjudge what the correlation's randomness adds to the
 * price. It does so by the share of variance that its steps miss, and by a first-order term in the higher moments.
 */
function correlationBias(problem: Problem, price: number, simulate: (problem: Problem) => number): number {
  const { dynamics, maturity } = problem;
  if (dynamics.kind === 'chain') return 0;
  const [steps, average] = [correlationSteps(problem), averageCorrelation(dynamics, maturity)];
  const effect =
    price - simulate(withDynamics(problem, (own) => (own.kind === 'jacobi' ? singleState(own.stateAt(average)) : own)));
  return Math.abs(effect) * (1 / endWeight(dynamics, maturity / steps) - 1 + 0.25 / steps);
}

const MOST_BRIDGE_STEPS = 1024;
const PILOT_POINTS = 64;

/**
 * A bridge is exact for one asset with constant coefficients. Otherwise its error falls in proportion to its length, so
 * it is about what halving the length changes; for a best or an average it falls as the root, and is 2.4 times that. Both
 * get a fifth more for the next order.
 */
export function bridgedProgram(job: Job, seed: number): { program: Program; bias: number } {
  const { problem, weights, tolerance, method } = job;
  const factor = problem.spots.length > 1 && (problem.note?.on ?? 'worst') !== 'worst' ? 3 : 1.2;
  const start = weights.indexOf(Math.max(...weights));
  // A fixed number of paths asks for no tolerance, and for the same steps whatever the market.
  const mostSteps = method.paths ? FEWEST_BRIDGE_STEPS : MOST_BRIDGE_STEPS;
  for (let steps = FEWEST_BRIDGE_STEPS; ; steps *= 2) {
    const design = designOf(problem, steps);
    const program = programOf(problem, design);
    if (!design.bridges) return { program, bias: 0 };
    const [fine, coarse] = [program, programOf(problem, design, { isCoarse: true })].map(
      (one) => new Simulation({ program: one, start, seed }),
    );
    for (let points = PILOT_POINTS; ; points *= 4) {
      const { value: change, error } = fine.extendTo(points).differenceFrom(coarse.extendTo(points));
      // A third of the 99% half-width is one standard error of the change.
      const bias = factor * (Math.abs(change) + error / 3);
      const isSpent = 4 * points > affordablePoints(budgetOf(job) / 4, program);
      const isClear = Math.abs(change) > error || points >= MOST_POINTS_FOR_BIAS || method.paths;
      if (bias < tolerance / 3 || isSpent || (isClear && steps >= mostSteps)) return { program, bias };
      if (isClear) break;
    }
  }
}

/** Sobol points are best in powers of two, but where a quarter or a half more should do, that is tried first. */
function morePoints(points: number, excess: number): number {
  const power = powerOfTwo(points);
  const block = Math.max(BATCH, power / 4);
  const needed = Math.ceil((1.05 * points * excess ** 2) / block) * block;
  return excess > 0 ? clamp(needed, points + block, 2 * power) : 2 * power;
}

export interface Sampled extends RegimeValue {
  noise: number;
  /** In each replicate. */
  points: number;
}

export function pricesOf(job: Job, program: Program, bridgeBias: number, seed: number): Sampled[] {
  const { problem, tolerance, weights, method } = job;
  const size = largestAmountOf(problem);
  const fixedPoints = method.paths && Math.max(BATCH, 2 ** Math.ceil(Math.log2(method.paths / REPLICATES)));
  return weights.map((weight, start) => {
    // A regime that the trade does not start in is a side figure, and on a long path a dear one.
    const wanted = weight > 0 || readsOnlyMaturity(problem) ? tolerance : 2 * tolerance;
    const sharers = weight > 0 ? weights.filter(Boolean).length : 2 * weights.length;
    const [usual, utmost] = [job, { ...job, workShare: 1 }].map(
      (one) => fixedPoints ?? affordablePoints(budgetOf(one) / sharers, program),
    );
    const running = new Simulation({ program, start, seed });
    let bias: number | undefined;
    for (let points = fixedPoints ?? Math.min(LEAST_POINTS, utmost); ;) {
      const { value: price, error: spread } = running.extendTo(points).estimate();
      const sampling = spread + (UNSEEN * size) / (points * REPLICATES);
      const most = sampling > TOO_ROUGH * size ? utmost : usual;
      if (sampling <= wanted || points >= most) {
        const frozenPrice = (frozen: Problem): number =>
          new Simulation({ program: programOf(frozen, designOf(frozen)), start: 0, seed })
            .extendTo(Math.min(points, MOST_POINTS_FOR_BIAS))
            .estimate().value;
        bias ??=
          bridgeBias + APPROXIMATION * Math.max(size, Math.abs(price)) + correlationBias(problem, price, frozenPrice);
        if (sampling + bias <= wanted || bias > wanted || points >= most)
          return { price, error: sampling + bias, noise: sampling, points };
      }
      const fraction = (start + Math.min(1, (wanted / sampling) ** 1.5)) / weights.length;
      job.report({ fraction, message: `${(points * REPLICATES).toLocaleString('en')} paths` });
      points = morePoints(points, sampling / (wanted - (bias ?? bridgeBias)));
    }
  });
}

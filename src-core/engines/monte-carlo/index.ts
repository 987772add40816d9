// Simulation, for any number of assets under any model. A trade is simulated in one process from its seed alone, so the
// answer does not depend on how many processes there are.
import { fastestSwitching, singleState } from '../../domain/dynamics.ts';
import { averageCorrelation } from '../../domain/jacobi.ts';
import { payoffSize } from '../../domain/payoff.ts';
import { withDynamics, type Problem } from '../../domain/problem.ts';
import { clamp } from '../../numerics/matrix.ts';
import { withGreeks } from '../differences.ts';
import type { Engine, Job, RegimeValue } from '../engine.ts';
import { correlationSteps, endWeight } from './correlation.ts';
import { designOf, type Design } from './design.ts';
import { adjointGreeks, hasAdjoints } from './greeks.ts';
import { BATCH } from './kernels/instance.ts';
import { programOf, type Program } from './program.ts';
import { REPLICATES, Simulation } from './simulation.ts';

const DEFAULT_SEED = 1;
const LEAST_POINTS = 256;
/** In units of `pathCost`, which are roughly nanoseconds. */
const PRICE_BUDGET = 3e10;
const GREEKS_BUDGET = 2e9;
const LEAST_PATHS_FOR_GREEKS = 2 ** 15;
/** Of the payoff's size: what the kernels' quick normal distribution, and its quantile, can be off by. */
const APPROXIMATION = 2e-7;

function pathCost({ problem: { dynamics, spots, maturity }, nodes, design }: Program): number {
  const count = spots.length;
  const switches = dynamics.kind === 'chain' ? maturity * fastestSwitching(dynamics) : 0;
  const mixed = dynamics.kind === 'chain' ? Math.min(nodes.length, switches) : nodes.length;
  const slices = dynamics.kind === 'chain' ? 0 : design.rows.length - nodes.length * count;
  return (
    60 + nodes.length * count * (8 + count) + 30 * switches + 60 * slices + mixed * (30 + count ** 2 * (2 + count / 6))
  );
}

function affordablePoints(budget: number, program: Program): number {
  return 2 ** Math.floor(Math.log2(Math.max(BATCH, budget / (REPLICATES * pathCost(program)))));
}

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

function value(job: Job): RegimeValue[] {
  const { problem, tolerance, weights, bumps, method } = job;
  const { seed = DEFAULT_SEED } = method;
  const program = programOf(problem, designOf(problem));
  const priceOf = (other: Problem, design: Design, start: number, points: number): number =>
    new Simulation({ program: programOf(other, design), start, seed }).extendTo(points).estimate().value;

  const size = payoffSize(problem.payoff, problem.spots);
  const fixedPoints = method.paths && Math.max(BATCH, 2 ** Math.ceil(Math.log2(method.paths / REPLICATES)));
  const values = weights.map((weight, start) => {
    const budget = PRICE_BUDGET / (weight > 0 ? weights.filter(Boolean).length : 2 * weights.length);
    const most = fixedPoints ?? affordablePoints(budget, program);
    const running = new Simulation({ program, start, seed });
    for (let points = fixedPoints ?? Math.min(LEAST_POINTS, most); ; points *= 2) {
      const { value: price, error: spread } = running.extendTo(points).estimate();
      // The replicates cannot show an event too rare for any of them to have met.
      const sampling = spread + (0.2 * size) / (points * REPLICATES);
      const floor = APPROXIMATION * Math.max(size, Math.abs(price));
      const isLast = points >= most || sampling < floor / 2;
      if (sampling + floor <= tolerance || isLast) {
        const bias = floor + correlationBias(problem, price, (frozen) => priceOf(frozen, designOf(frozen), 0, points));
        if (sampling + bias <= tolerance || bias > tolerance || isLast)
          return { price, error: sampling + bias, points };
      }
      const fraction = (start + Math.min(1, (tolerance / sampling) ** 1.5)) / weights.length;
      job.report({ fraction, message: `${(points * REPLICATES).toLocaleString('en')} paths` });
    }
  });
  if (!bumps) return values;

  const mostPoints = Math.max(...values.map(({ points }) => points));
  if (!hasAdjoints(problem)) {
    const repricings = weights.length * (problem.spots.length ** 2 + 2 * bumps.moves.length + 5);
    const points = Math.min(affordablePoints(GREEKS_BUDGET / repricings, program), 4 * mostPoints);
    return withGreeks(
      job,
      values,
      (bumped) => weights.map((_, start) => priceOf(bumped, program.design, start, points)),
      0.1,
    );
  }
  const affordable = affordablePoints(GREEKS_BUDGET / weights.length, program);
  const regimes = values.map(({ price, points }) => ({
    price,
    paths: clamp(points * REPLICATES, LEAST_PATHS_FOR_GREEKS, affordable * REPLICATES),
  }));
  const points = clamp(mostPoints / 4, LEAST_POINTS, affordable);
  const reprice = (bumped: Problem, start: number): number => priceOf(bumped, program.design, start, points);
  return adjointGreeks({ program, seed, regimes, reprice }, bumps).map((greeks, k) => ({ ...values[k], greeks }));
}

export const monteCarlo: Engine = {
  features: [
    'many-assets',
    'two-assets',
    'digital',
    'stochastic-correlation',
    'regimes',
    'jumps',
    'dividends',
    'term-structure',
  ],
  value: (job) => ({ regimes: value(job), warnings: job.bumps ? [{ code: 'sampled-greeks' }] : [] }),
};

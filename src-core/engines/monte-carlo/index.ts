// Simulation, for European payoffs on any number of assets under any model. A request is simulated in one process from
// its seed alone, so the answer does not depend on how many processes there are.
import { fastestSwitching, singleState } from '../../domain/dynamics.ts';
import { averageCorrelation } from '../../domain/jacobi.ts';
import { startWeights } from '../../domain/model.ts';
import { payoffSize } from '../../domain/payoff.ts';
import { problemOf, type Problem } from '../../domain/problem.ts';
import type { Trade } from '../../domain/request.ts';
import { clamp } from '../../numerics/matrix.ts';
import { withGreeks } from '../differences.ts';
import { refusePathDependence, type Engine, type Job, type RegimeValue } from '../engine.ts';
import { endWeight, pathSampler } from './paths.ts';
import { payoffSampler, principalContrasts } from './sample.ts';
import { REPLICATES, Simulation } from './simulation.ts';

const DEFAULT_SEED = 1;
const LEAST_POINTS = 256;
/** In units of `pathCost`, which are roughly nanoseconds. */
const PRICE_BUDGET = 4e10;
const GREEKS_BUDGET = 2e9;

function correlationSteps({ dynamics, maturity }: Problem): number {
  if (dynamics.kind === 'chain') return 0;
  return Math.ceil(clamp(4 * (dynamics.meanReversion + dynamics.vol ** 2) * maturity, 16, 400));
}

function pathCost(problem: Problem): number {
  const { dynamics, spots, maturity } = problem;
  const switches = dynamics.kind === 'chain' ? maturity * fastestSwitching(dynamics) : 0;
  const changes = 30 * switches + 80 * correlationSteps(problem);
  return 150 + 70 * spots.length + changes + (changes ? spots.length ** 3 / 3 : 0);
}

function affordablePoints(budget: number, problem: Problem): number {
  return 2 ** Math.floor(Math.log2(Math.max(16, budget / (REPLICATES * pathCost(problem)))));
}

/**
 * The correlation scheme is exact in the mean, so it can only misjudge what the correlation's randomness adds to the
 * price. It does so by the share of variance that its steps miss, and by a first-order term in the higher moments.
 */
function correlationBias(problem: Problem, price: number, simulate: (problem: Problem) => number): number {
  const { dynamics, maturity } = problem;
  if (dynamics.kind === 'chain') return 0;
  const steps = correlationSteps(problem);
  const frozen = dynamics.stateAt(averageCorrelation(dynamics, maturity));
  const effect = price - simulate({ ...problem, dynamics: singleState(frozen) });
  const weight = endWeight(dynamics, maturity / steps);
  return Math.abs(effect) * (1 / weight - 1 + 0.25 / steps);
}

function value(job: Job): RegimeValue[] {
  const { problem, tolerance } = job;
  const [contrasts, steps] = [principalContrasts(problem), correlationSteps(problem)];
  const simulation = (of: Problem, start: number): Simulation =>
    new Simulation(
      payoffSampler(of, contrasts, pathSampler(of.dynamics, of.maturity, start, steps)),
      job.method.seed ?? DEFAULT_SEED,
    );

  const fixedPoints = job.method.paths && 2 ** Math.ceil(Math.log2(job.method.paths / REPLICATES));
  const weights = startWeights(job.trade.model);
  const values = weights.map((weight, start) => {
    const budget = PRICE_BUDGET / (weight > 0 ? weights.filter(Boolean).length : 2 * weights.length);
    const most = fixedPoints ?? affordablePoints(budget, problem);
    const running = simulation(problem, start);
    for (let points = fixedPoints ?? Math.min(LEAST_POINTS, most); ; points *= 2) {
      const { value: price, error: sampling } = running.extendTo(points).estimate();
      // The replicates cannot show an event too rare for any of them to have met.
      const unseen = (0.2 * payoffSize(problem.payoff, problem.spots)) / (points * REPLICATES);
      const isLast = points >= most;
      if (sampling + unseen <= tolerance || isLast) {
        const bias = correlationBias(
          problem,
          price,
          (frozen) => simulation(frozen, 0).extendTo(points).estimate().value,
        );
        const error = sampling + unseen + bias;
        if (error <= tolerance || bias > tolerance || isLast) return { price, error, points };
      }
      const fraction = (start + Math.min(1, (tolerance / (sampling + unseen)) ** 1.5)) / weights.length;
      job.report({ fraction, message: `${(points * REPLICATES).toLocaleString('en')} paths` });
    }
  });

  const assets = problem.spots.length;
  const repricings = weights.length * (assets * assets + 3 * assets + 7);
  const points = Math.min(
    affordablePoints(GREEKS_BUDGET / repricings, problem),
    (assets > 2 ? 1 : 4) * Math.max(...values.map((regime) => regime.points)),
  );
  const reprice = (trade: Trade): number[] =>
    weights.map((_, start) => simulation(problemOf(trade), start).extendTo(points).estimate().value);
  return withGreeks(job, values, reprice, 0.1);
}

export const monteCarlo: Engine = {
  refusal: refusePathDependence,
  value: (job) => ({
    regimes: value(job),
    warnings: job.greeks ? ['The Greeks are sampled too, and the error bar does not cover them.'] : [],
  }),
};

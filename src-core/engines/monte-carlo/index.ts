// Simulation, for any number of assets under any model. A trade is simulated in one process from its seed alone, so the
// answer does not depend on how many processes there are.
import { extremeStates, fastestSwitching, singleState } from '../../domain/dynamics.ts';
import { averageCorrelation } from '../../domain/jacobi.ts';
import { hasChoice, readsOnlyMaturity, sizeOf, withDynamics, type Problem } from '../../domain/problem.ts';
import { clamp } from '../../numerics/matrix.ts';
import { withGreeks } from '../differences.ts';
import type { Engine, Job, RegimeValue } from '../engine.ts';
import { refusalOfChoice, valueWithChoice } from '../regression/index.ts';
import { correlationSteps, endWeight } from './correlation.ts';
import { designForGreeks, designOf, FEWEST_BRIDGE_STEPS, type Design } from './design.ts';
import { adjointGreeks, hasAdjoints } from './greeks.ts';
import { BATCH } from './kernels/instance.ts';
import { programOf, type Program } from './program.ts';
import { REPLICATES, Simulation } from './simulation.ts';

const DEFAULT_SEED = 1;
const LEAST_POINTS = 256;
/** In units of `pathCost`, which are roughly nanoseconds. */
const PRICE_BUDGET = 3e10;
const GREEKS_BUDGET = 2e9;
const MOST_POINTS_FOR_BIAS = 2 ** 14;
const LEAST_PATHS_FOR_GREEKS = 2 ** 15;
/** However large its book, a trade's own Greeks must still be of use. */
const MOST_SHARING = 4;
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

const MOST_BRIDGE_STEPS = 1024;
const PILOT_POINTS = 64;

/**
 * A bridge is exact for one asset with constant coefficients. Otherwise its error falls in proportion to its length, so
 * it is about what halving the length changes; for a best or an average it falls as the root, and is three times that.
 */
function bridgedProgram(
  { problem, weights, tolerance, method }: Job,
  seed: number,
): { program: Program; bias: number } {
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
      const bias = factor * (Math.abs(change) + error / 3);
      const isClear = Math.abs(change) > error || points >= MOST_POINTS_FOR_BIAS || method.paths;
      if (bias < tolerance / 3 || (isClear && steps >= mostSteps)) return { program, bias };
      if (isClear) break;
    }
  }
}

/** Sobol points are best in powers of two, but where a quarter or a half more should do, that is tried first. */
function morePoints(points: number, excess: number): number {
  const power = 2 ** Math.floor(Math.log2(points));
  const block = Math.max(BATCH, power / 4);
  const needed = Math.ceil((1.05 * points * excess ** 2) / block) * block;
  return excess > 0 ? clamp(needed, points + block, 2 * power) : 2 * power;
}

function value(job: Job): RegimeValue[] {
  const { problem, tolerance, weights, bumps, method, sharing } = job;
  const { seed = DEFAULT_SEED } = method;
  if (hasChoice(problem)) return valueWithChoice(job, seed);
  const { program, bias: bridgeBias } = bridgedProgram(job, seed);
  const priceOf = (other: Problem, design: Design, start: number, points: number): number =>
    new Simulation({ program: programOf(other, design), start, seed }).extendTo(points).estimate().value;

  const size = sizeOf(problem);
  const fixedPoints = method.paths && Math.max(BATCH, 2 ** Math.ceil(Math.log2(method.paths / REPLICATES)));
  const values = weights.map((weight, start) => {
    // A regime that the trade does not start in is a side figure, and on a long path a dear one.
    const wanted = weight > 0 || readsOnlyMaturity(problem) ? tolerance : 2 * tolerance;
    const budget = (method.tolerance && !readsOnlyMaturity(problem) ? 4 : 1) * PRICE_BUDGET;
    const most =
      fixedPoints ??
      affordablePoints(budget / (weight > 0 ? weights.filter(Boolean).length : 2 * weights.length), program);
    const running = new Simulation({ program, start, seed });
    let bias: number | undefined;
    for (let points = fixedPoints ?? Math.min(LEAST_POINTS, most); ;) {
      const { value: price, error: spread } = running.extendTo(points).estimate();
      // The replicates cannot show an event too rare for any of them to have met.
      const sampling = spread + (0.2 * size) / (points * REPLICATES);
      if (sampling <= wanted || points >= most) {
        const frozenPrice = (frozen: Problem): number =>
          priceOf(frozen, designOf(frozen), 0, Math.min(points, MOST_POINTS_FOR_BIAS));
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
  if (!bumps) return values;

  const powerOfTwo = (points: number): number => 2 ** Math.floor(Math.log2(points));
  const mostPoints = powerOfTwo(Math.max(...values.map(({ points }) => points)));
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
  const design = designForGreeks(problem, program.design);
  const smooth = design === program.design ? program : programOf(problem, design);
  // A tight tolerance asks for better Greeks too.
  const spent = mostPoints * REPLICATES * pathCost(program);
  const affordable = affordablePoints(Math.max(GREEKS_BUDGET / weights.length, spent / 4), smooth);
  // With no trigger on the way, the adjoints are smooth and settle sooner.
  const saving = readsOnlyMaturity(problem) ? 2 : Math.min(sharing ?? 1, MOST_SHARING);
  const fewest = LEAST_PATHS_FOR_GREEKS / powerOfTwo(saving);
  const regimes = values.map(({ price, points }, k) => ({
    price,
    paths: sharing && weights[k] === 0 ? 0 : clamp(powerOfTwo(points) * REPLICATES, fewest, affordable * REPLICATES),
  }));
  const points = clamp(mostPoints / 4, LEAST_POINTS, affordable);
  const reprice = (bumped: Problem, start: number): number => priceOf(bumped, design, start, points);
  return adjointGreeks({ program: smooth, seed, regimes, reprice, sharing }, bumps).map((greeks, k) => ({
    ...values[k],
    greeks,
  }));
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
    'barrier',
    'double-barrier',
    'joint-barrier',
    'discrete-barrier',
    'averaging',
    'note',
    'swap',
    'american',
    'bermudan',
    'late-start',
    'early-knock-in',
    'issuer-call',
  ],
  refusal(problem) {
    if (hasChoice(problem)) return refusalOfChoice(problem);
    const { swap, dynamics } = problem;
    const isStill = extremeStates(dynamics).some(({ covariance }) => covariance.some((row, i) => row[i] === 0));
    return swap?.kind === 'correlation' && isStill ? 'a correlation swap on an underlying with no vol' : undefined;
  },
  value: (job) => ({ regimes: value(job), warnings: job.bumps ? [{ code: 'sampled-greeks' }] : [] }),
};

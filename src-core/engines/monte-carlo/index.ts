// Simulation, for any number of assets under any model. A trade is simulated in one process from its seed alone, so the
// answer does not depend on how many processes there are.
import { extremeStates, fastestSwitching, singleState } from '../../domain/dynamics.ts';
import { averageCorrelation } from '../../domain/jacobi.ts';
import { hasChoice, readsOnlyMaturity, sizeOf, withDynamics, type Problem } from '../../domain/problem.ts';
import { clamp, powerOfTwo } from '../../numerics/matrix.ts';
import { bumpedGreeks, stepsFor } from '../differences.ts';
import type { Engine, Job, RegimeValue } from '../engine.ts';
import { errorsFromPrice, overGroups, shareOf, widened, type BarredGreeks } from '../greek-errors.ts';
import type { Bumps } from '../sensitivities.ts';
import { refusalOfChoice, valueWithChoice } from '../regression/index.ts';
import { correlationSteps, endWeight } from './correlation.ts';
import { designForGreeks, designOf, FEWEST_BRIDGE_STEPS, type Design } from './design.ts';
import { adjointGreeks, hasAdjoints } from './greeks.ts';
import { BATCH } from './kernels/instance.ts';
import { isBridged } from './nodes.ts';
import { programOf, type Program } from './program.ts';
import { REPLICATES, Simulation } from './simulation.ts';

const DEFAULT_SEED = 1;
const LEAST_POINTS = 256;
/** In units of `pathCost`, which are roughly nanoseconds. */
const PRICE_BUDGET = 3e10;
const GREEKS_BUDGET = 2e9;
const MOST_POINTS_FOR_BIAS = 2 ** 14;
/** Of the payoff's size. A price that is rougher than this is of no use, so it gets the whole budget. */
const TOO_ROUGH = 3e-3;
const LEAST_PATHS_FOR_GREEKS = 2 ** 15;
/** However large its book, a trade's own Greeks must still be of use. */
const MOST_SHARING = 4;
/** Of the payoff's size: what the kernels' quick normal distribution, and its quantile, can be off by. */
const APPROXIMATION = 2e-7;
/**
 * The replicates cannot show an event too rare for any of them to have met. At 99% its chance is below 4.6 over the paths,
 * and it is taken to pay a twentieth of the payoff's size: this is the product.
 */
const UNSEEN = 0.2;
/** Of a Greek: what bumps of a tenth of a deviation blur, and what a bridge that stands in for a daily barrier changes. */
const GREEKS_BIAS = { ofBumps: 3e-3, ofStandIn: 2e-2 };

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
  return powerOfTwo(Math.max(BATCH, budget / (REPLICATES * pathCost(program))));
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

function budgetOf({ problem, method, workShare = 1 }: Job): number {
  if (workShare === 1) return (method.tolerance && !readsOnlyMaturity(problem) ? 4 : 1) * PRICE_BUDGET;
  // The whole budget lasts five times as long as a grid's, and `pathCost` leaves out a bridge's exponentials.
  return (workShare * PRICE_BUDGET) / (isBridged(problem) ? 15 : 5);
}

const MOST_BRIDGE_STEPS = 1024;
const PILOT_POINTS = 64;

/**
 * A bridge is exact for one asset with constant coefficients. Otherwise its error falls in proportion to its length, so
 * it is about what halving the length changes; for a best or an average it falls as the root, and is three times that.
 */
function bridgedProgram(job: Job, seed: number): { program: Program; bias: number } {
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

interface Sampled extends RegimeValue {
  noise: number;
  /** In each replicate. */
  points: number;
}

function pricesOf(job: Job, program: Program, bridgeBias: number, seed: number): Sampled[] {
  const { problem, tolerance, weights, method } = job;
  const size = sizeOf(problem);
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

const groupPrices = (problem: Problem, design: Design, start: number, seed: number, points: number): number[] =>
  new Simulation({ program: programOf(problem, design), start, seed }).extendTo(points).groupMeans();

const mostPointsOf = (values: Sampled[]): number => powerOfTwo(Math.max(...values.map(({ points }) => points)));

function greeksByRepricing(program: Program, bumps: Bumps, values: Sampled[], seed: number): BarredGreeks[] {
  const { problem, design } = program;
  const repricings = values.length * (problem.spots.length ** 2 + 2 * bumps.moves.length + 5);
  const points = Math.min(affordablePoints(GREEKS_BUDGET / repricings, program), 4 * mostPointsOf(values));
  const steps = stepsFor(problem, bumps, 0.1);
  return values.map((_, start) =>
    overGroups(bumpedGreeks(problem, bumps, (bumped) => groupPrices(bumped, design, start, seed, points), steps)),
  );
}

function greeksByAdjoints(
  { weights, sharing }: Job,
  program: Program,
  bumps: Bumps,
  values: Sampled[],
  seed: number,
): (BarredGreeks | undefined)[] {
  const { problem } = program;
  const design = designForGreeks(problem, program.design);
  const smooth = design === program.design ? program : programOf(problem, design);
  // A tight tolerance asks for better Greeks too.
  const spent = mostPointsOf(values) * REPLICATES * pathCost(program);
  const affordable = affordablePoints(Math.max(GREEKS_BUDGET / weights.length, spent / 4), smooth);
  // With no trigger on the way, the adjoints are smooth and settle sooner.
  const saving = readsOnlyMaturity(problem) ? 2 : Math.min(sharing ?? 1, MOST_SHARING);
  const fewest = LEAST_PATHS_FOR_GREEKS / powerOfTwo(saving);
  const regimes = values.map(({ price, error, points }, k) => ({
    price,
    error,
    paths: sharing && weights[k] === 0 ? 0 : clamp(powerOfTwo(points) * REPLICATES, fewest, affordable * REPLICATES),
  }));
  const points = clamp(mostPointsOf(values) / 4, LEAST_POINTS, affordable);
  const reprice = (bumped: Problem, start: number): number[] => groupPrices(bumped, design, start, seed, points);
  return adjointGreeks({ program: smooth, seed, regimes, reprice, sharing }, bumps).map((barred) =>
    barred && design.overshoot ? widened(barred, shareOf(barred.greeks, GREEKS_BIAS.ofStandIn)) : barred,
  );
}

function value(job: Job): RegimeValue[] {
  const { problem, bumps, method } = job;
  const { seed = DEFAULT_SEED } = method;
  if (hasChoice(problem)) return valueWithChoice(job, seed);
  const { program, bias } = bridgedProgram(job, seed);
  const values = pricesOf(job, program, bias, seed);
  if (!bumps) return values;
  const found = hasAdjoints(problem)
    ? greeksByAdjoints(job, program, bumps, values, seed)
    : greeksByRepricing(program, bumps, values, seed);
  return values.map((own, k) => {
    const barred = found[k];
    if (!barred) return own;
    const unsampled =
      own.error - own.noise + (UNSEEN * sizeOf(problem)) / Math.max(LEAST_PATHS_FOR_GREEKS, own.points * REPLICATES);
    return {
      ...own,
      ...widened(barred, shareOf(barred.greeks, GREEKS_BIAS.ofBumps), errorsFromPrice(problem, bumps, unsampled)),
    };
  });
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
  value: (job) => ({ regimes: value(job), isSampled: true }),
};

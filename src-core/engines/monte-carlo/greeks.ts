// The Greeks of a simulated trade: which way they are found, on how many paths, and what their bars allow for.
import { largestAmountOf, readsOnlyMaturity, type Problem } from '../../domain/problem.ts';
import { clamp, powerOfTwo } from '../../numerics/matrix.ts';
import { bumpedGreeks, stepsFor } from '../differences.ts';
import type { Job, RegimeValue } from '../engine.ts';
import { errorsFromPrice, overGroups, shareOf, widened, type BarredGreeks } from '../greek-errors.ts';
import type { Bumps } from '../sensitivities.ts';
import { adjointGreeks, hasAdjoints } from './adjoint-greeks.ts';
import { affordablePoints, LEAST_POINTS, pathCost } from './budget.ts';
import { designForGreeks, type Design } from './design.ts';
import type { Sampled } from './prices.ts';
import { programOf, type Program } from './program.ts';
import { REPLICATES, Simulation, UNSEEN } from './simulation.ts';

const GREEKS_BUDGET = 2e9;
const LEAST_PATHS_FOR_GREEKS = 2 ** 15;
/** However large its book, a trade's own Greeks must still be of use. */
const MOST_SHARING = 4;
/** Of a Greek: what bumps of a tenth of a deviation blur, and what a bridge that stands in for a daily barrier changes. */
const GREEKS_BIAS = { ofBumps: 3e-3, ofStandIn: 2e-2 };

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

export function withSampledGreeks(job: Job, program: Program, values: Sampled[], seed: number): RegimeValue[] {
  const { problem, bumps } = job;
  if (!bumps) return values;
  const found = hasAdjoints(problem)
    ? greeksByAdjoints(job, program, bumps, values, seed)
    : greeksByRepricing(program, bumps, values, seed);
  return values.map((own, k) => {
    const barred = found[k];
    if (!barred) return own;
    const unsampled =
      own.error -
      own.noise +
      (UNSEEN * largestAmountOf(problem)) / Math.max(LEAST_PATHS_FOR_GREEKS, own.points * REPLICATES);
    return {
      ...own,
      ...widened(barred, shareOf(barred.greeks, GREEKS_BIAS.ofBumps), errorsFromPrice(problem, bumps, unsampled)),
    };
  });
}

// The change in a simulated trade's value, from the same paths today and later. Most of their noise then cancels, and the
// replicates' differences measure what is left.
import { isSame } from '../contracts/same.ts';
import { hasEnded } from '../contracts/timeline.ts';
import { DAYS_A_YEAR } from '../dates/days.ts';
import { startWeights } from '../domain/model.ts';
import { hasChoice, readsOnlyMaturity, sizeOf, type Problem } from '../domain/problem.ts';
import { BATCH } from '../engines/monte-carlo/kernels/instance.ts';
import { designOf, type Design } from '../engines/monte-carlo/design.ts';
import { datedNodes, intervalsOf, isBridged, nodesOf } from '../engines/monte-carlo/nodes.ts';
import { programOf, withSpotsOf, type Program } from '../engines/monte-carlo/program.ts';
import { overReplicates, REPLICATES, Simulation } from '../engines/monte-carlo/simulation.ts';
import { enginesFor } from '../engines/table.ts';
import { withSpots } from '../market/factors.ts';
import type { Estimate } from '../numerics/quadrature.ts';
import { settledValue } from '../pricing/settled.ts';
import { jobFor } from '../pricing/value.ts';
import type { Pricing } from '../requests/request.ts';
import { fixedPaths } from './fixed-paths.ts';
import { barOf, summed, type Sampled } from './noise.ts';
import { sumOf } from './totals.ts';

/** Trades draw their seeds from so many, so that the noise of a large book mostly cancels. */
const SEEDS = 1024;
/** A book with more simulated trades than this shares their work among them all. */
const FEW_TRADES = 16;
const WORK = 2 ** 18;
/** In each replicate, for a tolerance that is asked for. */
const MOST_POINTS = 2 ** 17;

/** Undefined unless its value is simulated along a path. */
function simulatedProblem(pricing: Pricing): Problem | undefined {
  const { note, swap, averaging, barrier } = pricing.timeline;
  if (hasEnded(pricing.timeline) || !(note ?? swap ?? averaging ?? barrier)) return undefined;
  const job = jobFor(pricing, 'monte-carlo', () => {});
  if (settledValue(job) || readsOnlyMaturity(job.problem) || hasChoice(job.problem)) return undefined;
  const [first] = enginesFor(job.problem, pricing.method);
  return first === 'monte-carlo' ? job.problem : undefined;
}

/** Today's design while it fits, so that each random number keeps its part. Once a date has passed, only its coordinates do. */
function designFor(problem: Problem, today: Program): Design {
  const { design } = today;
  const nodes =
    (isBridged(problem) ? datedNodes(problem).length : undefined) === design.bridges?.length &&
    nodesOf(problem, design.bridges);
  const fits =
    nodes && nodes.length === today.nodes.length && intervalsOf(problem, nodes).length === design.cuts.length;
  return fits ? design : { ...designOf(problem), coordinates: design.coordinates };
}

/** The same for trades on the same underlyings with the same end, which so still cancel as they hedge each other. */
function seedOf({ timeline: { exposure } }: Pricing, { maturity }: Problem): number {
  const mixed = exposure.assets.reduce(
    (hash, place) => Math.imul(hash, 31) + place,
    Math.round(maturity * DAYS_A_YEAR),
  );
  return 1 + ((mixed >>> 0) % SEEDS);
}

function movesOnlySpots(today: Pricing, later: Pricing): boolean {
  const spots = today.market.underlyings.map(({ spot }) => spot);
  return later.timeline === today.timeline && isSame(withSpots(later.market, [...spots.keys()], spots), today.market);
}

export interface Paired {
  /** Today's value on those paths. */
  base: Sampled;
  /** The later value less today's; undefined for a trade that is no longer simulated. */
  changeTo(later: Pricing): Sampled | undefined;
}

/**
 * `vouched` gives today's value in full, and `peers` is how many of the book's trades may be simulated. Undefined for a
 * trade that is not simulated along a path.
 */
export function pairedWith(today: Pricing, vouched: () => Estimate, peers: number): Paired | undefined {
  const problem = simulatedProblem(today);
  if (!problem) return undefined;
  const [program, seed] = [programOf(problem, designOf(problem)), seedOf(today, problem)];
  const weights = startWeights(today.market.model);
  const runs = weights.map((_, start) => new Simulation({ program, start, seed }));
  const sharing = 2 ** Math.floor(Math.log2(Math.max(1, peers / FEW_TRADES)));
  let points = Math.max(BATCH, fixedPaths(today.timeline, WORK) / (REPLICATES * sharing));
  const reached: number[] = [];
  const priceOn = (run: Simulation): Sampled => {
    const replicates = run.meansOf(0);
    return { value: overReplicates(replicates).value, error: 0, noise: { replicates, unseen: {} } };
  };
  const baseFrom = (start: number): Sampled => {
    if (reached[start] !== points) runs[start].extendTo((reached[start] = points));
    return priceOn(runs[start]);
  };
  const over = (chances: number[], { owed = [] }: Problem, from: (start: number) => Sampled): Sampled =>
    summed(
      [1, { value: sumOf(owed, (value, k) => chances[k] * value), error: 0 }],
      ...chances.flatMap((chance, start): [number, Sampled][] => (chance ? [[chance, from(start)]] : [])),
    );
  const { tolerance = Infinity } = today.method;
  let base = over(weights, problem, baseFrom);
  while (base.noise && barOf(base.noise) > tolerance && points < MOST_POINTS) {
    points *= 2;
    base = over(weights, problem, baseFrom);
  }

  // Time steps leave a bias that no replicate shows, and which may not cancel. Today's full value bounds it.
  const full = isBridged(problem) || problem.dynamics.kind === 'jacobi' ? vouched() : undefined;
  const bias = full ? Math.abs(base.value - full.value) + full.error : 0;
  // Nor can they show an event too rare for any of them to have met.
  const unseen = { [seed]: (0.2 * sizeOf(problem)) / (points * REPLICATES) };
  const hidden: Sampled = { value: 0, error: 2 * bias, noise: { replicates: [], unseen } };
  const keepsProgram = problem.note && !isBridged(problem);
  return {
    base: summed([1, base], [1, hidden]),
    changeTo(later) {
      const next = simulatedProblem(later);
      if (!next) return undefined;
      const own =
        keepsProgram && movesOnlySpots(today, later)
          ? withSpotsOf(program, next)
          : programOf(next, designFor(next, program));
      const from = (start: number): Sampled => priceOn(new Simulation({ program: own, start, seed }).extendTo(points));
      return summed([1, over(startWeights(later.market.model), next, from)], [-1, base], [1, hidden]);
    },
  };
}

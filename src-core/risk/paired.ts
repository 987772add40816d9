// The change in a simulated trade's value, from the same paths today and later. Most of their noise then cancels, and the
// replicates' differences measure what is left.
import { isSame } from '../contracts/same.ts';
import { hasEnded, spotsOf } from '../contracts/timeline.ts';
import { attempt, isFailure, type Failure } from '../domain/failure.ts';
import { startWeights } from '../domain/model.ts';
import { hasChoice, readsOnlyMaturity, sizeOf, type Problem } from '../domain/problem.ts';
import { BATCH } from '../engines/monte-carlo/kernels/instance.ts';
import { designOf, type Design } from '../engines/monte-carlo/design.ts';
import { datedNodes, intervalsOf, isBridged, nodesOf } from '../engines/monte-carlo/nodes.ts';
import { programOf, type Program } from '../engines/monte-carlo/program.ts';
import { meansFrom, overReplicates, REPLICATES, Simulation } from '../engines/monte-carlo/simulation.ts';
import { enginesFor } from '../engines/table.ts';
import type { Market } from '../market/market.ts';
import type { Estimate } from '../numerics/quadrature.ts';
import { settledValue } from '../pricing/settled.ts';
import { jobFor } from '../pricing/value.ts';
import { vouchFor } from '../pricing/vouch.ts';
import type { Pricing } from '../requests/request.ts';
import { fixedPaths } from './fixed-paths.ts';
import { barOf, summed, type Sampled } from './noise.ts';
import { seedOf } from './sharing.ts';
import { sumOf } from './totals.ts';

const WORK = 2 ** 18;
/** In each replicate, for a tolerance that is asked for. */
const MOST_POINTS = 2 ** 17;
/** A later state is compared with so many of the last that were unlike all before them. */
const FAMILIES_KEPT = 8;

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

function withoutSpots({ model, underlyings, ...rest }: Market): object {
  return {
    model: { ...model, startRegime: undefined, startProbabilities: undefined },
    underlyings: underlyings.map((one) => ({ ...one, spot: undefined })),
    ...rest,
  };
}

/** Places in the list, of states that differ only in their spots and their starting regimes. */
function familiesOf(states: Pricing[]): number[][] {
  const families: { likeness: object; places: number[] }[] = [];
  states.forEach(({ market, timeline }, place) => {
    const likeness = [withoutSpots(market), timeline];
    // A spot beyond a level that is always watched makes another contract.
    const kin = timeline.isWatchedAlways ? [] : families.slice(-FAMILIES_KEPT);
    const family = kin.find((one) => isSame(one.likeness, likeness));
    if (family) family.places.push(place);
    else families.push({ likeness, places: [place] });
  });
  return families.map(({ places }) => places);
}

export interface Paired {
  /** Today's value on those paths. */
  base: Sampled;
  /** Each later value less today's; undefined where it is no longer simulated. */
  changesTo(later: Pricing[]): (Sampled | Failure | undefined)[];
}

/** `vouched` gives today's value in full. Undefined for a trade that is not simulated along a path. */
export function pairedWith(today: Pricing, vouched: () => Estimate): Paired | undefined {
  const problem = simulatedProblem(today);
  if (!problem) return undefined;
  const [program, seed] = [programOf(problem, designOf(problem)), seedOf(today.timeline)];
  const weights = startWeights(today.market.model);
  const runs = weights.map((_, start) => new Simulation({ program, start, seed }));
  const sharing = 2 ** Math.floor(Math.log2(today.sharing ?? 1));
  let points = Math.max(BATCH, fixedPaths(today.timeline, WORK) / (REPLICATES * sharing));
  const reached: number[] = [];
  const sampled = (replicates: number[]): Sampled => ({
    value: overReplicates(replicates).value,
    error: 0,
    noise: { replicates, unseen: {} },
  });
  const baseFrom = (start: number): Sampled => {
    if (reached[start] !== points) runs[start].extendTo((reached[start] = points));
    return sampled(runs[start].meansOf(0));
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
  const changesIn = (family: Pricing[]): (Sampled | Failure | undefined)[] => {
    const next = attempt(() => simulatedProblem(family[0]));
    if (!next) return [];
    if (isFailure(next)) return family.length > 1 ? family.map((one) => changesIn([one])[0]) : [next];
    const quoted = spotsOf(family[0]);
    const allSpots = family.map((one) => spotsOf(one).map((spot, i) => next.spots[i] + next.units[i] * (spot - quoted[i])));
    // A spot may have fallen through its escrowed dividends.
    const isSound = allSpots.map((spots) => spots.every((spot) => spot > 0));
    const drawn = allSpots.map((spots, k) => (isSound[k] ? spots : next.spots));
    const own = programOf(next, designFor(next, program));
    const means: number[][][] = [];
    const from = (start: number): number[][] => (means[start] ??= meansFrom({ program: own, start, seed }, points, drawn));
    return family.map((one, k) => {
      if (!isSound[k]) return changesIn([one])[0];
      const chances = startWeights(one.market.model);
      const later = over(chances, next, (start) => sampled(from(start)[k]));
      const price = later.value - sumOf(next.owed ?? [], (value, start) => chances[start] * value);
      const error = barOf({ replicates: later.noise?.replicates ?? [], unseen }) + bias;
      // These few paths claim no tolerance for the value itself: only its change is used.
      const checked = attempt(() => vouchFor('monte-carlo', { regimes: [{ price, error }] }, { ...next, spots: allSpots[k] }, Infinity));
      return isFailure(checked) ? checked : summed([1, later], [-1, base], [1, hidden]);
    });
  };
  return {
    base: summed([1, base], [1, hidden]),
    changesTo(later) {
      const changes: (Sampled | Failure | undefined)[] = [];
      for (const places of familiesOf(later)) {
        const found = attempt(() => changesIn(places.map((place) => later[place])));
        places.forEach((place, k) => (changes[place] = isFailure(found) ? found : found[k]));
      }
      return changes;
    },
  };
}

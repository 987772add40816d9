// The change in a simulated trade's value, from the same paths today and later. Most of their noise then cancels, and the
// replicates' differences measure what is left.
import { hasEnded, spotsOf } from '../contracts/timeline.ts';
import { attempt, isFailure, type Failure } from '../domain/failure.ts';
import { startWeights } from '../domain/model.ts';
import { hasChoice, readsOnlyMaturity, sizeOf, type Problem } from '../domain/problem.ts';
import { BATCH } from '../engines/monte-carlo/kernels/instance.ts';
import { designOf, type Design } from '../engines/monte-carlo/design.ts';
import { datedNodes, intervalsOf, isBridged, nodesOf } from '../engines/monte-carlo/nodes.ts';
import { programOf, type Program } from '../engines/monte-carlo/program.ts';
import { overReplicates, REPLICATES, sumsFrom, UNSEEN } from '../engines/monte-carlo/simulation.ts';
import { enginesFor } from '../engines/table.ts';
import { vectorOf, powerOfTwo } from '../numerics/matrix.ts';
import type { Estimate } from '../numerics/quadrature.ts';
import { settledValue } from '../pricing/settled.ts';
import { jobFor } from '../pricing/value.ts';
import { vouchFor } from '../pricing/vouch.ts';
import type { Pricing } from '../requests/request.ts';
import { familiesOf } from './families.ts';
import { fixedPaths } from './fixed-paths.ts';
import { barOf, summed, type Sampled } from './noise.ts';
import { seedOf } from './sharing.ts';
import { sumOf } from './totals.ts';

/** As in `fixedPaths`: a change starts with an eighth of this work, over the sharing, and may take all of it. */
const WORK = 2 ** 19;
/** With so many later states, as in a value at risk, each starts with the fewest paths there can be. */
const MANY_STATES = 32;
/** In each replicate, for a tolerance that is asked for. */
const MOST_POINTS = 2 ** 17;
/** Of a trade's size: the bar that its change aims at. A book of 16 or more like it then has about 2 basis points. */
const AIM = 8e-4;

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

/** A later value less today's; undefined where it is no longer simulated. */
type Change = Sampled | Failure | undefined;

/** Where paths start: the modelled spots, and the chance of each regime. */
interface State {
  spots: number[];
  chances: number[];
}

export interface Paired {
  /** Today's value on those paths. */
  base: Sampled;
  changesTo(later: Pricing[]): Change[];
}

/** One program's value from each of some spots, on more and more points. */
class Values {
  /** [start][spots][replicate] */
  private readonly sums: number[][][] = [];
  private readonly program: Program;
  private readonly seed: number;
  private readonly states: State[];
  private points = 0;

  constructor(program: Program, seed: number, states: State[]) {
    [this.program, this.seed, this.states] = [program, seed, states];
  }

  /** For the states at these places, which must have been among those of every earlier call. */
  extendTo(points: number, places: number[]): Sampled[] {
    const { program, seed, states, sums } = this;
    states[0].chances.forEach((_, start) => {
      const wanted = places.filter((k) => states[k].chances[start] > 0);
      if (wanted.length === 0) return;
      const spots = wanted.map((k) => states[k].spots);
      const own = (sums[start] ??= []);
      sumsFrom({ program, start, seed }, this.points, points, spots).forEach((more, i) => {
        own[wanted[i]] = more.map((sum, replicate) => sum + (own[wanted[i]]?.[replicate] ?? 0));
      });
    });
    this.points = points;
    return places.map((k) => {
      const { chances } = states[k];
      const replicates = vectorOf(REPLICATES, (replicate) =>
        sumOf(chances, (chance, start) => chance && (chance * sums[start][k][replicate]) / points),
      );
      return { value: overReplicates(replicates).value, error: 0, noise: { replicates, unseen: {} } };
    });
  }
}

function owedIn({ owed = [] }: Problem, { chances }: State): Estimate {
  return { value: sumOf(owed, (value, start) => chances[start] * value), error: 0 };
}

/**
 * `vouched` gives today's value in full, and `states` is how many later ones there will be. Undefined for a trade that is
 * not simulated along a path.
 */
export function pairedWith(today: Pricing, vouched: () => Estimate, states: number): Paired | undefined {
  const problem = simulatedProblem(today);
  if (!problem) return undefined;
  const { timeline, method, sharing = 1 } = today;
  const [program, seed] = [programOf(problem, designOf(problem)), seedOf(today)];
  const usual = fixedPaths(timeline, WORK) / REPLICATES;
  const fewest = states >= MANY_STATES ? BATCH : Math.max(BATCH, usual / powerOfTwo(8 * sharing));
  const [aim, most] = [
    method.tolerance ?? AIM * Math.sqrt(sharing) * sizeOf(problem),
    method.tolerance ? MOST_POINTS : usual,
  ];
  const now = { spots: problem.spots, chances: startWeights(today.market.model) };
  const [values, ladder] = [new Values(program, seed, [now]), new Map<number, Sampled>()];
  const baseAt = (points: number): Sampled => {
    for (let next = fewest * 2 ** ladder.size; next <= points; next *= 2)
      ladder.set(next, summed([1, values.extendTo(next, [0])[0]], [1, owedIn(problem, now)]));
    return ladder.get(points) as Sampled;
  };

  // Time steps leave a bias that no replicate shows, and which may not cancel. Today's full value bounds it.
  const full = isBridged(problem) || problem.dynamics.kind === 'jacobi' ? vouched() : undefined;
  let basePoints = full ? usual : fewest;
  while (full && basePoints < most && barOf(baseAt(basePoints).noise) > aim) basePoints *= 2;
  const bias = full ? Math.abs(baseAt(basePoints).value - full.value) + full.error : 0;
  // The bias of time steps is known for today's value only, and may be as large the other way in the later one.
  const withHidden = (amount: Sampled, points: number): Sampled => {
    const unseen = { [seed]: (UNSEEN * sizeOf(problem)) / (points * REPLICATES) };
    return summed([1, amount], [1, { value: 0, error: 2 * bias, noise: { replicates: [], unseen } }]);
  };

  const changesIn = (family: Pricing[]): Change[] => {
    const apart = (one: Pricing): Change => attempt(() => changesIn([one])[0]);
    const next = family.length > 1 ? attempt(() => simulatedProblem(family[0])) : simulatedProblem(family[0]);
    if (!next) return [];
    if (isFailure(next)) return family.map(apart);
    const quoted = spotsOf(family[0]);
    const states = family.map((one) => ({
      spots: spotsOf(one).map((spot, i) => next.spots[i] + next.units[i] * (spot - quoted[i])),
      chances: startWeights(one.market.model),
    }));
    // A spot may have fallen through its escrowed dividends.
    const changes = states.map(({ spots }, k) => (spots.every((spot) => spot > 0) ? undefined : apart(family[k])));
    const later = new Values(programOf(next, designFor(next, program)), seed, states);
    for (let points = fewest; changes.includes(undefined); points *= 2) {
      const open = [...changes.keys()].filter((k) => !changes[k]);
      later.extendTo(points, open).forEach((found, i) => {
        const state = states[open[i]];
        const change = withHidden(summed([1, found], [1, owedIn(next, state)], [-1, baseAt(points)]), points);
        if (barOf(change.noise) > aim && points < most) return;
        const { value: price, error, noise } = withHidden(found, points);
        const regimes = [{ price, error: error + barOf(noise) }];
        // These paths claim no tolerance for the value itself, as only its change is used.
        const checked = attempt(() =>
          vouchFor('monte-carlo', { regimes }, { problem: { ...next, spots: state.spots }, tolerance: Infinity }),
        );
        changes[open[i]] = isFailure(checked) ? checked : change;
      });
    }
    return changes;
  };
  return {
    base: withHidden(baseAt(basePoints), basePoints),
    changesTo(later) {
      const changes: Change[] = [];
      for (const places of familiesOf(later)) {
        const found = attempt(() => changesIn(places.map((place) => later[place])));
        places.forEach((place, k) => (changes[place] = isFailure(found) ? found : found[k]));
      }
      return changes;
    },
  };
}

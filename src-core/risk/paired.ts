// The change in a simulated trade's value, from the same paths today and later. Most of their noise then cancels, and the
// replicates' differences measure what is left.
import { hasEnded } from '../contracts/timeline.ts';
import { startWeights } from '../domain/model.ts';
import { hasChoice, readsOnlyMaturity, sizeOf, type Problem } from '../domain/problem.ts';
import { designOf, type Design } from '../engines/monte-carlo/design.ts';
import { datedNodes, intervalsOf, isBridged, nodesOf } from '../engines/monte-carlo/nodes.ts';
import { programOf, type Program } from '../engines/monte-carlo/program.ts';
import { REPLICATES, Simulation } from '../engines/monte-carlo/simulation.ts';
import { enginesFor } from '../engines/table.ts';
import type { Estimate } from '../numerics/quadrature.ts';
import { settledValue } from '../pricing/settled.ts';
import { jobFor } from '../pricing/value.ts';
import type { Pricing } from '../requests/request.ts';
import { fixedPaths } from './fixed-paths.ts';
import { sumOf } from './totals.ts';

const SEED = 1;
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

export interface Paired {
  /** Today's value on those paths. */
  base: Estimate;
  /** The later value less today's; undefined for a trade that is no longer simulated. */
  changeTo(later: Pricing): Estimate | undefined;
}

/** `vouched` gives today's value in full. Undefined for a trade that is not simulated along a path. */
export function pairedWith(today: Pricing, vouched: () => Estimate): Paired | undefined {
  const problem = simulatedProblem(today);
  if (!problem) return undefined;
  const program = programOf(problem, designOf(problem));
  const weights = startWeights(today.market.model);
  const runs = weights.map((_, start) => new Simulation({ program, start, seed: SEED }));
  let points = fixedPaths(today.timeline, WORK) / REPLICATES;
  const reached: number[] = [];
  const runFrom = (start: number): Simulation => {
    if (reached[start] !== points) runs[start].extendTo((reached[start] = points));
    return runs[start];
  };
  const owedOn = ({ owed }: Problem, chances: number[]): number => sumOf(owed ?? [], (value, k) => chances[k] * value);
  const over = (chances: number[], estimate: (start: number) => Estimate): Estimate => {
    const terms = chances.flatMap((chance, start) => (chance ? { chance, ...estimate(start) } : []));
    return {
      value: sumOf(terms, ({ chance, value }) => chance * value),
      error: sumOf(terms, ({ chance, error }) => Math.abs(chance) * error),
    };
  };
  const meanFrom = (start: number): Estimate => runFrom(start).meanOf(0);
  const { tolerance = Infinity } = today.method;
  while (over(weights, meanFrom).error > tolerance && points < MOST_POINTS) points *= 2;
  const mean = over(weights, meanFrom);
  const value = mean.value + owedOn(problem, weights);

  // Time steps leave a bias that no replicate shows, and which may not cancel. Today's full value bounds it.
  const full = isBridged(problem) || problem.dynamics.kind === 'jacobi' ? vouched() : undefined;
  const bias = full ? Math.abs(value - full.value) + full.error : 0;
  // Nor can they show an event too rare for any of them to have met.
  const unseen = 2 * bias + (0.2 * sizeOf(problem)) / (points * REPLICATES);
  return {
    base: { value, error: mean.error + unseen },
    changeTo(later) {
      const next = simulatedProblem(later);
      if (!next) return undefined;
      const [own, chances] = [programOf(next, designFor(next, program)), startWeights(later.market.model)];
      // From a regime that is certain, a switch is one difference. Otherwise the change in the chances is a term of its own.
      const certain = weights.indexOf(1);
      const moved = over(chances, (start) =>
        new Simulation({ program: own, start, seed: SEED })
          .extendTo(points)
          .differenceFrom(runFrom(certain < 0 ? start : certain)),
      );
      const switched = over(certain < 0 ? chances.map((chance, k) => chance - weights[k]) : [], meanFrom);
      return {
        value: moved.value + switched.value + owedOn(next, chances) - owedOn(problem, weights),
        error: moved.error + switched.error + unseen,
      };
    },
  };
}

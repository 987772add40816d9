// Pools of moves over one leg, from the path simulator. A move does not depend on the prices that it starts from, so one
// pool serves every path that is in the same state.
import { SAME_MOMENT } from '../../dates/days.ts';
import { extremeStates, type Dynamics, type Jacobi, type Period } from '../../domain/dynamics.ts';
import type { Problem } from '../../domain/problem.ts';
import { clamp, type Matrix } from '../../numerics/matrix.ts';
import { type Memory, type Pointer } from '../memory.ts';
import { correlationSteps, correlationTerms } from '../monte-carlo/correlation.ts';
import { designOf, FEWEST_BRIDGE_STEPS } from '../monte-carlo/design.ts';
import { pathKernels } from '../monte-carlo/kernels/instance.ts';
import { problemOver } from '../monte-carlo/paths.ts';
import { load, programOf } from '../monte-carlo/program.ts';
import { SAMPLES } from './kernels/instance.ts';
import { endOf, watchesOnDates, type Leg, type Look } from './legs.ts';

/** The states that a leg's pools start from: the regimes, or correlations with their bounds mapped to -1 and 1. */
export interface Nodes {
  first: number;
  spacing: number;
  count: number;
  /** The share of a path's distance from its node that is left at the leg's end. */
  persistence: number;
}

/** They span this many deviations each way, one apart. */
const CORRELATION_REACH = 4;

export const mapped = ({ lower, upper }: Jacobi, correlation: number): number =>
  (2 * correlation - lower - upper) / (upper - lower);

export function nodesAt({ dynamics }: Problem, leg: Leg): Nodes {
  if (dynamics.kind === 'chain') return { first: 0, spacing: 1, count: dynamics.states.length, persistence: 0 };
  const [memory, flat, linear, square] = correlationTerms(dynamics, leg.start);
  const longRun = mapped(dynamics, dynamics.longRun);
  const gap = mapped(dynamics, dynamics.today) - longRun;
  const variance = (1 - longRun ** 2) * flat - 2 * longRun * gap * linear - gap ** 2 * square;
  const reach = CORRELATION_REACH * Math.sqrt(Math.max(0, variance));
  const [first, last] = [-reach, reach].map((by) => clamp(longRun + gap * memory + by, -1, 1));
  const count = last > first ? 2 * CORRELATION_REACH + 1 : 1;
  const persistence = Math.exp(-dynamics.meanReversion * (endOf(leg) - leg.start));
  return { first, spacing: (last - first) / (2 * CORRELATION_REACH), count, persistence };
}

/** What stays the same under every bump. */
export interface Frame {
  /** The problem before any bump. Prices are over its spots. */
  model: Problem;
  coordinates: Matrix;
}

/** The leg as a problem of its own, which starts at this correlation. */
function legProblem(problem: Problem, leg: Leg, state: number): Problem {
  const { start, looks } = leg;
  const from = (dynamics: Dynamics): Dynamics =>
    dynamics.kind === 'chain'
      ? dynamics
      : { ...dynamics, today: (dynamics.lower * (1 - state) + dynamics.upper * (1 + state)) / 2 };
  const all = problem.periods();
  const indexAt = (time: number): number => all.findLastIndex((_, k) => k === 0 || all[k - 1].end < time);
  const first = indexAt(start + SAME_MOMENT);
  const periods = all
    .slice(first, Math.max(first, indexAt(endOf(leg) - SAME_MOMENT)) + 1)
    .map(({ end, dynamics }): Period => ({ end: end - start, dynamics: from(dynamics) }));
  const law = { dynamics: periods[0].dynamics, periods: () => periods, variation: 'by-state' as const };
  return problemOver(
    law,
    problem.spots.length,
    looks.map(({ time }) => time - start),
  );
}

/** `assembly/legs.ts` of the path simulator has the layout. */
function writeLooks(memory: Memory, problem: Problem, { spots }: Problem, leg: Leg, isCoarse: boolean): Pointer {
  const { note, escrow } = problem;
  const barrier = problem.barrier ?? problem.discreteBarrier;
  const [lower = 0, upper = Infinity] = watchesOnDates(problem)
    ? []
    : [note?.knockIn ?? barrier?.lower, barrier?.upper];
  let known: Pointer | undefined;
  const levelsAt = (time: number, isBefore = false): Pointer => {
    if (known && !escrow) return known;
    const amounts = escrow?.(time, isBefore);
    const levels = [lower, upper].flatMap((level) => spots.map((spot, i) => (level - (amounts?.[i] ?? 0)) / spot));
    return (known = memory.store(levels));
  };
  const dropsOf = ({ drops }: Look): Pointer => {
    const [logsKept, cash] = [spots.map(() => 0), spots.map(() => 0)];
    for (const { asset, proportion, amount } of drops) {
      logsKept[asset] += Math.log1p(-proportion);
      cash[asset] = cash[asset] * (1 - proportion) + amount / spots[asset];
    }
    return memory.store([...logsKept, ...cash]);
  };
  const run = isCoarse ? 4 : 2;
  const isContinuous = problem.barrier !== undefined || note?.isWatchedAlways === true;
  const table = leg.looks.flatMap((look) => {
    const { time, drops, isWatched, quarter } = look;
    return [
      drops.length > 0 ? dropsOf(look) : 0,
      isWatched || (isContinuous && drops.length > 0) ? levelsAt(time) : 0,
      quarter && quarter % run === 0 ? levelsAt(time, true) : 0,
      Number(quarter !== undefined && quarter % run === run / 2),
    ];
  });
  const looks = memory.allocate(table.length / 2);
  memory.writeIntegers(looks, table);
  return looks;
}

/** Singles in a block of moves. */
export const blockSize = (assets: number): number => SAMPLES * (4 + 4 * assets);

export interface PoolRequest {
  leg: Leg;
  state: number;
  blocks: number;
  /** The length of the leg before any bump. */
  years: number;
  /** Bridges are twice as long, which shows how much their length matters. */
  isCoarse?: boolean;
}

/** Gives a way to draw pools. Each is a view that holds until the next is drawn, or the path simulator is used again. */
export function poolsOf(
  problem: Problem,
  { model, coordinates }: Frame,
  { leg, state, blocks, years, isCoarse = false }: PoolRequest,
): (seed: number, stream: number) => Float32Array {
  const own = legProblem(problem, leg, state);
  const slices = (2 * correlationSteps(model) * years) / model.maturity;
  const { memory } = load(programOf(own, designOf(own, FEWEST_BRIDGE_STEPS, { coordinates, slices })), false);
  const looks = writeLooks(memory, problem, model, leg, isCoarse);
  const late = leg.review?.discounts ?? [1];
  const delays = memory.store(extremeStates(problem.dynamics).map((_, k) => late[k] ?? late[0]));
  const size = blocks * blockSize(problem.spots.length);
  const pool = memory.allocateSingles(size);

  const { dynamics } = problem;
  const [start, leaving] = dynamics.kind === 'chain' ? [state, -dynamics.generator[state][state]] : [0, 0];
  const chance = -Math.expm1(-leaving * own.maturity);
  // Rare switches would be most of a block's noise, so a fixed share of each block has one.
  const share = leaving * years > 0.7 || chance < 1e-9 ? 0 : leaving * years > 0.3 ? 1 / 2 : 1 / 4;
  const kernels = pathKernels();
  return (seed, stream) => {
    kernels.drawLeg(pool, blocks, seed, stream, start, looks, delays, chance, share);
    return memory.singles(pool, size);
  };
}

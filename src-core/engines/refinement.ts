// Refinement to a tolerance, for the second-order grid engines. Each level is a whole solve, with mesh and time steps
// in proportion to its number. Neighbouring levels give a Richardson value, and the run of those gives the error bar.
import type { Trade } from '../domain/request.ts';
import { payoffSize } from '../domain/payoff.ts';
import { combineGreeks, greekValues, type ExerciseBoundary, type Greeks } from '../domain/result.ts';
import { parameterGreeks } from './bumps.ts';
import type { Job, RegimeValue } from './engine.ts';

/** What one solve says about one starting regime at today's spots. */
export interface Reading {
  price: number;
  delta: number[];
  gamma: number[][];
  theta: number;
  cega?: number;
  isExercised?: boolean;
  /** Next to an exercise boundary: the error from not knowing where in a cell it lies, which has no trend to extrapolate. */
  blur?: number;
  exerciseBoundary?: ExerciseBoundary;
}

/** Solves the trade, or a bumped copy of it, on a discretisation that depends on the level alone. */
export type ReadLevel = (trade: Trade, level: number) => Reading[];

export interface Ladder {
  read: ReadLevel;
  firstLevel: number;
  /** The share of the work limit that a level takes. */
  effort(level: number): number;
  /** False where a free boundary or a corner makes the error wander about its trend. */
  isRegular: boolean;
  /** Error that refinement does not see, such as that of cutting off the domain. */
  fixedError: number;
  /** How many levels past the tolerance may be spent on settling the Greeks. */
  levelsForGreeks?: number;
}

interface Rung {
  level: number;
  readings: Reading[];
  greeks?: Greeks[];
}

/** Small enough to follow the tangent of the discrete solution, large enough to stand clear of rounding. */
const BUMP = 1e-7;
const RUNGS_FOR_ESTIMATE = 4;
/** The largest share of the work limit that a solve made only for the Greeks may take. */
const GREEKS_EFFORT = 0.02;

/** 2, 3, 4, 6, 8, 12, ... */
export function nextLevel(level: number): number {
  return level % 3 === 0 ? (level * 4) / 3 : (level * 3) / 2;
}

export function richardsonWeights(coarseLevel: number, fineLevel: number): [number, number] {
  const excess = 1 / ((fineLevel / coarseLevel) ** 2 - 1);
  return [-excess, 1 + excess];
}

function extrapolate(rungs: Rung[], index: number, pick: (rung: Rung) => number): number {
  const [coarse, fine] = richardsonWeights(rungs[index - 1].level, rungs[index].level);
  return coarse * pick(rungs[index - 1]) + fine * pick(rungs[index]);
}

/**
 * The last change in the Richardson value is 3 times its error at fourth order, and 1.8 times at third. The change before
 * guards against a chance agreement. If the change is not small beside the extrapolation step itself, the order is
 * below two, and at first order the error is 2.4 changes.
 */
function estimate(rungs: Rung[], pick: (rung: Rung) => number, isRegular: boolean): { value: number; error: number } {
  const last = rungs.length - 1;
  const [value, previous, earlier] = [0, 1, 2].map((back) => extrapolate(rungs, last - back, pick));
  const [change, earlierChange] = [Math.abs(value - previous), Math.abs(previous - earlier)];
  const step = Math.abs(value - pick(rungs[last]));
  const factor = change > 0.3 * step ? 3 : 1;
  const error = isRegular
    ? Math.max(factor * change, earlierChange / 4)
    : Math.max(Math.max(factor, 1.5) * change, earlierChange / 1.5, step / 5);
  return { value, error };
}

function priceOf(rungs: Rung[], regime: number, ladder: Ladder): RegimeValue {
  const { price, isExercised, blur = 0, exerciseBoundary } = rungs[rungs.length - 1].readings[regime];
  const { value, error } = isExercised
    ? { value: price, error: Math.abs(rungs[rungs.length - 2].readings[regime].price - price) }
    : estimate(rungs, ({ readings }) => readings[regime].price, ladder.isRegular);
  return { price: value, error: error + blur + ladder.fixedError, exerciseBoundary };
}

/** Every Greek of one solve, with the parameter Greeks by repricing on the same discretisation. */
export function greeksOnGrid(trade: Trade, readings: Reading[], read: (trade: Trade) => Reading[]): Greeks[] {
  const prices = (items: Reading[]): number[] => items.map(({ price }) => price);
  const cega = readings[0].cega === undefined ? undefined : readings.map((reading) => reading.cega ?? 0);
  const bumping = {
    reprice: (bumped: Trade) => prices(read(bumped)),
    base: prices(readings),
    step: BUMP,
    rateStep: BUMP,
  };
  const inParameters = parameterGreeks(trade, { ...bumping, order: 1 }, cega);
  return readings.map(({ delta, gamma, theta }, k) => ({ delta, gamma, theta, ...inParameters[k] }));
}

function richardsonGreeks(rungs: Rung[], index: number, greeksAt: (rung: Rung) => Greeks[]): Greeks[] {
  const [coarse, fine] = [rungs[index - 1], rungs[index]];
  const weights = richardsonWeights(coarse.level, fine.level);
  const [before, now] = [greeksAt(coarse), greeksAt(fine)];
  const isAtBoundary = (k: number): boolean =>
    [coarse, fine].some(({ readings }) => readings[k].isExercised || readings[k].blur);
  return now.map((greeks, k) => (isAtBoundary(k) ? greeks : combineGreeks([before[k], greeks], weights)));
}

/**
 * The Greeks from the last rungs, and whether they have settled: to 0.1%, or to a small share of the payoff's size. With
 * two assets the repricings are most of the cost, so vega, rho and cega come from lower rungs, and are not compared.
 */
function greeksOf(
  rungs: Rung[],
  { trade, problem: { payoff, spots } }: Job,
  ladder: Ladder,
): { isSettled(): boolean; greeks(): Greeks[] } {
  const last = rungs.length - 1;
  const whole = (rung: Rung): Greeks[] =>
    (rung.greeks ??= greeksOnGrid(trade, rung.readings, (bumped) => ladder.read(bumped, rung.level)));
  const local = ({ readings }: Rung): Greeks[] =>
    readings.map(({ delta, gamma, theta }) => ({ delta, gamma, theta, vega: [], rho: 0 }));
  const endingAt = (index: number): Greeks[] => richardsonGreeks(rungs, index, spots.length === 1 ? whole : local);
  const latest = endingAt(last);
  const inMoney = (greeks: Greeks): number[] =>
    greekValues({
      ...greeks,
      delta: greeks.delta.map((delta, i) => delta * spots[i]),
      gamma: greeks.gamma.map((row, i) => row.map((gamma, j) => (gamma * spots[i] * spots[j]) / 10)),
    });
  const floor = 1e-4 * payoffSize(payoff, spots);
  return {
    isSettled() {
      const before = endingAt(last - 1).flatMap(inMoney);
      return latest.flatMap(inMoney).every((value, i) => Math.abs(value - before[i]) <= 1e-3 * Math.abs(value) + floor);
    },
    greeks() {
      const affordable = rungs.findLastIndex(
        ({ level }, index) => index < last && ladder.effort(level) <= GREEKS_EFFORT,
      );
      const bumped = spots.length === 1 ? latest : richardsonGreeks(rungs, Math.max(1, affordable), whole);
      return latest.map(({ delta, gamma, theta }, k) => ({
        ...combineGreeks([bumped[k]], [rungs[last].readings[k].isExercised ? 0 : 1]),
        delta,
        gamma,
        theta,
      }));
    },
  };
}

export function refine(job: Job, ladder: Ladder): RegimeValue[] {
  const rungs: Rung[] = [];
  let { levelsForGreeks = 3 } = ladder;
  for (let level = ladder.firstLevel; ; level = nextLevel(level)) {
    rungs.push({ level, readings: ladder.read(job.trade, level) });
    if (rungs.length < RUNGS_FOR_ESTIMATE) continue;
    const values = rungs[0].readings.map((_, regime) => priceOf(rungs, regime, ladder));
    const error = values.reduce((worst, value) => Math.max(worst, value.error), 0);
    const effort = ladder.effort(nextLevel(level));
    if (effort <= 1 && error > Math.max(job.tolerance, 1.1 * ladder.fixedError)) {
      job.report({ fraction: 0.7 * Math.cbrt(job.tolerance / error), message: 'Refining the grid' });
      continue;
    }
    if (!job.greeks || Number.isNaN(error)) return values;
    job.report({ fraction: 0.7, message: 'Computing Greeks' });
    const found = greeksOf(rungs, job, ladder);
    if (effort > GREEKS_EFFORT || levelsForGreeks-- <= 0 || found.isSettled())
      return found.greeks().map((greeks, k) => ({ ...values[k], greeks }));
  }
}

// Greeks from grid solves. Delta, gamma and theta are read off; the others come from repricing on the same grid.
import { payoffSize } from '../../domain/payoff.ts';
import type { Trade } from '../../domain/request.ts';
import { combineGreeks, greekValues, type Greeks } from '../../domain/result.ts';
import { parameterGreeks } from '../bumps.ts';
import type { Job } from '../engine.ts';
import type { Ladder, Reading, Rung } from './ladder.ts';

/** Small enough to follow the tangent of the discrete solution, large enough to stand clear of rounding. */
const BUMP = 1e-7;
/** The largest share of the work limit that a solve made only for the Greeks may take. */
export const GREEKS_EFFORT = 0.02;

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
  const [before, now] = [greeksAt(coarse), greeksAt(fine)];
  const isAtBoundary = (k: number): boolean =>
    [coarse, fine].some(({ readings }) => readings[k].isExercised || readings[k].blur);
  return now.map((greeks, k) => (isAtBoundary(k) ? greeks : combineGreeks([before[k], greeks], fine.weights)));
}

/**
 * The Greeks from the last rungs, and how much they still move, in units of 0.1% (or of a small share of the payoff). With
 * two assets the repricings are most of the cost, so vega, rho and cega come from lower rungs, and are not compared.
 */
export function greeksOf(
  rungs: Rung[],
  { trade, problem: { payoff, spots } }: Job,
  ladder: Ladder,
): { restlessness(): number; greeks(): Greeks[] } {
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
    restlessness() {
      const before = endingAt(last - 1).flatMap(inMoney);
      return Math.max(
        ...latest.flatMap(inMoney).map((value, i) => Math.abs(value - before[i]) / (1e-3 * Math.abs(value) + floor)),
      );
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

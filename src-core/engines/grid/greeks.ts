// Greeks from grid solves. Delta, gamma and theta are read off; the others come from repricing on the same grid.
import { sizeOf, type Problem } from '../../domain/problem.ts';
import { combineSensitivities, everyNumberOf, slopesAlong, type Bumps, type Sensitivities } from '../sensitivities.ts';
import type { Ladder, Reading, Rung } from './ladder.ts';

/** Small enough to follow the tangent of the discrete solution, large enough to stand clear of rounding. */
const BUMP = 1e-7;
/** The largest share of the work limit that a solve made only for the Greeks may take. */
export const GREEKS_EFFORT = 0.02;

/** Every Greek of one solve, with the parameter Greeks by repricing on the same discretisation. */
export function greeksOnGrid(
  { moves }: Bumps,
  readings: Reading[],
  read: (problem: Problem) => Reading[],
): Sensitivities[] {
  const prices = (items: Reading[]): number[] => items.map(({ price }) => price);
  const cega = readings[0].cega === undefined ? undefined : readings.map((reading) => reading.cega ?? 0);
  const reprice = (bumped: Problem): number[] => prices(read(bumped));
  const slopes = slopesAlong(moves, { reprice, base: prices(readings), step: BUMP, rateStep: BUMP, order: 1 }, cega);
  return readings.map(({ delta, gamma, theta }, k) => ({ delta, gamma, theta, slopes: slopes[k] }));
}

function richardsonGreeks(rungs: Rung[], index: number, greeksAt: (rung: Rung) => Sensitivities[]): Sensitivities[] {
  const [coarse, fine] = [rungs[index - 1], rungs[index]];
  const [before, now] = [greeksAt(coarse), greeksAt(fine)];
  const isAtBoundary = (k: number): boolean =>
    [coarse, fine].some(({ readings }) => readings[k].isExercised || readings[k].blur);
  return now.map((greeks, k) => (isAtBoundary(k) ? greeks : combineSensitivities([before[k], greeks], fine.weights)));
}

/**
 * The Greeks from the last rungs, and how much they still move, in units of 0.1% (or of a small share of the payoff). With
 * two assets the repricings are most of the cost, so vega, rho and cega come from lower rungs, and are not compared.
 */
export function greeksOf(
  rungs: Rung[],
  problem: Problem,
  bumps: Bumps,
  ladder: Ladder,
): { restlessness(): number; greeks(): Sensitivities[] } {
  const { spots } = problem;
  const last = rungs.length - 1;
  const whole = (rung: Rung): Sensitivities[] =>
    (rung.greeks ??= greeksOnGrid(bumps, rung.readings, (bumped) => ladder.read(bumped, rung.level)));
  const local = ({ readings }: Rung): Sensitivities[] =>
    readings.map(({ delta, gamma, theta }) => ({ delta, gamma, theta, slopes: [] }));
  const endingAt = (index: number): Sensitivities[] =>
    richardsonGreeks(rungs, index, spots.length === 1 ? whole : local);
  const latest = endingAt(last);
  const inMoney = (greeks: Sensitivities): number[] =>
    everyNumberOf({
      ...greeks,
      delta: greeks.delta.map((delta, i) => delta * spots[i]),
      gamma: greeks.gamma.map((row, i) => row.map((gamma, j) => (gamma * spots[i] * spots[j]) / 10)),
    });
  const floor = 1e-4 * sizeOf(problem);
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
        ...combineSensitivities([bumped[k]], [rungs[last].readings[k].isExercised ? 0 : 1]),
        delta,
        gamma,
        theta,
      }));
    },
  };
}

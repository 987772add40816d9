// Greeks from grid solves. Delta, gamma and theta are read off; the others come from repricing on the same grid.
import { sizeOf, type Problem } from '../../domain/problem.ts';
import { addedErrors, errorsFromPrice, type BarredGreeks } from '../greek-errors.ts';
import {
  combineSensitivities,
  everyNumberOf,
  mapSensitivities,
  slopesAlong,
  type Bumps,
  type Sensitivities,
} from '../sensitivities.ts';
import type { Ladder, PointValue, Rung } from './ladder.ts';

/** Small enough to follow the tangent of the discrete solution, large enough to stand clear of rounding. */
const BUMP = 1e-7;
/** The largest share of the work limit that a solve made only for the Greeks may take. */
export const GREEKS_EFFORT = 0.02;
/** What refinement does not see, such as the error of a correlation axis, changes faster with the inputs than a price does. */
const UNSEEN_CAUTION = 4;

/** Every Greek of one solve, with the parameter Greeks by repricing on the same discretisation. */
export function greeksOnGrid(
  { moves }: Bumps,
  pointValues: PointValue[],
  read: (problem: Problem) => PointValue[],
): Sensitivities[] {
  const prices = (items: PointValue[]): number[] => items.map(({ price }) => price);
  const cega = pointValues[0].cega === undefined ? undefined : pointValues.map((reading) => reading.cega ?? 0);
  const reprice = (bumped: Problem): number[] => prices(read(bumped));
  const slopes = slopesAlong(moves, { reprice, base: prices(pointValues), step: BUMP, rateStep: BUMP, order: 1 }, cega);
  return pointValues.map(({ delta, gamma, theta }, k) => ({ delta, gamma, theta, slopes: slopes[k] }));
}

type GreeksAt = (rung: Rung) => Sensitivities[];

/** Beside an exercise boundary the error has no trend, so the finer rung stands as it is. */
function richardsonGreeks(rungs: Rung[], index: number, greeksAt: GreeksAt): Sensitivities[] {
  const [coarse, fine] = [rungs[index - 1], rungs[index]];
  const [before, now] = [greeksAt(coarse), greeksAt(fine)];
  const isAtBoundary = (k: number): boolean =>
    [coarse, fine].some(({ pointValues }) => pointValues[k].isExercised || pointValues[k].blur);
  return now.map((greeks, k) => (isAtBoundary(k) ? greeks : combineSensitivities([before[k], greeks], fine.weights)));
}

/**
 * The Greeks that end at this rung. As for a price, the bar comes from the last two changes in the Richardson value; but a
 * slope wanders more than the price does, so they count for more, and part of the last change in the raw value counts too.
 */
function barredAt(
  rungs: Rung[],
  index: number,
  greeksAt: GreeksAt,
  { isRegular, caution = 1 }: Ladder,
): BarredGreeks[] {
  const runs = [0, 1, 2].flatMap((back) => (index - back > 0 ? [richardsonGreeks(rungs, index - back, greeksAt)] : []));
  const [fine, coarse] = [index, index - 1].map((at) => greeksAt(rungs[at]));
  const [ofLast, ofEarlier, ofRaw] = isRegular ? [2, 0.5, 0.1] : [2, 1, 1];
  return runs[0].map((greeks, k) => ({
    greeks,
    greekErrors: mapSensitivities([fine[k], coarse[k], ...runs.map((run) => run[k])], ([raw, rawBefore, ...values]) => {
      const [last = 0, earlier = 0] = values.slice(1).map((value, back) => Math.abs(value - values[back]));
      const forMissing = 2 ** (3 - values.length);
      const rawShare = values.length < 3 ? Math.max(ofRaw, 0.5) * forMissing : ofRaw;
      return caution * Math.max(ofLast * last, ofEarlier * earlier, rawShare * Math.abs(raw - rawBefore));
    }),
  }));
}

/** Delta, gamma and theta need no repricing. */
const readOff: GreeksAt = ({ pointValues }) =>
  pointValues.map(({ delta, gamma, theta }) => ({ delta, gamma, theta, slopes: [] }));

const repriced =
  (bumps: Bumps, ladder: Ladder): GreeksAt =>
  (rung) =>
    (rung.greeks ??= greeksOnGrid(bumps, rung.pointValues, (bumped) => ladder.read(bumped, rung.level)));

/**
 * Whether the last rung moved no Greek by more than 0.1%, or a small share of the payoff. With two assets the repricings
 * are most of the cost, so vega, rho and cega are not compared.
 */
export function haveGreeksSettled(rungs: Rung[], problem: Problem, bumps: Bumps, ladder: Ladder): boolean {
  const { spots } = problem;
  const inMoney = (greeks: Sensitivities): number[] =>
    everyNumberOf({
      ...greeks,
      delta: greeks.delta.map((delta, i) => delta * spots[i]),
      gamma: greeks.gamma.map((row, i) => row.map((gamma, j) => (gamma * spots[i] * spots[j]) / 10)),
    });
  const [now, before] = [1, 2].map((back) =>
    richardsonGreeks(rungs, rungs.length - back, spots.length === 1 ? repriced(bumps, ladder) : readOff).flatMap(
      inMoney,
    ),
  );
  return now.every((value, i) => Math.abs(value - before[i]) <= 1e-3 * Math.abs(value) + 1e-4 * sizeOf(problem));
}

/** From the last rungs. With two assets, the Greeks that need repricing come from lower ones. */
export function greeksOf(rungs: Rung[], problem: Problem, bumps: Bumps, ladder: Ladder): BarredGreeks[] {
  const last = rungs.length - 1;
  const affordable = rungs.findLastIndex(({ level }, index) => index < last && ladder.effort(level) <= GREEKS_EFFORT);
  const forSlopes = problem.spots.length === 1 ? last : Math.max(1, affordable);
  const bumped = barredAt(rungs, forSlopes, repriced(bumps, ladder), ladder);
  return barredAt(rungs, last, readOff, ladder).map(({ greeks, greekErrors }, k) => {
    const { isExercised, blur = 0 } = rungs[last].pointValues[k];
    const { slopes } = bumped[k].greeks;
    // An exercised option has no slopes, whatever a lower rung made of it.
    const errors = bumped[k].greekErrors.slopes.map((error, i) => error + (isExercised ? Math.abs(slopes[i]) : 0));
    return {
      greeks: { ...greeks, slopes: slopes.map((slope) => (isExercised ? 0 : slope)) },
      greekErrors: addedErrors(
        { ...greekErrors, slopes: errors },
        errorsFromPrice(problem, bumps, UNSEEN_CAUTION * (ladder.fixedError + blur)),
      ),
    };
  });
}

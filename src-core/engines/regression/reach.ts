// How far today's spots can move while the price stays close to a parabola. The further they do, the less noisy are the Greeks.
import { extremeStates } from '../../domain/dynamics.ts';
import { pricesToday, type Problem } from '../../domain/problem.ts';
import { endOf, type Leg } from './legs.ts';

/** Moves that are spread evenly over this many deviations each way blur a gamma by 1.5% at most. */
const DEVIATIONS = 0.5;

/** Each level at which the payoff has a step, and when it is tested. */
function triggersOf({ note, barrier, discreteBarrier }: Problem, legs: Leg[]): [level: number, time: number][] {
  const { lower, upper } = barrier ?? discreteBarrier ?? {};
  const watch = legs.flatMap(({ looks }) => looks).find(({ isWatched, quarter }) => isWatched || quarter);
  const all = [
    ...(watch ? [note?.knockIn, lower, upper].map((level) => [level, watch.quarter ? 0 : watch.time]) : []),
    ...(note?.reviews ?? []).flatMap(({ time, couponBarrier, autocall }) => [
      [couponBarrier, time],
      [autocall, time],
    ]),
  ];
  return all.flatMap(([level, time = 0]): [number, number][] => (level ? [[level, time]] : []));
}

/** For each asset, as a share of its spot; and the time in which the asset with the least room moves about that far. */
export function reachOf(problem: Problem, legs: Leg[]): { spots: number[]; years: number } {
  const { dynamics, maturity } = problem;
  const [states, triggers] = [extremeStates(dynamics), triggersOf(problem, legs)];
  const horizon = Math.max(endOf(legs[0]), maturity / 4);
  const vols = problem.spots.map((_, i) =>
    Math.max(0.02, Math.sqrt(Math.min(...states.map(({ covariance }) => covariance[i][i])))),
  );
  const spots = pricesToday(problem).map((price, i) => {
    const blur = (time: number): number => DEVIATIONS * vols[i] * Math.sqrt(time);
    const rooms = triggers.map(([level, time]) => Math.max(Math.abs(Math.log(level / price)) / 3, blur(time)));
    return Math.max(1e-3, Math.min(0.25, blur(horizon), ...rooms));
  });
  return { spots, years: Math.min(...spots.map((share, i) => (share / vols[i]) ** 2)) };
}

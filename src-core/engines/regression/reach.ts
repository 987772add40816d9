// How far today's spots can move while the price stays close to a parabola. The further they do, the less noisy are the Greeks.
import { extremeStates } from '../../domain/dynamics.ts';
import { pricesToday, type Problem } from '../../domain/problem.ts';
import { dot, times } from '../../numerics/matrix.ts';
import { endOf, type Leg } from './legs.ts';

/** Moves that are spread evenly over this many deviations each way blur a gamma by 1.5% at most. */
const DEVIATIONS = 0.5;
const LEAST_VOL = 0.02;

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

/** For a payoff that reads one sum of the prices: the vol at which they would move it as much if they were independent. */
function volOfSum({ payoff, spots, dynamics }: Problem): number | undefined {
  if (payoff.kind !== 'pieces' || payoff.pieces.length > 1) return undefined;
  const amounts = payoff.pieces[0].weights.map((weight, i) => weight * spots[i]);
  const states = dynamics.kind === 'chain' ? dynamics.states : [dynamics.stateAt(dynamics.today)];
  const variance = Math.min(...states.map(({ covariance }) => dot(amounts, times(covariance, amounts))));
  return Math.max(LEAST_VOL, Math.sqrt(variance / dot(amounts, amounts)) || 0);
}

/** For each asset, as a share of its spot; and the time in which the asset with the least room moves about that far. */
export function reachOf(problem: Problem, legs: Leg[]): { spots: number[]; years: number } {
  const { dynamics, maturity } = problem;
  const [states, triggers] = [extremeStates(dynamics), triggersOf(problem, legs)];
  const horizon = Math.max(endOf(legs[0]), maturity / 4);
  const vols = problem.spots.map((_, i) =>
    Math.max(LEAST_VOL, Math.sqrt(Math.min(...states.map(({ covariance }) => covariance[i][i])))),
  );
  const ofSum = volOfSum(problem);
  const spots = pricesToday(problem).map((price, i) => {
    const blur = (time: number): number => DEVIATIONS * vols[i] * Math.sqrt(time);
    const rooms = triggers.map(([level, time]) => Math.max(Math.abs(Math.log(level / price)) / 3, blur(time)));
    return Math.max(1e-3, Math.min(0.25, DEVIATIONS * (ofSum ?? vols[i]) * Math.sqrt(horizon), ...rooms));
  });
  return { spots, years: Math.min(...spots.map((share, i) => (share / (ofSum ?? vols[i])) ** 2)) };
}

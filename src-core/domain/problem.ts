// A trade as the engines see it: payoff pieces, exercise times and equation coefficients.
import { dynamicsOf, type Dynamics } from './dynamics.ts';
import { payoffOf, type Payoff } from './payoff.ts';
import type { Trade } from './request.ts';

export interface Barrier {
  /** +1 for a barrier above the spot, -1 for one below. */
  side: number;
  knock: 'in' | 'out';
  level: number;
  rebate: number;
}

export interface Problem {
  payoff: Payoff;
  maturity: number;
  spots: number[];
  exercise: 'european' | 'american' | 'bermudan';
  /** A Bermudan's exercise dates before maturity, in rising order. It can always be exercised at maturity too. */
  exerciseDates: number[];
  barrier?: Barrier;
  dynamics: Dynamics;
}

export function isCrossed({ side, level }: Barrier, spot: number): boolean {
  return side * (spot - level) >= 0;
}

function barrierOf({ contract: { barrier: terms }, market }: Trade): Barrier | undefined {
  if (!terms) return undefined;
  const barrier: Barrier = {
    side: terms.type.startsWith('up') ? 1 : -1,
    knock: terms.type.endsWith('in') ? 'in' : 'out',
    level: terms.level,
    rebate: terms.rebate ?? 0,
  };
  // Once knocked in, the contract is the plain option.
  return barrier.knock === 'in' && isCrossed(barrier, market.spots[0]) ? undefined : barrier;
}

export function problemOf(trade: Trade): Problem {
  const { payoff, maturity, exercise = { style: 'european' } } = trade.contract;
  const dates = exercise.style === 'bermudan' ? exercise.dates.filter((date) => date < maturity * (1 - 1e-12)) : [];
  return {
    payoff: payoffOf(payoff, trade.market.spots.length),
    maturity,
    spots: trade.market.spots,
    exercise: exercise.style === 'bermudan' && dates.length === 0 ? 'european' : exercise.style,
    exerciseDates: [...new Set(dates)].sort((a, b) => a - b),
    barrier: barrierOf(trade),
    dynamics: dynamicsOf(trade),
  };
}

export function canExerciseToday({ exercise, exerciseDates }: Problem): boolean {
  return exercise === 'american' || exerciseDates[0] === 0;
}

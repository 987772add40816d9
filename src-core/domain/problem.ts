// A trade as the engines see it: a payoff, the times at which something happens, and the coefficients of an equation.
// Times are years from today. Prices are over their initial levels, where the contract has any.
import type { Dynamics, Period } from './dynamics.ts';
import type { Averaging, Barrier, Note, Review, Swap } from './path-terms.ts';
import { payoffLess, payoffSize, payoffValue, valueIfExercised, type Payoff } from './payoff.ts';

/** A modelled price S becomes max(0, S (1 - proportion) - amount). Both are zero where only the escrow pays out. */
export interface Drop {
  time: number;
  asset: number;
  proportion: number;
  amount: number;
}

/** What must be added to each modelled price to make the price itself: just after any dividend then, or just before. */
export type Escrow = (time: number, isBefore?: boolean) => number[];

/** One for each regime that the market may then be in: the value of 1 that is paid when a decision says. */
export type Discounts = number[];

export interface NoteProblem extends Note {
  reviews: (Review & { time: number; discounts: Discounts })[];
  /** When it may knock in: on these dates, or at any moment. */
  watches: number[];
  isWatchedAlways: boolean;
}

/** The dates of the fixings still to come. The last is the maturity, and the payment may be later. */
export interface Fixings {
  times: number[];
  discounts: Discounts;
}

export interface Problem {
  payoff: Payoff;
  /** When the last price is read. */
  maturity: number;
  /** Today's modelled prices. For a European they are net of every dividend that only moves its forward. */
  spots: number[];
  /** The spots as the market quotes them, where the problem comes from a trade. */
  quotedSpots?: number[];
  /** How far each moves for one unit of the quoted spot. */
  units: number[];
  exercise: 'european' | 'american' | 'bermudan';
  /** An American's first moment; otherwise 0. */
  exerciseFrom: number;
  /** A Bermudan's exercise dates before maturity, in rising order. It can always be exercised at maturity too. */
  exerciseDates: number[];
  /** Watched all the time. */
  barrier?: Barrier;
  discreteBarrier?: Barrier & { times: number[] };
  averaging?: Averaging & Fixings;
  note?: NoteProblem;
  swap?: Swap & Fixings;
  /** For each starting regime, the value of the payments that are already fixed. Engines leave it out. */
  owed?: number[];
  /** The coefficients, averaged over the life. */
  dynamics: Dynamics;
  /** The coefficients as they change. The last period ends at maturity. */
  periods(): Period[];
  /** `common`: they change alike in every state, so that the averages give the right law at maturity. */
  variation: 'none' | 'common' | 'by-state';
  /** In rising order of time. */
  drops: Drop[];
  escrow?: Escrow;
  /** With the quoted spots held, time passing moves the modelled ones by this much a year. */
  spotDrift?: number[];
}

/** A European under constant coefficients. */
export function plainProblem(payoff: Payoff, maturity: number, spots: number[], dynamics: Dynamics): Problem {
  return {
    payoff,
    maturity,
    spots,
    units: spots.map(() => 1),
    exercise: 'european',
    exerciseFrom: 0,
    exerciseDates: [],
    dynamics,
    periods: () => [{ end: maturity, dynamics }],
    variation: 'none',
    drops: [],
  };
}

/** The problem with another model in every period. */
export function withDynamics(problem: Problem, change: (dynamics: Dynamics) => Dynamics): Problem {
  const periods = (): Period[] => problem.periods().map(({ end, dynamics }) => ({ end, dynamics: change(dynamics) }));
  return { ...problem, dynamics: change(problem.dynamics), periods };
}

/** In terms of the modelled prices. */
export function payoffAt({ payoff, escrow }: Problem, time: number, isBefore = false): Payoff {
  return escrow ? payoffLess(payoff, escrow(time, isBefore)) : payoff;
}

/** The prices that the payoff and the barrier read today. */
export function pricesToday({ spots, escrow }: Problem): number[] {
  return escrow ? escrow(0).map((amount, i) => spots[i] + amount) : spots;
}

/** The size of the largest amount in the contract, against which rounding and truncation errors are measured. */
export function sizeOf({ payoff, spots, note, swap }: Pick<Problem, 'payoff' | 'spots' | 'note' | 'swap'>): number {
  return (note ?? swap)?.notional ?? payoffSize(payoff, spots);
}

/** The same, where a rebate may be the largest. */
export const largestAmountOf = (problem: Problem): number =>
  Math.max(sizeOf(problem), (problem.barrier ?? problem.discreteBarrier)?.rebate ?? 0);

/** Every time after today at which something is decided by whether a price is beyond a level. In no order. */
export function triggerTimes({ discreteBarrier, note }: Problem): number[] {
  return [
    ...(discreteBarrier?.times ?? []),
    ...(note ? [...note.watches, ...note.reviews.map(({ time }) => time)] : []),
  ];
}

export function canExerciseToday({ exercise, exerciseFrom, exerciseDates }: Problem): boolean {
  return exercise === 'american' ? exerciseFrom === 0 : exerciseDates[0] === 0;
}

/** What exercise would pay today: nothing, if it is not allowed. */
export function exerciseValueToday(problem: Problem): number {
  if (!canExerciseToday(problem) || awaitsKnockIn(problem)) return 0;
  return (problem.exercise === 'american' ? valueIfExercised : payoffValue)(problem.payoff, pricesToday(problem));
}

export const hasIssuerCall = ({ note }: Problem): boolean =>
  note?.reviews.some(({ issuerCall }) => issuerCall) === true;

/** Whether the holder, or the issuer, may end it early. */
export const hasChoice = (problem: Problem): boolean => problem.exercise !== 'european' || hasIssuerCall(problem);

/** Early exercise that waits for a knock-in. */
export function awaitsKnockIn({ exercise, barrier, discreteBarrier }: Problem): boolean {
  return exercise !== 'european' && (barrier ?? discreteBarrier)?.knock === 'in';
}

/** Whether the prices on the way are of no account. */
export function readsOnlyMaturity({ exercise, barrier, discreteBarrier, averaging, note, swap }: Problem): boolean {
  return exercise === 'european' && !(barrier ?? discreteBarrier ?? averaging ?? note ?? swap);
}

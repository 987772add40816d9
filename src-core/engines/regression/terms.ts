// One date of a contract, as the regression's kernels read it. `assembly/layout.ts` has the layout.
import { extremeStates } from '../../domain/dynamics.ts';
import type { Piece } from '../../domain/payoff.ts';
import { payoffAt, sizeOf, type Problem } from '../../domain/problem.ts';
import { endOf, watchesOnDates, type Leg } from './legs.ts';
import type { Nodes } from './pools.ts';

const MOST_LEADERS = 5;
/** In single precision, a price that is on a level can fall short of it by this much. */
const ON_THE_LEVEL = 1 - 1e-6;

/** What the contract reads, over its size, is `sign` times the largest of the pieces. */
function readingAt(
  problem: Problem,
  size: number,
  time: number,
  isBefore?: boolean,
): { sign: number; pieces: Piece[] } {
  const { note, spots, escrow } = problem;
  if (!note) {
    const payoff = payoffAt(problem, time, isBefore);
    if (payoff.kind !== 'pieces') throw new Error('A digital has no pieces.');
    return { sign: payoff.combine === 'max' ? 1 / size : -1 / size, pieces: payoff.pieces };
  }
  const amounts = escrow?.(time) ?? spots.map(() => 0);
  const mean = { weights: spots.map(() => 1 / spots.length), constant: amounts.reduce((a, b) => a + b) / spots.length };
  const each = amounts.map((constant, i) => ({ weights: spots.map((_, j) => Number(i === j)), constant }));
  return { sign: note.on === 'worst' ? -1 : 1, pieces: note.on === 'average' ? [mean] : each };
}

export interface Shape {
  assets: number;
  pieceCount: number;
  leaders: number;
  regimes: number;
  inputs: number;
}

export function shapeOf(problem: Problem): Shape {
  const { spots, dynamics, note } = problem;
  const pieceCount = readingAt(problem, 1, 0).pieces.length;
  const [leaders, regimes] = [
    Math.min(pieceCount, MOST_LEADERS),
    dynamics.kind === 'chain' ? dynamics.states.length : 0,
  ];
  const canKnockIn = note ? note.knockIn !== undefined : (problem.barrier ?? problem.discreteBarrier)?.knock === 'in';
  const ofPast = note?.hasMemory ? 2 : Number(canKnockIn);
  const inputs = leaders + (pieceCount > 1 ? pieceCount : spots.length) + (regimes ? regimes - 1 : 1) + ofPast;
  return { assets: spots.length, pieceCount, leaders, regimes, inputs };
}

/** The root mean square, over the assets and the states. */
function typicalVol({ dynamics }: Problem): number {
  const variances = extremeStates(dynamics).flatMap(({ covariance }) => covariance.map((row, i) => row[i]));
  return Math.sqrt(variances.reduce((sum, variance) => sum + variance) / variances.length);
}

/** `model` is the problem before any bump, and `years` what it has left to run after this date. */
export function termsAt(
  problem: Problem,
  model: Problem,
  leg: Leg,
  { nodes, years, isLast }: { nodes: Nodes; years: number; isLast: boolean },
): { terms: number[]; pieces: number[] } {
  const { note } = problem;
  const barrier = problem.barrier ?? problem.discreteBarrier;
  const [size, { review, looks }] = [sizeOf(model), leg];
  const { sign, pieces } = readingAt(problem, size, endOf(leg), leg.isBefore);
  const isWatched = looks.some((look) => look.isWatched || look.quarter || look.drops.length > 0);
  const knocksInNow = watchesOnDates(problem) && looks[looks.length - 1].isWatched;
  const terms = [
    note ? -1 : 1,
    Math.sign(sign),
    3 * typicalVol(model) * Math.sqrt(years) + 0.01,
    Number(leg.canStop),
    Number(isLast),
    Number(isWatched && (barrier ?? note?.knockIn) !== undefined),
    Number(barrier?.knock === 'out'),
    (barrier?.rebate ?? 0) / size,
    knocksInNow ? (note?.knockIn ?? 0) * ON_THE_LEVEL : -Infinity,
    review?.coupon ?? 0,
    review ? review.couponBarrier * ON_THE_LEVEL : Infinity,
    (review?.autocall ?? Infinity) * ON_THE_LEVEL,
    note?.strike ?? 1,
    Number(note?.hasMemory ?? false),
    nodes.first,
    nodes.spacing,
    nodes.count,
    nodes.persistence,
  ];
  return {
    terms,
    pieces: pieces.flatMap(({ weights, constant }) => {
      const used = weights.flatMap((weight, i) => (weight ? [i, sign * weight * model.spots[i]] : []));
      return [sign * constant, used.length / 2, ...used];
    }),
  };
}

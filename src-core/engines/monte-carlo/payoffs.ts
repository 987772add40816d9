// A problem's contract, as the kernels read it. `assembly/terms.ts` has the layout.
import { extremeStates } from '../../domain/dynamics.ts';
import type { Note } from '../../domain/path-terms.ts';
import { payoffLess, payoffSlopes, type Payoff, type Piece } from '../../domain/payoff.ts';
import { payoffAt, type Problem } from '../../domain/problem.ts';
import { pairsOf } from '../../numerics/matrix.ts';
import { DOUBLE, type Memory, type Pointer } from '../memory.ts';
import { geometricOf, type Geometric } from './geometric.ts';
import { isBridged, type Node } from './nodes.ts';
import type { Parameters } from './parameters.ts';

type AddressOf = (place: number | undefined) => Pointer;

export interface PayoffProgram {
  /** Writes the terms, given the address of each place among the parameters. */
  write(memory: Memory, addressOf: AddressOf, isRecording: boolean): Pointer;
  /** For one pair of paths: at most so many variables, and twice as many notes on the tape. */
  operations: number;
  /** For each node that has any: each asset's two weights in the controls. */
  controls: (number[] | undefined)[];
  /** In place of the second. */
  geometric?: Geometric;
}

export interface PayoffOptions {
  /** Bridges take two steps at a time, which shows how much their length matters. */
  isCoarse?: boolean;
  /** A note's chance of a loss is counted too. */
  countsLosses?: boolean;
  /** Bridges test a level that is further off by this many of a year's deviations. */
  overshoot?: number;
}

const KINDS = { option: 0, note: 1, variance: 2, correlation: 3 };
const COMBINED = { worst: 0, best: 1, average: 2 };
const [WATCH, BRIDGE, FIX, REVIEW] = [1, 2, 4, 8];
/** In log price: a price that is on a level has reached it, though rounding may leave it short. */
const ON_THE_LEVEL = 1e-12;

/** A digital pays where all of these are positive. */
function piecesOf(payoff: Payoff): Piece[] {
  if (payoff.kind === 'pieces') return payoff.pieces;
  const { sign, strikes } = payoff;
  return strikes.map((strike, i) => ({
    weights: strikes.map((_, j) => (i === j ? sign : 0)),
    constant: -sign * strike,
  }));
}

/** In terms of the modelled prices at maturity, or of their sums over the dates still to be averaged. */
function finalPayoff(problem: Problem): Payoff {
  const { averaging, payoff, escrow, maturity } = problem;
  if (!averaging) return payoffAt(problem, maturity);
  const { sums, times, count } = averaging;
  const escrows = escrow ? times.map((time) => escrow(time)) : [];
  return payoffLess(
    payoff,
    sums.map((sum, i) => escrows.reduce((total, amounts) => total + amounts[i], sum) / count),
  );
}

function addPieces(parameters: Parameters, problem: Problem): (memory: Memory, addressOf: AddressOf) => Pointer {
  const payoff = finalPayoff(problem);
  const pieces = piecesOf(payoff);
  const constants = parameters.variables(pieces.map(({ constant }) => constant));
  return (memory, addressOf) => {
    const isDigital = payoff.kind === 'digital';
    // An escrow moves the constants apart, so then each needs its own adjoint.
    const areConcurrent =
      !isDigital &&
      !problem.spotDrift &&
      !problem.averaging &&
      pieces.every(({ constant }) => constant === pieces[0].constant);
    const weights = memory.store(
      pieces.flatMap((piece) => piece.weights.map((weight) => weight / (problem.averaging?.count ?? 1))),
    );
    const struct = memory.store([isDigital || payoff.combine === 'min' ? -1 : 1, isDigital ? payoff.cash : 0, 0, 0]);
    memory.writeIntegers(struct + 2 * DOUBLE, [pieces.length, weights, addressOf(constants), Number(areConcurrent)]);
    return struct;
  };
}

/** The first control is what the payoff looks like far out, so that the rest is bounded. The second follows its pieces. */
function controlsAt({ payoff, spots, dynamics }: Problem, time: number, hasGeometric: boolean): number[] {
  const { growth } = dynamics.kind === 'chain' ? dynamics.states[0] : dynamics.stateAt(dynamics.today);
  return spots.flatMap((spot, i) => {
    const far = payoffSlopes(payoff, spots.with(i, 1e100))[i];
    const near = piecesOf(payoff).reduce((sum, { weights }) => sum + weights[i], 0);
    return (hasGeometric ? [near, 0] : [far, near]).map((slope) => slope * spot * Math.exp(growth[i] * time));
  });
}

function meanCorrelations({ dynamics }: Problem): number[] {
  const states =
    dynamics.kind === 'chain' ? dynamics.states : [dynamics.stateAt((dynamics.today + dynamics.longRun) / 2)];
  return states.map(({ covariance: c }) => {
    const pairs = pairsOf([...c.keys()]);
    return pairs.reduce((sum, [i, j]) => sum + (c[i][j] / Math.sqrt(c[i][i] * c[j][j]) || 0) / pairs.length, 0);
  });
}

/** Gives each node's visit: its coupon, what happens, and the places of its variables. */
function visitMaker(
  parameters: Parameters,
  problem: Problem,
  { isCoarse, countsLosses }: PayoffOptions,
): (node: Node, isLast: boolean) => [number, number, (number | undefined)[]] {
  const { spots, escrow, note, averaging, swap } = problem;
  const barrier = problem.barrier ?? problem.discreteBarrier;
  const [on, bridged]: [Note['on'], boolean] = [note?.on ?? 'worst', isBridged(problem)];
  const known = new Map<number, number>();
  return ({ time, isBeforeDrops, isWatched, isFixed, isHalfway, review }, isLast) => {
    const amounts = escrow?.(time, isBeforeDrops);
    /** `side` is 1 where being on the level counts as above it. */
    const levels = (level: number | undefined, side = 1): number | undefined => {
      if (!level) return undefined;
      if (!amounts && known.has(side * level)) return known.get(side * level);
      const held =
        on === 'average'
          ? [(amounts ?? [0]).reduce((sum, amount) => sum + amount) / spots.length]
          : (amounts ?? spots.map(() => 0));
      const place = parameters.variables(
        held.map((amount) => Math.log(Math.max(1e-200, level - amount)) - side * ON_THE_LEVEL),
      );
      known.set(side * level, place);
      return place;
    };
    const endsBridge = bridged && !(isCoarse && isHalfway);
    const isTested = isWatched || bridged;
    const discounts = review?.discounts ?? (isLast ? ((averaging ?? swap)?.discounts ?? [1]) : undefined);
    return [
      review?.coupon ?? 0,
      (isWatched ? WATCH : 0) | (endsBridge ? BRIDGE : 0) | (isFixed ? FIX : 0) | (review ? REVIEW : 0),
      [
        isTested ? (note ? levels(note.knockIn) : levels(barrier?.lower, -1)) : undefined,
        isTested ? levels(barrier?.upper) : undefined,
        levels(review?.couponBarrier),
        review?.autocall === undefined ? undefined : levels(Math.max(1e-200, review.autocall)),
        discounts && parameters.variables(discounts),
        swap && amounts && parameters.variables(amounts),
        isLast && countsLosses ? levels(note?.strike) : undefined,
      ],
    ];
  };
}

export function addPayoff(
  parameters: Parameters,
  problem: Problem,
  nodes: Node[],
  options: PayoffOptions,
): PayoffProgram {
  const { spots, note, swap, averaging, dynamics } = problem;
  const barrier = problem.barrier ?? problem.discreteBarrier;
  const count = spots.length;
  const writePieces = swap ? undefined : addPieces(parameters, problem);
  const visitAt = visitMaker(parameters, problem, options);
  const visits = [{ time: 0 }, ...nodes].map((node, j) => visitAt(node, j === nodes.length));
  // One asset's variance is that of its own log price, whatever its weight.
  const isAlone = swap?.weights?.length === 1;
  const last =
    swap?.last && parameters.variables(isAlone ? [swap.last[0] - Math.log(swap.weights?.[0] ?? 1)] : swap.last);
  const allDiscounts = note ? note.reviews.map(({ discounts }) => discounts) : [(averaging ?? swap)?.discounts ?? [1]];
  const isByState = allDiscounts.some((discounts) => discounts.some((discount) => discount !== discounts[0]));
  const knock = note
    ? note.isKnockedIn
      ? 1
      : note.knockIn === undefined
        ? 0
        : 2
    : barrier
      ? barrier.knock === 'out'
        ? 1
        : 2
      : 0;
  const byState = isByState ? extremeStates(dynamics).length : 0;

  // Adjoints give a note's dates a noise, so the prices there are not known, and a bridge goes past them.
  const isPassed = (j: number): boolean =>
    j > 1 && j < nodes.length && Boolean(nodes[j - 1].review) && !nodes[j - 2].isBeforeDrops;

  const write: PayoffProgram['write'] = (memory, addressOf, isRecording) => {
    const table = memory.store(visits.flatMap(([coupon]) => [coupon, 0, 0, 0, 0]));
    visits.forEach(([, happenings, places], j) =>
      memory.writeIntegers(table + (5 * j + 1) * DOUBLE, [
        isRecording && isPassed(j) ? happenings & ~BRIDGE : happenings,
        ...places.map(addressOf),
      ]),
    );
    const weights = swap ? (isAlone ? undefined : swap.weights) : meanCorrelations(problem);
    const pointers = [
      table,
      writePieces?.(memory, addressOf) ?? 0,
      weights ? memory.store(weights) : 0,
      addressOf(last),
      swap ? memory.store([...swap.sums, ...swap.products.flat()]) : 0,
    ];
    const terms = memory.store([
      (note ?? swap)?.notional ?? 0,
      barrier?.rebate ?? 0,
      note?.missed ?? 0,
      swap?.strike ?? 0,
      swap?.count ?? 0,
      options.overshoot ?? 0,
      0,
      0,
      0,
      0,
      0,
    ]);
    const choices = [
      KINDS[swap?.kind ?? (note ? 'note' : 'option')],
      knock,
      COMBINED[count > 1 ? (note?.on ?? 'worst') : 'worst'],
      Number(note?.hasMemory ?? false),
      Number(isByState),
    ];
    memory.writeIntegers(terms + 6 * DOUBLE, [...choices, ...pointers]);
    return terms;
  };
  const geometric = geometricOf(problem);
  return {
    geometric,
    write,
    operations: 60 + count * (2 * count + 20) + nodes.length * (32 + byState + (isBridged(problem) ? 20 : 4) * count),
    controls: nodes.map(({ time, isFixed }, j) =>
      note || swap || !(isFixed || j === nodes.length - 1) ? undefined : controlsAt(problem, time, Boolean(geometric)),
    ),
  };
}

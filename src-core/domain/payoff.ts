// What an option pays, as the engines see it: max(0, the largest or smallest of a few linear pieces), or a digital.
import { dot } from '../numerics/matrix.ts';

/** weights . spots + constant */
export interface Piece {
  weights: number[];
  constant: number;
}

export interface PiecewisePayoff {
  kind: 'pieces';
  combine: 'max' | 'min';
  pieces: Piece[];
}

/** Pays `cash` where sign (S - strike) is positive for every asset. */
export interface DigitalPayoff {
  kind: 'digital';
  sign: number;
  strikes: number[];
  cash: number;
}

export type Payoff = PiecewisePayoff | DigitalPayoff;

/** For a contract that pays by other terms. */
export const NOTHING: Payoff = { kind: 'pieces', combine: 'max', pieces: [{ weights: [], constant: 0 }] };

function pieceValue({ weights, constant }: Piece, spots: ArrayLike<number>): number {
  return dot(weights, spots) + constant;
}

export function activePiece({ combine, pieces }: PiecewisePayoff, spots: number[]): Piece {
  const side = combine === 'max' ? 1 : -1;
  return pieces.reduce((best, next) => (side * (pieceValue(next, spots) - pieceValue(best, spots)) > 0 ? next : best));
}

export function payoffValue(payoff: Payoff, spots: number[]): number {
  if (payoff.kind === 'digital')
    return payoff.strikes.every((strike, i) => payoff.sign * (spots[i] - strike) > 0) ? payoff.cash : 0;
  return Math.max(0, pieceValue(activePiece(payoff, spots), spots));
}

/** What American exercise pays. A price that is on a digital's strike passes it at once. */
export function valueIfExercised(payoff: Payoff, spots: number[]): number {
  if (payoff.kind !== 'digital') return payoffValue(payoff, spots);
  return payoff.strikes.every((strike, i) => payoff.sign * (spots[i] - strike) >= 0) ? payoff.cash : 0;
}

export function payoffSlopes(payoff: Payoff, spots: number[]): number[] {
  const isFlat = payoff.kind === 'digital' || payoffValue(payoff, spots) === 0;
  return isFlat ? spots.map(() => 0) : activePiece(payoff, spots).weights.map((weight) => weight + 0);
}

/** The size of the largest amount in the payoff, against which rounding and truncation errors are measured. */
export function payoffSize(payoff: Payoff, spots: number[]): number {
  if (payoff.kind === 'digital') return payoff.cash;
  let size = 0;
  for (const { weights, constant } of payoff.pieces)
    size = weights.reduce((most, w, i) => Math.max(most, Math.abs(w * spots[i])), Math.max(size, Math.abs(constant)));
  return size;
}

/** The same payoff, as a function of the prices less these amounts. */
export function payoffLess(payoff: Payoff, amounts: number[]): Payoff {
  // A strike that is left at or below zero is one that every price is above.
  if (payoff.kind === 'digital')
    return { ...payoff, strikes: payoff.strikes.map((strike, i) => Math.max(1e-200, strike - amounts[i])) };
  const pieces = payoff.pieces.map((piece) => ({ ...piece, constant: pieceValue(piece, amounts) }));
  return { ...payoff, pieces };
}

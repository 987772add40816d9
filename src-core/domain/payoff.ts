// Every payoff but the digital is max(0, the largest or smallest of a few linear pieces). Engines see only that form.
import { dot } from '../numerics/matrix.ts';
import type { PayoffTerms, Trade } from './request.ts';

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

/** Pays `cash` where sign (S - strike) is positive. */
export interface DigitalPayoff {
  kind: 'digital';
  sign: number;
  strike: number;
  cash: number;
}

export type Payoff = PiecewisePayoff | DigitalPayoff;

export function payoffOf(terms: PayoffTerms, assets: number): Payoff {
  const sign = 'option' in terms && terms.option === 'put' ? -1 : 1;
  const piece = (weights: number[], strike: number): Piece => ({
    weights: weights.map((weight) => sign * weight),
    constant: -sign * strike,
  });
  const single = (weights: number[], strike: number): Payoff => ({
    kind: 'pieces',
    combine: 'max',
    pieces: [piece(weights, strike)],
  });
  const onEachAsset = (combine: 'max' | 'min', strikes: number[]): Payoff => ({
    kind: 'pieces',
    combine,
    pieces: strikes.map((strike, i) =>
      piece(
        strikes.map((_, j) => (i === j ? 1 : 0)),
        strike,
      ),
    ),
  });
  const repeated = (value: number): number[] => new Array<number>(assets).fill(value);

  switch (terms.type) {
    case 'digital':
      return { kind: 'digital', sign, strike: terms.strike, cash: terms.cash ?? 1 };
    case 'vanilla':
      return single([1], terms.strike);
    case 'quanto':
      return single([terms.fixedRate ?? 1], (terms.fixedRate ?? 1) * terms.strike);
    case 'exchange':
      return single([1, -1], 0);
    case 'spread':
      return single([1, -1], terms.strike);
    case 'basket':
      return single(terms.weights ?? repeated(1), terms.strike);
    case 'best-of':
      return onEachAsset(sign > 0 ? 'max' : 'min', repeated(terms.strike));
    case 'worst-of':
      return onEachAsset(sign > 0 ? 'min' : 'max', repeated(terms.strike));
    case 'dual-strike':
      return onEachAsset('max', terms.strikes);
  }
}

function pieceValue({ weights, constant }: Piece, spots: ArrayLike<number>): number {
  return dot(weights, spots) + constant;
}

export function activePiece({ combine, pieces }: PiecewisePayoff, spots: number[]): Piece {
  const side = combine === 'max' ? 1 : -1;
  return pieces.reduce((best, next) => (side * (pieceValue(next, spots) - pieceValue(best, spots)) > 0 ? next : best));
}

export function payoffValue(payoff: Payoff, spots: number[]): number {
  if (payoff.kind === 'digital') return payoff.sign * (spots[0] - payoff.strike) > 0 ? payoff.cash : 0;
  return Math.max(0, pieceValue(activePiece(payoff, spots), spots));
}

export function payoffSlopes(payoff: Payoff, spots: number[]): number[] {
  const isFlat = payoff.kind === 'digital' || payoffValue(payoff, spots) === 0;
  return isFlat ? spots.map(() => 0) : activePiece(payoff, spots).weights.map((weight) => weight + 0);
}

/** The size of the largest amount in the payoff, against which rounding and truncation errors are measured. */
export function payoffSize(payoff: Payoff, spots: number[]): number {
  if (payoff.kind === 'digital') return payoff.cash;
  const amounts = payoff.pieces.flatMap(({ weights, constant }) => [constant, ...weights.map((w, i) => w * spots[i])]);
  return Math.max(...amounts.map(Math.abs));
}

/** The trade's scale, of which the default tolerance is a fixed share. A quanto's fixed rate does not count. */
export function tradeScale({ contract: { payoff }, market: { spots } }: Trade): number {
  return payoffSize(payoffOf(payoff.type === 'quanto' ? { ...payoff, fixedRate: 1 } : payoff, spots.length), spots);
}

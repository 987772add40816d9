// What the rest of Rhoscope needs to know of a product. Schemas, forms, book columns and descriptions derive from it.
import { z } from 'zod';
import type { Time } from '../dates/days.ts';
import type { Event, Note, Swap } from '../domain/path-terms.ts';
import type { Payoff, Piece, PiecewisePayoff } from '../domain/payoff.ts';
import type { Times } from '../domain/schemas.ts';

/** One term of a product, as a form shows it and a book's row holds it. */
export interface Field {
  /** In the payoff's terms. */
  key: string;
  label: string;
  /**
   * `side`: call or put. `strike`: in the units of the prices that the payoff reads. `percent`: a decimal that people say in
   * percent. `number`: any other. `weights`: a number for each underlying, in one cell. `times`: a list of them, or a rule.
   */
  unit: 'side' | 'strike' | 'percent' | 'number' | 'weights' | 'times';
  /** A book's columns. With several, the term is a list with an entry for each. */
  columns: string[];
  /** What it, or each of its entries, is when left out. Without this it is required. */
  fallback?: number;
}

export interface Resolved {
  payoff: Payoff;
  /** A factor in the payoff that the trade's scale leaves out. */
  multiplier?: number;
  /** The rest is for a product with dates of its own. */
  events?: Event[];
  note?: Note;
  swap?: Swap;
  isWatchedAlways?: boolean;
  /** Whether it has knocked in before today, where its terms say. */
  hit?: boolean;
}

/** What a product is resolved in. Times are years from the valuation date, and fields are named from the payoff. */
export interface Context {
  assets: number;
  maturity: number;
  timeOf(field: string, time: Time): number;
  /** Rising, each once, and none after the maturity; or it throws. */
  timesOf(field: string, times: Times): number[];
}

export interface Product<Schema extends z.ZodObject = z.ZodObject> {
  /** Its `type` names the product. */
  schema: Schema;
  label: string;
  /** How many underlyings it takes; any number when left out. */
  assets?: number;
  fewestAssets?: number;
  /** Its terms say when things happen, so it takes no exercise, barrier or averaging, and needs a dated market. */
  hasOwnDates?: boolean;
  needsInitialLevels?: boolean;
  /** Its one underlying is in another currency than the one that it pays in. */
  isQuanto?: boolean;
  fields: Field[];
  /** Throws where the terms break a rule. */
  resolve(terms: z.infer<Schema>, context: Context): Resolved;
}

export const product = <Schema extends z.ZodObject>(descriptor: Product<Schema>): Product<Schema> => descriptor;

export const option = z.enum(['call', 'put']);
type Side = z.infer<typeof option>;

export const SIDE: Field = { key: 'option', label: 'Call or put', unit: 'side', columns: ['option'] };
export const STRIKE: Field = { key: 'strike', label: 'Strike', unit: 'strike', columns: ['strike'] };
export const STRIKES: Field = { key: 'strikes', label: 'Strike', unit: 'strike', columns: ['strike', 'strike2'] };
export const CASH: Field = { key: 'cash', label: 'Cash', unit: 'number', columns: ['cash'], fallback: 1 };
export const NOTIONAL: Field = { key: 'notional', label: 'Notional', unit: 'number', columns: ['notional'] };

export const signOf = (side: Side): number => (side === 'put' ? -1 : 1);

function pieceOf(side: Side, weights: number[], strike: number): Piece {
  return { weights: weights.map((weight) => signOf(side) * weight), constant: -signOf(side) * strike };
}

/** A call or put on a weighted sum of the prices. */
export function onSum(side: Side, weights: number[], strike: number): { payoff: PiecewisePayoff } {
  return { payoff: { kind: 'pieces', combine: 'max', pieces: [pieceOf(side, weights, strike)] } };
}

/** The largest or smallest of a call or put on each asset. */
export function onEachAsset(combine: 'max' | 'min', side: Side, strikes: number[]): { payoff: PiecewisePayoff } {
  const alone = (i: number): number[] => strikes.map((_, j) => Number(i === j));
  return { payoff: { kind: 'pieces', combine, pieces: strikes.map((strike, i) => pieceOf(side, alone(i), strike)) } };
}

// What the rest of Rhoscope needs to know of a product. Schemas, forms, book columns and descriptions derive from it.
import { z } from 'zod';
import type { Payoff, Piece } from '../domain/payoff.ts';

/** One term of a product, as a form shows it and a book's row holds it. */
export interface Field {
  /** In the payoff's terms. */
  key: string;
  label: string;
  /**
   * `side`: call or put. `strike`: in the units of the prices that the payoff reads. `number`: any other number.
   * `weights`: a number for each underlying, in one cell.
   */
  unit: 'side' | 'strike' | 'number' | 'weights';
  /** A book's columns. With several, the term is a list with an entry for each. */
  columns: string[];
  /** What it, or each of its entries, is when left out. Without this it is required. */
  fallback?: number;
}

export interface Resolved {
  payoff: Payoff;
  /** A factor in the payoff that the trade's scale leaves out. */
  multiplier?: number;
}

export interface Product<Schema extends z.ZodObject = z.ZodObject> {
  /** Its `type` names the product. */
  schema: Schema;
  label: string;
  /** How many underlyings it takes; any number when left out. */
  assets?: number;
  /** Its one underlying is in another currency than the one that it pays in. */
  isQuanto?: boolean;
  fields: Field[];
  /** Throws where the terms do not fit so many underlyings. Fields are named from the payoff. */
  check?(terms: z.infer<Schema>, assets: number): void;
  resolve(terms: z.infer<Schema>, assets: number): Resolved;
}

export const product = <Schema extends z.ZodObject>(descriptor: Product<Schema>): Product<Schema> => descriptor;

export const option = z.enum(['call', 'put']);
type Side = z.infer<typeof option>;

export const SIDE: Field = { key: 'option', label: 'Call or put', unit: 'side', columns: ['option'] };
export const STRIKE: Field = { key: 'strike', label: 'Strike', unit: 'strike', columns: ['strike'] };
export const STRIKES: Field = { key: 'strikes', label: 'Strike', unit: 'strike', columns: ['strike', 'strike2'] };
export const CASH: Field = { key: 'cash', label: 'Cash', unit: 'number', columns: ['cash'], fallback: 1 };

export const signOf = (side: Side): number => (side === 'put' ? -1 : 1);

function pieceOf(side: Side, weights: number[], strike: number): Piece {
  return { weights: weights.map((weight) => signOf(side) * weight), constant: -signOf(side) * strike };
}

/** A call or put on a weighted sum of the prices. */
export function onSum(side: Side, weights: number[], strike: number): Resolved {
  return { payoff: { kind: 'pieces', combine: 'max', pieces: [pieceOf(side, weights, strike)] } };
}

/** The largest or smallest of a call or put on each asset. */
export function onEachAsset(combine: 'max' | 'min', side: Side, strikes: number[]): Resolved {
  const alone = (i: number): number[] => strikes.map((_, j) => Number(i === j));
  return { payoff: { kind: 'pieces', combine, pieces: strikes.map((strike, i) => pieceOf(side, alone(i), strike)) } };
}

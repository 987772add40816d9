// A published table, and how it is recomputed.
import { observedOrder } from '../convergence.ts';

export interface Comparison {
  label: string;
  published: number;
  ours: number;
  /** The largest difference that passes. */
  allowed: number;
  /** Where the paper is off, or leaves out a setting. */
  note?: string;
}

export interface PublishedTable {
  id: string;
  paper: string;
  /** Empty where the source does not say. */
  number: string;
  caption: string;
  /** `digits`: the same scheme gives the same figures. `order`: it converges at the same rate. `limit`: to the same value. */
  criterion: 'digits' | 'order' | 'limit';
  method: string;
  /** `isFull` adds the largest grids. */
  compute(isFull: boolean): Comparison[];
}

/** From the values on three grids, each twice as fine as the last. */
export function orderOf([coarse, middle, fine]: number[]): number {
  return observedOrder(middle - coarse, fine - middle);
}

/** The second-order Richardson value from the last two of such values. */
export function limitOf(values: number[]): number {
  const [coarse, fine] = values.slice(-2);
  return fine + (fine - coarse) / 3;
}

// Matches the rows of two books.
import { attempt, isFailure } from '../domain/failure.ts';
import { numberIn } from './cells.ts';
import type { AnyBook, AnyRow } from './inputs.ts';
import { idOf } from './position.ts';

/** A row of either book. One that was amended is two legs: one that left and one that came. */
export interface Leg {
  id: string;
  row: AnyRow;
  isInFrom: boolean;
  isInTo: boolean;
  /** For a leg that came: the part of the earlier row of that id which had been paid for already. */
  bought?: { quantity: number; price?: number };
}

const NOT_TERMS = ['row', 'note', 'labels', 'dealtPrice'];

const inKeyOrder = (_: string, value: unknown): unknown =>
  typeof value === 'object' && value && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

function termsOf(row: AnyRow): string {
  const cells = Object.entries(row).filter(([column, cell]) => !NOT_TERMS.includes(column) && (cell ?? '') !== '');
  const textOf = (cell: unknown): string => (typeof cell === 'object' ? JSON.stringify(cell, inKeyOrder) : `${cell}`);
  return JSON.stringify(cells.map(([column, cell]) => `${column}=${textOf(cell)}`).sort());
}

function boughtIn(row: AnyRow): Leg['bought'] {
  const bought = attempt(() => ({ quantity: numberIn(row, 'quantity') ?? 0, price: numberIn(row, 'dealtPrice') }));
  return isFailure(bought) ? undefined : bought;
}

function takerOf(legs: Leg[], keyOf: (row: AnyRow) => string): (row: AnyRow) => Leg | undefined {
  const byKey = new Map<string, Leg[]>();
  for (const leg of legs) {
    const key = keyOf(leg.row);
    if (!byKey.get(key)?.push(leg)) byKey.set(key, [leg]);
  }
  return (row) => byKey.get(keyOf(row))?.pop();
}

export function legsOf(from: AnyBook, to: AnyBook): Leg[] {
  const earlier = from.map((row, i): Leg => ({ id: idOf(row, i), row, isInFrom: true, isInTo: false }));
  const takeSame = takerOf(earlier, termsOf);
  const added = to.flatMap((row, i): Leg[] => {
    const same = takeSame(row);
    if (same) same.isInTo = true;
    return same ? [] : [{ id: idOf(row, i), row, isInFrom: false, isInTo: true }];
  });
  // Without an id, only a change of quantity is known to be an amendment.
  const takeAmended = takerOf(
    earlier.filter(({ isInTo }) => !isInTo),
    (row) => String(row.id ?? '').trim() || termsOf({ ...row, quantity: undefined }),
  );
  for (const leg of added) {
    const amended = takeAmended(leg.row);
    if (amended) leg.bought = boughtIn(amended.row);
  }
  return [...earlier, ...added];
}

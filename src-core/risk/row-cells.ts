// A book's rows as a table shows them.
import type { DatedContract } from '../contracts/schema.ts';
import { BOOK_COLUMNS, isContractRow, labelsOf, type AnyRow, type BookColumn, type BookRow } from './columns.ts';

/** Of a row that holds a whole contract, which may be malformed, the cells that say what it is. */
export function cellsOf(row: AnyRow): BookRow {
  if (!isContractRow(row)) return row;
  const { contract, ...held } = row;
  const { payoff, underlyings, maturity, exercise }: Partial<DatedContract> = contract ?? {};
  const { type, option, strike } = (payoff ?? {}) as BookRow;
  const names = [underlyings ?? []].flat().map((name, i) => [`underlying${i + 1}`, name]);
  return { ...held, type, option, strike, ...Object.fromEntries(names), expiry: maturity, exercise: exercise?.style };
}

/** The columns that some row fills. */
export function filledColumns(rows: BookRow[]): Set<string> {
  const filled = new Set<string>();
  for (const row of rows) for (const key in row) if ((row[key as BookColumn] ?? '') !== '') filled.add(key);
  return filled;
}

/** Every column of a book, with so many underlyings. A long list of those goes last, where it buries nothing. */
export function columnsFor(underlyings: number): readonly BookColumn[] {
  const further = Array.from({ length: Math.max(0, underlyings - 2) }, (_, k): BookColumn => `underlying${k + 3}`);
  return further.length > 3
    ? [...BOOK_COLUMNS, ...further]
    : BOOK_COLUMNS.toSpliced(BOOK_COLUMNS.indexOf('underlying2') + 1, 0, ...further);
}

export const underlyingsAmong = (columns: Set<string>): number =>
  [...columns].filter((column) => /^underlying\d+$/.test(column)).length;

export const labelNames = (book: AnyRow[]): string[] => [...new Set(book.flatMap((row) => [...labelsOf(row).keys()]))];

// A block of cells pasted into the grid, at the cursor.
import { invalid } from '../../../../src-core/domain/failure.ts';
import type { DatedMarket } from '../../../../src-core/market/schema.ts';
import { ownColumn } from '../../../../src-core/risk/book-header.ts';
import { POSITION_TYPES, type AnyRow } from '../../../../src-core/risk/columns.ts';
import { suggestsTerm } from '../../../../src-core/tables/vocabulary.ts';
import { sourceOfText } from '../../../import/pasted-table.ts';
import { headerOf } from '../../../import/layouts.ts';
import { labelIn, labelKey } from './grid-columns.ts';
import { isTypable, withCell } from './typed-cells.ts';

export interface Target {
  book: AnyRow[];
  market: DatedMarket;
  /** The keys of the columns that are typed in. */
  columns: string[];
  /** The cursor's, among those. */
  column: number;
  /** The places in the book of the trades listed from the cursor down. Rows beyond them are new. */
  trades: number[];
}

/** The keys that the first row names; `foreign` if it is a header that needs the reader of files; or nothing. */
export function headerIn([first, ...rest]: string[][], { columns, market }: Target): string[] | 'foreign' | undefined {
  const isValue = (cell: string): boolean =>
    /^[-+.\d]/.test(cell) || [...POSITION_TYPES, ...market.underlyings.map(({ name }) => name)].includes(cell);
  const named = (cell: string): string | undefined =>
    columns.find((key) => labelIn(key)?.toLowerCase() === cell.toLowerCase()) ?? ownColumn(cell);
  if (rest.length === 0 || first.some((cell) => cell === '' || /^[-+.\d]/.test(cell))) return undefined;
  const read = headerOf(sourceOfText([first, ...rest.slice(0, 50)].map((row) => row.join('\t')).join('\n')), 'book');
  const fields = read?.row === 1 ? read.columns.map(({ field }) => field) : [];
  if (!fields.includes('quantity') && !first.some((cell) => named(cell) && !isValue(cell))) return undefined;
  const isForeign = first.some((cell, j) =>
    fields[j] ? fields[j] !== named(cell) : !named(cell) && suggestsTerm(cell),
  );
  return isForeign ? 'foreign' : first.map((cell) => named(cell) ?? labelKey(cell));
}

/** All of the cells go in, or none. Without `keys` they go under the columns from the cursor on. */
export function withPasted(cells: string[][], target: Target, keys = target.columns.slice(target.column)): AnyRow[] {
  const book = [...target.book];
  cells.forEach((texts, k) => {
    if (texts.slice(keys.length).some(Boolean))
      throw invalid('', `Row ${k + 1} has more cells than there are columns for.`);
    const place = target.trades[k] ?? book.length;
    let row = book[place] ?? {};
    // A strike in percent needs the rest of its row, so the cells go in twice.
    for (const [j, key] of [...keys.entries(), ...keys.entries()]) {
      if (j >= texts.length) continue;
      if (isTypable(row, key)) row = withCell(row, key, texts[j], target.market);
      else if (texts[j]) throw invalid('', `Row ${k + 1} would fall on ${row.id}, whose terms are changed in Price.`);
    }
    book[place] = row;
  });
  return book;
}

/** Whole rows, as the reader of files gives them. */
export function withRows(rows: AnyRow[], { book: before, trades }: Target): AnyRow[] {
  const book = [...before];
  rows.forEach((row, k) => (book[trades[k] ?? book.length] = row));
  return book;
}

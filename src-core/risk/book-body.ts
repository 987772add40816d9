// Which rows under a book's header are trades.
import { type Cell, wordsOf } from '../tables/cells.ts';
import { rowsNamed, unreadable } from '../tables/faults.ts';
import type { Grid } from '../tables/grid.ts';
import type { Layout } from '../tables/layout.ts';
import { isNumber } from '../tables/numbers.ts';
import { decodeSymbol } from '../tables/symbols.ts';
import { instrumentOf, optionOf } from '../tables/vocabulary.ts';
import type { BookField, BookHeader } from './book-header.ts';
import { POSITION_TYPES, type PositionType } from './columns.ts';

export interface BookBody {
  rows: number[];
  /** The cells of a row of units, if there is one. */
  units: Cell[];
  warnings: string[];
}

const TOTAL = /^(?:(?:grand|account|sub|portfolio|positions) ?)?(?:totals?|sum)\b/;
const SCALED = /000|\b(?:k|mm?|mio|mn|thousands?|millions?|hundreds?)\b/i;

export function findBookBody(grid: Grid, layout: Layout, { row: header, fields }: BookHeader): BookBody {
  const cellOf = (row: number, field: BookField): Cell => grid.rows[row][fields.indexOf(field)] ?? '';
  const filledIn = (row: number): Cell[] => grid.rows[row].filter((cell) => cell !== '');
  const nameIn = (row: number): Cell => cellOf(row, 'underlying1') || cellOf(row, 'symbol');
  const hasQuantity = (row: number): boolean =>
    (['quantity', 'long', 'short'] as const).some((field) => isNumber(cellOf(row, field)));
  const hasType = (row: number): boolean => {
    const type = cellOf(row, 'type');
    return (
      POSITION_TYPES.includes(wordsOf(type).replace(' ', '-') as PositionType) ||
      (instrumentOf(type) ?? optionOf(type) ?? optionOf(cellOf(row, 'option'))) !== undefined
    );
  };
  const isUnits = (row: number): boolean =>
    (filledIn(row).length > 1 || (nameIn(row) === '' && cellOf(row, 'id') === '')) &&
    !hasType(row) &&
    !filledIn(row).some((cell) => /[1-9]/.test(String(cell)) && !SCALED.test(String(cell))) &&
    !hasQuantity(row) &&
    !filledIn(row).some(decodeSymbol);
  // TOTAL and SUM may be tickers.
  const isTotal = (row: number): boolean =>
    TOTAL.test(wordsOf(filledIn(row)[0])) &&
    !hasType(row) &&
    (nameIn(row) === '' || !hasQuantity(row) || /^[A-Z][a-z]/.test(String(nameIn(row))));
  const isRemark = (row: number): boolean =>
    filledIn(row).length === 1 &&
    (nameIn(row) === '' || (!/^[\w$^./-]+$/.test(String(nameIn(row))) && !decodeSymbol(nameIn(row))));
  const isHeader = (row: number): boolean =>
    header >= 0 && grid.rows[header].every((name, i) => name === (grid.rows[row][i] ?? ''));

  const [first] = layout.bodyRows;
  const unitsRow = header >= 0 && first !== undefined && isUnits(first) ? first : undefined;
  for (const field of ['quantity', 'strike', 'notional'] as const) {
    const unit = unitsRow === undefined ? '' : String(cellOf(unitsRow, field));
    if (SCALED.test(unit) || /\b(?:cents|pence)\b/i.test(unit))
      throw unreadable(
        grid.file,
        `gives its ${field} in "${unit}" (row ${first + 1}, column "${layout.names[fields.indexOf(field)]}"). Write the amounts in full`,
      );
  }
  const listed = layout.bodyRows.filter((row) => row !== unitsRow && !isHeader(row));
  const end = listed.findLastIndex((row) => !isRemark(row) && !isTotal(row));
  const isTrade = (row: number, i: number): boolean => i <= end && !isTotal(row);
  const others = listed.filter((row, i) => !isTrade(row, i)).map((row) => row + 1);
  return {
    rows: listed.filter(isTrade),
    units: grid.rows[unitsRow ?? -1] ?? [],
    warnings: [
      ...(unitsRow === undefined
        ? []
        : [`${grid.file}, row ${unitsRow + 1}: units or labels, not a trade, so left out.`]),
      ...(others.length > 0 ? [`${grid.file}, ${rowsNamed(others)}: a total or a remark, so left out.`] : []),
    ],
  };
}

// A user's file to the rows of a book. A cell that cannot be read keeps its text, and its row fails when it is valued.
import { singlePart } from '../analysis/analysis.ts';
import { isoDate } from '../dates/days.ts';
import { tooLarge } from '../domain/limits.ts';
import { validate } from '../domain/validate.ts';
import { wordsOf, type Cell } from '../tables/cells.ts';
import { parseDate, parseNumericDate, type DateOrder } from '../tables/dates.ts';
import { refuseOpenQuestions, settleDateOrder, settleDecimal, type Block } from '../tables/doubts.ts';
import { listOf, rowsNamed, unreadable } from '../tables/faults.ts';
import { readGrid, type Grid } from '../tables/grid.ts';
import { layoutUnder } from '../tables/layout.ts';
import { parseNumber, type Decimal } from '../tables/numbers.ts';
import type { ReadBook } from './answers.ts';
import {
  BOOK_COLUMNS,
  DATE_COLUMNS,
  DATE_LIST_COLUMNS,
  NUMBER_COLUMNS,
  NUMBER_LIST_COLUMNS,
  WORD_COLUMNS,
} from './columns.ts';
import { readBookSchema, RISK_LIMITS, type BookColumn, type BookRow, type ReadBookInput } from './inputs.ts';
import { SURPLUS_CELLS } from './rows.ts';

const NEEDED_COLUMNS: BookColumn[] = ['type', 'underlying1', 'quantity'];

const COLUMN_NAMED = new Map<string, BookColumn>([
  ...BOOK_COLUMNS.map((column): [string, BookColumn] => [column.toLowerCase(), column]),
  ['tradeid', 'id'],
  ['payoff', 'type'],
  ['callput', 'option'],
  ['putcall', 'option'],
  ['underlying', 'underlying1'],
  ['strike1', 'strike'],
  ['expirydate', 'expiry'],
  ['expiration', 'expiry'],
  ['maturity', 'expiry'],
  ['qty', 'quantity'],
  ['barriertype', 'barrier'],
  ['barrierlevel', 'level'],
  ['ccy', 'currency'],
  ['initiallevel', 'initialLevels'],
  ['notes', 'note'],
  ['startdate', 'start'],
  ['autocalllevel', 'autocall'],
  ['knockinlevel', 'knockIn'],
]);

function columnNamed(cell: Cell): BookColumn | undefined {
  const name = wordsOf(cell).replaceAll(' ', '');
  return /^underlying[1-9]\d*$/.test(name) ? (name as BookColumn) : COLUMN_NAMED.get(name);
}

function findHeader({ file, rows, settings }: Grid): number {
  const lacking = (cells: Cell[]): BookColumn[] =>
    NEEDED_COLUMNS.filter((column) => !cells.map(columnNamed).includes(column));
  const header = settings.headerRow ? settings.headerRow - 1 : rows.findIndex((cells) => lacking(cells).length < 2);
  const missing = lacking(rows[header] ?? []);
  if (missing.length > 0) throw unreadable(file, `is not a book: it has no column named ${missing.join(', ')}`);
  return header;
}

function dateIn(cell: Cell, order: DateOrder = 'day-first'): Cell {
  const day = parseDate(cell, order) ?? parseNumericDate(cell);
  return day === undefined ? cell : isoDate(day);
}

function listIn(cell: Cell, separator: RegExp, read: (item: string) => Cell): string {
  const items = String(cell)
    .split(separator)
    .map((item) => item.trim());
  return items.filter(Boolean).map(read).join('; ');
}

function readCell(cell: Cell, column: BookColumn, decimal: Decimal, order?: DateOrder): Cell {
  const numberIn = (text: Cell): Cell => parseNumber(text, decimal) ?? text;
  // A note's strike of 100% is 1, but an option's is not. So the sign stays, and the row's type decides.
  const percentIn = (text: string): Cell => {
    const size = /%$/.test(text) ? parseNumber(text.slice(0, -1).trim(), decimal) : undefined;
    return size === undefined ? text : `${size}%`;
  };
  if (NUMBER_COLUMNS.includes(column))
    return column !== 'foreignRate' && String(cell).includes('%') ? percentIn(String(cell)) : numberIn(cell);
  if (WORD_COLUMNS.includes(column)) return String(cell).toLowerCase().replace(/[ _]+/g, '-');
  if (DATE_COLUMNS.includes(column)) return dateIn(cell, order);
  if (NUMBER_LIST_COLUMNS.includes(column)) return typeof cell === 'number' ? cell : listIn(cell, /[;| ]/, numberIn);
  // Too few dates stand in one cell to settle their order, so without the expiries' they must be unambiguous.
  const listedDate = (text: string): Cell =>
    order || dateIn(text, 'day-first') === dateIn(text, 'month-first') ? dateIn(text, order) : text;
  return DATE_LIST_COLUMNS.includes(column) ? listIn(cell, /[;|]/, listedDate) : String(cell);
}

/** A total or a remark under the last trade. */
function isFooter(cells: Cell[], columns: (BookColumn | undefined)[]): boolean {
  const filled = cells.filter((cell) => cell !== '');
  const hasUnderlying = (cells[columns.indexOf('underlying1')] ?? '') !== '';
  return !hasUnderlying && (filled.length === 1 || /^(?:grand )?(?:totals?|sum)\b/.test(wordsOf(filled[0])));
}

function read({ source }: ReadBookInput): ReadBook {
  const grid = readGrid(source);
  const header = findHeader(grid);
  const layout = layoutUnder(grid, header);
  const { names } = layout;
  const columns = names.map(columnNamed);
  const end = layout.bodyRows.findLastIndex((row) => !isFooter(grid.rows[row], columns)) + 1;
  const [bodyRows, footer] = [layout.bodyRows.slice(0, end), layout.bodyRows.slice(end).map((row) => row + 1)];
  if (bodyRows.length > RISK_LIMITS.trades) throw tooLarge(grid.file, RISK_LIMITS.trades, 'trades');
  const repeated = columns.find((column, i) => column && columns.indexOf(column) < i);
  if (repeated) throw unreadable(grid.file, `has two columns for ${repeated} in row ${header + 1}`);

  const block = (wanted: BookColumn[]): Block => ({
    grid,
    layout,
    rows: bodyRows,
    columns: wanted.map((column) => columns.indexOf(column)).filter((place) => place >= 0),
  });
  const { byColumn, questions } = settleDecimal(block([...NUMBER_COLUMNS, ...NUMBER_LIST_COLUMNS]));
  const dates = settleDateOrder(block(DATE_COLUMNS), false);
  refuseOpenQuestions([...questions, ...dates.questions]);

  const width = names.findLastIndex(Boolean) + 1;
  const book = bodyRows.map((row): BookRow => {
    const cells = grid.rows[row];
    const known = columns.flatMap((column, i) =>
      column && (cells[i] ?? '') !== '' ? [[column, readCell(cells[i], column, byColumn[i], dates.order)]] : [],
    );
    const surplus = grid.settings.delimiter === ',' ? cells.slice(width).filter((cell) => cell !== '') : [];
    return {
      row: row + 1,
      ...Object.fromEntries(known),
      ...(surplus.length > 0 && { [SURPLUS_CELLS]: surplus.join(',') }),
    };
  });
  const ignored = names.filter((name, i) => name && !columns[i]).map((name) => `"${name}"`);
  const warnings = [
    ...grid.warnings,
    ...(ignored.length > 0
      ? [`${grid.file}: these columns are not part of a book, and were left out: ${listOf(ignored)}.`]
      : []),
    ...(footer.length > 0 ? [`${grid.file}, ${rowsNamed(footer)}: a total or a remark, so left out.`] : []),
    ...(book.length === 0 ? [`${grid.file} has no trades.`] : []),
  ];
  return { book, warnings };
}

export const readBook = singlePart((input) => validate(readBookSchema, input), read);

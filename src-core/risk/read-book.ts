// A user's file to the rows of a book. A cell that cannot be read keeps its text, and its row fails when it is valued.
import { singlePart } from '../analysis/analysis.ts';
import { isoDate } from '../dates/days.ts';
import { tooLarge } from '../domain/limits.ts';
import { validate } from '../domain/validate.ts';
import type { Cell } from '../tables/cells.ts';
import type { DateOrder } from '../tables/dates.ts';
import { refuseOpenQuestions, settleDecimal, type Block } from '../tables/doubts.ts';
import { lacksDay, monthNotices, parseDay, parseExpiry, settleExpiryOrder } from '../tables/expiries.ts';
import { listOf, rowsNamed, unreadable } from '../tables/faults.ts';
import type { Grid } from '../tables/grid.ts';
import { columnName, layoutUnder, type Layout } from '../tables/layout.ts';
import { mappedFields } from '../tables/mapping.ts';
import { parseNumber, type Decimal } from '../tables/numbers.ts';
import { bareTicker } from '../tables/roots.ts';
import type { ReadSettings } from '../tables/source.ts';
import { groupBy } from '../tables/statistics.ts';
import { contractAmong } from '../tables/symbols.ts';
import { saysPercent, suggestsTerm } from '../tables/vocabulary.ts';
import type { ReadBook } from './answers.ts';
import { findBookBody, type BookBody } from './book-body.ts';
import {
  checkBookHeader,
  findBookHeader,
  isOwnName,
  readBookGrid,
  type BookField,
  type BookHeader,
} from './book-header.ts';
import { bookRowOf, contractIn, type BrokerFile, type FileRow } from './broker-rows.ts';
import { DATE_COLUMNS, DATE_LIST_COLUMNS, NUMBER_COLUMNS, NUMBER_LIST_COLUMNS, WORD_COLUMNS } from './columns.ts';
import {
  readBookSchema,
  RISK_LIMITS,
  type AnyRow,
  type BookColumn,
  type BookRow,
  type ReadBookInput,
} from './inputs.ts';
import { SURPLUS_CELLS } from './rows.ts';

interface BookTable {
  grid: Grid;
  layout: Layout;
  header: BookHeader;
  body: BookBody;
}

const AMOUNTS: BookField[] = ['multiplier', 'long', 'short'];
const RATES: BookField[] = ['coupon', 'stepDown', 'foreignRate'];
/** Under a name in percent, a column with nothing above these is in decimals all the same, as a spreadsheet keeps it. */
const LARGEST_DECIMAL = { rate: 0.3, level: 2 };

/** Only an expiry has a usual day in its month. */
function dateIn(cell: Cell, order?: DateOrder): Cell {
  const day = parseDay(cell, order);
  return day === undefined || lacksDay(cell) ? cell : isoDate(day);
}

function listIn(cell: Cell, separator: RegExp, read: (item: string) => Cell): string {
  const items = String(cell)
    .split(separator)
    .map((item) => item.trim());
  return items.filter(Boolean).map(read).join('; ');
}

function readCell(cell: Cell, field: BookField, decimal: Decimal, settings: ReadSettings): Cell {
  const [column, order] = [field as BookColumn, settings.dateOrder];
  const numberIn = (text: Cell): Cell => parseNumber(text, decimal) ?? text;
  // A note's strike of 100% is 1, but an option's is not. So the sign stays, and the row's type decides.
  const percentIn = (text: string): Cell => {
    const size = /%$/.test(text) ? parseNumber(text.slice(0, -1).trim(), decimal) : undefined;
    return size === undefined ? text : `${size}%`;
  };
  if (AMOUNTS.includes(field)) return numberIn(cell);
  if (NUMBER_COLUMNS.includes(column))
    return column !== 'foreignRate' && String(cell).includes('%') ? percentIn(String(cell)) : numberIn(cell);
  if (WORD_COLUMNS.includes(column)) return String(cell).toLowerCase().replace(/[ _]+/g, '-');
  if (column === 'expiry') {
    const day = parseExpiry(cell, settings);
    return day === undefined ? cell : isoDate(day);
  }
  if (DATE_COLUMNS.includes(column)) return dateIn(cell, order);
  if (NUMBER_LIST_COLUMNS.includes(column)) return typeof cell === 'number' ? cell : listIn(cell, /[;| ]/, numberIn);
  // Too few dates stand in one cell to settle their order, so without the expiries' they must be unambiguous.
  const listedDate = (text: string): Cell =>
    order || dateIn(text, 'day-first') === dateIn(text, 'month-first') ? dateIn(text, order) : text;
  return DATE_LIST_COLUMNS.includes(column) ? listIn(cell, /[;|]/, listedDate) : String(cell);
}

/** The columns whose name or unit puts a percent sign on their bare numbers. */
function percentColumns({ grid, layout, header, body }: BookTable, decimals: Decimal[], warnings: string[]): number[] {
  return [...header.fields.entries()].flatMap(([i, field]) => {
    if (!NUMBER_COLUMNS.includes(field as BookColumn) || ![layout.names[i], body.units[i]].some(saysPercent)) return [];
    const bare = body.rows
      .map((row) => grid.rows[row][i])
      .flatMap((cell) => (String(cell).includes('%') ? [] : (parseNumber(cell, decimals[i]) ?? [])));
    const isPercent = bare.some(
      (size) => Math.abs(size) > LARGEST_DECIMAL[RATES.includes(field as BookField) ? 'rate' : 'level'],
    );
    if (bare.length > 0 && !isPercent)
      warnings.push(`${grid.file}, column "${columnName(layout, i)}": the numbers are taken as decimals, not percent.`);
    return isPercent ? [i] : [];
  });
}

function readRows(table: BookTable, warnings: string[]): FileRow[] {
  const {
    grid,
    layout,
    header: { fields },
    body: { rows },
  } = table;
  const block = (wanted: BookField[]): Block => ({
    grid,
    layout,
    rows,
    columns: wanted.map((field) => fields.indexOf(field)).filter((place) => place >= 0),
  });
  const { byColumn, questions } = settleDecimal(block([...NUMBER_COLUMNS, ...NUMBER_LIST_COLUMNS, ...AMOUNTS]));
  const [expiries, symbols] = [fields.indexOf('expiry'), block(['symbol', 'underlying1', 'description']).columns];
  const dates = settleExpiryOrder(block(DATE_COLUMNS), expiries, (row) => contractAmong(grid.rows[row], symbols));
  refuseOpenQuestions([...questions, ...dates.questions]);
  const settings = { ...grid.settings, dateOrder: dates.order };
  const inPercent = percentColumns(table, byColumn, warnings);
  const placeOf = (i: number): string => `${grid.file}, row ${rows[i] + 1}, column "${columnName(layout, expiries)}"`;
  warnings.push(
    ...monthNotices(
      rows.map((row) => grid.rows[row][expiries] ?? ''),
      placeOf,
      settings,
    ),
  );
  return rows.map((row) => {
    const cells = grid.rows[row].map((cell, i) => {
      const size = inPercent.includes(i) && !String(cell).includes('%') ? parseNumber(cell, byColumn[i]) : undefined;
      return size === undefined ? cell : `${String(size).replace('.', byColumn[i])}%`;
    });
    return Object.fromEntries(
      fields.flatMap((field, i) =>
        field && (cells[i] ?? '') !== '' ? [[field, readCell(cells[i], field, byColumn[i], settings)]] : [],
      ),
    );
  });
}

/** The places of the columns that give nothing, though the user has not said to ignore them. */
function unusedColumns({ grid, layout, header }: BookTable, rows: FileRow[]): number[] {
  const mapped = mappedFields(grid, header.row);
  const hasSymbols = rows.some(contractIn);
  const isIdle = (field?: BookField): boolean =>
    field === undefined ||
    (!hasSymbols &&
      (field === 'description' || (field === 'symbol' && rows.every(({ underlying1 }) => underlying1)))) ||
    ((field === 'long' || field === 'short') && header.fields.includes('quantity'));
  const isFilled = (i: number): boolean => layout.bodyRows.some((row) => (grid.rows[row][i] ?? '') !== '');
  const width = layout.names.findLastIndex(Boolean) + 1;
  return layout.names.flatMap((name, i) =>
    isIdle(header.fields[i]) && !mapped[i] && (name || ((i < width || grid.settings.delimiter !== ',') && isFilled(i)))
      ? [i]
      : [],
  );
}

function columnNotices({ grid: { file }, layout, header }: BookTable, unused: string[]): string[] {
  const quoted = (names: string[]): string[] => names.map((name) => `"${name}"`);
  const [telling, others] = [unused.filter(suggestsTerm), unused.filter((name) => !suggestsTerm(name))].map(quoted);
  return [
    ...header.guessed.map(
      (i) =>
        `${file}, column "${columnName(layout, i)}": taken to say ${header.fields[i] === 'side' ? 'long or short' : 'call or put'}, from what it holds.`,
    ),
    ...(telling.length > 0
      ? [
          `${file}: these columns may change the values, but were not understood, and count only as labels: ${telling.join(', ')}. Map each, or ignore it.`,
        ]
      : []),
    ...(others.length > 0
      ? [`${file}: these columns are not part of a book, and are kept as labels: ${listOf(others)}.`]
      : []),
  ];
}

function ofOneTicker(
  { file, settings: { ticker } }: Grid,
  book: BookRow[],
  rows: FileRow[],
  warnings: string[],
): BookRow[] {
  if (!ticker) return book;
  const namesOf = (i: number): string[] =>
    [String(book[i].underlying1), contractIn(rows[i])?.root ?? ''].map(bareTicker);
  const kept = book.filter((_, i) => namesOf(i).includes(bareTicker(ticker)));
  if (kept.length === 0) {
    const names = listOf([...new Set(book.map(({ underlying1 }) => String(underlying1)))]);
    throw unreadable(file, `has no positions in ${ticker}. Choose one of ${names}`, 'settings.ticker');
  }
  if (kept.length < book.length)
    warnings.push(`${file}: only the positions in ${ticker} were read, ${kept.length} of ${book.length}.`);
  return kept;
}

function read({ source }: ReadBookInput): ReadBook {
  const grid = readBookGrid(source);
  const { file, settings } = grid;
  const header = findBookHeader(grid);
  checkBookHeader(grid, header);
  const layout = layoutUnder(grid, header.row < 0 ? undefined : header.row);
  const body = findBookBody(grid, layout, header);
  if (body.rows.length > RISK_LIMITS.trades) throw tooLarge(file, RISK_LIMITS.trades, 'trades');
  const table = { grid, layout, header, body };
  const warnings = [...grid.warnings];
  const rows = readRows(table, warnings);
  const spare = unusedColumns(table, rows);
  const unused = spare.map((i) => columnName(layout, i));
  const labelsIn = (row: number): Pick<AnyRow, 'labels'> => {
    const cells = spare.map((i, k) => [
      unused.indexOf(unused[k]) < k ? `${unused[k]} ${i + 1}` : unused[k],
      String(grid.rows[row][i] ?? ''),
    ]);
    const filled = cells.filter(([, text]) => text !== '');
    return filled.length > 0 ? { labels: Object.fromEntries(filled) } : {};
  };
  const nameOf = (field: BookField): string => layout.names[header.fields.indexOf(field)] ?? '';
  const broker: BrokerFile = {
    settings,
    has: (field) => header.fields.includes(field),
    hasBrokersPrices: !isOwnName(nameOf('dealtPrice')),
    hasUnreadTerms: unused.some(suggestsTerm),
    countsContracts: /contract|lot/i.test(`${nameOf('quantity')} ${body.units[header.fields.indexOf('quantity')]}`),
  };
  const remarks: { row: number; remark: string }[] = [];
  const width = header.row < 0 ? grid.width : layout.names.findLastIndex(Boolean) + 1;
  const all = body.rows.map((row, i): BookRow => {
    const surplus = settings.delimiter === ',' ? grid.rows[row].slice(width).filter((cell) => cell !== '') : [];
    return {
      row: row + 1,
      ...bookRowOf(rows[i], broker, (remark) => remarks.push({ row: row + 1, remark })),
      ...labelsIn(row),
      ...(surplus.length > 0 && { [SURPLUS_CELLS]: surplus.join(',') }),
    };
  });
  const book = ofOneTicker(grid, all, rows, warnings);
  const kept = new Set(book.map(({ row }) => row));
  const said = groupBy(
    remarks.filter(({ row }) => kept.has(row)),
    ({ remark }) => remark,
  );
  warnings.push(
    ...[...said].map(([remark, places]) => `${file}, ${rowsNamed(places.map(({ row }) => row))}: ${remark}.`),
    ...columnNotices(table, unused),
    ...body.warnings,
    ...(book.length === 0 ? [`${file} has no trades.`] : []),
  );
  return { book, warnings };
}

export const readBook = singlePart((input) => validate(readBookSchema, input), read);

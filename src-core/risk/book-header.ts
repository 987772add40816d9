// Which column of a file of positions holds what.
import { type Cell, isMissing, wordsOf } from '../tables/cells.ts';
import { unreadable } from '../tables/faults.ts';
import type { Grid } from '../tables/grid.ts';
import { kindOf, kindText } from '../tables/kind.ts';
import {
  checkMapping,
  findColumns,
  headerCandidates,
  type HeaderReading,
  isSpelt,
  likeliestHeader,
  mappedFields,
  mappedName,
} from '../tables/mapping.ts';
import { readNamedGrid } from '../tables/named-grid.ts';
import { isNumber } from '../tables/numbers.ts';
import type { Source } from '../tables/source.ts';
import { countOf } from '../tables/statistics.ts';
import { compactName, instrumentOf, optionOf, sideOf, SPELLINGS, styleOf } from '../tables/vocabulary.ts';
import { BOOK_COLUMNS, POSITION_TYPES, type BookColumn } from './columns.ts';

/** What a file may hold besides a book's own columns. Each goes into those. */
export const EXTRAS = ['symbol', 'description', 'side', 'multiplier', 'long', 'short'] as const;
export type BookField = BookColumn | (typeof EXTRAS)[number];

export interface BookHeader extends HeaderReading {
  fields: (BookField | undefined)[];
  /** The columns that are known only by what they hold. */
  guessed: number[];
}

/** What a column can be mapped to, as can `underlying3` and on. */
export const BOOK_FIELDS: BookField[] = [...BOOK_COLUMNS.slice(0, 9), ...EXTRAS, ...BOOK_COLUMNS.slice(9)];

const UNDERLYING = /^underlying[1-9]\d*$/;
/** Columns whose Buy or Long is a view or a label, and not the side of a trade. */
const OPINION = /rating|recommend|view|signal|strategy|book|desk|portfolio|comment/;
const SAMPLE_ROWS = 200;

/** A book's own names. They win over any vendor's. */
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

const VENDORS_NAMES = {
  underlying1: [...SPELLINGS.underlying, ...SPELLINGS.root],
  symbol: [...SPELLINGS.symbol, SPELLINGS.underlying[1]],
  description: SPELLINGS.description,
  option: SPELLINGS.option,
  type: SPELLINGS.product,
  strike: SPELLINGS.strike,
  expiry: SPELLINGS.expiry,
  exercise: SPELLINGS.exercise,
  quantity: SPELLINGS.quantity,
  long: SPELLINGS.long,
  short: SPELLINGS.short,
  side: SPELLINGS.side,
  multiplier: SPELLINGS.multiplier,
  dealtPrice: SPELLINGS.dealtPrice,
} satisfies Partial<Record<BookField, string[]>>;

export function ownColumn(cell: Cell | undefined): BookColumn | undefined {
  const name = wordsOf(cell).replaceAll(' ', '');
  return UNDERLYING.test(name) ? (name as BookColumn) : COLUMN_NAMED.get(name);
}

const isKind = (cell: Cell): boolean =>
  instrumentOf(cell) !== undefined || POSITION_TYPES.some((type) => compactName(type) === compactName(cell));

/** Some names mean several things, so what the column holds must agree. */
function fits(field: BookField, name: string, cells: Cell[]): boolean {
  if (field === 'option') return !isSpelt(name, SPELLINGS.option[1]) || cells.some(optionOf);
  if (field === 'exercise') return name !== 'style' || cells.some(styleOf);
  if (field === 'type') return name.endsWith('type') || cells.some(isKind);
  if (field === 'symbol') return !isSpelt(name, SPELLINGS.product[1]) || !cells.some(isKind);
  if (field === 'side') return !cells.every((cell) => optionOf(cell) ?? /^(?:up|down)/i.test(String(cell)));
  if (field === 'underlying1') return cells.length > 0;
  return !['quantity', 'long', 'short'].includes(field) || cells.length === 0 || cells.some(isNumber);
}

function headerAt(grid: Grid, row: number): BookHeader {
  const cells = grid.rows[row] ?? [];
  const sample = grid.rows.slice(row + 1, row + 1 + SAMPLE_ROWS);
  const filled = (column: number): Cell[] =>
    sample.map((below) => below[column]).filter((cell) => !isMissing(cell) && cell !== cells[column]);
  const mapped = mappedFields(grid, row).map((field) => (field === 'underlying' ? 'underlying1' : field));
  const fields = mapped.map((field, column): BookField | undefined => {
    if (field) return mappedName(field) ? (field as BookField) : undefined;
    const own = ownColumn(cells[column]);
    const isSide = own === 'type' && filled(column).length > 0 && filled(column).every(sideOf);
    return isSide ? 'side' : mapped.includes(own) ? undefined : own;
  });
  const names = mapped.map((field, column) => (field ? '' : compactName(cells[column])));
  const isFree = (column: number): boolean => !fields[column] && !mapped[column];
  for (const [field, spellings] of Object.entries(VENDORS_NAMES) as [BookField, string[]][]) {
    if (fields.includes(field)) continue;
    const { found } = findColumns(names, { found: spellings }, (_, i) => isFree(i) && fits(field, names[i], filled(i)));
    if (found !== undefined) fields[found] = field;
  }
  // Whatever its name, a column of Buy and Sell cannot be left out. One letter alone may mean anything.
  const guessed = (['side', 'option'] as const).flatMap((field) => {
    const holds = (words: Cell[]): boolean =>
      countOf(words, (word) => Boolean((field === 'side' ? sideOf : optionOf)(word))) > words.length / 2 &&
      (words.some((word) => String(word).length > 2) || new Set(words).size === 2);
    const column = fields.includes(field)
      ? -1
      : names.findIndex((name, i) => isFree(i) && !OPINION.test(name) && holds(filled(i)));
    if (column >= 0) fields[column] = field;
    return column >= 0 ? [column] : [];
  });
  return { row, fields, guessed };
}

function lacking({ fields }: BookHeader, { settings }: Grid): string[] {
  const has = (...wanted: BookField[]): boolean => wanted.some((field) => fields.includes(field));
  return [
    ...(has('underlying1', 'symbol', 'description') || settings.ticker ? [] : ['underlying1, ticker or symbol']),
    ...(has('quantity', 'long', 'short') ? [] : ['quantity']),
  ];
}

/** The row that comes nearest to being a book's header. */
export function findBookHeader(grid: Grid): BookHeader {
  let nearest: BookHeader | undefined;
  for (const row of headerCandidates(grid)) {
    if (row >= 0 && countOf(grid.rows[row], isNumber) > grid.rows[row].length / 2) continue;
    const header = headerAt(grid, row);
    if (lacking(header, grid).length === 0) return header;
    if (countOf(header.fields, Boolean) > Math.max(1, countOf(nearest?.fields ?? [], Boolean))) nearest = header;
  }
  return nearest ?? headerAt(grid, likeliestHeader(grid));
}

export function readBookGrid(source: Source): Grid {
  return readNamedGrid(source, (grid) => lacking(findBookHeader(grid), grid).length === 0);
}

export function checkBookHeader(grid: Grid, header: BookHeader): void {
  const { row, fields } = header;
  const isField = (field: string): boolean =>
    (BOOK_FIELDS as string[]).includes(field) || /^underlying([1-9]\d*)?$/.test(field);
  checkMapping(grid, row, isField, BOOK_FIELDS);
  const missing = lacking(header, grid);
  if (missing.length > 0) {
    const kind = kindOf(grid) ?? 'positions';
    const holds = kind === 'positions' ? '' : `holds ${kindText(kind)}, and `;
    throw unreadable(grid.file, `is not a book: it ${holds}has no column named ${missing.join(', and none named ')}`);
  }
  const repeated = fields.find((field, i) => field && fields.indexOf(field) < i);
  if (repeated) throw unreadable(grid.file, `has two columns for ${repeated} in row ${row + 1}`, 'settings.mapping');
}

export const isOwnName = (name: string): boolean => ownColumn(name) !== undefined;

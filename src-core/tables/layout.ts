// Where a table stands in its grid: below any titles and metadata, under a header of one row or several.
import { type Cell, isBlankRow, isMissing } from './cells.ts';
import { isSpeltDate } from './dates.ts';
import { unreadable } from './faults.ts';
import type { Grid } from './grid.ts';
import { isCurrency, isNumber } from './numbers.ts';
import { bestOf, countOf } from './statistics.ts';
import { isDateName, roleOf } from './vocabulary.ts';

/** Rows and columns are indexed from 0. */
export interface Layout {
  /** The main one first. */
  headerRows: number[];
  /** Empty where the header has none. */
  names: string[];
  /** What a second header row says of each column, such as its ticker. */
  groups: string[];
  /** Every row below the header that is not blank. */
  bodyRows: number[];
}

interface Shape {
  /** The dates, or else the first column of numbers. */
  keyColumn: number;
  numberColumns: number[];
  firstRow: number;
}

const SAMPLE_ROWS = 1000;
/** So many rows in succession are data, and not metadata that happens to look like it. */
const RUN = 3;

function filledRows({ rows }: Grid, from: number): number[] {
  return [...rows.keys()].filter((row) => row >= from && !isBlankRow(rows[row]));
}

function findShape(grid: Grid): Shape {
  const sample = filledRows(grid, 0)
    .slice(0, SAMPLE_ROWS)
    .filter((row) => !grid.rows[row].every(isMissing));
  const valued = sample.map((row) => grid.rows[row]).filter((cells) => cells.some(isNumber));
  if (valued.length === 0) throw unreadable(grid.file, ['holds no numbers.', ...grid.warnings].join(' ').slice(0, -1));
  const columns = Array.from({ length: grid.width }, (_, column) => column);
  const mostly = (test: (cell: Cell | undefined) => boolean, column: number): boolean =>
    countOf(valued, (cells) => test(cells[column])) >= countOf(valued, (cells) => !isMissing(cells[column])) / 2 &&
    valued.some((cells) => test(cells[column]));
  const dateColumn = columns.find(
    (column) => countOf(valued, (cells) => isSpeltDate(cells[column])) >= valued.length / 2,
  );
  const numberColumns = columns.filter((column) => mostly(isNumber, column));
  const keyColumn = dateColumn ?? numberColumns[0] ?? 0;
  const isData = sample.map((row) => (dateColumn === undefined ? isNumber : isSpeltDate)(grid.rows[row][keyColumn]));
  const run = isData.findIndex((_, i) => countOf(isData.slice(i, i + RUN), Boolean) === RUN);
  const firstRow = sample[run >= 0 ? run : isData.lastIndexOf(true)] ?? 0;
  return { keyColumn, numberColumns, firstRow };
}

function isLabel(cell: Cell | undefined): boolean {
  return cell !== undefined && cell !== '' && !isNumber(cell) && !isSpeltDate(cell);
}

/** How much a row looks like the header; 0 if it cannot be. */
function headerScore(cells: Cell[], { keyColumn, numberColumns }: Shape, width: number): number {
  const key = cells[keyColumn] ?? '';
  if (key !== '' && !isLabel(key)) return 0;
  // R leaves out the name of the first column.
  const names = numberColumns.map((column) => cells[cells.length === width - 1 ? column - 1 : column] ?? '');
  const named = names.filter(
    (name) => (isLabel(name) && !/^[-=_ ]+$/.test(String(name))) || (isDateName(key) && isNumber(name)),
  );
  const cover = named.length / Math.max(1, names.length);
  if (cover < 0.5 || (cells.length === 1 && width > 2)) return 0;
  const areUnits = named.every((name) => isCurrency(String(name)) || /^[([].*[)\]]$/.test(String(name)));
  const hasFields = named.some((name) => roleOf(name) !== 'unknown' && String(name).length < 25);
  const filled = countOf(cells, isLabel);
  if (filled === 1 && key !== '' && numberColumns.some((column) => column !== keyColumn) && !hasFields) return 0;
  return (
    2 * cover +
    (isDateName(key) && String(key).split(' ').length < 4 ? 2 : 0) +
    (hasFields ? 1 : 0) +
    (key === '' ? 0.5 : 0) +
    filled / width / 10 -
    (areUnits ? 0.75 : 0)
  );
}

/** A merged cell names only the first of its columns. */
function fillRight(cells: Cell[], width: number): string[] {
  let last = '';
  return Array.from({ length: width }, (_, column) => (last = String(cells[column] ?? '') || last));
}

/** Where names repeat, the nearby row that best tells their columns apart. */
function findGroupRow(grid: Grid, header: number, { numberColumns, firstRow }: Shape): number | undefined {
  const names = fillRight(grid.rows[header], grid.width);
  const distinct = (groups: string[]): number =>
    new Set(numberColumns.map((column) => `${names[column]}\n${groups[column]}`)).size;
  const separation = (row: number): number => distinct(fillRight(grid.rows[row], grid.width));
  const nearby = [1, -1, 2, -2, -3, -4, -5, -6]
    .map((offset) => header + offset)
    .filter((row) => row >= 0 && row < firstRow && !grid.rows[row].some((cell) => isNumber(cell) || isSpeltDate(cell)));
  const best = bestOf(nearby, separation);
  return best !== undefined && separation(best) > distinct([]) ? best : undefined;
}

/** The layout of a table whose one header row is known. */
export function layoutUnder(grid: Grid, header: number | undefined): Layout {
  const cells = header === undefined ? [] : grid.rows[header];
  return {
    headerRows: header === undefined ? [] : [header],
    names: Array.from({ length: grid.width }, (_, column) => String(cells[column] ?? '')),
    groups: [],
    bodyRows: filledRows(grid, (header ?? -1) + 1),
  };
}

function findHeader(grid: Grid, shape: Shape): number | undefined {
  const { headerRow } = grid.settings;
  if (headerRow !== undefined) return headerRow === 0 ? undefined : headerRow - 1;
  const score = (row: number): number => headerScore(grid.rows[row], shape, grid.rows[shape.firstRow].length);
  const nearestFirst = [...grid.rows.slice(0, shape.firstRow).keys()].reverse();
  return bestOf(
    nearestFirst.filter((row) => score(row) > 0),
    score,
  );
}

export function findLayout(grid: Grid): Layout {
  const shape = findShape(grid);
  const header = findHeader(grid, shape);
  const layout = layoutUnder(grid, header);
  if (header === undefined) return layout;
  const cells = grid.rows[header];
  const lacksFirstName =
    cells.length === grid.rows[shape.firstRow].length - 1 && grid.rows[shape.firstRow].at(-1) !== '';
  if (lacksFirstName && cells[0] !== '' && !isDateName(cells[0]) && grid.settings.sheet === undefined) {
    return { ...layout, names: ['', ...layout.names.slice(0, -1)] };
  }
  const groupRow = findGroupRow(grid, header, shape);
  if (groupRow === undefined) return layout;
  return {
    headerRows: [header, groupRow],
    names: fillRight(cells, grid.width),
    groups: fillRight(grid.rows[groupRow], grid.width),
    bodyRows: layout.bodyRows.filter((row) => row !== groupRow),
  };
}

export function columnName({ names }: Layout, column: number): string {
  return names[column] || `Column ${column + 1}`;
}

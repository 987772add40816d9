// The numbers and dates in a market table's columns, and the choice among columns and days.
import { fromIsoDate, isoDate, partsOf } from '../../dates/days.ts';
import { RhoscopeError } from '../../domain/failure.ts';
import { type Cell, isMissing } from '../cells.ts';
import { isSpeltDate, parseDate, parseNumericDate } from '../dates.ts';
import { settleDateOrder } from '../doubts.ts';
import { listOf, unreadable } from '../faults.ts';
import { columnName } from '../layout.ts';
import { parseNumber } from '../numbers.ts';
import { unreadableCells } from '../reading.ts';
import { ask, askFirst } from './questions.ts';
import type { Job } from './request.ts';
import { type Column, contentOf, holding, NUMBER_SUFFIX, type Table } from './table.ts';

/** Fewer dates than this may be in sequence by chance. */
const SHORTEST_TIMELINE = 8;
const DATE_IN_TEXT = /\b(?:\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4})\b/;

export const cellAt = ({ grid }: Table, row: number, { index }: Column): Cell => grid.rows[row][index] ?? '';

export const labelOf = ({ layout }: Table, { index }: Column): string => columnName(layout, index);

export function placeOf(table: Table, row: number, column: Column): string {
  return `${table.grid.file}, row ${row + 1}, column "${labelOf(table, column)}"`;
}

export function faultAt(place: string, problem: string, field = 'source'): RhoscopeError {
  return new RhoscopeError('invalid-input', field, `${place}: ${problem}.`);
}

export function leaveOut(job: Job, table: Table, column: Column, rows: number[], kind: string): void {
  job.warnings.push(...unreadableCells(table, column.index, rows, kind));
}

/** By row. An empty cell is left out with a warning, and any other that is no number is refused. */
export function numbersIn(job: Job, table: Table, column: Column, rows: number[]): Map<number, number> {
  const { byColumn, questions } = table.decimals();
  askFirst(questions);
  const numbers = new Map<number, number>();
  for (const row of rows) {
    const cell = cellAt(table, row, column);
    if (isMissing(cell)) continue;
    const value = parseNumber(
      typeof cell === 'string' ? cell.replace(NUMBER_SUFFIX, '') : cell,
      byColumn[column.index],
    );
    if (value === undefined)
      throw faultAt(placeOf(table, row, column), `"${String(cell).slice(0, 40)}" is not a number`);
    numbers.set(row, value);
  }
  const empty = rows.filter((row) => !numbers.has(row));
  leaveOut(job, table, column, empty, 'a number');
  return numbers;
}

/** Rows with no number are notes, and are passed over in silence. */
export function leaveOutUnkeyed(
  job: Job,
  table: Table,
  column: Column,
  keys: Map<number, unknown>,
  kind: string,
): void {
  const hasNumber = (row: number): boolean => table.grid.rows[row].some((cell) => contentOf(cell) === 'number');
  const lost = table.rows.filter((row) => !keys.has(row) && hasNumber(row));
  leaveOut(job, table, column, lost, kind);
}

/** A month or a quarter is read as its first day. */
export function requireDay(table: Table, row: number, column: Column, moment: number): void {
  const cell = String(cellAt(table, row, column));
  if (partsOf(moment)[2] === 1 && /^(?:\p{L}+\W*\d+|\d+\W*\p{L}+|\d+[-/MQ ]+\d+|Q\d\W*\d+|\d{6})$/iu.test(cell))
    throw faultAt(placeOf(table, row, column), `"${cell}" does not say which day`);
}

/** By row, for the rows that have one. */
export function daysIn(job: Job, table: Table, column: Column): Map<number, number> {
  const columns = [...new Set([column, ...holding(table, 'date')])].map(({ index }) => index);
  const { order, questions } = settleDateOrder(
    { ...table, columns: [column.index] },
    table.rows.length >= SHORTEST_TIMELINE,
  );
  const settled = questions.length > 0 ? settleDateOrder({ ...table, columns }, false).order : order;
  if (!settled) askFirst(questions);
  const days = new Map<number, number>();
  for (const row of table.rows) {
    const cell = cellAt(table, row, column);
    const moment = parseDate(cell, settled ?? 'day-first') ?? parseNumericDate(cell);
    if (moment === undefined) continue;
    requireDay(table, row, column, moment);
    days.set(row, Math.floor(moment));
  }
  leaveOutUnkeyed(job, table, column, days, 'a date');
  return days;
}

/** The column that the user named, or else the only one in the first of the lists that has any. The last is a guess. */
export function chooseColumn(job: Job, table: Table, what: string, all: Column[], ...preferred: Column[][]): Column {
  const labels = (columns: Column[]): string[] => columns.map((column) => labelOf(table, column));
  if (job.column !== undefined) {
    const named = all.find((column) => labelOf(table, column).toLowerCase() === job.column?.toLowerCase());
    if (named) return named;
    throw unreadable(job.file, `has no column "${job.column}" of numbers. It has ${listOf(labels(all))}`, 'column');
  }
  if (all.length === 0) throw unreadable(job.file, `has no column of ${what}`, 'source');
  const likeliest = preferred.find((columns) => columns.length > 0) ?? [];
  if (likeliest.length !== 1)
    ask(
      'column',
      `${job.file} does not settle which column holds the ${what}. Choose it.`,
      labels(likeliest.length > 0 ? likeliest : all),
    );
  const [chosen] = likeliest;
  const others = labels(all.filter((column) => column !== chosen));
  if (chosen.name && likeliest === preferred.at(-1))
    job.warnings.push(`${job.file}: column "${chosen.name}" was taken as the ${what}.`);
  if (others.length > 0)
    job.warnings.push(`${job.file}: column "${labelOf(table, chosen)}" was read, and not ${listOf(others)}.`);
  return chosen;
}

/** For a table with no dates of its own. */
export function checkTitleDate(job: Job, { grid, layout }: Table): void {
  const titles = grid.rows.slice(0, Math.max(0, layout.headerRows[0] ?? 0)).flat();
  const written = titles.flatMap((cell) => (isSpeltDate(cell) ? cell : (DATE_IN_TEXT.exec(String(cell))?.[0] ?? [])));
  const isToday = (cell: Cell): boolean =>
    (['day-first', 'month-first'] as const).some((order) => Math.floor(parseDate(cell, order) ?? NaN) === job.today);
  if (written.length > 0 && !written.some(isToday))
    job.warnings.push(`${job.file} is dated ${written[0]}, but the valuation date is ${job.market.valuationDate}.`);
}

/** The day that the user named, or the valuation date, or with a warning the last before it. */
export function chooseDay(job: Job, days: number[], what: string): number {
  const wanted = job.date === undefined ? job.today : fromIsoDate(job.date);
  if (days.includes(wanted)) return wanted;
  const sorted = days.toSorted((a, b) => a - b);
  const before = sorted.findLast((day) => day < wanted);
  if (before === undefined || job.date !== undefined) {
    const span = `${isoDate(sorted[0])} to ${isoDate(sorted[sorted.length - 1])}`;
    throw unreadable(job.file, `has no ${what} for ${isoDate(wanted)}: it runs from ${span}`, 'date');
  }
  job.warnings.push(
    `${job.file} has no ${what} for the valuation date, ${isoDate(wanted)}. That of ${isoDate(before)} was taken.`,
  );
  return before;
}

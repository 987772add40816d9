// Which columns of a history hold its dates, and which of them each row falls on.
import { type Cell, isMissing } from './cells.ts';
import { isSpeltDate, parseDate, parseNumericDate } from './dates.ts';
import { settleDateOrder } from './doubts.ts';
import { unreadable } from './faults.ts';
import { columnName } from './layout.ts';
import { isNumber } from './numbers.ts';
import { type ReadingLog, unreadableCells } from './reading.ts';
import { bestOf, countOf, isMonotone, median, steps } from './statistics.ts';
import { isDateName, roleOf } from './vocabulary.ts';

export interface Timeline {
  column: number;
  /** By row index. */
  moments: Map<number, number>;
}

const SAMPLE_ROWS = 500;

/** With no name to go by, numbers are dates only if they are whole and move one way in the steps of a calendar. */
export function looksLikeCalendar(cells: Cell[]): boolean {
  const days = cells.map(parseNumericDate).filter((day) => day !== undefined);
  const step = Math.abs(median(steps([...new Set(days)])));
  const isCalendarStep = step === 1 || step === 7 || (step >= 28 && step <= 31);
  return days.length >= 3 && days.every(Number.isInteger) && isMonotone(days) && isCalendarStep;
}

/** True of `Trade date`, but not of `Day high`. */
export function namesDates(name: string): boolean {
  return isDateName(name) && (roleOf(name) === 'unknown' || /time|date/i.test(name));
}

function findDateColumns({ grid, layout }: ReadingLog, rows: number[]): number[] {
  const { dateColumn } = grid.settings;
  if (dateColumn !== undefined) return dateColumn === 0 ? [] : [dateColumn - 1];
  const sample = rows
    .map((row) => grid.rows[row])
    .filter((cells) => cells.some(isNumber))
    .slice(0, SAMPLE_ROWS);
  const dateCount = (column: number): number => {
    const cells = sample.map((row) => row[column]).filter((cell) => !isMissing(cell));
    const isNamed = namesDates(layout.names[column]);
    const mayBeNumeric = grid.width > 1 && (isNamed || (column === 0 && looksLikeCalendar(cells)));
    const count = countOf(cells, (cell) => isSpeltDate(cell) || (mayBeNumeric && parseNumericDate(cell) !== undefined));
    return count >= cells.length / 2 ? count : 0;
  };
  const counts = layout.names.map((_, column) => dateCount(column));
  const candidates = [...counts.keys()].filter((column) => counts[column] > 0);
  const main = bestOf(
    candidates,
    (column) => Number(counts[column] >= sample.length / 2) * 2 + Number(isDateName(layout.names[column])),
  );
  if (main === undefined) return [];
  // Terminals export securities side by side, each with dates of its own under the same name.
  const stem = (column: number): string => layout.names[column].replace(/[._ ]?\d+$/, '').toLowerCase();
  const repeats = candidates.filter(
    (column) => stem(column) === stem(main) || (stem(column) === '' && column > main + 1),
  );
  return repeats.length > 1 || counts[main] >= sample.length / 2 ? repeats : [];
}

function checkUndated({ grid, layout, warnings }: ReadingLog, rows: number[]): void {
  if (grid.settings.dateColumn === 0) return;
  const across = grid.rows
    .slice(0, SAMPLE_ROWS)
    .findIndex((cells) => countOf(cells, isSpeltDate) > Math.max(2, grid.width / 2));
  if (across >= 0)
    throw unreadable(grid.file, `has its dates along row ${across + 1}. Transpose it so that they run down a column`);
  const named = layout.names.findIndex(isDateName);
  const row = rows.find((index) => !isMissing(grid.rows[index][named]));
  if (row === undefined || isNumber(grid.rows[row][named])) return;
  const place = `${grid.file}, column "${columnName(layout, named)}", row ${row + 1}`;
  warnings.push(`${place}: "${grid.rows[row][named]}" is not a date, so the rows are taken as undated, oldest first.`);
}

/** Empty for a table with no dates. */
export function readTimelines(reading: ReadingLog, rows: number[]): Timeline[] {
  const { grid, layout } = reading;
  const columns = findDateColumns(reading, rows);
  const { order, questions } = settleDateOrder({ grid, layout, rows, columns }, true);
  reading.questions.push(...questions);
  Object.assign(reading.settings, { dateColumn: (columns[0] ?? -1) + 1 }, order && { dateOrder: order });
  if (columns.length === 0) checkUndated(reading, rows);
  return columns.map((column) => {
    const moments = new Map<number, number>();
    const unread: number[] = [];
    for (const row of rows) {
      const cell = grid.rows[row][column];
      const moment = parseDate(cell, order ?? 'day-first') ?? parseNumericDate(cell);
      if (moment !== undefined) moments.set(row, moment);
      else if ((columns.length === 1 || !isMissing(cell)) && grid.rows[row].some(isNumber)) unread.push(row);
    }
    // Above the first date stands metadata, which is no cause for a warning.
    const [firstDated = 0] = moments.keys();
    const suspect = unread.filter((row) => row > firstDated || /\d/.test(String(grid.rows[row][column])));
    if (questions.length === 0) reading.warnings.push(...unreadableCells(reading, column, suspect, 'a date'));
    return { column, moments };
  });
}

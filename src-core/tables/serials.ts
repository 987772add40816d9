// Dates that a workbook counts from 1904 and stores as plain numbers, with no style to show what they are.
import { isoTimestamp } from '../dates/days.ts';
import { type Cell, isMissing, wordsOf } from './cells.ts';
import { fromExcelSerial, isSpeltDate, SERIALS } from './dates.ts';
import { parseNumber } from './numbers.ts';
import { countOf } from './statistics.ts';
import { looksLikeCalendar, namesDates } from './timeline.ts';
import { DAYS_FROM_1900_TO_1904 } from './worksheet.ts';

const TERM_NAME = /^(?:exp|expiry|expires|expiration|maturity|exdate|start|end|verfall|echeance)$/;

function serialIn(cell: Cell | undefined): number | undefined {
  const value = parseNumber(cell, '.');
  return value !== undefined && value >= SERIALS.first && value < SERIALS.end ? value : undefined;
}

function holdsDates(cells: Cell[], isFirst: boolean): boolean {
  const first = cells.findIndex((cell) => serialIn(cell) !== undefined);
  if (first < 0) return false;
  if (countOf(cells, isSpeltDate) > cells.length / 2 || (isFirst && looksLikeCalendar(cells))) return true;
  const name = cells.slice(0, first).findLast((cell) => !isSpeltDate(cell));
  return namesDates(String(name ?? '')) || TERM_NAME.test(wordsOf(name));
}

/** Writes out those in the columns that hold dates, and returns these columns. `dateColumn` counts from 1. */
export function spellOutSerials(rows: Cell[][], dateColumn?: number): number[] {
  const width = rows.reduce((widest, row) => Math.max(widest, row.length), 0);
  const changed: number[] = [];
  for (let column = 0; column < width; column++) {
    const cells = rows.map((row) => row[column]).filter((cell) => !isMissing(cell));
    if (column + 1 !== dateColumn && !holdsDates(cells, column === 0 && width > 1 && dateColumn === undefined))
      continue;
    for (const row of rows) {
      const serial = serialIn(row[column]);
      if (serial === undefined) continue;
      row[column] = isoTimestamp(fromExcelSerial(serial + DAYS_FROM_1900_TO_1904));
      if (changed.at(-1) !== column) changed.push(column);
    }
  }
  return changed;
}

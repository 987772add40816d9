// Reads the cells of a book's row. A fault has the column as its field.
import { fromIsoDate, isoDate } from '../dates/days.ts';
import { invalid } from '../domain/failure.ts';
import type { BookColumn, BookRow } from './inputs.ts';

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export function textIn(row: BookRow, column: BookColumn): string | undefined {
  const cell = row[column] ?? '';
  if (typeof cell === 'object') throw invalid(column, 'must be text or a number');
  return String(cell).trim() || undefined;
}

/** In lower case with hyphens, so that `Best of` is `best-of`. */
export function wordIn(row: BookRow, column: BookColumn): string | undefined {
  return textIn(row, column)
    ?.toLowerCase()
    .replace(/[\s_]+/g, '-');
}

export function listIn(row: BookRow, column: BookColumn): string[] | undefined {
  return textIn(row, column)
    ?.split(/[;|\s]+/)
    .filter(Boolean);
}

export function toNumber(text: string, column: BookColumn): number {
  if (!DECIMAL.test(text) || !Number.isFinite(Number(text))) throw invalid(column, `must be a number, not "${text}"`);
  return Number(text);
}

export function numberIn(row: BookRow, column: BookColumn): number | undefined {
  const text = textIn(row, column);
  return text === undefined ? undefined : toNumber(text, column);
}

export function required<T>(value: T | undefined, column: BookColumn): T {
  if (value === undefined) throw invalid(column, 'is required');
  return value;
}

export function daysUntil(date: string, from: string, column: BookColumn): number {
  const day = /^\d{4}-\d\d-\d\d$/.test(date) ? fromIsoDate(date) : NaN;
  if (Number.isNaN(day) || isoDate(day) !== date)
    throw invalid(column, `must be a date, written YYYY-MM-DD, not "${date}"`);
  return day - fromIsoDate(from);
}

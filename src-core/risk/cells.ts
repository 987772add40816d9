// Reads the cells of a book's row. A fault has the column as its field.
import { isIsoDate } from '../dates/days.ts';
import { invalid } from '../domain/failure.ts';
import type { BookColumn, BookRow } from './columns.ts';

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const FLAGS = { yes: true, no: false, true: true, false: false };
const PERIODS = new Map(
  Object.entries({ daily: '1D', weekly: '1W', monthly: '1M', quarterly: '3M', 'semi-annual': '6M', annual: '1Y' }),
);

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

export function numbersIn(row: BookRow, column: BookColumn): number[] | undefined {
  return listIn(row, column)?.map((item) => toNumber(item, column));
}

export function choiceIn<Word extends string>(
  row: BookRow,
  column: BookColumn,
  words: readonly Word[],
): Word | undefined {
  const word = wordIn(row, column) as Word | undefined;
  if (word && !words.includes(word))
    throw invalid(column, `must be one of ${words.join(', ')}, not "${textIn(row, column)}"`);
  return word;
}

export function toDate(text: string, column: BookColumn): string {
  if (!isIsoDate(text)) throw invalid(column, `must be a date, written YYYY-MM-DD, not "${text}"`);
  return text;
}

export function dateIn(row: BookRow, column: BookColumn): string | undefined {
  const text = textIn(row, column);
  return text && toDate(text, column);
}

/** A decimal that may be written in percent: `65%` is 0.65. */
export function shareIn(row: BookRow, column: BookColumn): number | undefined {
  const digits = /^([+-]?(?:\d+\.?\d*|\.\d+)) ?%$/.exec(textIn(row, column) ?? '')?.[1];
  return digits ? toNumber(`${digits}e-2`, column) : numberIn(row, column);
}

export function flagIn(row: BookRow, column: BookColumn): boolean | undefined {
  const word = choiceIn(row, column, Object.keys(FLAGS) as (keyof typeof FLAGS)[]);
  return word && FLAGS[word];
}

/** `quarterly` is `3M`. Other text stays as it is. */
export function periodIn(row: BookRow, column: BookColumn): string | undefined {
  return PERIODS.get(wordIn(row, column) ?? '') ?? textIn(row, column);
}

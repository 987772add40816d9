// Dates as people and spreadsheets write them. A moment is a count of days from 1970-01-01, with the time of day as its
// fraction. The date is taken as written, whatever time zone follows it.
import { dayOf, SECONDS_A_DAY } from '../dates/days.ts';
import type { Cell } from './cells.ts';
import { monthAmong } from './month-names.ts';
import { parseNumber } from './numbers.ts';
import type { ReadSettings } from './source.ts';

export type DateOrder = NonNullable<ReadSettings['dateOrder']>;

const EXCEL_SERIAL_OF_1970 = 25_569;
/** The numbers that are taken for Excel's count of days. */
export const SERIALS = { first: 10_000, end: 80_000 };
const LONGEST_DATE = 70;
const FIRST_SHORT_YEAR = 1950;

const TIME =
  /(?:T|,? (?:(?:@|at|um|à|-) )?)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?(?:([ap])\.?m\b\.?)? ?(?:[a-z]{1,5})? ?(?:[-+]\d\d?(?::?\d\d)?)?(?: \(.*\))?$/i;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const YEAR_FIRST = /^(\d{4})(?:[-/.年년] ?| )(\d\d?)(?:[-/.月월] ?| )(\d\d?)[.日일Z]?$/;
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:T\d{6}Z?)?$/;
const YEAR_LAST = /^(?:\p{L}+\.?,? )?(\d\d?)([-/ ]|\. ?)(\d\d?)\2(\d{4}|\d\d)\.?$/u;
const YEAR_MONTH = /^(\d{4})(?:[-/]|-?M)(\d\d?)$|^(\d\d?)[-/](\d{4})$/i;
const QUARTER = /^(\d{4})[- ]?Q([1-4])$|^Q([1-4])[- ]?(\d{4})$/i;
const TENOR =
  /^(?:\d+(?:\.\d+)?[ -]?(?:d|days?|w|wks?|weeks?|m|mos?|mths?|months?|y|yrs?|years?)|o\/?n|t\/n|overnight)$/i;

function validDay(year: number, month: number, day: number): number | undefined {
  if (year < 1700 || year > 2200 || month < 1 || month > 12 || day < 1) return undefined;
  const found = dayOf(year, month, day);
  return found < dayOf(year, month + 1, 1) ? found : undefined;
}

function fullYear(digits: string): number {
  const year = Number(digits);
  return digits.length === 2 ? FIRST_SHORT_YEAR + ((year + 2000 - FIRST_SHORT_YEAR) % 100) : year;
}

function dayWithMonthName(text: string): number | undefined {
  const bare = text.replace(/(\d)(?:st|nd|rd|th|er)\b/i, '$1').replace(/ (?:de|of) | г\.$/gi, ' ');
  const words = bare.match(/\p{L}+/gu) ?? [];
  const numbers = bare.match(/\d+/g) ?? [];
  if (words.length === 0 || words.length > 2 || numbers.length === 0 || numbers.length > 2) return undefined;
  const [first, second] = numbers as string[];
  if (/[^\p{L}\d ,./'-]/u.test(bare) || (second === undefined && words.length > 1)) return undefined;
  const [year, day] = second === undefined ? [first, '1'] : first.length === 4 ? [first, second] : [second, first];
  const month = year.length === 2 || year.length === 4 ? monthAmong(words) : undefined;
  return month === undefined ? undefined : validDay(fullYear(year), month, Number(day));
}

function parseDay(text: string, order: DateOrder): number | undefined {
  const iso = YEAR_FIRST.exec(text) ?? COMPACT.exec(text);
  if (iso) return validDay(Number(iso[1]), Number(iso[2]), Number(iso[3]));
  const numeric = YEAR_LAST.exec(text);
  if (numeric) {
    const [, first, , second, last] = numeric;
    if (order === 'year-first') return validDay(fullYear(first), Number(second), Number(last));
    const [day, month] = order === 'day-first' ? [first, second] : [second, first];
    return validDay(fullYear(last), Number(month), Number(day));
  }
  const month = YEAR_MONTH.exec(text);
  if (month) return validDay(Number(month[1] ?? month[4]), Number(month[2] ?? month[3]), 1);
  const quarter = QUARTER.exec(text);
  if (quarter) return validDay(Number(quarter[1] ?? quarter[4]), 3 * Number(quarter[2] ?? quarter[3]) - 2, 1);
  return dayWithMonthName(text);
}

/** A date that is recognisable by its spelling. */
export function parseDate(cell: Cell | undefined, order: DateOrder): number | undefined {
  if (typeof cell !== 'string' || cell.length > LONGEST_DATE) return undefined;
  const text = cell.replace(WEEKDAY, '');
  const time = text.includes(':') ? TIME.exec(text) : null;
  if (!time) return parseDay(text, order);
  const day = parseDay(text.slice(0, time.index), order);
  const [, hour, minute, second = 0, half] = time;
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hour);
  const seconds = Math.min(hours * 3600 + Number(minute) * 60 + Number(second), SECONDS_A_DAY - 1);
  return day === undefined ? undefined : day + seconds / SECONDS_A_DAY;
}

export function isSpeltDate(cell: Cell | undefined): boolean {
  if (typeof cell !== 'string' || /^-?\d*(?:[.,]\d*)?$/.test(cell)) return false;
  return (
    (parseDate(cell, 'day-first') ?? parseDate(cell, 'month-first') ?? parseDate(cell, 'year-first')) !== undefined
  );
}

/** Such as `3M`, `1 WK` or `10 Yr`. */
export function isTenor(cell: Cell | undefined): boolean {
  return typeof cell === 'string' && TENOR.test(cell);
}

export function fromExcelSerial(serial: number): number {
  return serial - EXCEL_SERIAL_OF_1970;
}

/** A plain number in a column known to hold dates: an Excel serial, YYYYMM, YYYYMMDD, or Unix time. */
export function parseNumericDate(cell: Cell | undefined): number | undefined {
  const value = parseNumber(cell, '.') ?? parseNumber(cell, ',');
  if (value === undefined || value < SERIALS.first) return undefined;
  if (value < SERIALS.end) return fromExcelSerial(value);
  if (value < 1e6) return validDay(Math.floor(value / 100), value % 100, 1);
  if (value < 1e8) return validDay(Math.floor(value / 1e4), Math.floor(value / 100) % 100, value % 100);
  const unitsPerSecond = [1, 1e3, 1e6, 1e9].find((units) => value / units < 5e9);
  return unitsPerSecond === undefined ? undefined : value / unitsPerSecond / SECONDS_A_DAY;
}

// Reads and writes what an analyst types: numbers in either decimal style, percentages, tenors and dates.
import { addTenor, dayAt, dayOf, isIsoDate, isoDate, parseTenor, type Time } from '../../src-core/dates/days.ts';
import { LIMITS } from '../../src-core/domain/limits.ts';
import type { Level } from './strike-level.ts';

export class TypingError extends Error {}

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const TENORS: [unit: string, perYear: number][] = [
  ['Y', 1],
  ['M', 12],
  ['W', 365 / 7],
  ['D', 365],
  ['H', 365 * 24],
];

/** A stray paste would take the patterns below very long. */
function checkLength(text: string): void {
  if (text.length > 200) throw new TypingError('is too long');
}

/** Thousands marks are dropped and a decimal comma becomes a point. `4,500` could be either, so it is asked about. */
function normalise(text: string, isAmount: boolean): string {
  checkLength(text);
  const bare = text.replace(/[\s'’_]/g, '').replace('−', '-');
  if (isAmount && /^[+-]?[1-9]\d{0,2},\d{3}$/.test(bare)) {
    throw new TypingError(
      `could mean ${Number(bare.replace(',', ''))} or ${Number(bare.replace(',', '.'))}: type one of those`,
    );
  }
  if (/^[+-]?\d{1,3}((,\d{3})+\.\d*|(,\d{3}){2,})$/.test(bare)) return bare.replaceAll(',', '');
  if (/^[+-]?\d{1,3}((\.\d{3})+,\d*|(\.\d{3}){2,})$/.test(bare)) return bare.replaceAll('.', '').replace(',', '.');
  return bare.replace(',', '.');
}

/** Moves the decimal point in the text, so that 7.3% is exactly the number that 0.073 is. */
function read(text: string, isPercent: boolean, isAmount = false): number {
  if (text.trim() === '') throw new TypingError('is needed');
  const [, digits, exponent = '0'] =
    /^([+-]?(?:\d+\.?\d*|\.\d+))(?:e([+-]?\d+))?$/i.exec(normalise(text, isAmount)) ?? [];
  const value = Number(`${digits}e${Number(exponent) - (isPercent ? 2 : 0)}`);
  if (!Number.isFinite(value)) throw new TypingError('is not a number');
  return value;
}

export const hasPercentSign = (text: string): boolean => text.trimEnd().endsWith('%');

/** An amount or a count. `100%` of nothing in particular is refused, never read as 1. */
export function parseNumber(text: string): number {
  if (hasPercentSign(text)) throw new TypingError('cannot be a percentage');
  return read(text, false, true);
}

/** A correlation, a weight or the like. With a percent sign it is that many hundredths. */
export function parseFraction(text: string): number {
  return hasPercentSign(text) ? parsePercent(text) : parseNumber(text);
}

/** A strike or a barrier: an amount, or a percentage of `level`. */
export function parseLevel(text: string, level: Level): number {
  if (!hasPercentSign(text)) return parseNumber(text);
  if (level.value === 0) throw new TypingError(`cannot be a percentage of ${level.name}, which is 0`);
  const share = parsePercent(text);
  return share === 1 ? level.value : Number((share * level.value).toPrecision(14));
}

/** For a field that is in percent, whether or not the sign is typed. */
export function parsePercent(text: string): number {
  return read(text.replace(/%\s*$/, ''), true);
}

export function percentText(value: number): string {
  const [digits, exponent] = value.toExponential().split('e');
  return String(Number(`${digits}e${Number(exponent) + 2}`));
}

/** With its sign, so that a small one is not asked about. Blank for none. */
export const shareText = (value?: number): string => (value === undefined ? '' : `${percentText(value)}%`);

/** On this machine's clock. */
export function today(): string {
  const now = new Date();
  return isoDate(dayOf(now.getFullYear(), now.getMonth() + 1, now.getDate()));
}

/** For text that is written as a date: year first, `28.06.2030` or `28-Jun-2030`. */
function dateIn(text: string): string | undefined {
  checkLength(text);
  const bare = text.trim().toLowerCase();
  const parts =
    /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/.exec(bare)?.slice(1) ??
    /^(\d\d?)\.(\d\d?)\.(\d{4})$/.exec(bare)?.slice(1).reverse() ??
    /^(\d\d?)[- ]([a-z]{3})[- ](\d{4}|\d\d)$/.exec(bare)?.slice(1).reverse();
  if (!parts) return undefined;
  const [year, month, day] = parts;
  const number = MONTHS.includes(month) ? String(MONTHS.indexOf(month) + 1) : month;
  const date = `${year.padStart(4, '20')}-${number.padStart(2, '0')}-${day.padStart(2, '0')}`;
  if (!isIsoDate(date)) throw new TypingError('is not a date in the calendar');
  return date;
}

export function parseDate(text: string): string {
  const date = dateIn(text);
  if (!date) throw new TypingError(text.trim() ? 'must be a date such as 2030-06-28' : 'is needed');
  return date;
}

/** A date stays one. A tenor is a share of a year, so it moves with the valuation date. */
export function parseTime(text: string): Time {
  return dateIn(text) ?? parseYears(text);
}

/** A time of a contract: a tenor counts on the calendar from the valuation date, and years go to the nearest day. */
export function parseDay(text: string, valuationDay: number): Time {
  const time = parseTime(text);
  if (typeof time === 'string' || time > LIMITS.maturity || /h/i.test(text)) return time;
  const tenors = text
    .replace(/\s/g, '')
    .split(/(?<=[a-z])/i)
    .map(parseTenor);
  return isoDate(
    tenors.every((tenor) => tenor !== undefined) ? tenors.reduce(addTenor, valuationDay) : dayAt(time, valuationDay),
  );
}

export const timeText = (time: Time): string => (typeof time === 'string' ? time : yearsText(time));

/** From a tenor such as `3M` or `1Y6M`, or a number of years. */
export function parseYears(text: string): number {
  checkLength(text);
  const bare = text.replace(/\s/g, '').toUpperCase();
  if (!/^(([\d.,]+[YMWDH])+|-?\d*[.,]?\d*(E-?\d+)?)$/.test(bare))
    throw new TypingError('must be a tenor such as 3M, a date such as 2030-06-28, or years');
  const parts = [...bare.matchAll(/([\d.,]+)([YMWDH])/g)];
  if (parts.length === 0) return read(bare, false);
  const perYear = Object.fromEntries(TENORS);
  return parts.reduce((sum, [, count, unit]) => sum + read(count, false) / perYear[unit], 0);
}

/** A tenor where one gives exactly these years. */
export function yearsText(years: number): string {
  const tenor = TENORS.find(([, perYear]) => Math.round(years * perYear) / perYear === years);
  return tenor && years > 0 ? `${Math.round(years * tenor[1])}${tenor[0]}` : String(years);
}

// Reads and writes what an analyst types: numbers in either decimal style, percentages, tenors and dates.
import type { Level } from './strike-level.ts';

export class TypingError extends Error {}

const DAY = 86_400_000;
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

/** Years from `today`, by Actual/365: from a tenor such as `3M` or `1Y6M`, a date, or a number of years. */
export function parseYears(text: string, today = new Date()): number {
  checkLength(text);
  const date = /^\s*(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})\s*$/.exec(text)?.slice(1).map(Number);
  if (date) {
    const time = new Date(Date.UTC(date[0], date[1] - 1, date[2]));
    if (time.getUTCMonth() !== date[1] - 1) throw new TypingError('is not a date in the calendar');
    const days = (time.getTime() - Date.UTC(today.getFullYear(), today.getMonth(), today.getDate())) / DAY;
    if (days < 0) throw new TypingError('is in the past');
    return days / 365;
  }
  const bare = text.replace(/\s/g, '').toUpperCase();
  if (!/^(([\d.,]+[YMWDH])+|\d*[.,]?\d*(E-?\d+)?)$/.test(bare))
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

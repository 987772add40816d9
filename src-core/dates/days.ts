// Calendar arithmetic. A day is a count from 1970-01-01, and days become years by Actual/365.

export const DAYS_A_YEAR = 365;
/** In years: two times closer than this are the same moment. */
export const SAME_MOMENT = 1e-10;

export const SECONDS_A_DAY = 86_400;

const DAY_MS = 1000 * SECONDS_A_DAY;
const TENOR = /^(\d+)([DWMY])$/i;

/** A month or day beyond its range runs over into the next. */
export function dayOf(year: number, month: number, day: number): number {
  return Date.UTC(year, month - 1, day) / DAY_MS;
}

export function partsOf(day: number): [year: number, month: number, day: number] {
  const date = new Date(Math.floor(day) * DAY_MS);
  return [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
}

export function isoDate(day: number): string {
  return new Date(Math.floor(day) * DAY_MS).toISOString().slice(0, 10);
}

/** For a day with the time as its fraction. Midnight is left out. */
export function isoTimestamp(moment: number): string {
  const time = new Date(Math.round(moment * SECONDS_A_DAY) * 1000).toISOString();
  return time.slice(0, 19).replace('T00:00:00', '').replace('T', ' ');
}

export function fromIsoDate(date: string): number {
  return Date.parse(date) / DAY_MS;
}

/** Written YYYY-MM-DD, and a day that exists. */
export function isIsoDate(text: string): boolean {
  const day = /^\d{4}-\d\d-\d\d$/.test(text) ? fromIsoDate(text) : NaN;
  return !Number.isNaN(day) && isoDate(day) === text;
}

/** Monday is 0. */
export function weekdayOf(day: number): number {
  return (((Math.floor(day) + 3) % 7) + 7) % 7;
}

/** A date, or years from the valuation date. */
export type Time = string | number;

export function yearsUntil(time: Time, valuationDay: number): number {
  return typeof time === 'number' ? time : (fromIsoDate(time) - valuationDay) / DAYS_A_YEAR;
}

/** The day on which a time falls. */
export function dayAt(time: Time, valuationDay: number): number {
  return typeof time === 'number' ? Math.round(valuationDay + time * DAYS_A_YEAR) : fromIsoDate(time);
}

export interface Tenor {
  count: number;
  unit: 'D' | 'W' | 'M' | 'Y';
}

/** Such as `3M` or `1y`. */
export function parseTenor(text: string): Tenor | undefined {
  const [, count, unit] = TENOR.exec(text.trim()) ?? [];
  return unit ? { count: Number(count), unit: unit.toUpperCase() as Tenor['unit'] } : undefined;
}

/** In calendar days. A month that is too short for the day ends the count on its last. */
export function addTenor(day: number, { count, unit }: Tenor): number {
  if (unit === 'D' || unit === 'W') return day + count * (unit === 'W' ? 7 : 1);
  const [year, month, date] = partsOf(day);
  const later = month + count * (unit === 'Y' ? 12 : 1);
  return Math.min(dayOf(year, later, date), dayOf(year, later + 1, 0));
}

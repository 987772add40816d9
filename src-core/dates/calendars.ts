// Business days, and the dates of a regular schedule.
import { addTenor, fromIsoDate, partsOf, weekdayOf, type Tenor } from './days.ts';
import { HOLIDAYS } from './holidays.ts';

/** Whether a day is a business day. */
export type Calendar = (day: number) => boolean;

export interface OwnCalendar {
  name: string;
  holidays: string[];
}

export const CALENDAR_NAMES = Object.keys(HOLIDAYS);

export const WEEKENDS: Calendar = (day) => weekdayOf(day) < 5;

export function calendarByRule(holidaysIn: (year: number) => number[]): Calendar {
  const years: Set<number>[] = [];
  const isHoliday = (day: number, [year] = partsOf(day)): boolean =>
    (years[year] ??= new Set(holidaysIn(year))).has(day);
  return (day) => WEEKENDS(day) && !isHoliday(day);
}

const BUILT_IN = new Map(CALENDAR_NAMES.map((name) => [name.toLowerCase(), calendarByRule(HOLIDAYS[name])]));

export function calendarOf(holidays: string[]): Calendar {
  const closed = new Set(holidays.map(fromIsoDate));
  return (day) => WEEKENDS(day) && !closed.has(day);
}

/** In any case. Names joined by `+` make a calendar that is open when all of them are. */
export function calendarNamed(names: string, own: OwnCalendar[] = []): Calendar | undefined {
  const parts = names.split('+').map((part) => {
    const name = part.trim().toLowerCase();
    const listed = own.find((calendar) => calendar.name.toLowerCase() === name);
    return listed ? calendarOf(listed.holidays) : BUILT_IN.get(name);
  });
  return parts.every((part) => part !== undefined) ? (day) => parts.every((isOpen) => isOpen(day)) : undefined;
}

/** A negative count goes back. */
export function addBusinessDays(day: number, count: number, isOpen: Calendar): number {
  let reached = day;
  for (let left = Math.abs(count); left > 0; left -= Number(isOpen(reached))) reached += Math.sign(count);
  return reached;
}

/** The next business day, or the one before if that would be in the next month. */
export function modifiedFollowing(day: number, isOpen: Calendar): number {
  if (isOpen(day)) return day;
  const next = addBusinessDays(day, 1, isOpen);
  return partsOf(next)[1] === partsOf(day)[1] ? next : addBusinessDays(day, -1, isOpen);
}

/** Both ends are included. A tenor in days counts business days; the others count from `from`, and are then rolled. */
export function scheduleOf(from: number, to: number, every: Tenor, isOpen: Calendar): number[] {
  const days: number[] = [];
  if (every.unit === 'D') {
    for (let day = from; day <= to; day++) if (isOpen(day)) days.push(day);
    return days.filter((_, k) => k % every.count === 0 || k === days.length - 1);
  }
  for (let day = from; day < to; day = addTenor(from, { ...every, count: every.count * days.length })) days.push(day);
  return [...new Set([...days, to].map((day) => modifiedFollowing(day, isOpen)))];
}

// A list of times in a flat row: its dates in one cell, or a period that runs from `start` to `expiry` on `calendar`.
import { calendarIn } from '../contracts/times.ts';
import { modifiedFollowing, type OwnCalendar } from '../dates/calendars.ts';
import { fromIsoDate, isIsoDate, parseTenor } from '../dates/days.ts';
import { invalid } from '../domain/failure.ts';
import type { Times } from '../domain/schemas.ts';
import { dateIn, listIn, periodIn, required, textIn, toDate } from './cells.ts';
import type { BookColumn, BookRow } from './columns.ts';

export type Rule = Exclude<Times, unknown[]>;

export const isRule = (times: unknown): times is Rule =>
  typeof times === 'object' && times !== null && !Array.isArray(times);

export function ruleIn(row: BookRow, column: BookColumn, calendars: OwnCalendar[]): Rule {
  const every = required(periodIn(row, column), column);
  const tenor = parseTenor(every);
  if (!tenor?.count) {
    const list = column === 'frequency' ? '' : 'dates written YYYY-MM-DD, or ';
    throw invalid(column, `must be ${list}a period such as 1D, 1W or 3M, not "${textIn(row, column)}"`);
  }
  const [from, to] = (['start', 'expiry'] as const).map((end) => required(dateIn(row, end), end));
  if (to < from) throw invalid('start', `is after the expiry, ${to}`);
  const calendar = textIn(row, 'calendar');
  const [last, isOpen] = [fromIsoDate(to), calendarIn('calendar', calendar, { calendars })];
  if (tenor.unit !== 'D' && modifiedFollowing(last, isOpen) > last)
    throw invalid('expiry', 'must be a business day, as it is the last of the dates');
  return { from, to, every, ...(calendar && { calendar }) };
}

export function timesIn(row: BookRow, column: BookColumn, calendars: OwnCalendar[]): Times | undefined {
  const items = listIn(row, column);
  if (items?.length === 1 && !isIsoDate(items[0])) return ruleIn(row, column, calendars);
  return items?.map((item) => toDate(item, column));
}

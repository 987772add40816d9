// An expiry as a file writes it: a day, or only a month.
import { addBusinessDays, calendarNamed, WEEKENDS } from '../dates/calendars.ts';
import { dayOf, isoDate, partsOf, weekdayOf } from '../dates/days.ts';
import type { Cell } from './cells.ts';
import { type DateOrder, parseDate, parseNumericDate } from './dates.ts';
import { type Block, settleDateOrder } from './doubts.ts';
import type { Question } from './inspection.ts';
import type { ReadSettings } from './source.ts';
import type { Contract } from './symbols.ts';

const [THURSDAY, FRIDAY] = [3, 4];

export function parseDay(cell: Cell | undefined, order: DateOrder = 'day-first'): number | undefined {
  const moment = parseDate(cell, order) ?? parseNumericDate(cell);
  return moment === undefined ? undefined : Math.floor(moment);
}

/** For a cell that reads as a date. Such a date is given the first day of its month or quarter. */
export function lacksDay(cell: Cell): boolean {
  const text = String(cell);
  const numbers = text.match(/\d+/g) ?? [];
  if (/^[\d.,]+$/.test(text)) return /^\d{6}$/.test(text);
  if (/\p{L}{3}/u.test(text)) return numbers.length === 1;
  return numbers.length === 2 && !/^\d{8}T/.test(text);
}

function dayInMonth(first: number, rule: ReadSettings['expiryDay'] = 'third-friday'): number {
  const [year, month] = partsOf(first);
  const last = dayOf(year, month + 1, 0);
  const latest = (weekday: number, until: number): number => until - ((weekdayOf(until) - weekday + 7) % 7);
  if (rule === 'first-day') return first;
  if (rule === 'last-day') return last;
  if (rule !== 'third-friday') return latest(rule === 'last-friday' ? FRIDAY : THURSDAY, last);
  return addBusinessDays(latest(FRIDAY, first + 20) + 1, -1, calendarNamed('NYSE') ?? WEEKENDS);
}

/** A quarter is no expiry. */
export function parseExpiry(cell: Cell, { dateOrder, expiryDay }: ReadSettings): number | undefined {
  const day = parseDay(cell, dateOrder);
  if (day === undefined || !lacksDay(cell)) return day;
  return /q/i.test(String(cell)) ? undefined : dayInMonth(day, expiryDay);
}

/** Says which day was taken for the first of some expiries that is only a month. */
export function monthNotices(cells: Cell[], placeOf: (index: number) => string, settings: ReadSettings): string[] {
  if (settings.expiryDay) return [];
  const index = cells.findIndex((cell) => lacksDay(cell) && parseExpiry(cell, settings) !== undefined);
  if (index < 0) return [];
  const day = isoDate(parseExpiry(cells[index], settings) ?? 0);
  return [
    `${placeOf(index)}: "${cells[index]}" names no day. Such an expiry is taken as the month's third Friday, or the day before if New York is shut: here ${day}.`,
  ];
}

/** A symbol spells its expiry, which settles the order of a date such as 06/07/2019. */
export function settleExpiryOrder(
  block: Block,
  column: number | undefined,
  contractIn: (row: number) => Contract | undefined,
): { order?: DateOrder; questions: Question[] } {
  const settled = settleDateOrder(block, false);
  if (settled.questions.length === 0) return settled;
  const spelt = block.rows.filter(contractIn);
  const orders = (['month-first', 'day-first'] as const).filter((order) =>
    spelt.every((row) => contractIn(row)?.expiryDay === parseDay(block.grid.rows[row][column ?? -1], order)),
  );
  return orders.length === 1 ? { order: orders[0], questions: [] } : settled;
}

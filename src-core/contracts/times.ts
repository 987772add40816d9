// A list of times, or the rule for one, as years from the valuation date.
import { CALENDAR_NAMES, calendarNamed, calendarOf, scheduleOf, type Calendar } from '../dates/calendars.ts';
import { dayAt, DAYS_A_YEAR, parseTenor, yearsUntil, type Time } from '../dates/days.ts';
import { invalid, RhoscopeError } from '../domain/failure.ts';
import { LIMITS } from '../domain/limits.ts';
import type { Times } from '../domain/schemas.ts';
import type { Market } from '../market/market.ts';

export function timeIn(field: string, time: Time, { valuationDay }: Market): number {
  const years = yearsUntil(time, valuationDay);
  if (Math.abs(years) > LIMITS.maturity) throw invalid(field, `must be within ${LIMITS.maturity} years`);
  return years;
}

export function calendarIn(
  field: string,
  calendar: string | string[] = 'weekends',
  { calendars }: Pick<Market, 'calendars'>,
): Calendar {
  const found = typeof calendar === 'string' ? calendarNamed(calendar, calendars) : calendarOf(calendar);
  if (found) return found;
  const known = [...CALENDAR_NAMES, ...calendars.map(({ name }) => name)].join(', ');
  throw invalid(field, `is "${calendar}", which is not a calendar: there are ${known}`);
}

/** In the order given. */
export function timesIn(field: string, times: Times, market: Market, most: number = LIMITS.times): number[] {
  const years = Array.isArray(times)
    ? times.map((time, k) => timeIn(`${field}[${k}]`, time, market))
    : byRule(field, times, market);
  if (years.length > most) {
    const message = `${field} makes ${years.length.toLocaleString('en')} times; the limit is ${most.toLocaleString('en')}.`;
    throw new RhoscopeError('limit-exceeded', field, message);
  }
  return years;
}

function byRule(field: string, rule: Exclude<Times, unknown[]>, market: Market): number[] {
  const { valuationDay } = market;
  const every = parseTenor(rule.every);
  if (!every?.count) throw invalid(`${field}.every`, `must be a period such as 1D, 1W, 3M or 1Y, not "${rule.every}"`);
  const [from, to] = (['from', 'to'] as const).map((end) =>
    dayAt(timeIn(`${field}.${end}`, rule[end], market), valuationDay),
  );
  if (to < from) throw invalid(`${field}.to`, `is before ${rule.from}, where the rule starts`);
  const days = scheduleOf(from, to, every, calendarIn(`${field}.calendar`, rule.calendar, market));
  if (days.length === 0) throw invalid(field, 'holds no business day');
  return days.map((day) => (day - valuationDay) / DAYS_A_YEAR);
}

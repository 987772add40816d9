import { describe, expect, test } from 'vitest';
import { addBusinessDays, calendarNamed, scheduleOf, WEEKENDS } from '../../src-core/dates/calendars.ts';
import { dayOf, fromIsoDate, isoDate, parseTenor } from '../../src-core/dates/days.ts';
import { referenceCases } from '../support/pricing.js';

/** The weekdays on which it is closed, as MM-DD. */
function holidaysIn(name, year) {
  const [isOpen, first] = [calendarNamed(name), dayOf(year, 1, 1)];
  const days = Array.from({ length: dayOf(year + 1, 1, 1) - first }, (_, k) => first + k);
  return days.filter((day) => WEEKENDS(day) && !isOpen(day)).map((day) => isoDate(day).slice(5));
}

const expectHolidays = (name, byYear) =>
  expect(Object.fromEntries(Object.keys(byYear).map((year) => [year, holidaysIn(name, +year).join(' ')]))).toEqual(
    byYear,
  );

// Recorded by test/support/record-holidays.py.
test.each(Object.entries(referenceCases('quantlib-holidays').holidays))(
  "%s is QuantLib's from 2015 to 2022",
  expectHolidays,
);

const PUBLISHED = {
  // NYSE Group's announcements of December 2022 and November 2024, and the day of mourning on 2025-01-09.
  NYSE: {
    2023: '01-02 01-16 02-20 04-07 05-29 06-19 07-04 09-04 11-23 12-25',
    2024: '01-01 01-15 02-19 03-29 05-27 06-19 07-04 09-02 11-28 12-25',
    2025: '01-01 01-09 01-20 02-17 04-18 05-26 06-19 07-04 09-01 11-27 12-25',
    2026: '01-01 01-19 02-16 04-03 05-25 06-19 07-03 09-07 11-26 12-25',
    2027: '01-01 01-18 02-15 03-26 05-31 06-18 07-05 09-06 11-25 12-24',
  },
  // The six days of the ECB's long-term calendar of December 2000.
  TARGET: {
    2023: '04-07 04-10 05-01 12-25 12-26',
    2024: '01-01 03-29 04-01 05-01 12-25 12-26',
    2025: '01-01 04-18 04-21 05-01 12-25 12-26',
    2026: '01-01 04-03 04-06 05-01 12-25',
    2027: '01-01 03-26 03-29',
  },
  // The bank holidays of England and Wales, on which the exchange closes.
  London: {
    2023: '01-02 04-07 04-10 05-01 05-08 05-29 08-28 12-25 12-26',
    2024: '01-01 03-29 04-01 05-06 05-27 08-26 12-25 12-26',
    2025: '01-01 04-18 04-21 05-05 05-26 08-25 12-25 12-26',
    2026: '01-01 04-03 04-06 05-04 05-25 08-31 12-25 12-28',
    2027: '01-01 03-26 03-29 05-03 05-31 08-30 12-27 12-28',
  },
  // Japan's national holidays, and the exchange's own from 31 December to 3 January.
  Tokyo: {
    2023: '01-02 01-03 01-09 02-23 03-21 05-03 05-04 05-05 07-17 08-11 09-18 10-09 11-03 11-23',
    2024: '01-01 01-02 01-03 01-08 02-12 02-23 03-20 04-29 05-03 05-06 07-15 08-12 09-16 09-23 10-14 11-04 12-31',
    2025: '01-01 01-02 01-03 01-13 02-11 02-24 03-20 04-29 05-05 05-06 07-21 08-11 09-15 09-23 10-13 11-03 11-24 12-31',
    2026: '01-01 01-02 01-12 02-11 02-23 03-20 04-29 05-04 05-05 05-06 07-20 08-11 09-21 09-22 09-23 10-12 11-03 11-23 12-31',
    2027: '01-01 01-11 02-11 02-23 03-22 04-29 05-03 05-04 05-05 07-19 08-11 09-20 09-23 10-11 11-03 11-23 12-31',
  },
};

test.each(Object.entries(PUBLISHED))('%s is as published from 2023 to 2027', expectHolidays);

describe('schedules', () => {
  const own = [{ name: 'Desk', holidays: ['2027-01-05'] }];
  test.each([
    ['business days', '2026-12-23 2026-12-29 1D NYSE', '12-23 12-24 12-28 12-29'],
    ['two calendars', '2026-12-23 2026-12-29 1D nyse+London', '12-23 12-24 12-29'],
    ["a user's calendar", '2027-01-02 2027-01-06 1D desk', '01-04 01-06'],
    ['every other day, and the last', '2027-01-04 2027-01-11 2D weekends', '01-04 01-06 01-08 01-11'],
    ['a holiday rolls on, and does not move the rest', '2027-03-19 2027-04-02 1W TARGET', '03-19 03-30 04-02'],
    ['but not into the next month', '2026-12-31 2027-05-31 1M London', '12-31 01-29 02-26 03-31 04-30 05-28'],
    ['a short last period', '2027-01-15 2027-08-02 3M weekends', '01-15 04-15 07-15 08-02'],
    ['a leap day', '2028-02-29 2030-02-28 1Y weekends', '02-29 02-28 02-28'],
    ['two dates that roll to one', '2027-01-02 2027-01-10 1W weekends', '01-04 01-11'],
  ])('%s', (_, rule, wanted) => {
    const [from, to, every, calendar] = rule.split(' ');
    const days = scheduleOf(fromIsoDate(from), fromIsoDate(to), parseTenor(every), calendarNamed(calendar, own));
    expect(days.map((day) => isoDate(day).slice(5)).join(' ')).toBe(wanted);
  });

  test('business days are counted either way', () => {
    const [before, after] = ['2027-04-30', '2027-05-06'].map(fromIsoDate);
    expect(addBusinessDays(before, 1, calendarNamed('Tokyo'))).toBe(after);
    expect(addBusinessDays(after, -1, calendarNamed('Tokyo'))).toBe(before);
  });
});

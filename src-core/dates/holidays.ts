// The weekday holidays of each built-in calendar, for one year. The rules are today's, with the changes and the special
// closings since 2000.
import { dayOf, weekdayOf } from './days.ts';

const [MONDAY, THURSDAY, SATURDAY, SUNDAY] = [0, 3, 5, 6];

/** The Gregorian computus, as given by Meeus. */
function easterSunday(year: number): number {
  const [golden, century, within] = [year % 19, Math.floor(year / 100), year % 100];
  const lunar = Math.floor((century - Math.floor((century + 8) / 25) + 1) / 3);
  const moon = (19 * golden + century - Math.floor(century / 4) - lunar + 15) % 30;
  const sunday = (32 + 2 * (century % 4) + 2 * Math.floor(within / 4) - moon - (within % 4)) % 7;
  return dayOf(year, 3, 22 + moon + sunday - 7 * Math.floor((golden + 11 * moon + 22 * sunday) / 451));
}

/** The first such weekday on or after the day. */
const onOrAfter = (day: number, weekday: number): number => day + ((weekday - weekdayOf(day) + 7) % 7);
const nthMonday = (year: number, month: number, n: number): number => onOrAfter(dayOf(year, month, 7 * n - 6), MONDAY);
const lastMonday = (year: number, month: number): number => onOrAfter(dayOf(year, month + 1, -6), MONDAY);

type Listed = Record<number, [month: number, day: number][]>;
const listed = (days: Listed, year: number): number[] | undefined =>
  days[year]?.map(([month, day]) => dayOf(year, month, day));

// prettier-ignore
const NYSE_CLOSINGS: Listed = {
  2001: [[9, 11], [9, 12], [9, 13], [9, 14]], 2004: [[6, 11]], 2007: [[1, 2]], 2012: [[10, 29], [10, 30]],
  2018: [[12, 5]], 2025: [[1, 9]],
};

function nyse(year: number): number[] {
  const observed = (month: number, date: number): number => {
    const day = dayOf(year, month, date);
    return day + (weekdayOf(day) === SATURDAY ? -1 : weekdayOf(day) === SUNDAY ? 1 : 0);
  };
  return [
    // A New Year's Day on a Saturday is not made up for in the old year.
    Math.max(dayOf(year, 1, 1), observed(1, 1)),
    nthMonday(year, 1, 3),
    nthMonday(year, 2, 3),
    easterSunday(year) - 2,
    lastMonday(year, 5),
    ...(year >= 2022 ? [observed(6, 19)] : []),
    observed(7, 4),
    nthMonday(year, 9, 1),
    onOrAfter(dayOf(year, 11, 22), THURSDAY),
    observed(12, 25),
    ...(listed(NYSE_CLOSINGS, year) ?? []),
  ];
}

// prettier-ignore
const BONDS_OPEN: Listed = { 2001: [[9, 13], [9, 14]], 2007: [[1, 2]], 2012: [[10, 29]], 2025: [[1, 9]] };

/** The days with no SOFR: the exchange's holidays, Columbus Day and Veterans Day. */
export function sofrHolidays(year: number): number[] {
  const [veterans, open] = [dayOf(year, 11, 11), listed(BONDS_OPEN, year) ?? []];
  return [
    ...nyse(year).filter((day) => !open.includes(day)),
    nthMonday(year, 10, 2),
    veterans + Number(weekdayOf(veterans) === SUNDAY),
  ];
}

function target(year: number): number[] {
  const easter = easterSunday(year);
  const december = [25, 26, ...(year === 2001 ? [31] : [])].map((day) => dayOf(year, 12, day));
  return [dayOf(year, 1, 1), easter - 2, easter + 1, dayOf(year, 5, 1), ...december];
}

// prettier-ignore
const LONDON_EARLY_MAY: Listed = { 2011: [[4, 29], [5, 2]], 2020: [[5, 8]], 2023: [[5, 1], [5, 8]] };
// prettier-ignore
const LONDON_SPRING: Listed = { 2002: [[6, 3], [6, 4]], 2012: [[6, 4], [6, 5]], 2022: [[6, 2], [6, 3], [9, 19]] };

function london(year: number): number[] {
  const weekdayFrom = (day: number): number => (weekdayOf(day) < SATURDAY ? day : onOrAfter(day, MONDAY));
  const [easter, christmas] = [easterSunday(year), weekdayFrom(dayOf(year, 12, 25))];
  return [
    weekdayFrom(dayOf(year, 1, 1)),
    easter - 2,
    easter + 1,
    ...(listed(LONDON_EARLY_MAY, year) ?? [nthMonday(year, 5, 1)]),
    ...(listed(LONDON_SPRING, year) ?? [lastMonday(year, 5)]),
    lastMonday(year, 8),
    christmas,
    weekdayFrom(christmas + 1),
  ];
}

/** Marine, Mountain and Sports Day were moved for the Olympic Games. */
// prettier-ignore
const TOKYO_SUMMER: Listed = { 2020: [[7, 23], [7, 24], [8, 10]], 2021: [[7, 22], [7, 23], [8, 8]] };
// prettier-ignore
const TOKYO_ENTHRONEMENT: Listed = { 2019: [[5, 1], [10, 22]] };

function tokyo(year: number): number[] {
  const on = (month: number, day: number): number => dayOf(year, month, day);
  const equinox = (month: number, in1980: number): number =>
    on(month, Math.floor(in1980 + 0.242194 * (year - 1980)) - Math.floor((year - 1980) / 4));
  const national = new Set([
    ...[on(1, 1), nthMonday(year, 1, 2), on(2, 11), equinox(3, 20.8431), on(4, 29), on(5, 3), on(5, 5)],
    ...(year >= 2007 ? [on(5, 4)] : []),
    ...(listed(TOKYO_SUMMER, year) ?? [
      year >= 2003 ? nthMonday(year, 7, 3) : on(7, 20),
      ...(year >= 2016 ? [on(8, 11)] : []),
      nthMonday(year, 10, 2),
    ]),
    ...[year >= 2003 ? nthMonday(year, 9, 3) : on(9, 15), equinox(9, 23.2488), on(11, 3), on(11, 23)],
    ...(year >= 2020 ? [on(2, 23)] : year <= 2018 ? [on(12, 23)] : []),
    ...(listed(TOKYO_ENTHRONEMENT, year) ?? []),
  ]);
  const nextFree = (day: number): number => (national.has(day) ? nextFree(day + 1) : day);
  // A holiday on a Sunday moves to the next free day, and a day between two holidays is one too.
  const added = [...national].flatMap((day) =>
    weekdayOf(day) === SUNDAY ? [nextFree(day)] : national.has(day + 2) ? [day + 1] : [],
  );
  return [...national, ...added, on(1, 2), on(1, 3), on(12, 31)];
}

export const HOLIDAYS: Record<string, (year: number) => number[]> = {
  weekends: () => [],
  NYSE: nyse,
  TARGET: target,
  London: london,
  Tokyo: tokyo,
};

// What looks wrong or unusual in a series of prices.
import { DAYS_A_YEAR, isoDate, weekdayOf } from '../dates/days.ts';
import { rowsNamed } from './faults.ts';
import type { Point } from './series-names.ts';
import { countOf, groupBy, median, steps } from './statistics.ts';

/** A series with what is needed to say where it stands. */
export interface Located {
  /** The file and the column. */
  place: string;
  isDated: boolean;
  points: Point[];
}

const SPACINGS = [
  { longestGap: 4, name: 'daily', periodsPerYear: 252 },
  { longestGap: 10, name: 'weekly', periodsPerYear: 52 },
  { longestGap: 20, name: 'fortnightly', periodsPerYear: 26 },
  { longestGap: 60, name: 'monthly', periodsPerYear: 12 },
  { longestGap: 135, name: 'quarterly', periodsPerYear: 4 },
  { longestGap: 270, name: 'half-yearly', periodsPerYear: 2 },
];
const SPLIT_RATIOS = [1.5, 2, 3, 4];
const SPLIT_TOLERANCE = 0.05;
/** A split is at least this many times the usual move. */
const SPLIT_MOVES = 10;

export function spacingOf(days: number[]): { periodsPerYear: number; warnings: string[] } {
  const gap = days.length < 2 ? 1 : median(steps(days));
  const { name, periodsPerYear } = SPACINGS.find(({ longestGap }) => gap <= longestGap) ?? {
    name: 'yearly',
    periodsPerYear: 1,
  };
  if (name !== 'daily') {
    return { periodsPerYear, warnings: [`The prices are ${name}, and are taken as ${periodsPerYear} a year.`] };
  }
  const hasWeekends = [5, 6].every((weekday) => countOf(days, (day) => weekdayOf(day) === weekday) > days.length / 10);
  if (!hasWeekends || days.length < 28) return { periodsPerYear, warnings: [] };
  return {
    periodsPerYear: DAYS_A_YEAR,
    warnings: [`The prices include weekends, and are taken as ${DAYS_A_YEAR} a year.`],
  };
}

/** Prices and rates can be negative for a while; only returns keep changing sign. */
export function looksLikeReturns(points: Point[]): boolean {
  const signs = points.map(({ value }) => Math.sign(value)).filter((sign) => sign !== 0);
  const changes = countOf(steps(signs), (step) => step !== 0);
  const sizes = points.map(({ value }) => Math.abs(value));
  const isSmall = median(sizes) < (changes > 4 ? 20 : 2);
  return changes >= Math.max(2, signs.length / 5) && isSmall;
}

export function returnsNotice({ place }: Located): string {
  return `${place} looks like returns, not prices. Say whether they are simple or log returns.`;
}

function rowsOf(points: Point[], isDated: boolean, detail: (point: Point) => string[]): string {
  return rowsNamed(
    points.map(
      (point) => `${point.row} (${[...detail(point), ...(isDated ? [isoDate(point.moment)] : [])].join(' on ')})`,
    ),
  );
}

export function splitNotices({ place, isDated, points }: Located): string[] {
  const moves = steps(points.map(({ value }) => Math.log(value))).map(Math.abs);
  const usual = median(moves);
  const isSplit = (move: number): boolean =>
    move > SPLIT_MOVES * usual &&
    (move > Math.log(4) || SPLIT_RATIOS.some((ratio) => Math.abs(move - Math.log(ratio)) < SPLIT_TOLERANCE));
  const before = new Map(
    points.slice(1).flatMap((point, i) => (isSplit(moves[i]) ? [[point, points[i].value] as const] : [])),
  );
  if (before.size === 0) return [];
  const rows = rowsOf([...before.keys()], isDated, (point) => [`${before.get(point)} to ${point.value}`]);
  return [`${place}, ${rows}: the price jumps as in a split. If it is one, use adjusted prices.`];
}

/** Rows that repeat a date are kept once if they agree, and all left out if they do not. */
export function withoutDuplicates({ place, isDated, points }: Located): { points: Point[]; problems: string[] } {
  const days = [...groupBy(points, ({ moment }) => Math.floor(moment)).values()];
  const repeated = days.filter((day) => day.length > 1).flat();
  return {
    points: days.filter((day) => day.every(({ value }) => value === day[0].value)).map(([point]) => point),
    problems: repeated.length > 0 ? [`${place}, ${rowsOf(repeated, isDated, () => [])}: duplicate dates.`] : [],
  };
}

export function withoutNonPositive({ place, isDated, points }: Located): { points: Point[]; problems: string[] } {
  const bad = points.filter(({ value }) => value <= 0);
  const rows = rowsOf(bad, isDated, ({ value }) => [String(value)]);
  return {
    points: points.filter(({ value }) => value > 0),
    problems: bad.length > 0 ? [`${place}, ${rows}: the price is not positive.`] : [],
  };
}

/** Prices stamped at several times on most days are cut down to each day's last. */
export function dailyCloses({ place, points }: Located): { points: Point[]; warnings: string[] } {
  const closes = points.filter(({ moment }, i) => Math.floor(moment) !== Math.floor(points[i + 1]?.moment));
  if (new Set(points.map(({ moment }) => moment)).size < 1.5 * closes.length || closes.length === 0)
    return { points, warnings: [] };
  return { points: closes, warnings: [`${place} has several prices a day; the last of each day is used.`] };
}

export function locate(file: string, isDated: boolean, { name, points }: { name: string; points: Point[] }): Located {
  return { place: `${file}, column "${name}"`, isDated, points };
}

// What looks wrong or unusual in a series of prices.
import { TRADING_DAYS } from '../calibration/data.ts';
import { frequencyText } from '../calibration/periods.ts';
import { spacingOf as spacingOfDays, type Spacing } from '../calibration/spacing.ts';
import { isoDate, weekdayOf } from '../dates/days.ts';
import { listOf, rowsNamed } from './faults.ts';
import type { Point } from './series-names.ts';
import { countOf, groupBy, median, steps } from './statistics.ts';

/** A series with what is needed to say where it stands. */
export interface Located {
  /** The file and the column. */
  place: string;
  isDated: boolean;
  points: Point[];
}

/** Three for two, and anything from about two for one. */
const SPLIT = { small: Math.log(1.5), tolerance: 0.05, large: Math.log(1.8) };
/** A split is at least this many times the usual move. */
const SPLIT_MOVES = 10;
/** Over a hole of this many periods, a price may move as far by itself. */
const SPLIT_WAITS = 30;
/** Prices are stale if so many in succession are equal, or if this share of a long series repeats the one before. */
const STALE = { run: 5, share: 0.2, points: 30 };

export function spacingOf(days: number[]): Spacing & { warnings: string[] } {
  const spacing = spacingOfDays(days);
  return { ...spacing, warnings: spacing.periodsPerYear === TRADING_DAYS ? [] : [frequencyText(spacing)] };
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

function rowsOf<P extends Omit<Point, 'value'>>(points: P[], isDated: boolean, detail: (point: P) => string[]): string {
  return rowsNamed(
    points.map((point) => {
      const details = [...detail(point), ...(isDated ? [isoDate(point.moment)] : [])];
      return details.length > 0 ? `${point.row} (${details.join(' on ')})` : point.row;
    }),
  );
}

export function splitNotices({ place, isDated, points }: Located): string[] {
  const moves = steps(points.map(({ value }) => Math.log(value))).map(Math.abs);
  const usual = median(moves);
  const waits = steps(points.map(({ moment }) => moment));
  const longestWait = SPLIT_WAITS * median(waits);
  const isSplit = (move: number): boolean =>
    move > SPLIT_MOVES * usual && (move > SPLIT.large || Math.abs(move - SPLIT.small) < SPLIT.tolerance);
  const before = new Map(
    points
      .slice(1)
      .flatMap((point, i) => (isSplit(moves[i]) && waits[i] < longestWait ? [[point, points[i].value] as const] : [])),
  );
  if (before.size === 0) return [];
  const rows = rowsOf([...before.keys()], isDated, (point) => [`${before.get(point)} to ${point.value}`]);
  return [`${place}, ${rows}: the price jumps as in a split. If it is one, use adjusted prices.`];
}

export function staleNotices({ place, isDated, points }: Located): string[] {
  const starts = [...points.keys()].filter((i) => points[i].value !== points[i - 1]?.value);
  const at = ({ row, moment }: Point): string => `row ${row}${isDated ? ` (${isoDate(moment)})` : ''}`;
  const runs = starts
    .map((start, k) => ({ start, length: (starts[k + 1] ?? points.length) - start }))
    .filter(({ length }) => length >= STALE.run)
    .sort((a, b) => b.length - a.length)
    .map(({ start, length }) => `${length} rows from ${at(points[start])}`);
  const repeats = points.length - starts.length;
  const advice = 'Stale prices understate vols and correlations.';
  if (runs.length > 0) return [`${place}: the price is unchanged for ${listOf(runs)}. ${advice}`];
  if (points.length < STALE.points || repeats < STALE.share * points.length) return [];
  return [`${place}: ${repeats} of ${points.length} prices are unchanged from the one before. ${advice}`];
}

/** `points` are the marks themselves. */
export function markNotices({ place, isDated, points }: Located): string[] {
  if (points.length === 0) return [];
  const rows = rowsOf(points, isDated, ({ value }) => [String(value)]);
  return [`${place}, ${rows}: taken as a vendor's mark for a missing value, so left out.`];
}

/** Those inside the series' own span. Weekends are expected to be empty. */
export function emptyNotices({ place, isDated, points }: Located, empty: Omit<Point, 'value'>[]): string[] {
  const [first, last] = [points[0]?.moment, points[points.length - 1]?.moment];
  const inside = empty.filter(({ moment }) => moment > first && moment < last && (!isDated || weekdayOf(moment) < 5));
  return inside.length > 0
    ? [`${place}, ${rowsOf(inside, isDated, () => [])}: the value is missing, so left out.`]
    : [];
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
  const hint = bad.some(({ value }) => value === 0 || value === -1) ? ', and may mark a missing value' : '';
  return {
    points: points.filter(({ value }) => value > 0),
    problems: bad.length > 0 ? [`${place}, ${rows}: the price is not positive${hint}.`] : [],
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

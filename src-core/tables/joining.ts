// Series side by side on the days that they share, and the returns between those days that cannot be used.
import { gapsText, stretchesText } from '../calibration/periods.ts';
import { isoDate } from '../dates/days.ts';
import type { Cleaned } from './cleaning.ts';
import { listOf, unreadable } from './faults.ts';
import { spacingOf } from './notices.ts';

export interface Joined {
  days: number[];
  prices: number[][];
  periodsPerYear: number;
  gaps: number[];
  droppedRows: number;
  warnings: string[];
}

/** The count of dates left out speaks for the rest. */
const SERIES_WITH_EMPTY_CELLS = 3;

/** The places of the days that are the first after any of `breaks`. */
function placesAfter(days: number[], breaks: Set<number>): number[] {
  const places: number[] = [];
  let place = 0;
  for (const day of [...breaks].sort((a, b) => a - b)) {
    while (days[place] < day) place++;
    if (place > 0 && place < days.length) places.push(place);
  }
  return places;
}

/** A vendor may date a week or a month by its first day, and give its last price. */
function mixedNotices(series: Cleaned[], byDay: Map<number, number>[]): string[] {
  const rates = byDay.map((prices) => spacingOf([...prices.keys()]).periodsPerYear);
  const [slowest, fastest] = [Math.min(...rates), Math.max(...rates)];
  if (fastest < 1.5 * slowest) return [];
  const [slow, fast] = [slowest, fastest].map((rate) => series[rates.indexOf(rate)].place);
  return [
    `${slow} has ${slowest} prices a year, and ${fast} has ${fastest}. Only shared dates are used: check that each price belongs to its date, and not to the end of a period that starts on it.`,
  ];
}

export function join(series: Cleaned[]): Joined {
  const byDay = series.map(({ points }) => new Map(points.map(({ moment, value }) => [Math.floor(moment), value])));
  const days = [...byDay[0].keys()].filter((day) => byDay.every((prices) => prices.has(day)));
  if (days.length < 2) {
    const places = listOf(series.map(({ place }) => place));
    throw unreadable(
      places,
      series.length > 1 ? 'have fewer than two dates in common' : 'has fewer than two prices',
      'sources',
    );
  }
  const { isDated } = series[0];
  const everyDay = new Set(byDay.flatMap((prices) => [...prices.keys()]));
  const droppedRows = everyDay.size - days.length;
  const breaks = new Set([
    ...series.flatMap(({ markedDays }) => markedDays),
    ...(isDated ? [] : days.filter((day, i) => day - days[i - 1] > 1)),
    // An index made from returns has lost the move of a day that it lacks, where the other series have kept theirs.
    ...series.flatMap((one) => (one.isCompounded ? one.emptyDays.filter((day) => everyDay.has(day)) : [])),
  ]);
  const files = [...new Set(series.map(({ file }) => file))];
  const spacing = spacingOf(isDated ? days : []);
  const gaps = [...new Set([...spacing.gaps, ...placesAfter(days, breaks)])].sort((a, b) => a - b);
  const rows = new Map(series[0].points.map(({ moment, row }) => [Math.floor(moment), row]));
  const label = (place: number): string => {
    const row = `row ${rows.get(days[place])}`;
    return isDated ? `${isoDate(days[place])}${files.length > 1 ? '' : ` (${row})`}` : row;
  };
  return {
    days,
    prices: byDay.map((prices) => days.map((day) => prices.get(day) as number)),
    periodsPerYear: spacing.periodsPerYear,
    gaps,
    droppedRows,
    warnings: [
      ...series.flatMap(({ aboutEmptyCells }) => aboutEmptyCells).slice(0, SERIES_WITH_EMPTY_CELLS),
      ...(droppedRows > 0 ? [`Dates left out because some series have no price on them: ${droppedRows}.`] : []),
      ...(isDated && droppedRows > 0 ? mixedNotices(series, byDay) : []),
      ...spacing.warnings,
      ...(isDated ? [] : [`${files[0]} has no dates, so its rows are taken as trading days, oldest first.`]),
      ...(gaps.length > 0 ? [`${listOf(files)}: ${gapsText(gaps, label)}`] : []),
      ...(spacing.closures.length > 0
        ? [
            `${listOf(files)}: rows are missing ${stretchesText(spacing.closures, label)}. The market is taken to have been shut, and each such return counts as one day's.`,
          ]
        : []),
    ],
  };
}

// From a series as it stands in its file to one positive price a day, with what stood in the way.
import { fromLogs } from './log-prices.ts';
import { findMarks } from './marks.ts';
import {
  dailyCloses,
  emptyNotices,
  locate,
  markNotices,
  splitNotices,
  staleNotices,
  withoutDuplicates,
  withoutNonPositive,
  type Located,
} from './notices.ts';
import { compound, type ReturnUnit } from './returns.ts';
import type { Selected } from './selection.ts';

export interface Meaning {
  areLogPrices?: boolean;
  returns?: { kind: 'simple' | 'log'; unit: ReturnUnit };
}

export interface Cleaned extends Located {
  file: string;
  isCompounded: boolean;
  /** The days of its empty cells. */
  emptyDays: number[];
  /** The days on which a number marks a missing value. */
  markedDays: number[];
  /** Rows that must be corrected or left out. */
  problems: string[];
  warnings: string[];
  /** Apart, since every column of a wide table may have the same holidays. */
  aboutEmptyCells: string[];
}

export function cleaned({ reading, series: raw }: Selected, { areLogPrices, returns }: Meaning): Cleaned {
  const { file } = reading.grid;
  const series = locate(file, reading.isDated, raw);
  const marks = findMarks(series.points);
  const sound = { ...series, points: series.points.filter((point) => !marks.has(point)) };
  const daily = returns ? { points: sound.points, warnings: [] } : dailyCloses(sound);
  const single = withoutDuplicates({ ...series, points: daily.points });
  const values = { ...series, points: single.points };
  const prices = returns ? compound(values, returns.kind, returns.unit) : fromLogs(values, raw.field, areLogPrices);
  const positive = withoutNonPositive({ ...series, points: prices.points });
  const result = { ...series, points: positive.points };
  const kept = new Set(result.points.map(({ moment }) => Math.floor(moment)));
  return {
    ...result,
    file,
    isCompounded: returns !== undefined,
    emptyDays: raw.empty.map(({ moment }) => Math.floor(moment)),
    markedDays: [...marks].map(({ moment }) => Math.floor(moment)).filter((day) => !kept.has(day)),
    problems: [...single.problems, ...positive.problems],
    warnings: [
      ...raw.warnings,
      ...markNotices({ ...series, points: [...marks] }),
      ...daily.warnings,
      ...prices.warnings,
      ...splitNotices(result),
      ...staleNotices(result),
    ],
    aboutEmptyCells: emptyNotices(result, raw.empty),
  };
}

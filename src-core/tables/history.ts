// One or more files to a history of prices, joined on date.
import { z } from 'zod';
import { singlePart } from '../analysis/analysis.ts';
import { SERIES_IN_A_FIT, type PriceHistory } from '../calibration/data.ts';
import { fromIsoDate, isoDate } from '../dates/days.ts';
import { invalid, RhoscopeError } from '../domain/failure.ts';
import { validate, within } from '../domain/validate.ts';
import { refuseOpenQuestions } from './doubts.ts';
import { listOf, unreadable } from './faults.ts';
import { readGrid } from './grid.ts';
import { TABLE_LIMITS } from './limits.ts';
import {
  dailyCloses,
  locate,
  looksLikeReturns,
  returnsNotice,
  spacingOf,
  splitNotices,
  withoutDuplicates,
  withoutNonPositive,
  type Located,
} from './notices.ts';
import { findQuoteHeader } from './quote-columns.ts';
import { compound } from './returns.ts';
import { namesOf, selectLikely, selectNamed } from './selection.ts';
import { readSeries, refuseNoSeries, type SeriesReading } from './series.ts';
import { sourceSchema, type Source } from './source.ts';

const requestSchema = z.strictObject({
  sources: z.array(sourceSchema).min(1).max(TABLE_LIMITS.series),
  columns: z.array(z.string()).max(TABLE_LIMITS.series).optional(),
  mostSeries: z.int().min(1).max(TABLE_LIMITS.series).default(SERIES_IN_A_FIT),
  from: z.iso.date().optional(),
  to: z.iso.date().optional(),
  leaveOutBadRows: z.boolean().optional(),
  areReturns: z.enum(['simple', 'log']).optional(),
});

export type HistoryReadRequest = z.input<typeof requestSchema>;
type Checked = z.output<typeof requestSchema>;

export interface HistoryRead {
  history: PriceHistory;
  /** Dates on which some of the series have a price, but not all. */
  droppedRows: number;
  warnings: string[];
}

function parse(input: unknown): Checked {
  const request = validate(requestSchema, input);
  if (request.from && request.to && request.to < request.from) throw invalid('to', 'must not be before from');
  const { sources, mostSeries } = request;
  if (sources.length > mostSeries) throw invalid('sources', `must have at most ${mostSeries} entries`);
  return request;
}

function readSource(source: Source): SeriesReading {
  const grid = readGrid(source);
  if (findQuoteHeader(grid) !== undefined) throw unreadable(grid.file, 'holds option quotes, not a history of prices');
  const reading = readSeries(grid);
  refuseOpenQuestions(reading.questions);
  refuseNoSeries(reading);
  return reading;
}

function checkDatesPresent(readings: SeriesReading[], { from, to }: Checked): void {
  const i = readings.findIndex(({ isDated }) => !isDated);
  if (i < 0) return;
  const { file } = readings[i].grid;
  if (readings.length > 1)
    throw unreadable(file, 'has no dates, so it cannot be joined to another file', `sources[${i}]`);
  if (from || to) throw unreadable(file, 'has no dates to choose a period from', from ? 'from' : 'to');
}

function inPeriod(series: Located, { from, to }: Checked): Located {
  const [start, end] = [from ? fromIsoDate(from) : -Infinity, to ? fromIsoDate(to) + 1 : Infinity];
  const points = series.points.filter(({ moment }) => moment >= start && moment < end);
  if (points.length > 0) return { ...series, points };
  const [first, last] = [series.points[0], series.points[series.points.length - 1]].map(({ moment }) =>
    isoDate(moment),
  );
  const field = series.points[0].moment >= end ? 'to' : 'from';
  throw unreadable(series.place, `has no prices in the period: it runs from ${first} to ${last}`, field);
}

/** One positive price a day, with the faults that stood in the way. */
function cleaned(
  series: Located,
  returns: Checked['areReturns'],
): Located & { problems: string[]; warnings: string[] } {
  const daily = returns ? { points: series.points, warnings: [] } : dailyCloses(series);
  const single = withoutDuplicates({ ...series, points: daily.points });
  const prices = returns
    ? compound({ ...series, points: single.points }, returns)
    : { points: single.points, warnings: [] };
  const positive = withoutNonPositive({ ...series, points: prices.points });
  const result = { ...series, points: positive.points };
  return {
    ...result,
    problems: [...single.problems, ...positive.problems],
    warnings: [...daily.warnings, ...prices.warnings, ...splitNotices(result)],
  };
}

function cleanAll(all: Located[], request: Checked): { series: Located[]; warnings: string[] } {
  const suspected = all.filter(({ points }) => looksLikeReturns(points));
  if (suspected.length > 0 && !request.areReturns)
    throw new RhoscopeError('invalid-input', 'areReturns', returnsNotice(suspected[0]));
  // Returns may be joined to prices; if none look like returns, the user's word holds for all.
  const holdsReturns = (one: Located): boolean => suspected.length === 0 || suspected.includes(one);
  const series = all.map((one) => cleaned(inPeriod(one, request), holdsReturns(one) ? request.areReturns : undefined));
  const problems = series.flatMap((one) => one.problems);
  if (problems.length > 0 && !request.leaveOutBadRows) {
    throw new RhoscopeError(
      'invalid-input',
      'leaveOutBadRows',
      `${problems.join(' ')} Correct these rows or leave them out.`,
    );
  }
  return {
    series,
    warnings: [...problems.map((problem) => `Left out: ${problem}`), ...series.flatMap((one) => one.warnings)],
  };
}

function join(series: Located[]): { days: number[]; prices: number[][]; droppedRows: number } {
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
  return {
    days,
    prices: byDay.map((prices) => days.map((day) => prices.get(day) as number)),
    droppedRows: new Set(byDay.flatMap((prices) => [...prices.keys()])).size - days.length,
  };
}

function run(request: Checked): HistoryRead {
  const readings = request.sources.map((source, i) => within(`sources[${i}]`, () => readSource(source)));
  checkDatesPresent(readings, request);
  const { columns, mostSeries } = request;
  const choice = columns?.length
    ? { selected: selectNamed(readings, columns, mostSeries), warnings: [] }
    : selectLikely(readings, mostSeries);
  const located = choice.selected.map(({ reading, series }) => locate(reading.grid.file, reading.isDated, series));
  const { series, warnings } = cleanAll(located, request);
  const { days, prices, droppedRows } = join(series);
  const { isDated } = readings[0];
  const spacing = spacingOf(isDated ? days : []);
  return {
    history: {
      names: namesOf(choice.selected),
      prices,
      ...(isDated && { dates: days.map(isoDate) }),
      periodsPerYear: spacing.periodsPerYear,
    },
    droppedRows,
    warnings: [
      ...new Set([
        ...readings.flatMap((reading) => reading.warnings),
        ...choice.warnings,
        ...choice.selected.flatMap((one) => one.series.warnings),
        ...warnings,
        ...(droppedRows > 0 ? [`Dates left out because some series have no price on them: ${droppedRows}.`] : []),
        ...spacing.warnings,
      ]),
    ],
  };
}

export const readHistory = singlePart(parse, run);

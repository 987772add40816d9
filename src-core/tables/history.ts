// One or more files to a history of prices, joined on date.
import { z } from 'zod';
import { singlePart } from '../analysis/analysis.ts';
import { SERIES_IN_A_FIT, type PriceHistory } from '../calibration/data.ts';
import { fromIsoDate, isoDate } from '../dates/days.ts';
import { invalid, RhoscopeError } from '../domain/failure.ts';
import { validate, within } from '../domain/validate.ts';
import { cleaned, type Cleaned } from './cleaning.ts';
import { refuseOpenQuestions } from './doubts.ts';
import { unreadable } from './faults.ts';
import { readGrid } from './grid.ts';
import { join } from './joining.ts';
import { kindByHeader } from './kind-signs.ts';
import { kindText, wrongKind } from './kind.ts';
import { TABLE_LIMITS } from './limits.ts';
import { meaningsOf } from './meanings.ts';
import { locate } from './notices.ts';
import { RETURN_UNITS } from './returns.ts';
import { namesOf, selectLikely, selectNamed, type Selected } from './selection.ts';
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
  /** Worked out from their sizes when left out. */
  returnsIn: z.enum(RETURN_UNITS).optional(),
  /** When left out, a column holds logarithms if its name says so. */
  areLogPrices: z.boolean().optional(),
});

export type HistoryReadRequest = z.input<typeof requestSchema>;
type Checked = z.output<typeof requestSchema>;

export interface HistoryRead {
  history: PriceHistory;
  /** Dates on which some of the series have a price, but not all. */
  droppedRows: number;
  /** The history carries these too, into every result that is made from it. */
  warnings: string[];
}

function parse(input: unknown): Checked {
  const request = validate(requestSchema, input);
  if (request.from && request.to && request.to < request.from) throw invalid('to', 'must not be before from');
  if (request.returnsIn && !request.areReturns) throw invalid('areReturns', 'is required with returnsIn');
  const { sources, mostSeries } = request;
  if (sources.length > mostSeries) throw invalid('sources', `must have at most ${mostSeries} entries`);
  return request;
}

/** Rates and dividends by date are a history only to a user who names the columns. */
function readSource(source: Source, namesColumns: boolean): SeriesReading {
  const grid = readGrid(source);
  const kind = kindByHeader(grid);
  const mayBeMeant = kind === 'curve' || kind === 'dividends';
  if (kind && kind !== 'fixings' && !mayBeMeant) throw wrongKind(grid.file, kind, 'prices');
  const reading = readSeries(grid);
  if (mayBeMeant) {
    if (!namesColumns || !reading.isDated)
      throw wrongKind(grid.file, kind, 'prices', reading.isDated ? 'To read some as prices, name their columns' : '');
    reading.warnings.push(`${grid.file} holds ${kindText(kind)}; the columns named were read as prices.`);
  }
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

function inPeriod({ reading, series }: Selected, { from, to }: Checked): Selected {
  const [start, end] = [from ? fromIsoDate(from) : -Infinity, to ? fromIsoDate(to) + 1 : Infinity];
  const points = series.points.filter(({ moment }) => moment >= start && moment < end);
  if (points.length > 0) return { reading, series: { ...series, points } };
  const [first, last] = [series.points[0], series.points[series.points.length - 1]].map(({ moment }) =>
    isoDate(moment),
  );
  const field = series.points[0].moment >= end ? 'to' : 'from';
  const { place } = locate(reading.grid.file, reading.isDated, series);
  throw unreadable(place, `has no prices in the period: it runs from ${first} to ${last}`, field);
}

function cleanAll(selected: Selected[], request: Checked): { series: Cleaned[]; warnings: string[] } {
  const { meanings, warnings } = meaningsOf(selected, request);
  const series = selected.map((one, i) => cleaned(inPeriod(one, request), meanings[i]));
  const problems = series.flatMap((one) => one.problems);
  if (problems.length > 0 && !request.leaveOutBadRows) {
    throw new RhoscopeError(
      'invalid-input',
      'leaveOutBadRows',
      `${problems.join(' ')} Correct these rows or leave them out.`,
    );
  }
  const leftOut = problems.map((problem) => `Left out: ${problem}`);
  return { series, warnings: [...warnings, ...leftOut, ...series.flatMap((one) => one.warnings)] };
}

function run(request: Checked): HistoryRead {
  const { sources, columns = [], mostSeries, areReturns } = request;
  const readings = sources.map((source, i) => within(`sources[${i}]`, () => readSource(source, columns.length > 0)));
  checkDatesPresent(readings, request);
  const choice =
    columns.length > 0
      ? { selected: selectNamed(readings, columns, mostSeries), warnings: [] }
      : selectLikely(readings, mostSeries, areReturns !== undefined);
  const clean = cleanAll(choice.selected, request);
  const joined = join(clean.series);
  const { days, prices, periodsPerYear, gaps, droppedRows } = joined;
  const warnings = [...new Set([...readings, choice, clean, joined].flatMap((step) => step.warnings))];
  return {
    history: {
      names: namesOf(choice.selected),
      prices,
      ...(readings[0].isDated && { dates: days.map(isoDate) }),
      periodsPerYear,
      ...(gaps.length > 0 && { gaps }),
      ...(warnings.length > 0 && { warnings: [...warnings] }),
    },
    droppedRows,
    warnings,
  };
}

export const readHistory = singlePart(parse, run);

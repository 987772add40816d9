// What the reader understands of a file, for a preview.
import { z } from 'zod';
import { singlePart } from '../analysis/analysis.ts';
import { SERIES_IN_A_FIT } from '../calibration/data.ts';
import { isoDate } from '../dates/days.ts';
import { validate, within } from '../domain/validate.ts';
import { isBlankRow } from './cells.ts';
import { readGrid } from './grid.ts';
import type { Inspection, SeriesSummary } from './inspection.ts';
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
import { readQuoteRows } from './quote-rows.ts';
import type { Reading } from './reading.ts';
import { likelyPrices, type Series } from './series-names.ts';
import { readSeries, refuseNoSeries } from './series.ts';
import { sourceSchema, type Source } from './source.ts';
import { groupBy } from './statistics.ts';

const requestSchema = z.strictObject({ source: sourceSchema });

export type InspectRequest = z.infer<typeof requestSchema>;

const PREVIEW = { rows: 40, columns: 100, skippedRows: 10 };

function summarise({ name, points }: Series, isDated: boolean): SeriesSummary {
  const [first, last] = [points[0], points[points.length - 1]];
  const [firstDate, lastDate] = [first, last].map(({ moment }) => (isDated ? isoDate(moment) : null));
  return { name, count: points.length, firstDate, lastDate, first: first.value, last: last.value };
}

function noticesOf(series: Located): string[] {
  if (looksLikeReturns(series.points)) return [returnsNotice(series)];
  const daily = dailyCloses(series);
  const single = withoutDuplicates({ ...series, points: daily.points });
  const { points, problems } = withoutNonPositive({ ...series, points: single.points });
  const spacing = spacingOf(series.isDated ? points.map(({ moment }) => Math.floor(moment)) : []);
  return [
    ...daily.warnings,
    ...single.problems,
    ...problems,
    ...splitNotices({ ...series, points }),
    ...spacing.warnings,
  ];
}

function describe({
  grid,
  layout,
  settings,
  skipped,
  questions,
}: Reading): Omit<Inspection, 'series' | 'suggested' | 'holds' | 'warnings'> {
  const reasonToSkip = (row: number): string | undefined => {
    if (layout.headerRows.includes(row)) return undefined;
    if (isBlankRow(grid.rows[row])) return 'Empty';
    return row < layout.headerRows[0] ? 'Above the header' : skipped.get(row);
  };
  const preview = grid.rows.slice(0, PREVIEW.rows).map((cells, row): Inspection['preview'][number] => ({
    row: row + 1,
    role: layout.headerRows.includes(row) ? 'header' : reasonToSkip(row) ? 'skipped' : 'data',
    cells: cells.slice(0, PREVIEW.columns).map(String),
  }));
  const reasons = [...groupBy([...grid.rows.keys()], reasonToSkip)].flatMap(([reason, rows]) =>
    reason ? [{ reason, count: rows.length, firstRows: rows.slice(0, PREVIEW.skippedRows).map((row) => row + 1) }] : [],
  );
  return { settings, encoding: grid.encoding, sheets: grid.sheets, preview, skipped: reasons, questions };
}

function inspectSource(source: Source): Inspection {
  const grid = readGrid(source);
  const quoteHeader = findQuoteHeader(grid);
  if (quoteHeader !== undefined) {
    const reading = readQuoteRows(grid, quoteHeader);
    return { series: [], suggested: null, holds: 'quotes', ...describe(reading), warnings: reading.warnings };
  }
  const reading = readSeries(grid);
  // Where the user's own choices leave nothing to read, the preview is needed to undo them.
  if (Object.keys(source.settings ?? {}).length === 0) refuseNoSeries(reading);
  const likely = likelyPrices(reading.series).slice(0, SERIES_IN_A_FIT);
  const notices = likely.flatMap((series) => [
    ...series.warnings,
    ...noticesOf(locate(grid.file, reading.isDated, series)),
  ]);
  return {
    series: reading.series.map((series) => summarise(series, reading.isDated)),
    suggested: likely[0]?.name ?? null,
    holds: 'history',
    ...describe(reading),
    warnings: [...new Set([...reading.warnings, ...notices])],
  };
}

export const inspect = singlePart(
  (input) => validate(requestSchema, input),
  ({ source }): Inspection => within('source', () => inspectSource(source)),
);

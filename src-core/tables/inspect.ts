// What the reader understands of a file, for a preview.
import { z } from 'zod';
import { singlePart } from '../analysis/analysis.ts';
import { SERIES_IN_A_FIT } from '../calibration/data.ts';
import { isoDate } from '../dates/days.ts';
import { attempt, isFailure } from '../domain/failure.ts';
import { validate, within } from '../domain/validate.ts';
import { isBlankRow } from './cells.ts';
import { cleaned } from './cleaning.ts';
import { readGrid, type Grid } from './grid.ts';
import type { Inspection, SeriesSummary, TableKind } from './inspection.ts';
import { join } from './joining.ts';
import { firstFullRow, kindByHeader } from './kind-signs.ts';
import { kindOfSeries } from './kind.ts';
import { layoutUnder } from './layout.ts';
import { locate, returnsNotice } from './notices.ts';
import { findQuoteHeader } from './quote-columns.ts';
import { readQuoteRows } from './quote-rows.ts';
import { startReading, type ReadingLog } from './reading.ts';
import { holdsReturns, returnsAmong } from './returns.ts';
import { likelyPrices, type Series } from './series-names.ts';
import { readSeries, refuseNoSeries, type SeriesReading } from './series.ts';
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

function noticesOf(reading: SeriesReading, likely: Series[]): string[] {
  const returns = likely.some(holdsReturns) ? returnsAmong(reading.series) : [];
  return likely.flatMap((series) => {
    if (returns.includes(series))
      return [...series.warnings, returnsNotice(locate(reading.grid.file, reading.isDated, series))];
    const clean = cleaned({ reading, series }, {});
    return [...clean.problems, ...clean.warnings, ...(clean.points.length > 1 ? join([clean]).warnings : [])];
  });
}

function describe({
  grid,
  layout,
  settings,
  skipped,
  questions,
}: ReadingLog): Omit<Inspection, 'series' | 'suggested' | 'holds' | 'kind' | 'warnings'> {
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

/** A table of a known kind is shown even where its own reader needs to be told more. */
function withoutSeries(grid: Grid, kind: TableKind): Inspection {
  const quoteHeader = findQuoteHeader(grid);
  const quotes = quoteHeader === undefined ? undefined : attempt(() => readQuoteRows(grid, quoteHeader));
  const reading =
    quotes && !isFailure(quotes) ? quotes : startReading(grid, layoutUnder(grid, quoteHeader ?? firstFullRow(grid)));
  const obstacles = kind === 'quotes' && quotes && isFailure(quotes) ? [quotes.error.message] : [];
  const holds = quotes || kind === 'quotes' || kind === 'vol-matrix' ? 'quotes' : 'history';
  const warnings = [...reading.warnings, ...obstacles];
  return { series: [], suggested: null, holds, kind, ...describe(reading), warnings };
}

function inspectSource(source: Source): Inspection {
  const grid = readGrid(source);
  const named = kindByHeader(grid);
  if (named && (findQuoteHeader(grid) !== undefined || isFailure(attempt(() => refuseNoSeries(readSeries(grid))))))
    return withoutSeries(grid, named);
  const reading = readSeries(grid);
  // Where the user's own choices leave nothing to read, the preview is needed to undo them.
  if (Object.keys(source.settings ?? {}).length === 0) refuseNoSeries(reading);
  const likely = likelyPrices(reading.series).slice(0, SERIES_IN_A_FIT);
  const notices = named && named !== 'fixings' ? likely.flatMap((one) => one.warnings) : noticesOf(reading, likely);
  return {
    series: reading.series.map((series) => summarise(series, reading.isDated)),
    suggested: likely[0]?.name ?? null,
    holds: 'history',
    kind: named ?? kindOfSeries(reading),
    ...describe(reading),
    warnings: [...new Set([...reading.warnings, ...notices])],
  };
}

export const inspect = singlePart(
  (input) => validate(requestSchema, input),
  ({ source }): Inspection => within('source', () => inspectSource(source)),
);

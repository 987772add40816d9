// What a table holds, decided before it is read as anything.
import { attempt, isFailure, type RhoscopeError } from '../domain/failure.ts';
import { unreadable } from './faults.ts';
import type { Grid } from './grid.ts';
import type { TableKind } from './inspection.ts';
import { kindByHeader } from './kind-signs.ts';
import { holdsReturns, returnsAmong } from './returns.ts';
import { likelyPrices } from './series-names.ts';
import { readSeries, type SeriesReading } from './series.ts';

const CONTENTS: Record<TableKind, string> = {
  prices: 'a history of prices',
  returns: 'a history of returns',
  quotes: 'option quotes',
  'vol-matrix': 'a matrix of option vols',
  positions: 'positions',
  spots: 'spots by name',
  curve: 'a curve of interest rates',
  dividends: 'dividends',
  fixings: 'fixings',
};

export const kindText = (kind: TableKind): string => CONTENTS[kind];

/** For a table whose header does not tell. */
export function kindOfSeries({ series }: SeriesReading): 'prices' | 'returns' {
  const likely = likelyPrices(series);
  if (!likely.some(holdsReturns)) return 'prices';
  const returns = returnsAmong(series);
  return likely.every((one) => returns.includes(one)) ? 'returns' : 'prices';
}

/** Undefined where nothing tells, as with columns of unknown names and no run of dates. */
export function kindOf(table: Grid): TableKind | undefined {
  const named = kindByHeader(table);
  if (named) return named;
  const reading = attempt(() => readSeries(table));
  if (isFailure(reading) || !reading.isDated) return undefined;
  const isHistory = reading.series.some(
    ({ points }) => points.length > 2 && new Set(points.map(({ moment }) => moment)).size > 0.9 * points.length,
  );
  return isHistory ? kindOfSeries(reading) : undefined;
}

export function wrongKind(file: string, kind: TableKind, wanted: TableKind, advice?: string): RhoscopeError {
  return unreadable(file, `holds ${kindText(kind)}, not ${kindText(wanted)}${advice ? `. ${advice}` : ''}`);
}

/** A table of no known kind passes. The error names the first of the allowed kinds as the one wanted. */
export function requireKind(table: Grid, allowedKinds: readonly TableKind[]): TableKind | undefined {
  const kind = kindOf(table);
  if (kind === undefined || allowedKinds.includes(kind)) return kind;
  throw wrongKind(table.file, kind, allowedKinds[0]);
}

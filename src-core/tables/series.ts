// A table to its series of numbers, whether it is wide (a column each) or long (a column names each row's asset).
import { isMissing } from './cells.ts';
import { settleDecimal } from './doubts.ts';
import { listOf, unreadable } from './faults.ts';
import type { Grid } from './grid.ts';
import { columnName, findLayout } from './layout.ts';
import { type Decimal, isNumber, parseNumber } from './numbers.ts';
import { alignedRows, type ReadingLog, startReading, unreadableCells } from './reading.ts';
import { nameSeries, type Series, type UnnamedSeries } from './series-names.ts';
import { bestOf, countOf, groupBy, steps } from './statistics.ts';
import { readTimelines, type Timeline } from './timeline.ts';
import { isDateName, isIdentifierName, roleOf } from './vocabulary.ts';

export interface SeriesReading extends ReadingLog {
  isDated: boolean;
  /** Empty while a question is open. */
  series: Series[];
}

/** Text columns such as the ticker, taken for as long as each tells many rows of the same date apart. */
function findAssetColumns(
  { grid, layout }: ReadingLog,
  { column, moments }: Timeline,
  numberColumns: number[],
): number[] {
  const repeats = (columns: number[]): number => {
    const keys = Array.from(moments, ([row, moment]) => [moment, ...columns.map((c) => grid.rows[row][c])].join('\n'));
    return keys.length - new Set(keys).size;
  };
  const variety = (c: number): number => new Set(Array.from(moments.keys(), (row) => grid.rows[row][c])).size;
  const isName = (c: number): boolean => isIdentifierName(layout.names[c]);
  let left = moments.size - new Set(moments.values()).size;
  if (left === 0) return [];
  const candidates = [...layout.names.keys()].filter(
    (c) =>
      c !== column &&
      !isDateName(layout.names[c]) &&
      (isName(c) || (!numberColumns.includes(c) && left >= moments.size / 10)) &&
      variety(c) > 1,
  );
  const chosen: number[] = [];
  while (left > 0) {
    const next = bestOf(candidates, (c) => Number(isName(c)) / 2 - repeats([...chosen, c]));
    if (next === undefined || repeats([...chosen, next]) > 0.9 * left) break;
    chosen.push(next);
    left = repeats(chosen);
  }
  return chosen;
}

/** Names that never share a date may be one asset renamed or rolled, or else several. */
function pooledNotices({ grid, layout }: ReadingLog, rows: number[]): string[] {
  return layout.names.flatMap((name, column) => {
    if (!isIdentifierName(name)) return [];
    const cells = rows.map((row) => grid.rows[row][column]).filter((cell) => !isMissing(cell));
    const names = [...new Set(cells)];
    if (names.length < 2 || names.length > cells.length / 2 || names.every(isNumber)) return [];
    return `${grid.file}, column "${name}": the rows of ${listOf(names)} follow one another, and were read as one series.`;
  });
}

/** The step of a column that only numbers the rows of an undated table; undefined for any other. */
function counterStep({ grid, layout }: ReadingLog, rows: number[], column: number): number | undefined {
  const values = rows.map((row) => parseNumber(grid.rows[row][column], '.')).filter((value) => value !== undefined);
  const changes = steps(values);
  const name = layout.names[column];
  const isNamed = isDateName(name) || /^(?:#|[nti]|no\.?|obs\w*|row\w*|step|year|unnamed.*)$/i.test(name);
  const isCount = changes.length > 0 && changes.every((change) => change === changes[0]) && Math.abs(changes[0]) === 1;
  const isSequence = changes.every((change) => change > 0) || changes.every((change) => change < 0);
  const startsAtOne = Math.min(values[0], values[values.length - 1]) <= 1;
  return (isNamed && isSequence) || (isCount && (startsAtOne || name === '')) ? (changes[0] ?? 1) : undefined;
}

function findNumberColumns({ grid, layout }: ReadingLog, rows: number[], timelines: Timeline[]): number[] {
  return [...layout.names.keys()].filter((column) => {
    if (timelines.some((timeline) => timeline.column === column)) return false;
    const cells = rows.map((row) => grid.rows[row][column]).filter((cell) => !isMissing(cell));
    return cells.length > 0 && countOf(cells, isNumber) >= cells.length / 2;
  });
}

function readColumn(
  reading: ReadingLog,
  { column, moments, rows, decimal }: Timeline & { rows: number[]; decimal: Decimal },
): Pick<UnnamedSeries, 'points' | 'empty' | 'hasPercentSigns' | 'warnings'> {
  const points: Series['points'] = [];
  const empty: Series['empty'] = [];
  const unread: number[] = [];
  for (const row of rows) {
    const moment = moments.get(row);
    if (moment === undefined) continue;
    const cell = reading.grid.rows[row][column];
    const value = parseNumber(cell, decimal);
    if (value !== undefined) points.push({ row: row + 1, moment, value });
    else if (isMissing(cell)) empty.push({ row: row + 1, moment });
    else unread.push(row);
  }
  points.sort((a, b) => a.moment - b.moment);
  const hasPercentSigns = points.some(({ row }) => {
    const cell = reading.grid.rows[row - 1][column];
    return typeof cell === 'string' && cell.includes('%');
  });
  return { points, empty, hasPercentSigns, warnings: unreadableCells(reading, column, unread, 'a number') };
}

/** Rows of an undated table that hold numbers, less footers such as "Total" written where a number belongs. */
function undatedRows(reading: ReadingLog, rows: number[]): number[] {
  const { grid, skipped } = reading;
  const numeric = rows.filter((row) => grid.rows[row].some(isNumber));
  const last = numeric.findLastIndex(
    (row) => !/^(?:total|sum|average|mean|count|min|max)/i.test(String(grid.rows[row][0])),
  );
  // A row of missing values keeps its place, so that the return across it is known to be longer.
  const kept = rows.filter(
    (row) =>
      row >= numeric[0] && row <= numeric[last] && (grid.rows[row].some(isNumber) || grid.rows[row].every(isMissing)),
  );
  const isKept = new Set(kept);
  for (const row of rows) if (!isKept.has(row)) skipped.set(row, 'No numbers');
  return kept;
}

function datedRows({ skipped }: ReadingLog, rows: number[], timelines: Timeline[]): number[] {
  for (const row of rows) if (!timelines.some(({ moments }) => moments.has(row))) skipped.set(row, 'No date');
  return rows.filter((row) => !skipped.has(row));
}

/** A second header row may hold either the assets or the fields. */
function labelsOf({ layout }: ReadingLog, column: number): { asset: string; field: string } {
  const [name, group = ''] = [columnName(layout, column), layout.groups[column]];
  const groupIsField = roleOf(name) === 'unknown' && roleOf(group) !== 'unknown';
  return groupIsField ? { asset: name, field: group } : { asset: group, field: name };
}

export function readSeries(grid: Grid): SeriesReading {
  const reading = startReading(grid, findLayout(grid));
  const body = alignedRows(reading);
  const timelines = readTimelines(reading, body);
  const isDated = timelines.length > 0;
  const rows = isDated ? datedRows(reading, body, timelines) : undatedRows(reading, body);
  const numberColumns = findNumberColumns(reading, rows, timelines);
  const assetColumns = timelines.length === 1 ? findAssetColumns(reading, timelines[0], numberColumns) : [];
  if (timelines.length === 1 && assetColumns.length === 0) reading.warnings.push(...pooledNotices(reading, rows));
  const step = isDated || numberColumns.length < 2 ? undefined : counterStep(reading, rows, numberColumns[0]);
  const columns = numberColumns.slice(step === undefined ? 0 : 1).filter((column) => !assetColumns.includes(column));
  const { decimal, byColumn, questions } = settleDecimal({ grid, layout: reading.layout, rows, columns });
  reading.questions.push(...questions);
  if (decimal) reading.settings.decimal = decimal;
  if (reading.questions.length > 0) return { ...reading, isDated, series: [] };

  const inOrder = (step ?? 1) < 0 ? rows.toReversed() : rows;
  const places = new Map(isDated ? [] : inOrder.map((row, i) => [row, i]));
  const byAsset = groupBy(rows, (row) => assetColumns.map((column) => grid.rows[row][column]).join(' '));
  const found = [...byAsset].flatMap(([asset, assetRows]) =>
    columns.map((column): UnnamedSeries => {
      const { moments } = timelines.findLast((timeline) => timeline.column < column) ??
        timelines[0] ?? { moments: places };
      const labels = labelsOf(reading, column);
      const contents = readColumn(reading, { column, rows: assetRows, decimal: byColumn[column], moments });
      return { ...labels, asset: asset || labels.asset, ...contents };
    }),
  );
  const series = nameSeries(found.filter(({ points }) => points.length > 0));
  const used = new Uint8Array(grid.rows.length + 1);
  for (const { points } of series) for (const { row } of points) used[row] = 1;
  for (const row of rows) if (!used[row + 1]) reading.skipped.set(row, 'No numbers');
  return { ...reading, isDated, series };
}

export function refuseNoSeries({ grid, series, questions, warnings }: SeriesReading): void {
  if (series.length > 0 || questions.length > 0) return;
  throw unreadable(grid.file, ['holds no series of numbers.', ...warnings].join(' ').slice(0, -1));
}

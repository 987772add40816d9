// A market table in its grid. It may be a row or two long, and be keyed by names or tenors, as no history is.
import { type Cell, isMissing } from '../cells.ts';
import { isSpeltDate, parseNumericDate } from '../dates.ts';
import { settleDecimal } from '../doubts.ts';
import { unreadable } from '../faults.ts';
import { type Grid, readGrid } from '../grid.ts';
import { layoutUnder } from '../layout.ts';
import { checkMapping, IGNORE, mappedFields } from '../mapping.ts';
import { isNumber } from '../numbers.ts';
import { alignedRows, type ReadingLog, startReading } from '../reading.ts';
import type { Source } from '../source.ts';
import { bestOf, countOf } from '../statistics.ts';
import { isDateName, roleOf } from '../vocabulary.ts';
import { firstSaid, isKnownName, MAPPED_HEADINGS } from './names.ts';
import { isTenor, isTenorUnit } from './tenors.ts';

export type Content = 'tenor' | 'date' | 'number' | 'text' | 'empty';

export interface Column {
  index: number;
  /** Empty where the header has none. */
  name: string;
  /** What most of its cells are. */
  holds: Content;
}

export interface Table extends ReadingLog {
  rows: number[];
  columns: Column[];
  /** What is written above the header. */
  titles: string;
  /** The columns' decimal marks, settled when they are first wanted. */
  decimals: () => ReturnType<typeof settleDecimal>;
}

const SAMPLE_ROWS = 200;
/** An Excel serial of this century is more days than the longest maturity. */
const FIRST_SERIAL = 36_526;
/** Words that follow a number in its cell. */
export const NUMBER_SUFFIX = /(?<=\d) ?(?:bps?|dividend)$/i;

export function contentOf(cell: Cell | undefined): Content {
  if (isMissing(cell)) return 'empty';
  if (isTenor(cell)) return 'tenor';
  if (isSpeltDate(cell)) return 'date';
  return isNumber(typeof cell === 'string' ? cell.replace(NUMBER_SUFFIX, '') : cell) ? 'number' : 'text';
}

const isNumeric = (cell: Cell | undefined): boolean => contentOf(cell) === 'number';
const isValue = (cell: Cell): boolean => isNumeric(cell) || contentOf(cell) === 'date';
const filledIn = (cells: Cell[]): number => countOf(cells, (cell) => cell !== '');

/** The digits of `10 YR` and the spaces in names make spaces look like the delimiter. */
function gridOf(source: Source): Grid {
  const grid = readGrid(source);
  if (grid.settings.delimiter !== ' ' || source.settings?.delimiter) return grid;
  for (const delimiter of ['\t', ';', '|', ','] as const) {
    const other = readGrid({ ...source, settings: { ...source.settings, delimiter } });
    const isSplit = (cells: Cell[]): boolean =>
      cells.length > 1 &&
      cells.some(isNumeric) &&
      (delimiter !== ',' || !cells.some((cell) => /\s\d+$/.test(`${cell}`)));
    if (countOf(other.rows, isSplit) >= countOf(other.rows, (cells) => /\d/.test(cells.join())) / 2) return other;
  }
  return grid;
}

/** Joins a tenor's count to its unit in the next cell, and splits a header that has a delimiter of its own. */
function mended(grid: Grid): Grid {
  const rows = grid.rows.map((cells) => {
    const names = filledIn(cells) === 1 ? String(cells[0]).split(/ ?[,;|] ?/) : [];
    if (names.length > 1 && names.length === grid.width && names.every(isHeading)) return names;
    const joined = [...cells];
    for (let i = joined.length - 1; i > 0; i--) {
      if (!isTenorUnit(joined[i]) || !/^\d+$/.test(String(joined[i - 1]))) continue;
      const tenor = `${joined[i - 1]} ${joined[i]}`;
      if (grid.settings.delimiter === ' ') joined.splice(i - 1, 2, tenor);
      else if (isTenorColumn(grid, i - 1)) joined[i - 1] = tenor;
    }
    return joined;
  });
  return { ...grid, rows };
}

function isTenorColumn({ rows }: Grid, column: number): boolean {
  return column === 0 || rows.slice(0, 10).some((cells) => firstSaid(cells[column], ['term']));
}

function isHeading(cell: Cell): boolean {
  return contentOf(cell) === 'text' && (isKnownName(cell) || isDateName(cell) || roleOf(cell) !== 'unknown');
}

/** How much a row looks like the header; 0 if it cannot be. Its names may be tenors, or numbers or dates after a first. */
function headerScore(cells: Cell[]): number {
  const [filled, values] = [filledIn(cells), countOf(cells, isValue)];
  const isAxis = values >= 2 && values === countOf(cells.slice(1), (cell) => cell !== '');
  if (values > 0) return isAxis && (cells[0] === '' || isKeyHeading(cells[0])) ? filled : 0;
  const tenors = countOf(cells, isTenor);
  if (tenors === 1 && isTenor(cells[0])) return 0;
  return filled > 1 || (cells[0] === '' && filled === 1) ? filled + countOf(cells, isHeading) + tenors : 0;
}

function isKeyHeading(cell: Cell): boolean {
  return contentOf(cell) === 'text' && (isDateName(cell) || !!firstSaid(cell, ['term', 'vol', 'years', 'months']));
}

/** The best of the rows above the first run of data. */
function findHeader({ rows, settings }: Grid): number | undefined {
  if (settings.headerRow !== undefined) return settings.headerRow === 0 ? undefined : settings.headerRow - 1;
  const sample = [...rows.keys()].filter((row) => filledIn(rows[row]) > 0).slice(0, SAMPLE_ROWS);
  const scores = sample.map((row) => headerScore(rows[row]));
  const isData = sample.map((row, i) => scores[i] === 0 && rows[row].some(isNumeric));
  const run = isData.findIndex((_, i) => countOf(isData.slice(i, i + 3), Boolean) === 3);
  const above = [...sample.keys()].slice(0, Math.max(0, run >= 0 ? run : isData.lastIndexOf(true)));
  const isFollowedByData = (i: number): boolean =>
    !isData.slice(0, i).includes(true) || rows[sample[i]].some(isHeading);
  const best = bestOf(above.filter((i) => scores[i] > 0 && isFollowedByData(i)).reverse(), (i) => scores[i]);
  return best === undefined ? undefined : sample[best];
}

function columnOf(grid: Grid, rows: number[], name: string, index: number): Column {
  const cells = rows.map((row) => grid.rows[row][index]).filter((cell) => !isMissing(cell));
  const contents = cells.map(contentOf);
  const share = (content: Content): number => countOf(contents, (one) => one === content);
  const commonest = bestOf(['tenor', 'date', 'number', 'text'] as const, share);
  const isSerial = (cell: Cell): boolean => Number(cell) >= FIRST_SERIAL && parseNumericDate(cell) !== undefined;
  const mayBeDates = isDateName(name) || firstSaid(name, ['term', 'exDate']) || (index === 0 && name === '');
  const areSerials = mayBeDates && cells.filter(isNumeric).every(isSerial);
  const holds = cells.length === 0 || !commonest ? 'empty' : commonest === 'number' && areSerials ? 'date' : commonest;
  return { index, name, holds: grid.settings.dateColumn === index + 1 ? 'date' : holds };
}

export function readTable(source: Source): Table {
  const grid = mended(gridOf(source));
  const header = findHeader(grid);
  const reading = startReading(grid, layoutUnder(grid, header));
  const heading = header === undefined ? undefined : grid.rows[header].join();
  const rows = alignedRows(reading).filter((row) => grid.rows[row].join() !== heading);
  const sample = rows.slice(0, SAMPLE_ROWS).filter((row) => grid.rows[row].some(isNumeric));
  if (sample.length === 0)
    throw unreadable(grid.file, ['holds no numbers.', ...reading.warnings].join(' ').slice(0, -1));
  checkMapping(grid, header ?? -1, (field) => Object.hasOwn(MAPPED_HEADINGS, field), Object.keys(MAPPED_HEADINGS));
  const mapped = mappedFields(grid, header ?? -1);
  const columns = reading.layout.names.map((name, index): Column => {
    const field = mapped[index];
    if (field === IGNORE) return { index, name: '', holds: 'empty' };
    // A unit in the column's own name still counts.
    const unit = field && firstSaid(name, ['percent', 'bp', 'days', 'months', 'years']);
    return columnOf(grid, sample, field ? `${MAPPED_HEADINGS[field]}${unit ? ` (${unit})` : ''}` : name, index);
  });
  const above = grid.rows.slice(0, sample[0]).filter((_, row) => row !== header);
  const numeric = columns.filter(({ holds }) => holds === 'number' || holds === 'empty').map(({ index }) => index);
  let settled: ReturnType<typeof settleDecimal> | undefined;
  const decimals: Table['decimals'] = () => (settled ??= settleDecimal({ ...reading, rows, columns: numeric }));
  return { ...reading, rows, columns, titles: above.flat().join(' '), decimals };
}

export function holding({ columns }: Table, content: Content): Column[] {
  return columns.filter(({ holds }) => holds === content);
}

// A matrix of implied vols, with strikes or moneyness along one side and expiries along the other.
import { type Cell, isMissing, wordsOf } from './cells.ts';
import { isSpeltDate } from './dates.ts';
import { settleDateOrder, settleDecimal } from './doubts.ts';
import { monthNotices } from './expiries.ts';
import { listOf, rowsNamed, unreadable } from './faults.ts';
import type { Grid } from './grid.ts';
import { layoutUnder } from './layout.ts';
import { headerCandidates, mappedFields } from './mapping.ts';
import { type Decimal, isNumber, parseNumber } from './numbers.ts';
import { statedDay, statedSpot } from './quote-heading.ts';
import { isMarked, maturityUnitIn, parseTenorYears, parseTerm, type QuoteReading, type QuoteRow } from './quote-row.ts';
import { alignedRows, startReading, unreadableCells } from './reading.ts';
import { countOf, groupBy, isMonotone } from './statistics.ts';

export interface Matrix {
  header: number;
  /** The column that labels the rows. */
  key: number;
  /** Those of the vols. */
  columns: number[];
  hasStrikesDown: boolean;
}

const STRIKE_WORD = /\b(?:strikes?|moneyness|k)\b/;
const TERM_WORD = /\b(?:exp\w*|maturit\w+|tenors?|term|t|ttm|dte|days|months|years)\b/;
const HEADER_SEARCH_ROWS = 30;
const SAMPLE_ROWS = 10;
/** Across one expiry's strikes, prices fall by more than this and vols do not. */
const WIDEST_SMILE = 6;

const isTerm = (cell: Cell | undefined): boolean => parseTenorYears(cell) !== undefined || isSpeltDate(cell);
/** `ATM` is 100%, and `K=95` is 95. */
const strikeText = (cell: Cell): Cell =>
  typeof cell === 'string' ? cell.replace(/^atmf?$/i, '100%').replace(/^(?:k|strike) ?[=_ ] ?/i, '') : cell;
const isStrike = (cell: Cell | undefined): boolean => !isTerm(cell) && isNumber(strikeText(cell ?? ''));

/** A mapping names the column that labels the rows, or leaves some out. */
function namesAt(grid: Grid, header: number): Cell[] {
  const mapped = mappedFields(grid, header);
  return (grid.rows[header] ?? []).map((cell, i) => (mapped[i] === 'impliedVol' ? cell : (mapped[i] ?? cell)));
}

function matrixAt(grid: Grid, header: number): Matrix | undefined {
  const [{ rows }, cells] = [grid, namesAt(grid, header)];
  const key = cells.findIndex((cell, i) => i > 0 && (isTerm(cell) || isStrike(cell))) - 1;
  const columns = [...cells.keys()].filter((i) => i > key && (isTerm(cells[i]) || isStrike(cells[i])));
  if (key < 0 || columns.length < 2 || isTerm(cells[0]) || isStrike(cells[0])) return undefined;
  const body = rows.slice(header + 1, header + 1 + SAMPLE_ROWS).filter((row) => columns.some((i) => isNumber(row[i])));
  const mostly = (test: (cell: Cell) => boolean, column: number): boolean =>
    countOf(body, (row) => test(row[column])) > body.length / 2;
  const lead = [...cells.keys()].slice(0, key + 1);
  const words = (column: number): string => wordsOf(String(cells[column]).slice(0, 100));
  const across = columns.map((i) => cells[i]);
  const found = (column: number | undefined, hasStrikesDown: boolean): Matrix | undefined =>
    column === undefined ? undefined : { header, key: column, columns, hasStrikesDown };
  const named = (word: RegExp): number | undefined => lead.find((i) => word.test(words(i)) && mostly(isStrike, i));
  const isBare = (column: number): boolean => /^$|^unnamed|\b(?:vols?|iv|volatility)\b/.test(words(column));
  if (across.every(isTerm))
    return found(named(STRIKE_WORD) ?? lead.find((i) => isBare(i) && mostly(isStrike, i)), true);
  if (!across.every(isStrike)) return undefined;
  // Dates down the side of numbered columns may be a history, so something must say otherwise.
  const isLabelled = (i: number): boolean =>
    TERM_WORD.test(words(i)) || STRIKE_WORD.test(words(i)) || across.some(isMarked) || !mostly(isSpeltDate, i);
  const termColumn = [isSpeltDate, isTerm]
    .map((test) => lead.find((i) => mostly(test, i) && isLabelled(i)))
    .find((i) => i !== undefined);
  if (termColumn !== undefined) return found(termColumn, false);
  // With numbers along both sides, the corner names the rows first, as in "Strike / days".
  const [strikes, terms] = [named(STRIKE_WORD), named(TERM_WORD)];
  const isStrikeFirst =
    strikes !== undefined && (terms !== strikes || words(strikes).search(STRIKE_WORD) < words(terms).search(TERM_WORD));
  return isStrikeFirst ? found(strikes, true) : found(terms, false);
}

export function findMatrix(grid: Grid): Matrix | undefined {
  for (const row of headerCandidates(grid).slice(0, HEADER_SEARCH_ROWS)) {
    const matrix = matrixAt(grid, row);
    if (matrix) return matrix;
  }
  return undefined;
}

function refuseOtherMatrices(file: string, title: string, quoteRows: QuoteRow[]): void {
  if (/\bdeltas?\b|\blog\b/.test(title))
    throw unreadable(file, 'is a matrix by delta or log moneyness. Give its vols by strike, or by strike over spot');
  const smiles = [...groupBy(quoteRows, ({ term }) => JSON.stringify(term)).values()].map((smile) =>
    smile.map(({ quote }) => quote.impliedVol ?? 0),
  );
  const fallsLikePrices = (vols: number[]): boolean =>
    isMonotone(vols) &&
    Math.max(vols[0], vols[vols.length - 1]) > WIDEST_SMILE * Math.min(vols[0], vols[vols.length - 1]);
  const looksLikePrices = /\b(?:(?:call|put|option) prices?|premiums?)\b/.test(title) || smiles.some(fallsLikePrices);
  if (looksLikePrices && !/\b(?:vols?|iv|volatilit\w+)\b/.test(title))
    throw unreadable(
      file,
      'is a matrix that seems to hold prices, not implied vols. Give prices one to a row, with expiry, strike and type',
    );
}

export function readMatrix(grid: Grid, { header, key, columns, hasStrikesDown }: Matrix): QuoteReading {
  const reading = startReading(grid, layoutUnder(grid, header));
  const { layout, settings, warnings } = reading;
  const [cells, heading] = [namesAt(grid, header), grid.rows.slice(0, header)];
  const body = alignedRows(reading);
  const rows = body.filter((row) => columns.some((column) => isNumber(grid.rows[row][column])));
  const title = wordsOf([...heading.flat(), cells[key]].join(' '));
  const corner = String(cells[key]);
  const described = {
    names: { term: corner, strike: corner, vol: '' },
    known: { maturityUnit: maturityUnitIn(corner), isMoneyness: /moneyness/.test(title) },
  };
  const termCells = hasStrikesDown ? { rows: [header], columns } : { rows, columns: [key] };
  const dates = settleDateOrder({ grid, layout, ...termCells }, false);
  const { decimal, questions } = settleDecimal({ grid, layout, rows: [header, ...rows], columns: [key, ...columns] });
  Object.assign(settings, dates.order && { dateOrder: dates.order }, decimal && { decimal });
  reading.questions.push(...dates.questions, ...questions);
  if (!decimal || reading.questions.length > 0) return { ...reading, ...described, quoteRows: [] };

  const stated = { day: statedDay(heading, dates.order, false), spot: statedSpot(heading, decimal, false) };
  const quoteAt = (row: number, column: number, mark: Decimal): QuoteRow[] => {
    const [down, cell] = [grid.rows[row][key] ?? '', grid.rows[row][column]];
    const [strikeCell, termCell] = hasStrikesDown ? [down, cells[column]] : [cells[column], down];
    const [strike, impliedVol] = [parseNumber(strikeText(strikeCell), mark), parseNumber(cell, mark)];
    const term = parseTerm(termCell, mark, settings);
    if (strike === undefined || impliedVol === undefined || !term) return [];
    const marks = { isStrikeMarked: isMarked(strikeText(strikeCell)), isVolMarked: isMarked(cell) };
    return [{ quote: { row: row + 1, strike, impliedVol }, term, ...marks, ...stated }];
  };
  const quoteRows = rows.flatMap((row) => columns.flatMap((column) => quoteAt(row, column, decimal)));
  refuseOtherMatrices(grid.file, title, quoteRows);

  const used = new Set(quoteRows.map(({ quote }) => quote.row));
  for (const row of body) if (!used.has(row + 1)) reading.skipped.set(row, 'No quote');
  const unused = rows.map((row) => row + 1).filter((row) => !used.has(row));
  const unusedColumns = layout.names.filter((name, column) => name && column !== key && !columns.includes(column));
  const unread = (column: number): number[] =>
    rows.filter(
      (row) => !isMissing(grid.rows[row][column]) && parseNumber(grid.rows[row][column], decimal) === undefined,
    );
  warnings.push(
    `${grid.file} is read as a matrix of implied vols, with a ${hasStrikesDown ? 'strike' : 'maturity'} in each row.`,
    ...(unused.length > 0 ? [`${grid.file}, ${rowsNamed(unused)}: no strike or expiry, so left out.`] : []),
    ...(unusedColumns.length > 0 ? [`${grid.file}: these columns were left out: ${listOf(unusedColumns)}.`] : []),
    ...columns.flatMap((column) => unreadableCells(reading, column, unread(column), 'a number')),
    ...monthNotices(
      termCells.rows.flatMap((row) => termCells.columns.map((column) => grid.rows[row][column] ?? '')),
      (i) => `${grid.file}, row ${(hasStrikesDown ? header : rows[i]) + 1}`,
      settings,
    ),
  );
  return { ...reading, ...described, quoteRows };
}

// A file to a table of option quotes on one underlying, at one moment.
import { z } from 'zod';
import { singlePart } from '../analysis/analysis.ts';
import type { Quote, QuoteTable } from '../calibration/data.ts';
import { DAYS_A_YEAR, isoDate } from '../dates/days.ts';
import { validate, within } from '../domain/validate.ts';
import { refuseOpenQuestions } from './doubts.ts';
import { listOf, unreadable } from './faults.ts';
import { requireKind } from './kind.ts';
import type { Grid } from './grid.ts';
import { isSpelt, likeliestHeader, mappedFields } from './mapping.ts';
import { findQuoteHeader, readQuoteGrid } from './quote-columns.ts';
import { hintsInName } from './quote-heading.ts';
import type { QuoteReading, QuoteRow } from './quote-row.ts';
import { checkQuoteMapping, readQuoteRows } from './quote-rows.ts';
import { checkOneKind, distinct, ofChosenTerms, ofOneDay, ofOneTime, ofOneUnderlying } from './quote-selection.ts';
import { withUnitsSettled } from './quote-units.ts';
import { isCashIndex, isSettledAtTheOpen, underlyingOf } from './roots.ts';
import { sourceSchema, type Source } from './source.ts';
import { compactName, SPELLINGS } from './vocabulary.ts';

const requestSchema = z.strictObject({ source: sourceSchema, date: z.iso.date().optional() });

export type QuotesReadRequest = z.infer<typeof requestSchema>;

export interface QuotesRead {
  table: QuoteTable;
  warnings: string[];
  /** The file states no spot, and one would place its moneyness or make its vols calls and puts. */
  needsSpot?: boolean;
}

/** From the opening at 9:30 to the close at 16:00. */
const SESSION_HOURS = 6.5;

/** A broker's positions also have strikes and marks. */
function refusePositions(grid: Grid, header: number): void {
  const [cells, mapped] = [grid.rows[header] ?? [], mappedFields(grid, header)];
  const held = cells.find((cell, i) => !mapped[i] && isSpelt(compactName(cell), `${SPELLINGS.quantity[0]}|position`));
  if (held === undefined || cells.some((cell) => /bid/i.test(String(cell)))) return;
  const problem = `holds positions, not quotes: row ${header + 1} has a column "${held}". Value it as a book, or ignore that column`;
  throw unreadable(grid.file, problem, 'settings.mapping');
}

function readSource(source: Source): QuoteReading {
  const grid = readQuoteGrid(source);
  const header = findQuoteHeader(grid);
  if (header === undefined) {
    checkQuoteMapping(grid, likeliestHeader(grid));
    if (!grid.settings.mapping) requireKind(grid, ['quotes', 'vol-matrix']);
    throw unreadable(
      grid.file,
      'has no header that names a strike and a price, a bid and an ask, or an implied vol, and is no matrix of vols by strike',
    );
  }
  refusePositions(grid, header);
  const reading = readQuoteRows(grid, header);
  refuseOpenQuestions(reading.questions);
  if (reading.quoteRows.length > 0) return reading;
  throw unreadable(grid.file, ['holds no quotes.', ...reading.warnings].join(' ').slice(0, -1));
}

function isMorning({ settlement, root = '', term }: QuoteRow): boolean {
  return 'expiryDay' in term && (settlement ? settlement === 'am' : isSettledAtTheOpen(root));
}

function settlementNotices(file: string, rows: QuoteRow[]): string[] {
  const morning = rows.filter(isMorning);
  const [{ ticker = '', root, settlement, term }] = rows;
  if (morning.length === 0) {
    const isUnknown = isSettledAtTheOpen(ticker) && !root && !settlement && 'expiryDay' in term;
    return isUnknown
      ? [`${file} does not say which ${ticker} options are settled at the opening: all are taken to run to the close.`]
      : [];
  }
  const roots = distinct(morning, (row) => row.root).join(' and ') || 'some';
  const apart = morning.length < rows.length ? ', and they are kept apart from the others of the same day' : '';
  return [
    `${file}: ${roots} options are settled at the opening (AM), so their maturities are ${SESSION_HOURS} hours shorter${apart}.`,
  ];
}

function quoteOf(file: string, row: QuoteRow, day?: number): Quote {
  const { term, spot = 0 } = row;
  // A call and a put have the same implied volatility, so a table of those needs no type.
  const isBelow = row.quote.payoff !== 'exchange' && row.quote.strike < spot;
  const quote = { ...row.quote, type: row.quote.type ?? (isBelow ? 'put' : 'call') };
  if (!('expiryDay' in term)) return { ...quote, maturity: 'years' in term ? term.years : term.count };
  if (day === undefined) throw unreadable(file, 'does not state the day of its quotes. Give the date', 'date');
  const days = term.expiryDay - day - (isMorning(row) ? SESSION_HOURS / 24 : 0);
  return { ...quote, expiry: isoDate(term.expiryDay), maturity: days / DAYS_A_YEAR };
}

function identityOf(
  { grid: { file }, warnings }: QuoteReading,
  rows: QuoteRow[],
): Pick<QuoteTable, 'underlying' | 'exercise'> {
  const [named] = distinct(rows, ({ ticker, root }) => ticker ?? root);
  const isVanilla = rows.every(({ quote: { payoff = 'vanilla' } }) => payoff === 'vanilla');
  const name = named ?? (isVanilla ? hintsInName(file).index : undefined);
  if (name && !named)
    warnings.push(`${file} names no underlying: ${name}, with European options, is a guess from its name.`);
  const [written] = distinct(rows, (row) => row.exercise);
  if (written === 'bermudan') throw unreadable(file, 'holds Bermudan options, which cannot be fitted');
  const [listed] = distinct(rows, ({ contract }) => contract?.style);
  const style = written ?? listed ?? (name && isCashIndex(name) ? 'european' : undefined);
  return {
    ...(name && { underlying: underlyingOf(name) }),
    ...(style && { exercise: { style, from: written ? 'file' : 'symbol' } }),
  };
}

function run({ source, date }: QuotesReadRequest): QuotesRead {
  const reading = within('source', () => readSource(source));
  const { warnings, settings } = reading;
  const all = reading.quoteRows.map((row) => (settings.spot ? { ...row, spot: settings.spot } : row));
  const chosen = within('source', () => ofChosenTerms(reading, ofOneUnderlying(reading, all)));
  const { day, rows: ofTheDay } = ofOneDay(reading, chosen, date);
  const rows = within('source', () => {
    const atOnce = ofOneTime(reading, ofTheDay);
    checkOneKind(reading, atOnce);
    return withUnitsSettled(reading, atOnce);
  });
  const spots = distinct(rows, ({ spot }) => spot).filter((spot) => spot > 0);
  if (spots.length > 1) warnings.push(`${source.name} states several spots (${listOf(spots)}); the first is used.`);
  warnings.push(...settlementNotices(source.name, rows));
  const table = {
    ...(day !== undefined && { date: isoDate(day) }),
    ...(spots.length > 0 && { spot: spots[0] }),
    ...within('source', () => identityOf(reading, rows)),
    quotes: rows.map((row) => quoteOf(source.name, row, day)),
    ...(warnings.length > 0 && { warnings }),
  };
  const needsSpot = !ofTheDay.some(({ spot }) => spot) && (spots.length > 0 || rows.some(({ quote }) => !quote.type));
  return { table, warnings, ...(needsSpot && { needsSpot }) };
}

export const readQuotes = singlePart((input) => validate(requestSchema, input), run);

// A file to a table of option quotes, passed on as they stand.
import { z } from 'zod';
import { singlePart } from '../analysis/analysis.ts';
import type { Quote, QuoteTable } from '../calibration/data.ts';
import { DAYS_A_YEAR, fromIsoDate, isoDate } from '../dates/days.ts';
import { validate, within } from '../domain/validate.ts';
import { refuseOpenQuestions } from './doubts.ts';
import { listOf, unreadable } from './faults.ts';
import { readGrid } from './grid.ts';
import { findQuoteHeader } from './quote-columns.ts';
import { readQuoteRows, type QuoteReading, type QuoteRow } from './quote-rows.ts';
import { sourceSchema, type Source } from './source.ts';

const requestSchema = z.strictObject({ source: sourceSchema, date: z.iso.date().optional() });

export type QuotesReadRequest = z.infer<typeof requestSchema>;

export interface QuotesRead {
  table: QuoteTable;
  warnings: string[];
}

function readSource(source: Source): QuoteReading {
  const grid = readGrid(source);
  const header = findQuoteHeader(grid);
  if (header === undefined) {
    throw unreadable(grid.file, 'has no header that names a strike and a price, a bid and an ask, or an implied vol');
  }
  const reading = readQuoteRows(grid, header);
  refuseOpenQuestions(reading.questions);
  if (reading.quoteRows.length > 0) return reading;
  throw unreadable(grid.file, ['holds no quotes.', ...reading.warnings].join(' ').slice(0, -1));
}

/** A file that holds the quotes of several days gives those of the chosen one. */
function quotesOfOneDay(file: string, rows: QuoteRow[], date?: string): { day?: number; rows: QuoteRow[] } {
  const days = [...new Set(rows.map(({ day }) => day).filter((day) => day !== undefined))];
  const day = date === undefined ? undefined : fromIsoDate(date);
  if (days.length <= 1) return { day: day ?? days[0], rows };
  if (day !== undefined && days.includes(day)) return { day, rows: rows.filter((row) => row.day === day) };
  throw unreadable(file, `holds the quotes of several days. Choose one of ${listOf(days.map(isoDate))}`, 'date');
}

function withMaturity(file: string, { quote, term }: QuoteRow, day?: number): Quote {
  if ('years' in term) return { ...quote, maturity: term.years };
  if (day === undefined) throw unreadable(file, 'does not state the day of its quotes. Give the date', 'date');
  return { ...quote, expiry: isoDate(term.expiryDay), maturity: (term.expiryDay - day) / DAYS_A_YEAR };
}

function run({ source, date }: QuotesReadRequest): QuotesRead {
  const { quoteRows, warnings } = within('source', () => readSource(source));
  const { day, rows } = quotesOfOneDay(source.name, quoteRows, date);
  const spots = [...new Set(rows.map(({ spot }) => spot ?? 0).filter((spot) => spot > 0))];
  if (spots.length > 1) warnings.push(`${source.name} states several spots (${listOf(spots)}); the first is used.`);
  const table = {
    ...(day !== undefined && { date: isoDate(day) }),
    ...(spots.length > 0 && { spot: spots[0] }),
    quotes: rows.map((row) => withMaturity(source.name, row, day)),
  };
  return { table, warnings };
}

export const readQuotes = singlePart((input) => validate(requestSchema, input), run);

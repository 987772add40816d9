// The data that a model is fitted to, as the table reader hands it over or a program supplies it.
import { z } from 'zod';
import { invalid } from '../domain/failure.ts';

export const TRADING_DAYS = 252;
export const SERIES_IN_A_FIT = 10;

const date = z.iso.date();
const positive = z.number().positive();

/** What the reader noticed or guessed. They go with every result that is made from the data. */
const warnings = z.array(z.string()).optional();

export const historySchema = z.strictObject({
  names: z.array(z.string()).min(1).max(SERIES_IN_A_FIT),
  /** [series][time], oldest first. */
  prices: z.array(z.array(positive)).min(1).max(SERIES_IN_A_FIT),
  dates: z.array(date).optional(),
  /** Prices a year: 52 for weekly and 12 for monthly ones. When left out, 252 unless the dates are further apart. */
  periodsPerYear: positive.optional(),
  /** Each is the place of a price whose return from the one before is not of one period, and is not used. The dates may show more. */
  gaps: z.array(z.int().min(1)).optional(),
  warnings,
});

const quoteSchema = z.strictObject({
  /** Where the quote stands in its file. */
  row: z.int().optional(),
  expiry: date.optional(),
  /** In years. */
  maturity: z.number(),
  strike: z.number(),
  type: z.enum(['call', 'put']),
  /** `vanilla` when left out. */
  payoff: z.enum(['vanilla', 'spread', 'exchange', 'best-of', 'worst-of', 'quanto']).optional(),
  price: z.number().optional(),
  bid: z.number().optional(),
  ask: z.number().optional(),
  /** 0.2 is 20%. */
  impliedVol: z.number().optional(),
});

export const quoteTableSchema = z.strictObject({
  /** The day of the quotes. */
  date: date.optional(),
  /** The underlying's price as the file states it, which may be stale. */
  spot: positive.optional(),
  /** The ticker, where the file or its symbols give one. */
  underlying: z.string().optional(),
  /** How the options are exercised, where a column (`file`) or the kind of `symbol` tells. */
  exercise: z.strictObject({ style: z.enum(['european', 'american']), from: z.enum(['file', 'symbol']) }).optional(),
  quotes: z.array(quoteSchema).min(1),
  warnings,
});

export type PriceHistory = z.infer<typeof historySchema>;
export type Quote = z.infer<typeof quoteSchema>;
export type QuoteTable = z.infer<typeof quoteTableSchema>;

/** The rules of a history that span its fields. */
export function checkHistory({ names, prices, dates, gaps }: PriceHistory): void {
  const { length } = prices[0];
  if (names.length !== prices.length) throw invalid('history.names', 'must have one entry for each series');
  const uneven = prices.findIndex((series) => series.length !== length);
  if (uneven >= 0) throw invalid(`history.prices[${uneven}]`, `must have ${length} entries, as the first series has`);
  if (dates && dates.length !== length) throw invalid('history.dates', 'must have one entry for each price');
  const unordered = dates?.findIndex((date, t) => t > 0 && date <= dates[t - 1]) ?? -1;
  if (unordered >= 0) throw invalid(`history.dates[${unordered}]`, 'must be later than the date before it');
  const beyond = gaps?.findIndex((place) => place >= length) ?? -1;
  if (beyond >= 0) throw invalid(`history.gaps[${beyond}]`, `must be less than ${length}, the number of prices`);
}

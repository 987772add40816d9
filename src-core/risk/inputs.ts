// The shapes of books, scenarios and the inputs of the risk analyses.
import { z } from 'zod';
import { historySchema } from '../calibration/data.ts';
import { LIMITS } from '../domain/limits.ts';
import type { MarketModel } from '../domain/model-schema.ts';
import { positiveAmount } from '../domain/schemas.ts';
import { marketSchema, type DatedMarket } from '../market/schema.ts';
import type { Request } from '../requests/flat.ts';
import type { AnyRequest } from '../requests/request.ts';
import { sourceSchema } from '../tables/source.ts';
import type { AnyRow, BookRow } from './columns.ts';

export { BOOK_COLUMNS, isContractRow, POSITION_TYPES } from './columns.ts';
export type { AnyRow, BookCell, BookColumn, BookRow, ContractRow, PositionType } from './columns.ts';

export const RISK_LIMITS = {
  trades: 200_000,
  underlyings: LIMITS.underlyings,
  scenarios: 20_000,
  axisPoints: 101,
  paths: 100_000,
  /** Trades times scenarios, in one analysis. */
  valuations: 25_000_000,
} as const;

export const bookSchema = z
  .array(z.custom<AnyRow>((row) => typeof row === 'object' && row !== null, 'must be an object'))
  .max(RISK_LIMITS.trades);

const perUnderlying = <T extends z.ZodType>(item: T): z.ZodArray<T> =>
  z.array(item).min(1).max(RISK_LIMITS.underlyings);

/** By underlying's name. `*` means every underlying, and adds to a named shock. One number is short for `*`. */
const byUnderlying = z.union([z.number(), z.record(z.string(), z.number())], 'must be a number or an object');

export const scenarioSchema = z.strictObject({
  name: z.string().max(200),
  /** Relative: -0.2 is a fall of 20%. */
  spot: byUnderlying.optional(),
  /** Added, in every regime. */
  vol: byUnderlying.optional(),
  /** Added in every regime: one number for every pair, or by `*` and by pair, written `ALPHA/BETA`. */
  correlation: byUnderlying.optional(),
  /** Added to the rate of the market's own currency, in every regime. */
  rate: z.number().optional(),
  /** Added, by currency: to its whole curve, or to the zero rates at some nodes, each named as the market writes it. */
  rates: z.record(z.string(), byUnderlying).optional(),
  /** Relative, to the dated dividends: -1 cancels them. */
  dividends: byUnderlying.optional(),
  /** Added. */
  dividendYield: byUnderlying.optional(),
  /** Relative, by currency: 0.1 makes it worth 10% more of the market's. It adds to a shock to that spot. */
  fx: byUnderlying.optional(),
  /** Sets the current regime, from 1. */
  regime: z.int().min(1).optional(),
  /** Moves the valuation date on. */
  days: z
    .number()
    .min(0)
    .max(365 * LIMITS.maturity)
    .optional(),
  /** Relative: 1 doubles them. One number for every rate, or by `*` and by switch, written `1>2`. */
  transitionRates: byUnderlying.optional(),
});

const valued = {
  book: bookSchema,
  /** What `readBook` said of the book's file. They head the answer's warnings. */
  bookWarnings: z.array(z.string()).optional(),
  market: marketSchema,
  /** The absolute error wanted in the price of one unit of each trade; a request's default when left out. */
  tolerance: positiveAmount.optional(),
};

export const readBookSchema = z.strictObject({ source: sourceSchema });

export const riskSchema = z.strictObject({
  ...valued,
  scenarios: z.array(scenarioSchema).max(RISK_LIMITS.scenarios).optional(),
  greeks: z.boolean().optional(),
});

export const whatIfSchema = z.strictObject({ ...valued, scenario: scenarioSchema, isRough: z.boolean().optional() });

const axisSchema = z.strictObject({
  shock: z.enum(['spot', 'vol', 'correlation']),
  /** Every underlying when left out. For correlation: a name for its pairs, or one pair, written `ALPHA/BETA`. */
  underlying: z.string().optional(),
  /** As in a scenario. */
  values: z.array(z.number()).min(1).max(RISK_LIMITS.axisPoints),
});

export const riskGridSchema = z.strictObject({ ...valued, axes: z.array(axisSchema).min(1).max(2) });

/** Its names are those of the underlyings. */
const pricesSchema = historySchema.extend({
  names: perUnderlying(z.string()),
  prices: perUnderlying(z.array(z.number().positive())),
});
/** 0.99 when left out. */
const level = z.number().min(0.5).max(0.9999, 'must be at most 0.9999 (99% is written 0.99)').optional();

export const valueAtRiskSchema = z.strictObject({
  ...valued,
  method: z.enum(['historical', 'model', 'regime']),
  /** For the historical and regime methods. */
  history: pricesSchema.optional(),
  /** Trading days, of which a year has 252; 1 when left out. */
  horizonDays: z.int().min(1).max(2520).optional(),
  level,
  /** For the model method; 2,000 when left out. */
  paths: z.int().min(100).max(RISK_LIMITS.paths).optional(),
  seed: z
    .int()
    .min(0)
    .max(2 ** 32 - 1)
    .optional(),
});

export const backtestSchema = z.strictObject({
  ...valued,
  history: pricesSchema,
  method: z.enum(['historical', 'regime']).optional(),
  /** The returns behind each day's value at risk; 250 when left out. */
  window: z.int().min(20).max(5000).optional(),
  level,
});

export const reverseStressSchema = z.strictObject({
  ...valued,
  /** How far the whole move may be from today, in standard deviations; 3 when left out. */
  deviations: z.number().min(0.1).max(10).optional(),
  /** Trading days; 10 when left out. */
  horizonDays: z.int().min(1).max(252).optional(),
  /** One standard deviation over the horizon: of all vols together, and of all correlations. */
  volMove: z.number().min(0).max(0.5, 'must be at most 0.5 (3 points are written 0.03)').optional(),
  correlationMove: z.number().min(0).max(1).optional(),
});

const bookStateSchema = z.strictObject({ book: bookSchema, market: marketSchema });

export const explainBooksSchema = z.strictObject({
  from: bookStateSchema,
  to: bookStateSchema,
  tolerance: valued.tolerance,
});
export const explainRequestsSchema = z.strictObject({ from: z.looseObject({}), to: z.looseObject({}) });

/** A market with one flat rate, one currency and no dated dividends. It is a `DatedMarket` too. */
export type BookMarket = {
  valuationDate: string;
  rate: number;
  underlyings: { name: string; spot: number; dividendYield?: number | undefined }[];
  model: MarketModel;
};
export type Book<Row = BookRow> = Row[];
export type AnyBook = Book<AnyRow>;
export type Scenario = z.infer<typeof scenarioSchema>;
export type RiskAxis = z.infer<typeof axisSchema>;
export type WhatIfInput = z.infer<typeof whatIfSchema>;
export type BacktestInput = z.infer<typeof backtestSchema>;
export type ReverseStressInput = z.infer<typeof reverseStressSchema>;
export type Plausibility = Record<'deviations' | 'horizonDays' | 'volMove' | 'correlationMove', number>;
export type ReadBookInput = z.infer<typeof readBookSchema>;

/** Each `Dated` input is what an analysis takes. Its namesake is the part of it with flat rows and a flat market. */
export type DatedRiskInput = z.infer<typeof riskSchema>;
export type DatedRiskGridInput = z.infer<typeof riskGridSchema>;
export type DatedValueAtRiskInput = z.infer<typeof valueAtRiskSchema>;
export type DatedExplainInput =
  (Between<{ book: AnyBook; market: DatedMarket }> & { tolerance?: number }) | Between<AnyRequest>;

type Between<State> = { from: State; to: State };
type Flat<Input> = Omit<Input, 'book' | 'market'> & { book: Book; market: BookMarket };

export type RiskInput = Flat<DatedRiskInput>;
export type RiskGridInput = Flat<DatedRiskGridInput>;
export type ValueAtRiskInput = Omit<Flat<DatedValueAtRiskInput>, 'method'> & { method: 'historical' | 'model' };
export type ExplainInput = Between<{ book: Book; market: BookMarket }> | Between<Request>;

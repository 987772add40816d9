// The shapes of books, markets, scenarios and the inputs of the risk analyses. Rules that span fields are in market.ts.
import { z } from 'zod';
import { historySchema } from '../calibration/data.ts';
import { LIMITS } from '../domain/limits.ts';
import { marketModelSchema } from '../domain/model-schema.ts';
import { positiveAmount, rate } from '../domain/schemas.ts';
import { requestSchema } from '../requests/flat.ts';
import { sourceSchema } from '../tables/source.ts';

export const RISK_LIMITS = {
  trades: 200_000,
  underlyings: 500,
  scenarios: 20_000,
  axisPoints: 101,
  paths: 100_000,
  /** Trades times scenarios, in one analysis. */
  valuations: 25_000_000,
} as const;

export const POSITION_TYPES = [
  'vanilla',
  'digital',
  'quanto',
  'exchange',
  'spread',
  'basket',
  'best-of',
  'worst-of',
  'dual-strike',
  'holding',
] as const;

/** The columns of a book, in the order that a grid shows them. `underlying3` to `underlying20` may follow too. */
export const BOOK_COLUMNS = [
  'id',
  /** One of POSITION_TYPES. */
  'type',
  /** call or put. */
  'option',
  'underlying1',
  /** For a quanto, the exchange rate: an underlying whose dividend yield is the foreign rate. */
  'underlying2',
  'strike',
  /** YYYY-MM-DD. */
  'expiry',
  /** european (when blank), american or bermudan. */
  'exercise',
  /** Negative for a short position. */
  'quantity',
  /** A basket's, separated by semicolons: `0.5; 0.5`. */
  'weights',
  /** A dual-strike's second strike. */
  'strike2',
  'cash',
  'fixedRate',
  /** A quanto's, in place of the exchange rate's dividend yield. */
  'foreignRate',
  /** A Bermudan's, separated by semicolons: `2026-06-30; 2026-09-30`. */
  'exerciseDates',
  /** down-and-out, up-and-out, down-and-in or up-and-in. */
  'barrier',
  'level',
  'rebate',
  /** Free text. */
  'note',
] as const;

export type BookColumn = (typeof BOOK_COLUMNS)[number] | `underlying${number}`;
/** A number may be given as text. Empty text and null are blank. */
export type BookCell = string | number | null;
/**
 * One position. Cells are checked only when it is valued, so that a bad row fails alone. `row` is where it stood in
 * its file, for messages; without it, rows count from 1.
 */
export type BookRow = { [Column in BookColumn]?: BookCell } & { row?: number };

export const bookSchema = z
  .array(z.custom<BookRow>((row) => typeof row === 'object' && row !== null, 'must be an object'))
  .max(RISK_LIMITS.trades);

const name = z.string().min(1).max(200);
const perUnderlying = <T extends z.ZodType>(item: T): z.ZodArray<T> =>
  z.array(item).min(1).max(RISK_LIMITS.underlyings);

export const bookMarketSchema = z.strictObject({
  valuationDate: z.iso.date('must be a date, written YYYY-MM-DD'),
  rate,
  underlyings: perUnderlying(z.strictObject({ name, spot: positiveAmount, dividendYield: rate.optional() })),
  model: marketModelSchema,
});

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
  /** Added, in every regime. */
  rate: z.number().optional(),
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
  market: bookMarketSchema,
  /** The absolute error wanted in the price of one unit of each trade; a request's default when left out. */
  tolerance: positiveAmount.optional(),
};

export const readBookSchema = z.strictObject({ source: sourceSchema });

export const riskSchema = z.strictObject({
  ...valued,
  scenarios: z.array(scenarioSchema).max(RISK_LIMITS.scenarios).optional(),
  greeks: z.boolean().optional(),
});

const axisSchema = z.strictObject({
  shock: z.enum(['spot', 'vol', 'correlation']),
  /** Every underlying when left out. For correlation: a name for its pairs, or one pair, written `ALPHA/BETA`. */
  underlying: z.string().optional(),
  /** As in a scenario. */
  values: z.array(z.number()).min(1).max(RISK_LIMITS.axisPoints),
});

export const riskGridSchema = z.strictObject({ ...valued, axes: z.array(axisSchema).min(1).max(2) });

export const valueAtRiskSchema = z.strictObject({
  ...valued,
  method: z.enum(['historical', 'model']),
  /** For the historical method. Its names are those of the underlyings. */
  history: historySchema
    .extend({ names: perUnderlying(z.string()), prices: perUnderlying(z.array(z.number().positive())) })
    .optional(),
  /** Trading days, of which a year has 252; 1 when left out. */
  horizonDays: z.int().min(1).max(2520).optional(),
  /** 0.99 when left out. */
  level: z.number().min(0.5).max(0.9999, 'must be at most 0.9999 (99% is written 0.99)').optional(),
  /** For the model method; 2,000 when left out. */
  paths: z.int().min(100).max(RISK_LIMITS.paths).optional(),
  seed: z
    .int()
    .min(0)
    .max(2 ** 32 - 1)
    .optional(),
});

const bookStateSchema = z.strictObject({ book: bookSchema, market: bookMarketSchema });

export const explainBooksSchema = z.strictObject({ from: bookStateSchema, to: bookStateSchema });
export const explainRequestsSchema = z.strictObject({ from: requestSchema, to: requestSchema });

export type Book = BookRow[];
export type PositionType = (typeof POSITION_TYPES)[number];
export type BookMarket = z.infer<typeof bookMarketSchema>;
export type Scenario = z.infer<typeof scenarioSchema>;
export type RiskAxis = z.infer<typeof axisSchema>;
export type ReadBookInput = z.infer<typeof readBookSchema>;
export type RiskInput = z.infer<typeof riskSchema>;
export type RiskGridInput = z.infer<typeof riskGridSchema>;
export type ValueAtRiskInput = z.infer<typeof valueAtRiskSchema>;
export type ExplainInput = z.infer<typeof explainBooksSchema> | z.infer<typeof explainRequestsSchema>;

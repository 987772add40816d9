// The inputs of a roll and of a day's run.
import { z } from 'zod';
import { date } from '../domain/schemas.ts';
import { marketSchema } from '../market/schema.ts';
import { bookSchema, riskSchema, valueAtRiskSchema } from '../risk/inputs.ts';
import { sourceSchema } from '../tables/source.ts';

/** About the fewest whose 99% interval, at a level of 99%, assumes nothing of the tail. */
export const DAILY_PATHS = 600;
const MOST_RIVALS = 12;
const MOST_LIMITS = 1000;

export const rollSchema = z.strictObject({
  market: marketSchema,
  /** Spots by name, one column of them in the market's order, or a history that ends on the day. */
  source: sourceSchema,
  /** The table's column of prices, where it has several. */
  column: z.string().optional(),
  /** The next weekday when left out. */
  date: date.optional(),
  book: bookSchema.optional(),
});

export const limitsSchema = z
  .array(z.strictObject({ figure: z.string().max(500), min: z.number().optional(), max: z.number().optional() }))
  .max(MOST_LIMITS);

export const dailySchema = riskSchema.omit({ greeks: true }).extend({
  /** Runs of one name make one series in History. */
  bookName: z.string().trim().min(1).max(200),
  /** On DAILY_PATHS paths of the market's model when left out. */
  valueAtRisk: valueAtRiskSchema.omit({ book: true, bookWarnings: true, market: true, tolerance: true }).optional(),
  /** What the change is explained from. */
  previous: z.strictObject({ book: bookSchema, market: marketSchema }).optional(),
  /** Each lends its model and term vols to today's market. */
  rivals: z
    .array(z.strictObject({ name: z.string().max(200), market: marketSchema }))
    .max(MOST_RIVALS)
    .optional(),
  limits: limitsSchema.optional(),
});

export type RollInput = z.infer<typeof rollSchema>;
export type Limit = z.infer<typeof limitsSchema>[number];
export type DailyInput = z.infer<typeof dailySchema>;

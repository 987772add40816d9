// A contract as it is written. Rules that span several fields, or need the market, are in resolve.ts.
import { z } from 'zod';
import { name, nonNegativeAmount, perAsset, positiveAmount, rate, time, times } from '../domain/schemas.ts';
import { payoffSchema } from '../products/table.ts';

export const BARRIER_TYPES = ['down-and-out', 'up-and-out', 'down-and-in', 'up-and-in'] as const;
export const DOUBLE_BARRIER_TYPES = ['double-out', 'double-in'] as const;

const exerciseSchema = z.discriminatedUnion('style', [
  z.strictObject({ style: z.literal('european') }),
  z.strictObject({ style: z.literal('american'), from: time.optional() }),
  z.strictObject({ style: z.literal('bermudan'), dates: times }),
]);

const barrierSchema = z.strictObject({
  type: z.enum([...BARRIER_TYPES, ...DOUBLE_BARRIER_TYPES]),
  /** Of a single barrier. A double one has `lower` and `upper`. */
  level: positiveAmount.optional(),
  lower: positiveAmount.optional(),
  upper: positiveAmount.optional(),
  rebate: nonNegativeAmount.optional(),
  monitoring: z.union([z.literal('continuous'), times], 'must be continuous, or a list of times').optional(),
  hit: z.boolean().optional(),
});

export const contractSchema = z.strictObject({
  underlyings: perAsset(name),
  currency: name.optional(),
  initialLevels: perAsset(positiveAmount).optional(),
  payoff: payoffSchema,
  /** The day it was struck. Earlier fixings do not count against its barrier. */
  start: time.optional(),
  maturity: time,
  averaging: times.optional(),
  exercise: exerciseSchema.optional(),
  barrier: barrierSchema.optional(),
  /** For a quanto in a currency that the market does not list: the underlying that is its exchange rate. */
  exchangeRate: name.optional(),
  /** That currency's rate, in place of the exchange rate's yield. */
  foreignRate: rate.optional(),
});

export type DatedContract = z.infer<typeof contractSchema>;

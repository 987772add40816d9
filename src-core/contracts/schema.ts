// A contract as it is written. Rules that span several fields, or need the market, are in resolve.ts.
import { z } from 'zod';
import { LIMITS } from '../domain/limits.ts';
import { listOf, name, nonNegativeAmount, perAsset, positiveAmount, rate, time } from '../domain/schemas.ts';
import { holidaysSchema } from '../market/schema.ts';
import { payoffSchema } from '../products/table.ts';

export const BARRIER_TYPES = ['down-and-out', 'up-and-out', 'down-and-in', 'up-and-in'] as const;

const ruleSchema = z.strictObject({
  from: time,
  to: time,
  every: z.string().max(8),
  /** A calendar's name, or a list of holidays. */
  calendar: z.union([name, holidaysSchema], "must be a calendar's name, or a list of holidays").optional(),
});

const timesSchema = z.union([listOf(time, LIMITS.times), ruleSchema], 'must be a list of times, or a rule');

const exerciseSchema = z.discriminatedUnion('style', [
  z.strictObject({ style: z.literal('european') }),
  z.strictObject({ style: z.literal('american'), from: time.optional() }),
  z.strictObject({ style: z.literal('bermudan'), dates: timesSchema }),
]);

const barrierSchema = z.strictObject({
  type: z.enum(BARRIER_TYPES),
  level: positiveAmount,
  rebate: nonNegativeAmount.optional(),
  monitoring: z.literal('continuous').optional(),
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
  exercise: exerciseSchema.optional(),
  barrier: barrierSchema.optional(),
  /** For a quanto in a currency that the market does not list: the underlying that is its exchange rate. */
  exchangeRate: name.optional(),
  /** That currency's rate, in place of the exchange rate's yield. */
  foreignRate: rate.optional(),
});

export type DatedContract = z.infer<typeof contractSchema>;
export type Times = z.infer<typeof timesSchema>;

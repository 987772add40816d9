// The kinds of number, name and time that inputs are made of.
import { z } from 'zod';
import { LIMITS } from './limits.ts';

export const upTo = (limit: number): z.ZodNumber => z.number().min(-limit).max(limit);
export const amount = upTo(LIMITS.amount);
export const positiveAmount = z.number().positive().max(LIMITS.amount);
export const nonNegativeAmount = z.number().min(0).max(LIMITS.amount);
export const rate = z
  .number()
  .min(-LIMITS.rate)
  .max(LIMITS.rate, `must be at most ${LIMITS.rate} (5% is written 0.05)`);
export const vol = z.number().min(0).max(LIMITS.vol, `must be at most ${LIMITS.vol} (20% is written 0.2)`);
export const name = z.string().min(1).max(200);
export const date = z.iso.date('must be a date, written YYYY-MM-DD');
export const time = z.union([date, upTo(LIMITS.maturity)], 'must be a date, written YYYY-MM-DD, or a number of years');

export const listOf = <T extends z.ZodType>(item: T, most: number): z.ZodArray<T> => z.array(item).min(1).max(most);
export const perAsset = <T extends z.ZodType>(item: T): z.ZodArray<T> => listOf(item, LIMITS.assets);

export const holidays = z.array(date).max(LIMITS.holidays);

const ruleSchema = z.strictObject({
  from: time,
  to: time,
  every: z.string().max(8),
  /** A calendar's name, or a list of holidays. */
  calendar: z.union([name, holidays], "must be a calendar's name, or a list of holidays").optional(),
});

export const times = z.union([listOf(time, LIMITS.times), ruleSchema], 'must be a list of times, or a rule');

export type Times = z.infer<typeof times>;

// A market as it is written. Rules that span several fields are in rules.ts.
import { z } from 'zod';
import { LIMITS } from '../domain/limits.ts';
import { marketModelSchema } from '../domain/model-schema.ts';
import { date, holidays, listOf, name, nonNegativeAmount, positiveAmount, rate, time } from '../domain/schemas.ts';

const nodes = listOf(time, LIMITS.curveNodes);

const curveSchema = z.union(
  [rate, z.strictObject({ times: nodes, zeroRates: listOf(rate, LIMITS.curveNodes) })],
  'must be a number, or a curve with times and zeroRates',
);

const dividendSchema = z.strictObject({
  date: time,
  amount: nonNegativeAmount.optional(),
  proportion: z.number().min(0).lt(1, 'must be below 1 (2% is written 0.02)').optional(),
});

const underlyingSchema = z.strictObject({
  name,
  spot: positiveAmount,
  currency: name.optional(),
  dividendYield: curveSchema.optional(),
  dividends: z.array(dividendSchema).max(LIMITS.dividends).optional(),
  volScale: z
    .strictObject({
      times: nodes,
      values: listOf(
        z.number().min(0).max(LIMITS.volScale, `must be at most ${LIMITS.volScale} (120% is written 1.2)`),
        LIMITS.curveNodes,
      ),
    })
    .optional(),
  fixings: z.record(z.string(), positiveAmount).optional(),
});

export const marketSchema = z.strictObject({
  valuationDate: date,
  currency: name.optional(),
  rate: curveSchema,
  currencies: z
    .array(z.strictObject({ name, rate: curveSchema, fx: name }))
    .max(LIMITS.currencies)
    .optional(),
  underlyings: listOf(underlyingSchema, LIMITS.underlyings),
  dividendModel: z.enum(['spot', 'escrowed']).optional(),
  calendars: z.array(z.strictObject({ name, holidays })).max(LIMITS.calendars).optional(),
  model: marketModelSchema,
});

export type DatedMarket = z.infer<typeof marketSchema>;
export type UnderlyingTerms = DatedMarket['underlyings'][number];
export type CurveTerms = z.infer<typeof curveSchema>;

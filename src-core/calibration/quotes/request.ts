// What a fit to quotes is asked.
import { z } from 'zod';
import { LIMITS } from '../../domain/limits.ts';
import { requestSchema } from '../../requests/flat.ts';
import { quoteTableSchema } from '../data.ts';

export const quotesFitSchema = z.strictObject({
  table: quoteTableSchema,
  model: z.enum(['regime-switching', 'constant', 'stochastic-correlation']).default('regime-switching'),
  regimes: z.int().min(2).max(5).default(2),
  jumps: z.boolean().default(false),
  /** Values to hold, by `Parameter.field`. Regimes count from the lowest vol, or the lowest correlation. */
  fixed: z.record(z.string(), z.number()).default({}),
  market: requestSchema.shape.market.optional(),
  /** For quotes on two assets, or [asset, FX] for quantos. */
  vols: z
    .array(z.number().positive().max(LIMITS.vol, `must be at most ${LIMITS.vol} (20% is written 0.2)`))
    .min(2)
    .max(2)
    .optional(),
  /** How far a strike may be from the forward, as a share of it. */
  moneyness: z.number().positive().default(0.2),
  includeInTheMoney: z.boolean().default(false),
  /** Whether a quote on one asset counts for less as its spread widens. */
  weighting: z.enum(['spread', 'equal']).default('spread'),
  /** How the options are exercised. By default as the table says, or else European. */
  style: z.enum(['european', 'american']).optional(),
  starts: z.int().min(1).max(1000).optional(),
  seed: z
    .int()
    .min(0)
    .max(2 ** 32 - 1)
    .default(1),
});

export type QuotesFitRequest = z.input<typeof quotesFitSchema>;
export type Settings = Omit<z.output<typeof quotesFitSchema>, 'table'>;

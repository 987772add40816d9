// What a fit of a whole market is asked, and what it answers.
import { z } from 'zod';
import { LIMITS } from '../../domain/limits.ts';
import { listOf, name, upTo } from '../../domain/schemas.ts';
import { contractSchema } from '../../contracts/schema.ts';
import { marketSchema, type DatedMarket } from '../../market/schema.ts';
import { historySchema, quoteTableSchema } from '../data.ts';
import type { QuotesFit } from '../fit.ts';
import { quotesFitSchema } from '../quotes/request.ts';

/** With quotes, and with a history. */
export const NAMES_IN_A_FIT = 100;

const { style, regimes, jumps, moneyness, includeInTheMoney, weighting, starts, seed } = quotesFitSchema.shape;

export const marketFitSchema = z.strictObject({
  /** Its model, if it has one, only supplies what neither quotes nor histories give. */
  market: marketSchema.partial({ model: true }),
  chains: listOf(z.strictObject({ name, table: quoteTableSchema, style }), NAMES_IN_A_FIT),
  history: historySchema
    .extend({
      names: listOf(z.string(), LIMITS.underlyings),
      prices: listOf(historySchema.shape.prices.element, LIMITS.underlyings),
    })
    .optional(),
  regimes,
  jumps,
  /** For every chain that has none of its own. */
  style,
  moneyness,
  includeInTheMoney,
  weighting,
  /** An earlier fit, to start from. */
  previous: marketSchema.optional(),
  /** How hard the fit is held near it: 0 only starts there. */
  stiffness: z.number().min(0).max(100).optional(),
  /** Added to every correlation, in every regime. */
  correlationShift: upTo(2).default(0),
  starts,
  seed,
});

export type MarketFitRequest = z.input<typeof marketFitSchema>;
export type Settings = z.output<typeof marketFitSchema>;

export interface FittedUnderlying extends Pick<QuotesFit, 'quotesUsed' | 'expiries' | 'quotes' | 'flagged'> {
  name: string;
  /** 0.01 is one vol point. */
  rmseVol: number;
  exercise: NonNullable<QuotesFit['exercise']>;
}

export interface MarketFit {
  /** Ready to price in. */
  market: DatedMarket;
  rmseVol: number;
  quotesUsed: number;
  /** Those that have quotes. */
  underlyings: FittedUnderlying[];
  /** How the correlations were found. */
  correlationMethod: string;
  /** Other markets that fit the quotes about as well. */
  alternatives: { market: DatedMarket; rmseVol: number }[];
  warnings: string[];
}

export const fitRangeSchema = z.strictObject({
  contract: contractSchema,
  markets: listOf(marketSchema, LIMITS.models),
});

export type FitRangeRequest = z.input<typeof fitRangeSchema>;

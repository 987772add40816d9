// Pays `notional` (252 / N times the sum of the N squared log returns, less the strike squared).
import { z } from 'zod';
import { invalid } from '../domain/failure.ts';
import { nonNegativeAmount, perAsset, positiveAmount, times, vol } from '../domain/schemas.ts';
import { requireLength } from '../domain/validate.ts';
import { NOTIONAL, product } from './product.ts';
import { DATES, onReturns } from './swap.ts';

export const varianceSwap = product({
  schema: z.strictObject({
    type: z.literal('variance-swap'),
    notional: positiveAmount,
    strike: vol,
    dates: times,
    weights: perAsset(nonNegativeAmount).optional(),
  }),
  label: 'Variance swap',
  hasOwnDates: true,
  fields: [
    NOTIONAL,
    { key: 'strike', label: 'Strike vol', unit: 'percent', columns: ['strike'] },
    DATES,
    { key: 'weights', label: 'Weight', unit: 'weights', columns: ['weights'], fallback: 1 },
  ],
  resolve({ notional, strike, dates, weights }, context) {
    requireLength('weights', weights, context.assets, 'one for each underlying');
    if (!weights && context.assets > 1) throw invalid('weights', 'is required for the variance of several underlyings');
    if (weights?.every((weight) => weight === 0)) throw invalid('weights', 'are all zero');
    return onReturns({ kind: 'variance', notional, strike, weights: weights ?? [1] }, dates, context);
  },
});

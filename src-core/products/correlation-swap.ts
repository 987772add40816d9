// Pays `notional` (the sample correlation of the log returns, averaged over all pairs, less the strike).
import { z } from 'zod';
import { positiveAmount, times } from '../domain/schemas.ts';
import { NOTIONAL, product } from './product.ts';
import { DATES, onReturns } from './swap.ts';

export const correlationSwap = product({
  schema: z.strictObject({
    type: z.literal('correlation-swap'),
    notional: positiveAmount,
    strike: z.number().min(-1).max(1, 'must be at most 1 (50% is written 0.5)'),
    dates: times,
  }),
  label: 'Correlation swap',
  fewestAssets: 2,
  hasOwnDates: true,
  fields: [NOTIONAL, { key: 'strike', label: 'Strike correlation', unit: 'number', columns: ['strike'] }, DATES],
  resolve: ({ notional, strike, dates }, context) =>
    onReturns({ kind: 'correlation', notional, strike }, dates, context),
});

// A call pays `fixedRate` (S - K), in another currency than that of S.
import { z } from 'zod';
import { nonNegativeAmount, positiveAmount } from '../domain/schemas.ts';
import { onSum, option, product, SIDE, STRIKE } from './product.ts';

export const quanto = product({
  schema: z.strictObject({
    type: z.literal('quanto'),
    option,
    strike: nonNegativeAmount,
    fixedRate: positiveAmount.optional(),
  }),
  label: 'Quanto',
  assets: 1,
  isQuanto: true,
  fields: [
    SIDE,
    STRIKE,
    { key: 'fixedRate', label: 'Fixed exchange rate', unit: 'number', columns: ['fixedRate'], fallback: 1 },
  ],
  resolve: ({ option, strike, fixedRate = 1 }) => ({
    ...onSum(option, [fixedRate], fixedRate * strike),
    multiplier: fixedRate,
  }),
});

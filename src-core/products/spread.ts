// A call pays S1 - S2 - K. The strike may have either sign.
import { z } from 'zod';
import { amount } from '../domain/schemas.ts';
import { onSum, option, product, SIDE, STRIKE } from './product.ts';

export const spread = product({
  schema: z.strictObject({ type: z.literal('spread'), option, strike: amount }),
  label: 'Spread',
  assets: 2,
  fields: [SIDE, STRIKE],
  resolve: (terms) => onSum(terms.option, [1, -1], terms.strike),
});

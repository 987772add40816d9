// Pays S1 - S2.
import { z } from 'zod';
import { onSum, product } from './product.ts';

export const exchange = product({
  schema: z.strictObject({ type: z.literal('exchange') }),
  label: 'Exchange',
  assets: 2,
  fields: [],
  resolve: () => onSum('call', [1, -1], 0),
});

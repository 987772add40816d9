// A call pays `cash` if both prices are above their strikes, and a put if both are below.
import { z } from 'zod';
import { positiveAmount } from '../domain/schemas.ts';
import { CASH, option, product, SIDE, signOf, STRIKES } from './product.ts';

export const twoAssetDigital = product({
  schema: z.strictObject({
    type: z.literal('two-asset-digital'),
    option,
    strikes: z.array(positiveAmount).min(2).max(2),
    cash: positiveAmount.optional(),
  }),
  label: 'Two-asset digital',
  assets: 2,
  fields: [SIDE, STRIKES, CASH],
  resolve: ({ option, strikes, cash = 1 }) => ({ payoff: { kind: 'digital', sign: signOf(option), strikes, cash } }),
});

// A call pays `cash` if S is above K.
import { z } from 'zod';
import { positiveAmount } from '../domain/schemas.ts';
import { CASH, option, product, SIDE, signOf, STRIKE } from './product.ts';

export const digital = product({
  schema: z.strictObject({
    type: z.literal('digital'),
    option,
    strike: positiveAmount,
    cash: positiveAmount.optional(),
  }),
  label: 'Digital',
  assets: 1,
  fields: [SIDE, STRIKE, CASH],
  resolve: ({ option, strike, cash = 1 }) => ({
    payoff: { kind: 'digital', sign: signOf(option), strikes: [strike], cash },
  }),
});

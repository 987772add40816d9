// A call pays S - K.
import { z } from 'zod';
import { nonNegativeAmount } from '../domain/schemas.ts';
import { onSum, option, product, SIDE, STRIKE } from './product.ts';

export const vanilla = product({
  schema: z.strictObject({ type: z.literal('vanilla'), option, strike: nonNegativeAmount }),
  label: 'Vanilla',
  assets: 1,
  fields: [SIDE, STRIKE],
  resolve: (terms) => onSum(terms.option, [1], terms.strike),
});

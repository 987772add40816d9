// A call pays the highest of the prices, less K.
import { z } from 'zod';
import { nonNegativeAmount } from '../domain/schemas.ts';
import { onEachAsset, option, product, SIDE, STRIKE } from './product.ts';

export const bestOf = product({
  schema: z.strictObject({ type: z.literal('best-of'), option, strike: nonNegativeAmount }),
  label: 'Best-of',
  fields: [SIDE, STRIKE],
  resolve: ({ option, strike }, { assets }) =>
    onEachAsset(option === 'call' ? 'max' : 'min', option, new Array(assets).fill(strike)),
});

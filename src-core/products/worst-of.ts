// A call pays the lowest of the prices, less K.
import { z } from 'zod';
import { nonNegativeAmount } from '../domain/schemas.ts';
import { onEachAsset, option, product, SIDE, STRIKE } from './product.ts';

export const worstOf = product({
  schema: z.strictObject({ type: z.literal('worst-of'), option, strike: nonNegativeAmount }),
  label: 'Worst-of',
  fields: [SIDE, STRIKE],
  resolve: ({ option, strike }, { assets }) =>
    onEachAsset(option === 'call' ? 'min' : 'max', option, new Array(assets).fill(strike)),
});

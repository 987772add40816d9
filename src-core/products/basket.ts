// A call pays the weighted sum of the prices, less K. Weights and strike may have either sign.
import { z } from 'zod';
import { invalid } from '../domain/failure.ts';
import { amount, perAsset } from '../domain/schemas.ts';
import { requireLength } from '../domain/validate.ts';
import { onSum, option, product, SIDE, STRIKE } from './product.ts';

export const basket = product({
  schema: z.strictObject({ type: z.literal('basket'), option, strike: amount, weights: perAsset(amount).optional() }),
  label: 'Basket',
  fields: [SIDE, STRIKE, { key: 'weights', label: 'Weight', unit: 'weights', columns: ['weights'], fallback: 1 }],
  resolve({ option, strike, weights }, { assets }) {
    requireLength('weights', weights, assets, 'one for each spot');
    if (weights?.every((weight) => weight === 0)) throw invalid('weights', 'are all zero');
    return onSum(option, weights ?? new Array(assets).fill(1), strike);
  },
});

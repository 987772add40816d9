// Pays the larger of S1 - K1 and S2 - K2.
import { z } from 'zod';
import { nonNegativeAmount } from '../domain/schemas.ts';
import { onEachAsset, product, STRIKES } from './product.ts';

export const dualStrike = product({
  schema: z.strictObject({ type: z.literal('dual-strike'), strikes: z.array(nonNegativeAmount).min(2).max(2) }),
  label: 'Dual-strike',
  assets: 2,
  fields: [STRIKES],
  resolve: ({ strikes }) => onEachAsset('max', 'call', strikes),
});

// How a trade is to be priced.
import { z } from 'zod';
import { LIMITS } from './limits.ts';
import { amount, positiveAmount } from './schemas.ts';

export const ENGINE_NAMES = [
  'analytic',
  'mixture',
  'fourier',
  'pde',
  'lines',
  'asymptotic',
  'monte-carlo',
  'integral',
] as const;

const gridSchema = z.strictObject({
  coordinates: z.enum(['price', 'log']).optional(),
  bounds: z.array(z.array(amount).min(2).max(2)).min(1).max(2).optional(),
  spacing: z.enum(['uniform', 'concentrated']).optional(),
  intervals: z.array(z.int().min(2)).min(1).max(3),
  timeSteps: z.int().min(1).max(LIMITS.timeSteps),
});

export const methodSchema = z.strictObject({
  engine: z.enum(['auto', ...ENGINE_NAMES]).optional(),
  tolerance: positiveAmount.optional(),
  seed: z
    .int()
    .min(0)
    .max(2 ** 32 - 1)
    .optional(),
  paths: z.int().min(256).max(LIMITS.paths).optional(),
  scheme: z.enum(['adi', 'crank-nicolson', 'splitting']).optional(),
  dampingSteps: z.int().min(0).max(LIMITS.timeSteps).optional(),
  crossStencil: z.literal([7, 9]).optional(),
  smoothing: z.enum(['auto', 'none', 'first-order', 'second-order']).optional(),
  monotone: z.boolean().optional(),
  correlationAxis: z.enum(['spectral', 'upwind']).optional(),
  similarityReduction: z.boolean().optional(),
  grid: gridSchema.optional(),
});

export type Method = z.infer<typeof methodSchema>;
export type Grid = z.infer<typeof gridSchema>;
export type EngineName = (typeof ENGINE_NAMES)[number];

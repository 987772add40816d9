// The shape of a pricing request. Rules that span several fields are in rules.ts.
import { z } from 'zod';
import { LIMITS } from './limits.ts';

const within = (limit: number): z.ZodNumber => z.number().min(-limit).max(limit);
const amount = within(LIMITS.amount);
export const positiveAmount = z.number().positive().max(LIMITS.amount);
const nonNegativeAmount = z.number().min(0).max(LIMITS.amount);
export const rate = z
  .number()
  .min(-LIMITS.rate)
  .max(LIMITS.rate, `must be at most ${LIMITS.rate} (5% is written 0.05)`);
export const vol = z.number().min(0).max(LIMITS.vol, `must be at most ${LIMITS.vol} (20% is written 0.2)`);
const years = z.number().min(0).max(LIMITS.maturity);
const option = z.enum(['call', 'put']);
const perAsset = <T extends z.ZodType>(item: T): z.ZodArray<T> => z.array(item).min(1).max(LIMITS.assets);
const perRegime = <T extends z.ZodType>(item: T): z.ZodArray<T> => z.array(item).min(1).max(LIMITS.regimes);

const payoffSchema = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('vanilla'), option, strike: nonNegativeAmount }),
  z.strictObject({ type: z.literal('digital'), option, strike: positiveAmount, cash: positiveAmount.optional() }),
  z.strictObject({
    type: z.literal('quanto'),
    option,
    strike: nonNegativeAmount,
    fixedRate: positiveAmount.optional(),
  }),
  z.strictObject({ type: z.literal('exchange') }),
  z.strictObject({ type: z.literal('spread'), option, strike: amount }),
  z.strictObject({ type: z.literal('basket'), option, strike: amount, weights: perAsset(amount).optional() }),
  z.strictObject({ type: z.literal('best-of'), option, strike: nonNegativeAmount }),
  z.strictObject({ type: z.literal('worst-of'), option, strike: nonNegativeAmount }),
  z.strictObject({ type: z.literal('dual-strike'), strikes: z.array(nonNegativeAmount).min(2).max(2) }),
]);

const exerciseSchema = z.discriminatedUnion('style', [
  z.strictObject({ style: z.literal('european') }),
  z.strictObject({ style: z.literal('american') }),
  z.strictObject({ style: z.literal('bermudan'), dates: z.array(years).min(1).max(LIMITS.exerciseDates) }),
]);

export const BARRIER_TYPES = ['down-and-out', 'up-and-out', 'down-and-in', 'up-and-in'] as const;

const contractSchema = z.strictObject({
  payoff: payoffSchema,
  maturity: years,
  exercise: exerciseSchema.optional(),
  barrier: z
    .strictObject({ type: z.enum(BARRIER_TYPES), level: positiveAmount, rebate: nonNegativeAmount.optional() })
    .optional(),
});

const marketSchema = z.strictObject({
  spots: perAsset(positiveAmount),
  rate,
  dividendYields: perAsset(rate).optional(),
  foreignRate: rate.optional(),
});

export const correlationProcess = z.strictObject({
  correlation: within(1),
  meanReversion: z.number().min(0).max(LIMITS.transitionRate),
  longRunCorrelation: within(1),
  correlationVol: z.number().min(0).max(1000),
  bounds: z.array(within(1)).min(2).max(2).optional(),
});

/** The constant and regime-switching models. A book's market allows more assets than a request. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the schemas' types are inferred
export function chainSchemas(mostAssets: number) {
  const each = <T extends z.ZodType>(item: T): z.ZodArray<T> => z.array(item).min(1).max(mostAssets);
  const diffusion = {
    vols: each(vol),
    correlation: z.union([within(1), each(each(within(1)))], 'must be a number or a matrix').optional(),
  };
  return [
    z.strictObject({ type: z.literal('constant'), ...diffusion }),
    z.strictObject({
      type: z.literal('regime-switching'),
      regimes: perRegime(z.strictObject({ name: z.string().max(200).optional(), ...diffusion, rate: rate.optional() })),
      generator: perRegime(perRegime(within(LIMITS.transitionRate))),
      startRegime: z.int().min(1).optional(),
      startProbabilities: perRegime(z.number().min(0).max(1)).optional(),
      switchJumps: perRegime(perRegime(each(within(LIMITS.jump)))).optional(),
    }),
  ] as const;
}

const modelSchema = z.discriminatedUnion('type', [
  ...chainSchemas(LIMITS.assets),
  z.strictObject({ type: z.literal('stochastic-correlation'), vols: perAsset(vol), ...correlationProcess.shape }),
]);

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

const methodSchema = z.strictObject({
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

export const requestSchema = z.strictObject({
  contract: contractSchema,
  market: marketSchema,
  model: modelSchema,
  method: methodSchema.optional(),
  greeks: z.boolean().optional(),
  strikes: z.array(amount).min(1).max(LIMITS.strikes).optional(),
});

export type Request = z.infer<typeof requestSchema>;
export type Contract = Request['contract'];
export type PayoffTerms = Contract['payoff'];
export type Market = Request['market'];
export type Model = Request['model'];
export type RegimeModel = Extract<Model, { type: 'regime-switching' }>;
export type JacobiModel = Extract<Model, { type: 'stochastic-correlation' }>;
export type Regime = RegimeModel['regimes'][number];
export type Method = z.infer<typeof methodSchema>;
export type Grid = z.infer<typeof gridSchema>;
export type EngineName = (typeof ENGINE_NAMES)[number];
/** What is priced, apart from how. */
export type Trade = Pick<Request, 'contract' | 'market' | 'model'>;

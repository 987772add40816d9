// The shapes of the three models. Rules that span several fields are in model-rules.ts.
import { z } from 'zod';
import { LIMITS } from './limits.ts';
import { listOf, name, perAsset, rate, upTo, vol } from './schemas.ts';

const perRegime = <T extends z.ZodType>(item: T): z.ZodArray<T> => listOf(item, LIMITS.regimes);

export const correlationProcess = z.strictObject({
  correlation: upTo(1),
  meanReversion: z.number().min(0).max(LIMITS.transitionRate),
  longRunCorrelation: upTo(1),
  correlationVol: z.number().min(0).max(1000),
  bounds: z.array(upTo(1)).min(2).max(2).optional(),
});

/** The constant and regime-switching models. A market holds more assets than one trade does. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the schemas' types are inferred
function chainSchemas(mostAssets: number) {
  const each = <T extends z.ZodType>(item: T): z.ZodArray<T> => listOf(item, mostAssets);
  const diffusion = {
    vols: each(vol),
    correlation: z.union([upTo(1), each(each(upTo(1)))], 'must be a number or a matrix').optional(),
  };
  return [
    z.strictObject({ type: z.literal('constant'), ...diffusion }),
    z.strictObject({
      type: z.literal('regime-switching'),
      regimes: perRegime(z.strictObject({ name: z.string().max(200).optional(), ...diffusion, rate: rate.optional() })),
      generator: perRegime(perRegime(upTo(LIMITS.transitionRate))),
      startRegime: z.int().min(1).optional(),
      startProbabilities: perRegime(z.number().min(0).max(1)).optional(),
      switchJumps: perRegime(perRegime(each(upTo(LIMITS.jump)))).optional(),
    }),
  ] as const;
}

export const modelSchema = z.discriminatedUnion('type', [
  ...chainSchemas(LIMITS.assets),
  z.strictObject({ type: z.literal('stochastic-correlation'), vols: perAsset(vol), ...correlationProcess.shape }),
]);

/** One trade's model across all of a market's underlyings, in their order, so any calibrated model is a valid one. */
export const marketModelSchema = z.discriminatedUnion('type', [
  ...chainSchemas(LIMITS.underlyings),
  // A process given at the top holds for every pair that `pairs` does not list.
  z.strictObject({
    type: z.literal('stochastic-correlation'),
    vols: listOf(vol, LIMITS.underlyings),
    ...correlationProcess.partial().shape,
    pairs: z.array(correlationProcess.extend({ underlyings: z.array(name).min(2).max(2) })).optional(),
  }),
]);

export type Model = z.infer<typeof modelSchema>;
export type RegimeModel = Extract<Model, { type: 'regime-switching' }>;
export type JacobiModel = Extract<Model, { type: 'stochastic-correlation' }>;
export type Regime = RegimeModel['regimes'][number];
export type MarketModel = z.infer<typeof marketModelSchema>;
export type PairModel = Extract<MarketModel, { type: 'stochastic-correlation' }>;
export type CorrelationProcess = z.infer<typeof correlationProcess>;

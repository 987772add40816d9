// The flat request: spots, one rate, and times in years. It is an adapter onto a dated contract and market.
import { z } from 'zod';
import { BARRIER_TYPES, type DatedContract } from '../contracts/schema.ts';
import { invalid } from '../domain/failure.ts';
import { LIMITS } from '../domain/limits.ts';
import { methodSchema } from '../domain/method.ts';
import { checkChain, checkProcess, checkRegime } from '../domain/model-rules.ts';
import { modelSchema, type Model } from '../domain/model-schema.ts';
import { regimesOf } from '../domain/model.ts';
import { amount, listOf, nonNegativeAmount, perAsset, positiveAmount, rate } from '../domain/schemas.ts';
import { requireLength } from '../domain/validate.ts';
import type { DatedMarket } from '../market/schema.ts';
import { payoffSchema, PRODUCTS } from '../products/table.ts';

const years = z.number().min(0).max(LIMITS.maturity);

const exerciseSchema = z.discriminatedUnion('style', [
  z.strictObject({ style: z.literal('european') }),
  z.strictObject({ style: z.literal('american') }),
  z.strictObject({ style: z.literal('bermudan'), dates: listOf(years, LIMITS.exerciseDates) }),
]);

/** What either kind of request asks for. */
export const askingShape = {
  method: methodSchema.optional(),
  greeks: z.boolean().optional(),
  strikes: listOf(amount, LIMITS.strikes).optional(),
};

export const requestSchema = z.strictObject({
  contract: z.strictObject({
    payoff: payoffSchema,
    maturity: years,
    exercise: exerciseSchema.optional(),
    barrier: z
      .strictObject({ type: z.enum(BARRIER_TYPES), level: positiveAmount, rebate: nonNegativeAmount.optional() })
      .optional(),
  }),
  market: z.strictObject({
    spots: perAsset(positiveAmount),
    rate,
    dividendYields: perAsset(rate).optional(),
    foreignRate: rate.optional(),
  }),
  model: modelSchema,
  ...askingShape,
});

export type Request = z.infer<typeof requestSchema>;
export type Contract = Request['contract'];
export type FlatMarket = Request['market'];
/** What is priced, apart from how. */
export type Trade = Pick<Request, 'contract' | 'market' | 'model'>;

/** The rules of the market and model. Those of the contract are checked as it is resolved. */
export function checkFlatMarket({ contract: { payoff }, market, model }: Trade): void {
  const { assets = market.spots.length, isQuanto, hasOwnDates } = PRODUCTS[payoff.type];
  if (hasOwnDates)
    throw invalid('contract.payoff.type', `is ${payoff.type}, which needs a dated market and named underlyings`);
  const each = 'one for each spot';
  requireLength('market.spots', market.spots, assets, `the payoff is ${payoff.type}`);
  requireLength('market.dividendYields', market.dividendYields, assets, each);
  if (isQuanto && market.foreignRate === undefined) throw invalid('market.foreignRate', 'is required for a quanto');

  const [factors, why] = isQuanto ? [2, 'the asset, then FX'] : [assets, each];
  if (model.type === 'stochastic-correlation' && factors === 1) {
    throw invalid('model.type', 'cannot be stochastic-correlation for one asset, unless the payoff is a quanto');
  }
  regimesOf(model).forEach((regime, i) => {
    const field = model.type === 'regime-switching' ? `model.regimes[${i}]` : 'model';
    if (factors === 1 && regime.vols.length === 1 && regime.correlation !== undefined)
      throw invalid(`${field}.correlation`, 'must be left out for one asset');
    checkRegime(field, regime, factors, why);
  });
  if (model.type === 'regime-switching') checkChain(model, assets, each);
  if (model.type === 'stochastic-correlation') checkProcess('model', model, factors);
}

const NAMES = Array.from({ length: LIMITS.assets }, (_, i) => `Asset ${i + 1}`);
const EXCHANGE_RATE = 'FX';

/** A quanto's exchange rate does not jump. */
function withExchangeRate(model: Model): Model {
  if (model.type !== 'regime-switching' || !model.switchJumps) return model;
  return { ...model, switchJumps: model.switchJumps.map((row) => row.map((jump) => [...jump, 0])) };
}

/** The same trade in a market of its own, on any date: its times are all in years. */
export function datedTrade(
  { contract, market, model }: Trade,
  valuationDate: string,
): { contract: DatedContract; market: DatedMarket } {
  const { spots, rate, dividendYields, foreignRate } = market;
  const underlyings = spots.map((spot, i) => ({ name: NAMES[i], spot, dividendYield: dividendYields?.[i] }));
  const names = NAMES.slice(0, spots.length);
  if (!PRODUCTS[contract.payoff.type].isQuanto)
    return { contract: { underlyings: names, ...contract }, market: { valuationDate, rate, underlyings, model } };
  return {
    contract: { underlyings: names, ...contract, exchangeRate: EXCHANGE_RATE },
    market: {
      valuationDate,
      rate,
      underlyings: [...underlyings, { name: EXCHANGE_RATE, spot: 1, dividendYield: foreignRate }],
      model: withExchangeRate(model),
    },
  };
}

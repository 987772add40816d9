// How much a trade's price varies among markets that fit the same quotes about equally well.
import type { Analysis } from '../../analysis/analysis.ts';
import { isFailure } from '../../domain/failure.ts';
import type { Quote } from '../../domain/result.ts';
import { validate } from '../../domain/validate.ts';
import { priceRequest } from '../../pricing/price.ts';
import { toleranceFor } from '../../pricing/value.ts';
import { parseRequest, pricingOf, type DatedRequest } from '../../requests/request.ts';
import { fitRangeSchema } from './request.ts';

type Priced = Pick<Quote, 'price' | 'errorEstimate'>;

export interface FitRange {
  /** One for each market, in order. */
  prices: Priced[];
  low: number;
  high: number;
}

/** Fits differ by far more than a grid's own default, so every engine gets the simulator's. */
function withRoughTolerance(request: DatedRequest): DatedRequest {
  return { ...request, method: { tolerance: toleranceFor(pricingOf(request), 'monte-carlo') } };
}

export const fitRange: Analysis<DatedRequest, Priced, FitRange> = {
  plan(input) {
    const { contract, markets } = validate(fitRangeSchema, input);
    return {
      parts: markets.map((market) => withRoughTolerance(parseRequest({ contract, market }))),
      assemble(outputs) {
        const prices = outputs as Priced[];
        const values = prices.map(({ price }) => price);
        return outputs.find(isFailure) ?? { prices, low: Math.min(...values), high: Math.max(...values) };
      },
    };
  },
  run(request, report) {
    const { price, errorEstimate } = priceRequest(request, report);
    return { price, errorEstimate };
  },
};

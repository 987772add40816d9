// One trade under several models. The range of their prices is a figure for model risk.
import { z } from 'zod';
import { isFailure, type Failure } from '../domain/failure.ts';
import { LIMITS } from '../domain/limits.ts';
import type { MarketModel } from '../domain/model-schema.ts';
import type { Result } from '../domain/result.ts';
import { validate, within } from '../domain/validate.ts';
import { priceRequest } from '../pricing/price.ts';
import type { Request } from '../requests/flat.ts';
import { parseRequest, type AnyRequest, type ModelOf } from '../requests/request.ts';
import type { Analysis } from './analysis.ts';
import { modelsToCompare, requestUnder, type NamedModel } from './rival-models.ts';

export const compareSchema = z.strictObject({
  request: z.custom<AnyRequest>(),
  models: z
    .array(z.strictObject({ name: z.string().max(200), model: z.custom<MarketModel>(), rate: z.number().optional() }))
    .max(LIMITS.models)
    .optional(),
  /** Whether to add the matching constant and Jacobi models. By default they are added when no models are given. */
  matching: z.boolean().optional(),
});

export interface Comparison<Given extends AnyRequest = Request> {
  /** The request's own model first. `difference` is from that one's price. */
  models: (NamedModel<ModelOf<Given>> & { result: Result | Failure; difference?: number })[];
  /** Over the models that gave a price. */
  range?: { low: number; high: number; width: number; errorEstimate: number };
}

function rangeOf(results: Result[]): Comparison['range'] {
  if (results.length === 0) return undefined;
  const sorted = results.toSorted((a, b) => a.price - b.price);
  const [low, high] = [sorted[0], sorted[sorted.length - 1]];
  return {
    low: low.price,
    high: high.price,
    width: high.price - low.price,
    errorEstimate: low.errorEstimate + high.errorEstimate,
  };
}

export const compare: Analysis<AnyRequest, Result, Comparison<AnyRequest>> = {
  plan(input) {
    const parsed = validate(compareSchema, input);
    const request = within('request', () => parseRequest(parsed.request));
    const models = modelsToCompare({ ...parsed, request });
    return {
      parts: models.map((model) => requestUnder(request, model)),
      assemble(results) {
        const [base] = results;
        return {
          models: results.map((result, i) => ({
            ...models[i],
            result,
            ...(!isFailure(result) && !isFailure(base) && { difference: result.price - base.price }),
          })),
          range: rangeOf(results.filter((result): result is Result => !isFailure(result))),
        };
      },
    };
  },
  run: (request, report) => priceRequest(parseRequest(request), report),
};

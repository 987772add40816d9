// The models that a trade is compared under.
import type { MarketModel, Model } from '../domain/model-schema.ts';
import type { Request } from '../requests/flat.ts';
import { matchingConstant, matchingJacobi, withAlternative, type Alternative } from '../requests/matching.ts';
import { modelOf, type AnyRequest, type ModelOf } from '../requests/request.ts';

export type NamedModel<M extends MarketModel = Model> = Alternative<M> & { name: string };

export interface CompareRequest<Given extends AnyRequest = Request> {
  request: Given;
  /** For a dated request, each is a model of its whole market. */
  models?: NamedModel<ModelOf<Given>>[];
  matching?: boolean;
}

const OWN_NAMES = {
  constant: 'Constant',
  'regime-switching': 'Regime switching',
  'stochastic-correlation': 'Stochastic correlation',
};

/** The request's own model, and then those that it is compared with. */
export function modelsToCompare<Given extends AnyRequest>({
  request,
  models = [],
  matching = models.length === 0,
}: CompareRequest<Given>): NamedModel<ModelOf<Given>>[] {
  const model = modelOf(request);
  const jacobi = matching && matchingJacobi(request);
  return [
    { name: OWN_NAMES[model.type], model },
    ...(matching && model.type !== 'constant' ? [{ name: 'Matching constant', ...matchingConstant(request) }] : []),
    ...(jacobi ? [{ name: 'Matching Jacobi', ...jacobi }] : []),
    ...models,
  ] as NamedModel<ModelOf<Given>>[];
}

/** An engine or grid chosen for one model need not suit another, so the others keep only the tolerance and the seed. */
export function requestUnder<Given extends AnyRequest>(request: Given, alternative: Alternative<MarketModel>): Given {
  if (alternative.model === modelOf(request)) return request;
  const { tolerance, seed } = request.method ?? {};
  return { ...withAlternative(request, alternative), method: { tolerance, seed } };
}

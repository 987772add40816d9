// The models that a trade is compared under.
import type { Request } from '../requests/flat.ts';
import { matchingConstant, matchingJacobi, withAlternative, type Alternative } from '../requests/matching.ts';
import type { CompareRequest } from './compare.ts';

export type NamedModel = Alternative & { name: string };

const OWN_NAMES = {
  constant: 'Constant',
  'regime-switching': 'Regime switching',
  'stochastic-correlation': 'Stochastic correlation',
};

/** The request's own model, and then those that it is compared with. */
export function modelsToCompare({
  request,
  models = [],
  matching = models.length === 0,
}: CompareRequest): NamedModel[] {
  const jacobi = matching && matchingJacobi(request);
  return [
    { name: OWN_NAMES[request.model.type], model: request.model },
    ...(matching && request.model.type !== 'constant'
      ? [{ name: 'Matching constant', ...matchingConstant(request) }]
      : []),
    ...(jacobi ? [{ name: 'Matching Jacobi', ...jacobi }] : []),
    ...models,
  ];
}

/** An engine or grid chosen for one model need not suit another, so the others keep only the tolerance and the seed. */
export function requestUnder(request: Request, alternative: Alternative): Request {
  if (alternative.model === request.model) return request;
  const { tolerance, seed } = request.method ?? {};
  return { ...withAlternative(request, alternative), method: { tolerance, seed } };
}

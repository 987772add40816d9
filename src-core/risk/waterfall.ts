// The way from one request to another, one kind of input at a time.
import { attempt, isFailure } from '../domain/failure.ts';
import type { Model, Regime } from '../domain/model-schema.ts';
import { regimesOf } from '../domain/model.ts';
import type { Estimate } from '../numerics/quadrature.ts';
import type { Request } from '../requests/flat.ts';
import { parseRequest } from '../requests/request.ts';
import { WATERFALL_STEPS, type WaterfallStep } from './answers.ts';
import { fullValue, isSame } from './unit-value.ts';

/** Regimes can be matched only where both models have as many; if not, the change counts as one of model. */
function withFromRegimes(request: Request, target: Request, key: keyof Regime): Request {
  const { model } = request;
  const wanted = regimesOf(target.model);
  if (wanted.length !== regimesOf(model).length) return request;
  if (model.type !== 'regime-switching')
    return key === 'rate' ? request : { ...request, model: { ...model, [key]: wanted[0][key] } as Model };
  return {
    ...request,
    model: { ...model, regimes: model.regimes.map((regime, k) => ({ ...regime, [key]: wanted[k][key] })) },
  };
}

const MOVES: Record<WaterfallStep, (request: Request, target: Request) => Request> = {
  time(request, { contract: { maturity, exercise: later } }) {
    const { contract } = request;
    const passed = contract.maturity - maturity;
    if (passed === 0) return request;
    if (contract.exercise?.style !== 'bermudan') return { ...request, contract: { ...contract, maturity } };
    const dates = contract.exercise.dates.map((date) => date - passed).filter((date) => date > -1e-12);
    const matched = later?.style === 'bermudan' ? later.dates : [];
    // Dates that agree but for rounding must not show up as a change of trade.
    const moved = dates.map((date) => matched.find((other) => Math.abs(other - date) < 1e-9) ?? Math.max(0, date));
    const exercise = moved.length > 0 ? { style: 'bermudan' as const, dates: moved } : undefined;
    return { ...request, contract: { ...contract, maturity, exercise } };
  },
  spots: (request, { market: { spots } }) => ({ ...request, market: { ...request.market, spots } }),
  vols: (request, target) => withFromRegimes(request, target, 'vols'),
  correlation: (request, target) => withFromRegimes(request, target, 'correlation'),
  regime(request, { model: wanted }) {
    const { model } = request;
    if (model.type !== 'regime-switching' || wanted.type !== model.type) return request;
    if (wanted.regimes.length !== model.regimes.length) return request;
    return {
      ...request,
      model: { ...model, startRegime: wanted.startRegime, startProbabilities: wanted.startProbabilities },
    };
  },
  rates: (request, target) => ({ ...withFromRegimes(request, target, 'rate'), market: target.market }),
  model: (request, { model, method }) => ({ ...request, model, method }),
  trades: (_, target) => target,
};

export interface Waterfall {
  /** Undefined where there is no value, which then counts as 0. */
  from?: Estimate;
  to?: Estimate;
  /** One for each of `WATERFALL_STEPS`. */
  changes: Estimate[];
}

export const NOTHING: Estimate = { value: 0, error: 0 };

export function changeBetween(from: Estimate, to: Estimate): Estimate {
  return from === to ? NOTHING : { value: to.value - from.value, error: to.error + from.error };
}

/** Markets and models carry over only between contracts on the same kind and number of underlyings. */
export function areComparable(from: Request, to: Request): boolean {
  const shapeOf = ({ market, model }: Request): number[] => [market.spots.length, regimesOf(model)[0].vols.length];
  return isSame(shapeOf(from), shapeOf(to));
}

/** A halfway request that is not valid, or cannot be priced, is passed over: a later step takes up its change. */
export function waterfallBetween(from: Request, to: Request): Required<Waterfall> {
  const first = fullValue(from);
  const last = isSame(from, to) ? first : fullValue(to);
  let [request, value] = [from, first];
  const changes = WATERFALL_STEPS.map((step) => {
    const next = step === 'trades' || areComparable(from, to) ? MOVES[step](request, to) : request;
    if (isSame(next, request)) return NOTHING;
    const reached = isSame(next, to) ? last : attempt(() => fullValue(parseRequest(next)));
    if (isFailure(reached)) return NOTHING;
    const change = changeBetween(value, reached);
    [request, value] = [next, reached];
    return change;
  });
  return { from: first, to: last, changes };
}

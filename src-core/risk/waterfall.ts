// The way from one state of a trade to another, one kind of input at a time.
import { performancesOf } from '../contracts/problem.ts';
import { hasEnded, type ResolvedTrade } from '../contracts/timeline.ts';
import { attempt, isFailure } from '../domain/failure.ts';
import { checkProcess } from '../domain/model-rules.ts';
import { correlationProcess, type MarketModel, type Regime } from '../domain/model-schema.ts';
import { regimesOf } from '../domain/model.ts';
import type { Market, Underlying } from '../market/market.ts';
import type { Estimate } from '../numerics/quadrature.ts';
import { checkMethod } from '../requests/method-rules.ts';
import type { Pricing } from '../requests/request.ts';
import { WATERFALL_STEPS, type WaterfallStep } from './answers.ts';
import { inOwnMarket } from './own-market.ts';
import { isSame } from '../domain/same.ts';
import { fullValue, NOTHING } from './unit-value.ts';

/** One unit of a trade in its own market, with what it has paid on the way there. */
export interface State extends Pricing {
  paid: number;
  /** Of its currency. */
  exchangeRate: number;
}

export type Asking = Pick<Pricing, 'method' | 'sharing'>;

export function stateOf(trade: ResolvedTrade, asking: Asking, paid = 0): State {
  const exchangeRate = trade.market.exchangeRate(trade.timeline.exposure.currency);
  return { ...inOwnMarket(trade), ...asking, paid, exchangeRate };
}

/** The trade once the time has passed: had prices stood still, and as they went. */
export interface Passage {
  still: State;
  actual: State;
}

/** Regimes can be matched only where both models have as many; if not, the change counts as one of model. */
function withFromRegimes({ model }: Market, target: Market, key: keyof Regime): MarketModel {
  const wanted = regimesOf(target.model);
  if (wanted.length !== regimesOf(model).length) return model;
  if (model.type !== 'regime-switching') return key === 'rate' ? model : { ...model, [key]: wanted[0][key] };
  return { ...model, regimes: model.regimes.map((regime, k) => ({ ...regime, [key]: wanted[k][key] })) };
}

function withFromUnderlyings(market: Market, target: Market, ...keys: (keyof Underlying)[]): Underlying[] {
  return market.underlyings.map((one, i) => ({
    ...one,
    ...Object.fromEntries(keys.map((key) => [key, target.underlyings[i][key]])),
  }));
}

const MARKET_MOVES: Partial<Record<WaterfallStep, (market: Market, target: Market) => Partial<Market>>> = {
  spots: (market, target) => ({ underlyings: withFromUnderlyings(market, target, 'spot') }),
  vols: (market, target) => ({
    underlyings: withFromUnderlyings(market, target, 'volScale'),
    model: withFromRegimes(market, target, 'vols'),
  }),
  correlation: (market, target) => ({ model: withFromRegimes(market, target, 'correlation') }),
  regime({ model }, { model: wanted }) {
    if (model.type !== 'regime-switching' || wanted.type !== model.type) return {};
    if (wanted.regimes.length !== model.regimes.length) return {};
    return { model: { ...model, startRegime: wanted.startRegime, startProbabilities: wanted.startProbabilities } };
  },
  rates: (market, target) => ({
    currencies: target.currencies,
    underlyings: withFromUnderlyings(market, target, 'dividendYield', 'dividends'),
    model: withFromRegimes(market, target, 'rate'),
  }),
  model: (_, { model, isEscrowed }) => ({ model, isEscrowed }),
};

function moved(step: WaterfallStep, state: State, { still, actual }: Passage, to: State): State {
  if (step === 'time') return still;
  const market = state.market.with(MARKET_MOVES[step]?.(state.market, to.market) ?? {});
  if (step === 'spots') return { ...actual, market, exchangeRate: to.exchangeRate };
  return { ...state, market, method: step === 'model' ? to.method : state.method };
}

export interface Waterfall {
  /** Undefined where there is no value, which then counts as 0. */
  from?: Estimate;
  to?: Estimate;
  /** One for each of `WATERFALL_STEPS`. */
  changes: Estimate[];
}

export function changeBetween(from: Estimate, to: Estimate): Estimate {
  return from === to ? NOTHING : { value: to.value - from.value, error: to.error + from.error };
}

/** Markets and models carry over only between contracts on the same kind and number of underlyings. */
export function areComparable(from: State, to: State): boolean {
  const shapeOf = ({ market, timeline: { exposure } }: State): unknown[] => [
    [exposure.assets, exposure.currency, exposure.foreign?.fx],
    market.underlyings.map(({ currency, priceOf }) => [currency, priceOf]),
  ];
  return isSame(shapeOf(from), shapeOf(to));
}

const NOT_PRICED = new Set(['name', 'labels', 'valuationDay', 'warnings', 'unfixed']);

/** Times that agree but for rounding must not show up as a change. */
function areAlike(first: State, second: State): boolean {
  const inputsOf = (state: State): unknown =>
    hasEnded(state.timeline)
      ? state.paid * state.exchangeRate
      : JSON.parse(JSON.stringify(state, (key, value: unknown) => (NOT_PRICED.has(key) ? undefined : value)));
  return isSame(inputsOf(first), inputsOf(second), 1e-12);
}

/** In the market's currency. */
export function worthOf(state: State): Estimate {
  const { value, error } = fullValue(state);
  return { value: (value + state.paid) * state.exchangeRate, error: error * state.exchangeRate };
}

/** A halfway state mixes two valid ones, and need not be valid itself. */
function worthHalfway(state: State): Estimate {
  const { model, underlyings } = state.market;
  if (model.type === 'stochastic-correlation')
    checkProcess('model', correlationProcess.strip().parse(model), underlyings.length);
  checkMethod(state.method, performancesOf(state), model);
  return worthOf(state);
}

/**
 * A halfway state that is not valid, or cannot be priced, is passed over: a later step takes up its change. What the
 * trade has paid counts in every step but the last, where it leaves.
 */
export function waterfallBetween(from: State, passage: Passage, to: State): Required<Waterfall> {
  const first = worthOf(from);
  const last = areAlike(from, to) ? first : worthOf(to);
  const isComparable = areComparable(from, to);
  let [state, valued, value] = [from, from, first];
  const changes = WATERFALL_STEPS.map((step) => {
    const next = step === 'trades' ? to : isComparable ? moved(step, state, passage, to) : state;
    const isLast = areAlike(next, to);
    const reached = areAlike(next, valued) ? value : isLast ? last : attempt(() => worthHalfway(next));
    if (isFailure(reached)) {
      // The time has passed, and prices have moved, whether or not the trade can be valued just then.
      if (step === 'time' || step === 'spots') state = next;
      return NOTHING;
    }
    const change = changeBetween(value, reached);
    [state, valued, value] = [next, next, reached];
    return change;
  });
  return { from: first, to: last, changes };
}

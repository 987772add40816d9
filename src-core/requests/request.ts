// A request of either kind, and the one way from it to a trade that can be priced.
import { z } from 'zod';
import { performancesOf, problemOf, scaleOf } from '../contracts/problem.ts';
import { resolveContract } from '../contracts/resolve.ts';
import { contractSchema } from '../contracts/schema.ts';
import type { ResolvedTrade } from '../contracts/timeline.ts';
import { invalid } from '../domain/failure.ts';
import type { Method } from '../domain/method.ts';
import type { MarketModel, Model } from '../domain/model-schema.ts';
import type { Problem } from '../domain/problem.ts';
import { validate } from '../domain/validate.ts';
import { marketOf } from '../market/market.ts';
import { checkMarket } from '../market/rules.ts';
import { marketSchema } from '../market/schema.ts';
import { payoffSchema } from '../products/table.ts';
import { askingShape, checkFlatMarket, datedTrade, requestSchema, type Request, type Trade } from './flat.ts';
import { checkMethod } from './method-rules.ts';

export const datedRequestSchema = z.strictObject({ contract: contractSchema, market: marketSchema, ...askingShape });

export type DatedRequest = z.infer<typeof datedRequestSchema>;
export type DatedTrade = Pick<DatedRequest, 'contract' | 'market'>;
export type AnyRequest = Request | DatedRequest;
export type AnyTrade = Trade | DatedTrade;
export type ModelOf<Given extends AnyTrade> = Given extends Trade ? Model : MarketModel;

/** A trade, and what is asked of it. */
export interface Pricing extends ResolvedTrade {
  method: Method;
  /** `by-factor` adds the Greeks by curve node, vol bucket, dividends and pair. */
  greeks?: 'main' | 'by-factor';
  /** For one of many simulated trades: its default tolerance is wider by the root of this, as their noise will cancel. */
  sharing?: number;
}

export const isFlat = (trade: AnyTrade): trade is Trade => 'spots' in trade.market;

export const modelOf = (trade: AnyTrade): MarketModel => (isFlat(trade) ? trade.model : trade.market.model);

/** The model must be one that this kind of trade takes. */
export function withModel<T extends AnyTrade>(trade: T, model: MarketModel): T {
  return isFlat(trade) ? { ...trade, model } : { ...trade, market: { ...trade.market, model } };
}

/** For a valid request. */
export function resolveTrade(trade: AnyTrade): ResolvedTrade {
  const terms = isFlat(trade) ? datedTrade(trade, '1970-01-01') : trade;
  const market = marketOf(terms.market, isFlat(trade) ? 0 : undefined);
  return { market, timeline: resolveContract(terms.contract, market) };
}

export function pricingOf(request: AnyRequest, trade = resolveTrade(request)): Pricing {
  const greeks = request.greeks ? (isFlat(request) ? 'main' : 'by-factor') : undefined;
  return { market: trade.market, timeline: trade.timeline, method: request.method ?? {}, greeks };
}

export const problemFor = (trade: AnyTrade): Problem => problemOf(resolveTrade(trade));

export const tradeScale = (trade: AnyTrade): number => scaleOf(resolveTrade(trade));

export function withStrike<Given extends AnyRequest>(request: Given, strike: number): Given {
  const { payoff } = request.contract;
  if (!('strike' in payoff))
    throw invalid('strikes', `cannot be given: the ${payoff.type} payoff has no single strike`);
  return { ...request, contract: { ...request.contract, payoff: { ...payoff, strike } }, strikes: undefined };
}

function checkStrikes(request: AnyRequest, strikes: number[]): void {
  const lowest = Math.min(...strikes);
  if (!payoffSchema.safeParse(withStrike(request, lowest).contract.payoff).success) {
    throw invalid(`strikes[${strikes.indexOf(lowest)}]`, `is too low for a ${request.contract.payoff.type} payoff`);
  }
}

/** By the fields that only a dated one has, so that a fault is reported against the form that was meant. */
export function looksDated(input: unknown): boolean {
  const { contract, market } = (input ?? {}) as Partial<Record<'contract' | 'market', Record<string, unknown> | null>>;
  return (
    market?.spots === undefined && (market?.underlyings ?? market?.valuationDate ?? contract?.underlyings) !== undefined
  );
}

/** The one way in: holds a request to every rule, and resolves it on the way. */
export function readRequest(input: unknown): { request: AnyRequest; trade: ResolvedTrade } {
  const request = looksDated(input) ? validate(datedRequestSchema, input) : validate(requestSchema, input);
  let trade: ResolvedTrade;
  if (isFlat(request)) {
    checkFlatMarket(request);
    trade = resolveTrade(request);
  } else {
    const market = checkMarket(request.market);
    trade = { market, timeline: resolveContract(request.contract, market) };
  }
  if (request.method) checkMethod(request.method, performancesOf(trade), trade.market.model);
  if (request.strikes) checkStrikes(request, request.strikes);
  return { request, trade };
}

/** What comes back is of the kind that went in. */
export function parseRequest<Given extends AnyRequest>(input: Given): Given;
export function parseRequest(input: unknown): AnyRequest;
export function parseRequest(input: unknown): AnyRequest {
  return readRequest(input).request;
}

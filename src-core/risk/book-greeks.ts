// Adds up the positions' Greeks by underlying, pair, currency and risk factor.
import { regimesOf, startWeights } from '../domain/model.ts';
import type { FactorGreek, Greeks } from '../domain/result.ts';
import { findName, type Market } from '../market/market.ts';
import { pairsOf } from '../numerics/matrix.ts';
import type { BookGreeks, ValuedPosition } from './answers.ts';
import { addingUpTo, sumOf } from './totals.ts';

/** Such a market has nothing to break the Greeks down by. */
export function isFlatMarket({ currencies, underlyings }: Market): boolean {
  return (
    currencies.length === 1 &&
    !currencies[0].rate.labels &&
    underlyings.every((one) => !one.dividendYield.labels && !one.volScale.labels && one.dividends.length === 0)
  );
}

/**
 * Each pair's cega as it is with constant parameters: both vols, times the cross gamma and both spots, or for a quanto's
 * drift the cash delta. `signed` is applied to each term.
 */
function cegasFromGammas(
  { underlyings: names, local, maturity = 0 }: ValuedPosition,
  { delta, gamma }: Greeks,
  market: Market,
  signed = (term: number): number => term,
): number[] {
  const { model, underlyings, currencies } = market;
  const places = names.map((name) => findName(underlyings, name));
  const [weights, paidIn] = [startWeights(model), local ? findName(currencies, local.currency) : 0];
  const drift = (a: number, fx: number): number => {
    const { spot, currency } = underlyings[places[a]];
    const sign = Number(currencies[paidIn].fx === fx) - Number(currencies[currency].fx === fx);
    return signed((delta[a] ?? 0) * spot * sign);
  };
  return pairsOf([...places.keys()]).map(([a, b]) => {
    const [i, j] = [places[a], places[b]];
    const vols = sumOf(regimesOf(model), ({ vols }, k) => weights[k] * vols[i] * vols[j]);
    return (
      maturity * vols * (underlyings[i].spot * underlyings[j].spot * (gamma[a]?.[b] ?? 0) + drift(a, j) + drift(b, i))
    );
  });
}

/** Undefined where they were not found one by one. */
function givenCegas({ underlyings }: ValuedPosition, { cega = 0, byFactor = [] }: Greeks): number[] | undefined {
  const given = byFactor.filter(({ kind }) => kind === 'correlation').map(({ value }) => value);
  return underlyings.length < 3 ? [cega] : given.length > 0 ? given : undefined;
}

/** What one position adds to the totals, which may be its Greeks or their bars. */
interface Contribution {
  position: ValuedPosition;
  greeks: Greeks;
  /** For each of its pairs. */
  cegas: number[];
  /** In the currency that it pays in. */
  localValue: number;
}

function greeksOf(position: ValuedPosition, market: Market): Contribution[] {
  const { greeks, local } = position;
  if (!greeks) return [];
  const cegas = givenCegas(position, greeks) ?? addingUpTo(greeks.cega ?? 0, cegasFromGammas(position, greeks, market));
  return [{ position, greeks, cegas, localValue: local?.value ?? 0 }];
}

/** A cega that is shared out may be off, for any one pair, by all that the shares failed to add up to. */
function barsOf(position: ValuedPosition, market: Market): Contribution[] {
  const { greeks, greekErrors, local, errorEstimate } = position;
  if (!greeks || !greekErrors) return [];
  const sharedOut = (): number[] => {
    const gap = (greeks.cega ?? 0) - sumOf(cegasFromGammas(position, greeks, market), (cega) => cega);
    return cegasFromGammas(position, greekErrors, market, Math.abs).map((bar) => bar + Math.abs(gap));
  };
  const localValue = local ? errorEstimate / market.exchangeRate(findName(market.currencies, local.currency)) : 0;
  return [{ position, greeks: greekErrors, cegas: givenCegas(position, greekErrors) ?? sharedOut(), localValue }];
}

function byFactorOf(contributions: Contribution[]): FactorGreek[] {
  const curves = new Map<string, Map<unknown, FactorGreek>>();
  for (const one of contributions.flatMap(({ greeks }) => greeks.byFactor ?? [])) {
    if (one.kind === 'correlation') continue;
    const key = `${one.kind} ${one.name}`;
    const nodes = curves.get(key) ?? new Map<unknown, FactorGreek>();
    curves.set(key, nodes.set(one.time, { ...one, value: one.value + (nodes.get(one.time)?.value ?? 0) }));
  }
  return [...curves.values()].flatMap((nodes) => [...nodes.values()]);
}

function totalOf(contributions: Contribution[], market: Market): BookGreeks {
  const { currencies } = market;
  const names = market.underlyings.map(({ name }) => name);
  const byUnderlying = new Map<number, BookGreeks['byUnderlying'][number]>();
  const byPair = new Map<number, BookGreeks['byPair'][number]>();
  const addTo = (place: number, delta: number, gamma: number, vega: number): void => {
    const total = byUnderlying.get(place) ?? { name: names[place], delta: 0, cashDelta: 0, gamma: 0, vega: 0 };
    total.delta += delta;
    total.cashDelta = total.delta * market.underlyings[place].spot;
    total.gamma += gamma;
    total.vega += vega;
    byUnderlying.set(place, total);
  };
  const addToPair = (first: number, second: number, crossGamma: number, cega: number): void => {
    const [i, j] = [Math.min(first, second), Math.max(first, second)];
    const total = byPair.get(i * names.length + j) ?? { names: [names[i], names[j]], crossGamma: 0, cega: 0 };
    total.crossGamma += crossGamma;
    total.cega += cega;
    byPair.set(i * names.length + j, total);
  };
  for (const { position, greeks, cegas, localValue } of contributions) {
    const { underlyings, local } = position;
    const places = underlyings.map((name) => names.indexOf(name));
    const paidIn = local ? findName(currencies, local.currency) : 0;
    places.forEach((place, a) => addTo(place, greeks.delta[a] ?? 0, greeks.gamma[a]?.[a] ?? 0, greeks.vega[a]));
    pairsOf([...places.keys()]).forEach(([a, b], k) =>
      addToPair(places[a], places[b], greeks.gamma[a]?.[b] ?? 0, cegas[k]),
    );
    // A value in another currency is also a holding of that currency, whose size moves with the underlyings.
    const { fx } = currencies[paidIn];
    if (!local || fx === undefined) continue;
    addTo(fx, localValue, 0, 0);
    greeks.delta.forEach((delta, a) => {
      const cross = delta / market.exchangeRate(paidIn);
      if (places[a] === fx) addTo(fx, 0, 2 * cross, 0);
      else addToPair(places[a], fx, cross, 0);
    });
  }
  const inOrder = <T>(totals: Map<number, T>): T[] => [...totals].sort(([a], [b]) => a - b).map(([, total]) => total);
  const fxDelta = currencies.slice(1).map(({ name, fx = -1 }) => {
    const { delta = 0, cashDelta = 0 } = byUnderlying.get(fx) ?? {};
    return { currency: name, delta, cashDelta };
  });
  return {
    theta: sumOf(contributions, ({ greeks }) => greeks.theta),
    rho: sumOf(contributions, ({ greeks }) => greeks.rho),
    cega: sumOf(contributions, ({ greeks }) => greeks.cega ?? 0),
    byUnderlying: inOrder(byUnderlying),
    byPair: inOrder(byPair),
    ...(fxDelta.length > 0 && { fxDelta }),
    ...(!isFlatMarket(market) && { byFactor: byFactorOf(contributions) }),
  };
}

export const bookGreeks = (positions: ValuedPosition[], market: Market): BookGreeks =>
  totalOf(
    positions.flatMap((position) => greeksOf(position, market)),
    market,
  );

export const bookGreekErrors = (positions: ValuedPosition[], market: Market): BookGreeks =>
  totalOf(
    positions.flatMap((position) => barsOf(position, market)),
    market,
  );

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
 * A trade's cega for each of its pairs. Where those were not found one by one, the whole is shared out as it is with
 * constant parameters: by both vols, times the cross gamma and both spots, or for a quanto's drift the cash delta.
 */
function cegaByPair(greeks: Greeks, places: number[], paidIn: number, years: number, market: Market): number[] {
  const { cega = 0, delta, gamma, byFactor = [] } = greeks;
  if (places.length < 3) return [cega];
  const given = byFactor.filter(({ kind }) => kind === 'correlation');
  if (given.length > 0) return given.map(({ value }) => value);
  const { model, underlyings, currencies } = market;
  const weights = startWeights(model);
  const drift = (a: number, fx: number): number => {
    const { spot, currency } = underlyings[places[a]];
    return (delta[a] ?? 0) * spot * (Number(currencies[paidIn].fx === fx) - Number(currencies[currency].fx === fx));
  };
  const estimates = pairsOf([...places.keys()]).map(([a, b]) => {
    const [i, j] = [places[a], places[b]];
    const vols = sumOf(regimesOf(model), ({ vols }, k) => weights[k] * vols[i] * vols[j]);
    return (
      years * vols * (underlyings[i].spot * underlyings[j].spot * (gamma[a]?.[b] ?? 0) + drift(a, j) + drift(b, i))
    );
  });
  return addingUpTo(cega, estimates);
}

function byFactorOf(positions: ValuedPosition[]): FactorGreek[] {
  const curves = new Map<string, Map<unknown, FactorGreek>>();
  for (const one of positions.flatMap(({ greeks }) => greeks?.byFactor ?? [])) {
    if (one.kind === 'correlation') continue;
    const key = `${one.kind} ${one.name}`;
    const nodes = curves.get(key) ?? new Map<unknown, FactorGreek>();
    curves.set(key, nodes.set(one.time, { ...one, value: one.value + (nodes.get(one.time)?.value ?? 0) }));
  }
  return [...curves.values()].flatMap((nodes) => [...nodes.values()]);
}

export function bookGreeks(positions: ValuedPosition[], market: Market): BookGreeks {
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
  for (const { greeks, underlyings, local, maturity = 0 } of positions) {
    if (!greeks) continue;
    const places = underlyings.map((name) => names.indexOf(name));
    const paidIn = local ? findName(currencies, local.currency) : 0;
    places.forEach((place, a) => addTo(place, greeks.delta[a] ?? 0, greeks.gamma[a]?.[a] ?? 0, greeks.vega[a]));
    const cegas = cegaByPair(greeks, places, paidIn, maturity, market);
    pairsOf([...places.keys()]).forEach(([a, b], k) =>
      addToPair(places[a], places[b], greeks.gamma[a]?.[b] ?? 0, cegas[k]),
    );
    // A value in another currency is also a holding of that currency, whose size moves with the underlyings.
    const { fx } = currencies[paidIn];
    if (!local || fx === undefined) continue;
    addTo(fx, local.value, 0, 0);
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
    theta: sumOf(positions, ({ greeks }) => greeks?.theta ?? 0),
    rho: sumOf(positions, ({ greeks }) => greeks?.rho ?? 0),
    cega: sumOf(positions, ({ greeks }) => greeks?.cega ?? 0),
    byUnderlying: inOrder(byUnderlying),
    byPair: inOrder(byPair),
    ...(fxDelta.length > 0 && { fxDelta }),
    ...(!isFlatMarket(market) && { byFactor: byFactorOf(positions) }),
  };
}

// Adds up the positions' Greeks by underlying and by pair.
import { startWeights } from '../domain/model.ts';
import type { Greeks } from '../domain/result.ts';
import { pairsOf } from '../numerics/matrix.ts';
import type { BookGreeks, ValuedPosition } from './answers.ts';
import type { BookMarket } from './inputs.ts';
import { marketRegimes, namesOf } from './market.ts';
import { addingUpTo, sumOf } from './totals.ts';

/**
 * A trade's cega for each of its pairs. With constant parameters a pair's cega is in proportion to its cross gamma
 * times both spots and both vols, which is the guide for sharing among three or more underlyings.
 */
function cegaByPair({ cega = 0, gamma }: Greeks, places: number[], years: number, market: BookMarket): number[] {
  if (places.length < 3) return [cega];
  const { model, underlyings } = market;
  const weights = model.type === 'regime-switching' ? startWeights(model) : [1];
  const estimates = pairsOf([...places.keys()]).map(([a, b]) => {
    const [i, j] = [places[a], places[b]];
    const vols = sumOf(marketRegimes(model), ({ vols }, k) => weights[k] * vols[i] * vols[j]);
    return years * vols * underlyings[i].spot * underlyings[j].spot * gamma[a][b];
  });
  return addingUpTo(cega, estimates);
}

export function bookGreeks(positions: ValuedPosition[], market: BookMarket): BookGreeks {
  const names = namesOf(market);
  const byUnderlying = new Map<number, BookGreeks['byUnderlying'][number]>();
  const byPair = new Map<number, BookGreeks['byPair'][number]>();
  for (const position of positions) {
    const { greeks, underlyings } = position;
    if (!greeks) continue;
    const places = underlyings.map((name) => names.indexOf(name));
    places.forEach((place, a) => {
      const total = byUnderlying.get(place) ?? { name: names[place], delta: 0, cashDelta: 0, gamma: 0, vega: 0 };
      total.delta += greeks.delta[a] ?? 0;
      total.cashDelta = total.delta * market.underlyings[place].spot;
      total.gamma += greeks.gamma[a]?.[a] ?? 0;
      total.vega += greeks.vega[a];
      byUnderlying.set(place, total);
    });
    const cegas = cegaByPair(greeks, places, position.maturity ?? 0, market);
    pairsOf([...places.keys()]).forEach(([a, b], k) => {
      const [i, j] = [Math.min(places[a], places[b]), Math.max(places[a], places[b])];
      const total = byPair.get(i * names.length + j) ?? { names: [names[i], names[j]], crossGamma: 0, cega: 0 };
      total.crossGamma += greeks.gamma[a][b] ?? 0;
      total.cega += cegas[k];
      byPair.set(i * names.length + j, total);
    });
  }
  const inOrder = <T>(totals: Map<number, T>): T[] => [...totals].sort(([a], [b]) => a - b).map(([, total]) => total);
  return {
    theta: sumOf(positions, ({ greeks }) => greeks?.theta ?? 0),
    rho: sumOf(positions, ({ greeks }) => greeks?.rho ?? 0),
    cega: sumOf(positions, ({ greeks }) => greeks?.cega ?? 0),
    byUnderlying: inOrder(byUnderlying),
    byPair: inOrder(byPair),
  };
}

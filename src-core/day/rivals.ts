import { invalid } from '../domain/failure.ts';
import type { MarketModel } from '../domain/model-schema.ts';
import { modelOn } from '../market/exposure.ts';
import { findName } from '../market/market.ts';
import { checkMarket } from '../market/rules.ts';
import type { DatedMarket } from '../market/schema.ts';

/** Today's spots, curves, dividends and fixings, with another market's model and term vols. */
export function withModelOf(today: DatedMarket, other: DatedMarket, field: string): DatedMarket {
  const rival = checkMarket(other, field);
  const places = today.underlyings.map(({ name }) => {
    const place = findName(other.underlyings, name);
    if (place < 0) throw invalid(`${field}.underlyings`, `lacks ${name}, which today's market has`);
    return place;
  });
  const todays = new Map(places.map((place, i) => [other.underlyings[place].name, today.underlyings[i].name]));
  const { model: given } = other;
  const model: MarketModel =
    given.type === 'stochastic-correlation' && places.length > 1
      ? {
          ...given,
          vols: places.map((place) => given.vols[place]),
          pairs: given.pairs?.flatMap((pair) => {
            const [first, second] = pair.underlyings.map((name) => todays.get(name));
            return first && second ? [{ ...pair, underlyings: [first, second] as [string, string] }] : [];
          }),
        }
      : modelOn(rival, places);
  const underlyings = today.underlyings.map((one, i) => ({ ...one, volScale: other.underlyings[places[i]].volScale }));
  const market = { ...today, underlyings, model };
  checkMarket(market, field);
  return market;
}

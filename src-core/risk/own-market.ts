import type { ResolvedTrade } from '../contracts/timeline.ts';
import { narrowed } from '../market/exposure.ts';

/**
 * The same trade in a market that holds only what its value depends on, in an order that the trade alone decides. Two
 * such markets can be compared, and can swap their parts. The timeline has already taken what it needs of the fixings.
 */
export function inOwnMarket(trade: ResolvedTrade): ResolvedTrade {
  const { market, exposure } = narrowed(trade.market, trade.timeline.exposure);
  const { underlyings, currencies } = market;
  const used = [
    ...new Set([0, exposure.currency, ...underlyings.flatMap(({ currency, priceOf = 0 }) => [currency, priceOf])]),
  ];
  return {
    market: market.with({
      calendars: [],
      currencies: used.map((place) => currencies[place]),
      underlyings: underlyings.map((one) => ({
        ...one,
        currency: used.indexOf(one.currency),
        priceOf: one.priceOf && used.indexOf(one.priceOf),
        fixings: {},
      })),
    }),
    timeline: { ...trade.timeline, exposure: { ...exposure, currency: used.indexOf(exposure.currency) } },
  };
}

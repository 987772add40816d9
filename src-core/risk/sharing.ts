// The simulated trades of a large book draw from different seeds, so most of their noise cancels, and each needs fewer paths.
import { hasEnded, maturityOf, type ResolvedTrade, type Timeline } from '../contracts/timeline.ts';
import { DAYS_A_YEAR } from '../dates/days.ts';
import type { Pricing } from '../requests/request.ts';
import { isContractRow, type AnyBook, type AnyRow } from './inputs.ts';

export interface Effort {
  tolerance?: number;
  sharing?: number;
}

const SEEDS = 1024;
/** A book with more simulated trades than this shares their work among them all. */
const FEW_TRADES = 16;
/** Beyond it, a trade's own bar would be too wide to be of use. */
export const MOST_SHARING = 16;

/** Notes and swaps, which are most of what a book simulates along a path. */
export function maySimulate(row: AnyRow): boolean {
  return /note|swap/i.test(String(isContractRow(row) ? row.contract?.payoff?.type : row.type));
}

/** How many times fewer paths each of them may take. Undefined for a book with few. */
export function sharingIn(book: AnyBook): number | undefined {
  const peers = book.filter(maySimulate).length;
  return peers > FEW_TRADES ? Math.min(MOST_SHARING, peers / FEW_TRADES) : undefined;
}

export const isShared = (timeline: Timeline): boolean => !hasEnded(timeline) && Boolean(timeline.note ?? timeline.swap);

/** The same from day to day, and for trades on the same underlyings with the same end, which so still hedge each other. */
export function seedOf({ market, timeline }: ResolvedTrade): number {
  const names = timeline.exposure.assets.map((place) => market.underlyings[place].name).join();
  let mixed = Math.round(market.valuationDay + maturityOf(timeline) * DAYS_A_YEAR);
  for (let i = 0; i < names.length; i++) mixed = Math.imul(mixed, 1031) + names.charCodeAt(i);
  return 1 + ((Math.imul(mixed, 0x9e3779b1) >>> 16) % SEEDS);
}

/** How a trade's value today is asked for. */
export function effortFor(trade: ResolvedTrade, { tolerance, sharing }: Effort): Pick<Pricing, 'method' | 'sharing'> {
  return sharing && isShared(trade.timeline)
    ? { sharing, method: { tolerance, seed: seedOf(trade) } }
    : { method: { tolerance } };
}

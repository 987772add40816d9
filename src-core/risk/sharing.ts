// The simulated trades of a large book draw from different seeds, so most of their noise cancels, and each needs fewer paths.
import { hasEnded, maturityOf, type Timeline } from '../contracts/timeline.ts';
import { DAYS_A_YEAR } from '../dates/days.ts';
import { isContractRow, type AnyBook, type AnyRow } from './inputs.ts';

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

/** The same for trades on the same underlyings with the same end, which so still cancel as they hedge each other. */
export function seedOf(timeline: Timeline): number {
  const end = Math.round(maturityOf(timeline) * DAYS_A_YEAR);
  const mixed = timeline.exposure.assets.reduce((hash, place) => Math.imul(hash, 1031) + place, end);
  return 1 + ((Math.imul(mixed, 0x9e3779b1) >>> 16) % SEEDS);
}

// A contract resolved in a market: what is still to happen to it, with the past applied. Times are years from today.
import { SAME_MOMENT } from '../dates/days.ts';
import type { Averaging, Barrier, Event, Note, Swap } from '../domain/path-terms.ts';
import type { Payoff } from '../domain/payoff.ts';
import type { Warning } from '../domain/warnings.ts';
import type { Exposure } from '../market/exposure.ts';
import type { Market } from '../market/market.ts';

export interface Timeline {
  exposure: Exposure;
  /** The contract reads each price over this. */
  levels: number[];
  payoff: Payoff;
  /** A factor in the payoff that the trade's scale leaves out. */
  multiplier: number;
  /** In order. Empty once the contract has ended. */
  events: Event[];
  /** From then on, the holder may exercise at any moment. */
  americanFrom?: number;
  /** Not yet hit. */
  barrier?: Barrier;
  /** The barrier, or the note's knock-in, is watched all the time, and not only at `watch` events. */
  isWatchedAlways?: boolean;
  averaging?: Averaging;
  note?: Note;
  swap?: Swap;
  /** Where today's spot stood in for a fixing that is still to come: the same timeline before it did. */
  unfixed?: Timeline;
  /** What the past left in doubt, or decided. */
  warnings: Warning[];
}

/** A contract with the market that it was resolved in, or one that has come from that by shifts and the passing of time. */
export interface ResolvedTrade {
  market: Market;
  timeline: Timeline;
}

const ORDER: Event['kind'][] = ['watch', 'fix', 'review', 'exercise', 'expire', 'pay'];

export function inOrder(events: Event[]): Event[] {
  return events.toSorted((a, b) =>
    Math.abs(a.time - b.time) > SAME_MOMENT ? a.time - b.time : ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind),
  );
}

export const hasEnded = ({ events }: Timeline): boolean => events.length === 0;

/** When the last thing that can be paid is. */
export function maturityOf({ events }: Timeline): number {
  return events.reduce(
    (last, event) => Math.max(last, event.time + (event.kind === 'review' ? event.lag : 0)),
    events.at(-1)?.time ?? 0,
  );
}

export function spotsOf({ market, timeline }: ResolvedTrade): number[] {
  return timeline.exposure.assets.map((place) => market.underlyings[place].spot);
}

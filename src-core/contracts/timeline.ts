// A contract resolved in a market: what is still to happen to it, with the past applied. Times are years from today.
import type { Payoff } from '../domain/payoff.ts';
import type { Barrier } from '../domain/problem.ts';
import type { Warning } from '../domain/warnings.ts';
import type { Exposure } from '../market/exposure.ts';
import type { Market } from '../market/market.ts';

/** `exercise`: the holder may take the payoff. `expire`: it is paid, and the contract ends. */
export interface Event {
  kind: 'exercise' | 'expire';
  time: number;
}

export interface Timeline {
  exposure: Exposure;
  /** The payoff and the barrier read each price over this. */
  levels: number[];
  payoff: Payoff;
  /** A factor in the payoff that the trade's scale leaves out. */
  multiplier: number;
  /** In order of time. Empty once the contract has ended. */
  events: Event[];
  /** From then on, the holder may exercise at any moment. */
  americanFrom?: number;
  /** Watched all the time, and not yet hit. */
  barrier?: Barrier;
  /** What the past left in doubt, or decided. */
  warnings: Warning[];
}

/** A contract with the market that it was resolved in, or one that has come from that by shifts and the passing of time. */
export interface ResolvedTrade {
  market: Market;
  timeline: Timeline;
}

export const hasEnded = ({ events }: Timeline): boolean => events.length === 0;

export const maturityOf = ({ events }: Timeline): number => events.at(-1)?.time ?? 0;

export function spotsOf({ market, timeline }: ResolvedTrade): number[] {
  return timeline.exposure.assets.map((place) => market.underlyings[place].spot);
}

// The one place where time passes for a contract: its own past, theta, scenarios, value at risk and explain all use it.
import { SAME_MOMENT } from '../dates/days.ts';
import { payoffValue } from '../domain/payoff.ts';
import { isCrossed } from '../domain/problem.ts';
import type { Event, Timeline } from './timeline.ts';

/** What the market did. Times are those of the timeline that is aged. */
export interface Path {
  /** Rising. At each, a continuous barrier is tested, and an American's holder may exercise. */
  closes: number[];
  /** The price of the underlying at that place in the market. Undefined at a close where it is not known. */
  priceAt(underlying: number, time: number): number | undefined;
  /** Called where the contract needs a price that is not known. */
  missing(underlying: number, time: number): never;
  /**
   * Whether the holder takes `payoff` at that time, and gives up `held`, whose times count from then. Without this, the
   * holder never exercises early.
   */
  exercises?(held: Timeline, payoff: number, time: number): boolean;
}

/** For one unit, in the contract's currency. */
export interface Payment {
  time: number;
  amount: number;
  reason: 'expiry' | 'exercise' | 'rebate';
}

export interface Aged {
  /** Its times count from the end of the path. */
  timeline: Timeline;
  payments: Payment[];
  /** When the barrier was hit, if it was. */
  hitAt?: number;
}

/** With nothing happening on the way. `years` may be negative. */
function movedOn(timeline: Timeline, years: number, events = timeline.events): Timeline {
  const { americanFrom } = timeline;
  const from = (time: number): number => (time - years < (years ? SAME_MOMENT : 0) ? 0 : time - years);
  return {
    ...timeline,
    events: events.map((event) => ({ ...event, time: from(event.time) })),
    americanFrom: americanFrom === undefined || americanFrom <= 0 ? americanFrom && 0 : from(americanFrom),
  };
}

/**
 * Takes a contract along a path until `years` from now. What is the holder's to decide or to collect at that very moment
 * (an exercise, an expiry, a barrier that the last price crosses) stays in the timeline, and so counts in its value.
 */
export function age(timeline: Timeline, path: Path, years: number): Aged {
  const { exposure, levels, payoff, events, americanFrom = Infinity } = timeline;
  const isPast = (time: number): boolean => time < years - SAME_MOMENT;
  const closes = timeline.barrier || (path.exercises && americanFrom < years) ? path.closes.filter(isPast) : [];
  let { barrier } = timeline;
  let hitAt: number | undefined;
  const ended = (time: number, amount: number, reason: Payment['reason']): Aged => ({
    timeline: { ...timeline, events: [], barrier: undefined, americanFrom: undefined },
    payments: amount ? [{ time, amount, reason }] : [],
    hitAt,
  });

  for (let [close, next] = [0, 0]; next < events.length;) {
    const isClose = close < closes.length && closes[close] < events[next].time - SAME_MOMENT;
    const { kind, time }: Event | { kind: 'close'; time: number } = isClose
      ? { kind: 'close', time: closes[close++] }
      : events[next];
    if (!isPast(time))
      return { timeline: movedOn({ ...timeline, barrier }, years, events.slice(next)), payments: [], hitAt };
    if (!isClose) next++;

    const known = exposure.assets.map((place, i) => (path.priceAt(place, time) ?? NaN) / levels[i]);
    const paid = (): number => {
      const unknown = known.findIndex(Number.isNaN);
      return unknown < 0 ? payoffValue(payoff, known) : path.missing(exposure.assets[unknown], time);
    };
    const watched = barrier;
    if (watched && known.some((price) => isCrossed(watched, price))) {
      hitAt = time;
      if (watched.knock === 'out') return ended(time, watched.rebate, 'rebate');
      barrier = undefined;
    }
    if (barrier?.knock === 'in') {
      if (kind === 'expire') return ended(time, barrier.rebate, 'rebate');
    } else if (kind === 'expire') return ended(time, paid(), 'expiry');
    else if (path.exercises && (kind === 'exercise' || time >= americanFrom - SAME_MOMENT)) {
      const amount = paid();
      if (amount > 0 && path.exercises(movedOn({ ...timeline, barrier }, time, events.slice(next)), amount, time))
        return ended(time, amount, 'exercise');
    }
  }
  return { timeline, payments: [] };
}

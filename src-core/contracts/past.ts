// Applies a market's fixings to a contract that began before today.
import { addBusinessDays, WEEKENDS } from '../dates/calendars.ts';
import { fromIsoDate, isoDate, SAME_MOMENT, yearsUntil } from '../dates/days.ts';
import { RhoscopeError } from '../domain/failure.ts';
import type { Warning } from '../domain/warnings.ts';
import type { Market } from '../market/market.ts';
import { age, type Aged, type Path } from './age.ts';
import { maturityOf, type Timeline } from './timeline.ts';

/** So many weekdays in a row without a fixing may be holidays. More are a gap. */
const MOST_HOLIDAYS = 2;
const A_MOMENT_AGO = 10 * SAME_MOMENT;

/** The market's fixings as a path, with a close at each of the dates. */
export function pathOfFixings(market: Market, dates: string[] = []): Path {
  return {
    closes: dates.map((date) => yearsUntil(date, market.valuationDay)),
    priceAt: (place, time) => market.fixing(place, time),
    missing(place, time) {
      const field = `market.underlyings[${place}].fixings`;
      const message = `${field} has no fixing of ${market.underlyings[place].name} on ${market.dateAt(time)}, which the contract needs.`;
      throw new RhoscopeError('invalid-input', field, message);
    },
  };
}

/** The dates from `start` on at which any of the underlyings has a fixing, rising. */
export function fixingDates(market: Market, places: number[], start = ''): string[] {
  const dates = places.flatMap((place) => Object.keys(market.underlyings[place].fixings));
  return [...new Set(dates.filter((date) => date >= start))].sort();
}

function gapsOf(market: Market, place: number, start: string): Warning[] {
  const days = [start, ...fixingDates(market, [place], start), market.dateAt(0)].map(fromIsoDate);
  const gap = days.find((day, k) => days[k + 1] > addBusinessDays(day, MOST_HOLIDAYS + 1, WEEKENDS));
  const underlying = market.underlyings[place].name;
  return gap === undefined
    ? []
    : [{ code: 'fixing-gaps', underlying, date: isoDate(addBusinessDays(gap, 1, WEEKENDS)) }];
}

/** The first date in the past on which a level should have been watched, and could not be. */
function unwatched(market: Market, { events, exposure }: Timeline): Warning[] {
  const past = events.filter(({ kind, time }) => kind === 'watch' && time < 0);
  return exposure.assets.flatMap((place): Warning[] => {
    const gap = past.find(({ time }) => market.fixing(place, time) === undefined);
    return gap
      ? [{ code: 'fixing-gaps', underlying: market.underlyings[place].name, date: market.dateAt(gap.time) }]
      : [];
  });
}

/** With the level's past as the terms give it, and no longer the fixings' to decide. */
export function withHit(timeline: Timeline, hit: boolean): Timeline {
  const { barrier, note, events } = timeline;
  if (!hit) return { ...timeline, events: events.filter(({ kind, time }) => kind !== 'watch' || time > -SAME_MOMENT) };
  const rest = events.filter(({ kind }) => kind !== 'watch' && barrier?.knock !== 'out');
  return {
    ...timeline,
    events: rest,
    barrier: undefined,
    note: note && { ...note, knockIn: undefined, isKnockedIn: true },
  };
}

/** `hit` says whether the barrier or knock-in has been hit. Without it the fixings decide, from `start` if there is one. */
export function withPast(written: Timeline, market: Market, hit?: boolean, start?: number): Timeline {
  if (maturityOf(written) < -SAME_MOMENT)
    return { ...written, events: [], barrier: undefined, americanFrom: undefined };
  const whole = hit === undefined ? written : withHit(written, hit);
  const { barrier, exposure, events, isWatchedAlways, americanFrom = 0 } = whole;
  const isDecidedByCloses = isWatchedAlways && hit === undefined;
  const isNew =
    events.length === 0 || events[0].time > SAME_MOMENT || (events[0].kind === 'expire' && events[0].time >= 0);
  if (isNew && !isDecidedByCloses && americanFrom >= 0) return whole;

  const since = start === undefined ? undefined : market.dateAt(start);
  const dates = isDecidedByCloses ? fixingDates(market, exposure.assets, since) : [];
  const agedUntil = (years: number): Aged => {
    const aged = age({ ...whole, isWatchedAlways: isDecidedByCloses }, pathOfFixings(market, dates), years);
    return { ...aged, timeline: { ...aged.timeline, isWatchedAlways } };
  };
  const { timeline, hitAt, calledAt } = agedUntil(0);
  const first = since ?? dates.at(0);
  const doubts = (): Warning[] => {
    if (calledAt !== undefined) return [];
    if (!isDecidedByCloses) return unwatched(market, whole);
    return exposure.assets.flatMap((place) => (first ? gapsOf(market, place, first) : []));
  };
  const decided: Warning[] =
    hitAt === undefined
      ? doubts()
      : [{ code: 'barrier-hit', knock: barrier?.knock ?? 'in', date: market.dateAt(hitAt) }];

  const today = market.dateAt(0);
  const standsIn =
    events.some(
      ({ kind, time }) => Math.abs(time) <= SAME_MOMENT && (kind === 'fix' || kind === 'watch' || kind === 'review'),
    ) && exposure.assets.some((place) => market.underlyings[place].fixings[today] === undefined);
  return {
    ...timeline,
    warnings: [...whole.warnings, ...decided],
    unfixed: standsIn ? atToday(agedUntil(-A_MOMENT_AGO).timeline) : undefined,
  };
}

/** Brings a timeline that was aged until a moment ago up to today, with nothing happening. */
function atToday(timeline: Timeline): Timeline {
  return {
    ...timeline,
    events: timeline.events.map((event) => ({ ...event, time: Math.max(0, event.time - A_MOMENT_AGO) })),
  };
}

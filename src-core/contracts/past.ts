// Applies a market's fixings to a contract that began before today.
import { addBusinessDays, WEEKENDS } from '../dates/calendars.ts';
import { fromIsoDate, isoDate, SAME_MOMENT, yearsUntil } from '../dates/days.ts';
import { RhoscopeError } from '../domain/failure.ts';
import type { Warning } from '../domain/warnings.ts';
import type { Market } from '../market/market.ts';
import { age, type Path } from './age.ts';
import { maturityOf, type Timeline } from './timeline.ts';

/** So many weekdays in a row without a fixing may be holidays. More are a gap. */
const MOST_HOLIDAYS = 2;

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

/** `hit` says whether the barrier has been hit. Without it the fixings decide, from `start` if there is one. */
export function withPast(whole: Timeline, market: Market, hit?: boolean, start?: number): Timeline {
  const { barrier, exposure, events, americanFrom = 0 } = whole;
  if (maturityOf(whole) < -SAME_MOMENT || (hit && barrier?.knock === 'out'))
    return { ...whole, events: [], barrier: undefined, americanFrom: undefined };
  if (!barrier && events[0].time >= 0 && americanFrom >= 0) return whole;
  if (!barrier || hit !== undefined) {
    const { timeline } = age({ ...whole, barrier: undefined }, pathOfFixings(market), 0);
    return { ...timeline, barrier: hit ? undefined : barrier };
  }
  const since = start === undefined ? undefined : market.dateAt(start);
  const dates = fixingDates(market, exposure.assets, since);
  const { timeline, hitAt } = age(whole, pathOfFixings(market, dates), 0);
  const first = since ?? dates.at(0);
  const warnings: Warning[] =
    hitAt !== undefined
      ? [{ code: 'barrier-hit', knock: barrier.knock, date: market.dateAt(hitAt) }]
      : exposure.assets.flatMap((place) => (first ? gapsOf(market, place, first) : []));
  return { ...timeline, warnings };
}

// What became of a trade between the dates of two markets, by their fixings.
import { age, type Aged, type Path, type Payment } from '../contracts/age.ts';
import { fixingDates, pathOfFixings } from '../contracts/past.ts';
import { hasEnded, type ResolvedTrade, type Timeline } from '../contracts/timeline.ts';
import { DAYS_A_YEAR, SAME_MOMENT, yearsUntil } from '../dates/days.ts';
import { isFailure, RhoscopeError } from '../domain/failure.ts';
import { findName, type Market } from '../market/market.ts';
import { agedAlong } from './journeys.ts';

const NOTES = {
  standIn: 'A fixing between the dates is missing, and the later spot stands in for it: the cash is an estimate',
  kept: 'Trades that are still alive in the later book count as neither exercised nor knocked out between the dates',
};

export const yearsBetween = (from: Market, to: Market): number => (to.valuationDay - from.valuationDay) / DAYS_A_YEAR;

/** Today's prices, at every time. */
export function stillPath(market: Market): Path {
  return { ...pathOfFixings(market), priceAt: (place) => market.underlyings[place].spot };
}

/** In the times and places of `from`. The spot on either date stands in for its fixing; `standIn` lets one do so on any. */
function pathBetween(from: Market, to: Market, assets: number[], standIn?: () => void): Path {
  const [years, today] = [yearsBetween(from, to), from.dateAt(0)];
  const later = (place: number): number => findName(to.underlyings, from.underlyings[place].name);
  const dates = fixingDates(
    to,
    assets.map(later).filter((place) => place >= 0),
    today,
  );
  const closes = dates.map((date) => yearsUntil(date, from.valuationDay));
  return {
    ...pathOfFixings(from),
    closes,
    priceAt(place, time) {
      const there = later(place);
      const fixing = (there < 0 ? undefined : to.fixing(there, time - years)) ?? from.fixing(place, time);
      if (fixing !== undefined || !standIn) return fixing;
      standIn();
      return (to.underlyings[there] ?? from.underlyings[place]).spot;
    },
  };
}

function exercisedByValue(market: Market, timeline: Timeline, path: Path, years: number): Aged {
  const [aged] = agedAlong(timeline, [{ years, pathOf: () => path, marketAt: (time) => market.advanced(time) }]);
  if (isFailure(aged)) throw new RhoscopeError(aged.error.code, aged.error.field, aged.error.message);
  return aged;
}

export interface Passed {
  /** Had prices stood still. */
  still: Aged;
  actual: Aged;
  notes: string[];
}

/** A trade that `isKept` alive in the later book was not exercised, whatever that was worth. */
export function passageOf({ market, timeline }: ResolvedTrade, to: Market, isKept: boolean): Passed {
  const years = yearsBetween(market, to);
  const notes = new Set<string>();
  const path = pathBetween(market, to, timeline.exposure.assets, () => notes.add(NOTES.standIn));
  if (!isKept) {
    const [still, actual] = [stillPath(market), path].map((one) => exercisedByValue(market, timeline, one, years));
    return { still, actual, notes: [...notes] };
  }
  const exercises: Path['exercises'] = ({ americanFrom }) => {
    if (americanFrom === undefined) notes.add(NOTES.kept);
    return false;
  };
  const alive = (along: Path): Aged => {
    const aged = age(timeline, along, years);
    if (!hasEnded(aged.timeline) || !timeline.barrier) return aged;
    notes.add(NOTES.kept);
    const unwatched = age({ ...timeline, barrier: undefined }, along, years);
    return { ...unwatched, timeline: { ...unwatched.timeline, barrier: timeline.barrier } };
  };
  return { still: alive(stillPath(market)), actual: alive({ ...path, exercises }), notes: [...notes] };
}

/** What one unit of an underlying paid between the dates, by the earlier market's dividends. */
export function dividendsBetween(
  from: Market,
  to: Market,
  place: number,
): { dividends: Omit<Payment, 'reason'>[]; notes: string[] } {
  const notes = new Set<string>();
  const path = pathBetween(from, to, [place], () => notes.add(NOTES.standIn));
  const paid = from.underlyings[place].dividends.filter(({ time }) => time <= yearsBetween(from, to) + SAME_MOMENT);
  // A price on an ex-date is after the drop.
  const dividends = paid.map(({ time, amount, proportion }) => ({
    time,
    amount: amount || ((path.priceAt(place, time) ?? path.missing(place, time)) * proportion) / (1 - proportion),
  }));
  return { dividends, notes: [...notes] };
}

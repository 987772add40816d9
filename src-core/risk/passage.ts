// What became of a trade between the dates of two markets, by their fixings.
import { age, type Aged, type Path, type Payment } from '../contracts/age.ts';
import { fixingDates, pathOfFixings } from '../contracts/past.ts';
import { hasEnded, type ResolvedTrade, type Timeline } from '../contracts/timeline.ts';
import { DAYS_A_YEAR, SAME_MOMENT, yearsUntil } from '../dates/days.ts';
import { invalid, isFailure, RhoscopeError, type Failure } from '../domain/failure.ts';
import { within } from '../domain/validate.ts';
import { wordsFor } from '../domain/warnings.ts';
import { findName, type Market } from '../market/market.ts';
import { agedAfresh, agedAlong } from './journeys.ts';

const NOTES = {
  standIn: 'A fixing between the dates is missing, and the later spot stands in for it: the cash is an estimate',
  kept: 'Trades that are still alive in the later book count as neither exercised nor knocked out between the dates',
};

const MISSING_UNDERLYING = 'to.market.underlyings';

export const isMissingFixing = ({ error: { field } }: Failure): boolean =>
  field === MISSING_UNDERLYING || field.endsWith('.fixings');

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
    missing(place, time) {
      const there = later(place);
      if (there >= 0) return within('to', () => pathOfFixings(to).missing(there, time - years));
      const fixing = `${from.underlyings[place].name} on ${from.dateAt(time)}`;
      throw invalid(MISSING_UNDERLYING, `has no fixing of ${fixing}, which the contract needs`);
    },
    priceAt(place, time) {
      const there = later(place);
      const fixing = (there < 0 ? undefined : to.fixing(there, time - years)) ?? from.fixing(place, time);
      if (fixing !== undefined || !standIn) return fixing;
      standIn();
      return (to.underlyings[there] ?? from.underlyings[place]).spot;
    },
  };
}

function exercisedByValue(trade: ResolvedTrade, path: Path, years: number): Aged {
  const { market } = trade;
  const [aged] = agedAlong(trade, [{ years, pathOf: () => path, marketAt: (time) => market.advanced(time) }]);
  if (isFailure(aged)) throw new RhoscopeError(aged.error.code, aged.error.field, aged.error.message);
  return aged;
}

export interface Passed {
  /** Had prices stood still. */
  still: Aged;
  actual: Aged;
  notes: string[];
}

/** A later spot says something of what one price settled for, but nothing of a path. */
function readsPath({ note, swap, averaging, barrier, isWatchedAlways, exposure }: Timeline): boolean {
  const isPlain = !barrier || (isWatchedAlways && exposure.assets.length === 1 && !(barrier.lower && barrier.upper));
  return Boolean(note ?? swap ?? averaging) || !isPlain;
}

/** The first date on which a level should have been tested, and could not be. */
function unwatched({ market, timeline }: ResolvedTrade, path: Path, until: number): string[] {
  for (const { kind, time } of timeline.events) {
    if (kind !== 'watch' || time > until + SAME_MOMENT) continue;
    const place = timeline.exposure.assets.find((one) => path.priceAt(one, time) === undefined);
    if (place === undefined) continue;
    return [wordsFor({ code: 'fixing-gaps', underlying: market.underlyings[place].name, date: market.dateAt(time) })];
  }
  return [];
}

/** A trade that `isKept` alive in the later book was not exercised, whatever that was worth. */
export function passageOf(trade: ResolvedTrade, to: Market, isKept: boolean): Passed {
  const { market, timeline } = trade;
  const years = yearsBetween(market, to);
  const notes = new Set<string>();
  const standIn = readsPath(timeline) ? undefined : () => notes.add(NOTES.standIn);
  const path = pathBetween(market, to, timeline.exposure.assets, standIn);
  const passed = (still: Aged, actual: Aged): Passed => ({
    still,
    actual,
    notes: [...notes, ...(actual.hitAt === undefined ? unwatched(trade, path, actual.calledAt ?? years) : [])],
  });
  if (!isKept) return passed(exercisedByValue(trade, stillPath(market), years), exercisedByValue(trade, path, years));
  const exercises: Path['exercises'] = ({ americanFrom }) => {
    if (americanFrom === undefined) notes.add(NOTES.kept);
    return false;
  };
  const alive = (along: Path): Aged => {
    const aged = agedAfresh(trade, along, years);
    if (!hasEnded(aged.timeline) || !timeline.barrier) return aged;
    notes.add(NOTES.kept);
    const spared = age({ ...timeline, barrier: undefined }, along, years);
    return { ...spared, timeline: { ...spared.timeline, barrier: timeline.barrier } };
  };
  return passed(alive(stillPath(market)), alive({ ...path, exercises }));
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

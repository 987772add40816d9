// What became of a book's trades between the dates of two markets, by the later one's fixings.
import { problemOf } from '../contracts/problem.ts';
import { hasEnded, type Timeline } from '../contracts/timeline.ts';
import { SAME_MOMENT } from '../dates/days.ts';
import { attempt, isFailure } from '../domain/failure.ts';
import { isCrossed } from '../domain/path-terms.ts';
import { payoffValue } from '../domain/payoff.ts';
import type { Market } from '../market/market.ts';
import type { AnyBook, AnyRow } from '../risk/inputs.ts';
import { dividendsBetween, passageOf, yearsBetween } from '../risk/passage.ts';
import { idOf, readPosition } from '../risk/position.ts';
import { contractOf } from '../risk/rows.ts';
import { groupedWarnings } from '../risk/totals.ts';
import type { Happening } from './answers.ts';

type Found = Omit<Happening, 'id' | 'date' | 'paidOn'> & { time: number; paidAt?: number };

const IN_YEARS = 'Trades whose times are in years, and not dates, do not age with the date';

/** The first date that could have decided a payment that falls then. */
function decidedAt({ events }: Timeline, paid: number): number | undefined {
  const review = events.find(
    (event) => event.kind === 'review' && Math.abs(event.time + event.lag - paid) < 2 * SAME_MOMENT,
  );
  return (review ?? events.findLast(({ kind }) => kind === 'fix'))?.time;
}

/** For one unit, in its own currency. */
function ofContract(
  timeline: Timeline,
  from: Market,
  to: Market,
  after?: Timeline,
): { found: Found[]; notes: string[] } {
  const years = yearsBetween(from, to);
  // Today's fixing is known by now, so what its stand-in decided is not news.
  const before = { ...timeline, unfixed: undefined };
  const { actual, notes } = passageOf({ market: from, timeline: before }, to, after !== undefined && !hasEnded(after));
  const { payments, calledAt, hitAt, timeline: left } = actual;
  const wasFixed = (time: number): boolean =>
    before.events.some((event) => event.kind === 'pay' && Math.abs(event.time - time) < 2 * SAME_MOMENT);
  const owed = left.events.flatMap((event) => (event.kind === 'pay' ? { ...event, time: event.time + years } : []));
  // An option that expired on the earlier date was reported then.
  const cash = [...payments.filter(({ time }) => time > SAME_MOMENT), ...owed.filter(({ time }) => !wasFixed(time))];
  const found = cash.map(({ time, amount, reason }): Found => ({
    kind: reason === 'redemption' && calledAt !== undefined ? 'call' : reason,
    time: (wasFixed(time) ? undefined : decidedAt(before, time)) ?? time,
    paidAt: time,
    amount,
  }));
  const until = (calledAt ?? years) + SAME_MOMENT;
  for (const event of before.events) {
    const { time } = event;
    if (time > until || time <= SAME_MOMENT) break;
    const has = (kind: Found['kind']): boolean =>
      found.some((one) => one.kind === kind && Math.abs(one.time - time) < 2 * SAME_MOMENT);
    if (event.kind === 'review' && event.coupon > 0 && !has('coupon')) found.push({ kind: 'missed-coupon', time });
    const isOut = hitAt !== undefined && before.barrier?.knock === 'out';
    if (event.kind !== 'expire' || has('expiry') || isOut || before.averaging || before.swap) continue;
    const problem = time > years - SAME_MOMENT && after && problemOf({ market: to, timeline: after });
    const amount = problem && problem.barrier?.knock !== 'in' ? payoffValue(problem.payoff, problem.spots) : 0;
    found.push({ kind: 'expiry', time, paidAt: time, amount });
  }
  // A level that is always watched is crossed by the later spot itself.
  const isCrossedNow = (): boolean => {
    const { barrier, note, levels, exposure, isWatchedAlways } = left;
    if (!isWatchedAlways || hasEnded(left) || !after || hasEnded(after)) return false;
    if (note) return !note.isKnockedIn && problemOf({ market: to, timeline: after }).note?.isKnockedIn === true;
    const spots = after.exposure.assets.map((place, i) => to.underlyings[place].spot / levels[i]);
    return barrier !== undefined && exposure.assets.some((_, i) => isCrossed(barrier, spots[i]));
  };
  const hit = hitAt ?? (isCrossedNow() ? years : undefined);
  if (hit !== undefined && hit > SAME_MOMENT)
    found.push({ kind: before.barrier?.knock === 'out' ? 'knock-out' : 'knock-in', time: hit });
  return { found, notes };
}

function ofRow(row: AnyRow, from: Market, to: Market): { found: Omit<Happening, 'id'>[]; notes: string[] } {
  const { timeline, quantity, isHolding } = readPosition(row, from);
  if (!timeline || hasEnded(timeline)) return { found: [], notes: [] };
  if (typeof contractOf(row, from.calendars)?.maturity === 'number') return { found: [], notes: [IN_YEARS] };
  const paid = isHolding ? dividendsBetween(from, to, timeline.exposure.assets[0]) : undefined;
  const { found, notes } = paid
    ? { ...paid, found: paid.dividends.map((one): Found => ({ ...one, kind: 'dividend' })) }
    : ofContract(timeline, from, to, readPosition(row, to).timeline);
  const units = quantity * to.exchangeRate(timeline.exposure.currency);
  return {
    found: found.map(({ kind, time, paidAt, amount }) => ({
      kind,
      date: from.dateAt(time),
      ...(amount !== undefined && { amount: units * amount + 0 }),
      ...(paidAt !== undefined && { paidOn: from.dateAt(paidAt) }),
    })),
    notes,
  };
}

/** In order of date. The two markets have the same underlyings, in the same places. */
export function happeningsOf(book: AnyBook, from: Market, to: Market): { happenings: Happening[]; warnings: string[] } {
  const remarks: [string, string][] = [];
  const happenings = book.flatMap((row, i) => {
    const [id, own] = [idOf(row, i), attempt(() => ofRow(row, from, to))];
    for (const note of isFailure(own) ? [`Not followed: ${own.error.message}`] : own.notes) remarks.push([id, note]);
    return isFailure(own) ? [] : own.found.map((one) => ({ id, ...one }));
  });
  const exDividends = from.underlyings.flatMap(({ name, dividends }) =>
    dividends
      .filter(({ time }) => time <= yearsBetween(from, to) + SAME_MOMENT)
      .map(({ time }): Happening => ({ id: name, kind: 'ex-dividend', date: from.dateAt(time) })),
  );
  return {
    happenings: [...happenings, ...exDividends].sort((a, b) => a.date.localeCompare(b.date)),
    warnings: groupedWarnings(remarks),
  };
}

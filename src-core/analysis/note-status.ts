// Where a note stands: its fixings against its triggers, what each past date did, and how far the next triggers are.
import { age } from '../contracts/age.ts';
import { fixingDates, pathOfFixings, withHit } from '../contracts/past.ts';
import { performancesOf } from '../contracts/problem.ts';
import { writtenTimeline } from '../contracts/resolve.ts';
import { SAME_MOMENT, yearsUntil } from '../dates/days.ts';
import { RhoscopeError } from '../domain/failure.ts';
import { isAtOrAbove, type Note } from '../domain/path-terms.ts';
import { wordsFor } from '../domain/warnings.ts';
import { readRequest, type DatedTrade } from '../requests/request.ts';

/** Prices over their initial levels. Null where there is no fixing. */
export interface Observation {
  date: string;
  byUnderlying: (number | null)[];
  /** The worst, best or average of them: what the note reads. */
  performance: number | null;
}

export interface NoteDate {
  date: string;
  paid: string;
  /** `void`: after the note was called. */
  state: 'past' | 'to-come' | 'void';
  couponBarrier?: number;
  autocall?: number;
  /** For a past date. `couponAmount` counts the coupons that memory made up. */
  outcome?: {
    performance: number | null;
    coupon: 'paid' | 'missed' | 'none';
    couponAmount: number;
    isCalled: boolean;
    redemption: number;
  };
}

export interface Trigger {
  kind: 'autocall' | 'coupon' | 'knock-in';
  level: number;
  /** When it is next tested: today, for a knock-in that is watched all the time. */
  date: string;
  /** The relative move in today's performance that takes it to the level: -0.2 is a fall of 20%. */
  distance: number;
}

export interface NoteStatus {
  /** From the start, rising, and before today. */
  fixings: Observation[];
  /** At the spots. */
  today: Observation;
  dates: NoteDate[];
  /** `date` is that of the hit, where the fixings decided it. */
  knockIn?: { level: number; isHit: boolean; date?: string };
  calledOn?: string;
  /** The amount that memory still owes. */
  missedCoupons: number;
  /** The next of each kind, nearest first. Empty once nothing is left to decide. */
  triggers: Trigger[];
  warnings: string[];
}

function performanceOf({ on }: Note, prices: number[]): number {
  if (on === 'average') return prices.reduce((sum, price) => sum + price) / prices.length;
  return on === 'worst' ? Math.min(...prices) : Math.max(...prices);
}

export const notANote = (): RhoscopeError =>
  new RhoscopeError('unsupported', 'contract.payoff.type', 'contract.payoff.type must be note.');

/** Throws a `RhoscopeError` for bad input. It uses no engine. */
export function noteStatus(given: DatedTrade): NoteStatus {
  const { trade } = readRequest(given);
  const { market, timeline } = trade;
  if (!timeline.note) throw notANote();
  const { written, hit, start } = writtenTimeline(given.contract, market);
  const [{ exposure, levels, note = timeline.note }, today] = [written, market.dateAt(0)];
  const days = fixingDates(market, exposure.assets, start === undefined ? undefined : market.dateAt(start));
  const observed = (date: string, byUnderlying: (number | null)[]): Observation => ({
    date,
    byUnderlying,
    performance: byUnderlying.every((one) => one !== null) ? performanceOf(note, byUnderlying) : null,
  });
  const fixingAt = (time: number): Observation =>
    observed(
      market.dateAt(time),
      exposure.assets.map((place, i) => (market.fixing(place, time) ?? NaN) / levels[i] || null),
    );

  // With no lag, each payment falls on the date that decided it.
  const whole = hit === undefined ? written : withHit(written, hit);
  const events = whole.events.map((event) => (event.kind === 'review' ? { ...event, lag: 0 } : event));
  const past = age(
    { ...whole, events, isWatchedAlways: whole.isWatchedAlways && hit === undefined },
    pathOfFixings(market, days),
    0,
  );
  const { payments, calledAt = Infinity } = past;
  const paidAt = (time: number, reason: string): number =>
    payments.find((one) => one.time === time && one.reason === reason)?.amount ?? 0;
  const dates = written.events
    .filter((event) => event.kind === 'review')
    .map(({ time, lag, coupon, couponBarrier, autocall }): NoteDate => {
      const state = time > calledAt ? 'void' : time > SAME_MOMENT ? 'to-come' : 'past';
      const couponAmount = paidAt(time, 'coupon');
      return {
        date: market.dateAt(time),
        paid: market.dateAt(time + lag),
        state,
        ...(couponBarrier > 0 && { couponBarrier }),
        ...(autocall !== undefined && { autocall }),
        ...(state === 'past' && {
          outcome: {
            performance: fixingAt(time).performance,
            coupon: couponAmount > 0 ? 'paid' : coupon > 0 ? 'missed' : 'none',
            couponAmount,
            isCalled: time === calledAt,
            redemption: paidAt(time, 'redemption'),
          },
        }),
      };
    });

  const spots = performancesOf(trade);
  const coming = dates.filter(({ state }) => state === 'to-come');
  const { knockIn, missed } = past.timeline.note ?? note;
  const isWatchedNow = written.isWatchedAlways && coming.length > 0;
  const isInNow = isWatchedNow && knockIn !== undefined && !isAtOrAbove(note, spots, knockIn);
  const hitAt = isInNow ? 0 : past.hitAt;
  const watch = isWatchedNow ? 0 : past.timeline.events.find(({ kind }) => kind === 'watch')?.time;
  const trigger = (kind: Trigger['kind'], level?: number, date?: string): Trigger[] =>
    level === undefined || !date ? [] : [{ kind, level, date, distance: level / performanceOf(note, spots) - 1 }];
  const [call, coupon] = [coming.find((one) => one.autocall !== undefined), coming.find((one) => one.couponBarrier)];
  return {
    fixings: days.filter((day) => day < today).map((day) => fixingAt(yearsUntil(day, market.valuationDay))),
    today: observed(today, spots),
    dates,
    ...(note.knockIn !== undefined && {
      knockIn: {
        level: note.knockIn,
        isHit: hit === true || hitAt !== undefined,
        ...(hitAt !== undefined && { date: market.dateAt(hitAt) }),
      },
    }),
    ...(calledAt < Infinity && { calledOn: market.dateAt(calledAt) }),
    missedCoupons: coming.length > 0 ? note.notional * missed : 0,
    triggers: [
      ...trigger('autocall', call?.autocall, call?.date),
      ...trigger('coupon', coupon?.couponBarrier, coupon?.date),
      ...(isInNow || watch === undefined ? [] : trigger('knock-in', knockIn, market.dateAt(watch))),
    ].sort((a, b) => Math.abs(a.distance) - Math.abs(b.distance)),
    warnings: timeline.warnings.map(wordsFor),
  };
}

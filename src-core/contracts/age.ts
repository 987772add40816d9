// The one place where time passes for a contract: its own past, theta, scenarios, value at risk and explain all use it.
import { SAME_MOMENT } from '../dates/days.ts';
import { isAtOrAbove, isCrossed, swapPayment, withFixing, type Event, type Note } from '../domain/path-terms.ts';
import { payoffValue } from '../domain/payoff.ts';
import { inOrder, type Timeline } from './timeline.ts';

/** What the market did. Times are those of the timeline that is aged. */
export interface Path {
  /** Rising. At each, a continuous barrier is tested, and an American's holder may exercise. */
  closes: number[];
  /** The price of the underlying at that place in the market. Undefined where it is not known. */
  priceAt(underlying: number, time: number): number | undefined;
  /** Called where the contract needs a price that is not known. */
  missing(underlying: number, time: number): never;
  /**
   * Whether the holder takes `payoff` at that time, and gives up `held`, whose times count from then. Without this, the
   * holder never exercises early.
   */
  exercises?(held: Timeline, payoff: number, time: number): boolean;
  /** Whether the issuer repays `notional` after `lag`, to be rid of `held`. Without this, the issuer never does. */
  calls?(held: Timeline, notional: number, time: number, lag: number): boolean;
}

/** For one unit, in the contract's currency. */
export interface Payment {
  time: number;
  amount: number;
  reason: 'expiry' | 'exercise' | 'rebate' | 'coupon' | 'redemption';
}

export interface Aged {
  /** Its times count from the end of the path. */
  timeline: Timeline;
  payments: Payment[];
  /** When the barrier was hit, or the note knocked in, if it was. */
  hitAt?: number;
  /** When the note was called, if it was. */
  calledAt?: number;
}

/** With nothing happening on the way. `years` may be negative. */
function movedOn(timeline: Timeline, years: number, events: Event[]): Timeline {
  const { americanFrom } = timeline;
  const from = (time: number): number => (time - years < (years ? SAME_MOMENT : 0) ? 0 : time - years);
  return {
    ...timeline,
    events:
      years === 0 && !(events[0]?.time < 0) ? events : events.map((event) => ({ ...event, time: from(event.time) })),
    americanFrom: americanFrom === undefined || americanFrom <= 0 ? americanFrom && 0 : from(americanFrom),
    unfixed: undefined,
  };
}

/** A contract as it goes along a path. */
class Life {
  /** Its own `events` are not kept up: those still to come are `events` from `next` on. */
  state: Timeline;
  events: Event[];
  next = 0;
  readonly aged: Omit<Aged, 'timeline'> = { payments: [] };
  private readonly path: Path;

  constructor(timeline: Timeline, path: Path) {
    this.state = timeline;
    this.events = timeline.events;
    this.path = path;
  }

  remaining(years: number): Timeline {
    return movedOn(this.state, years, this.next > 0 ? this.events.slice(this.next) : this.events);
  }

  /** NaN where one is not known. */
  private known(time: number): number[] {
    const { exposure, levels } = this.state;
    return exposure.assets.map((place, i) => (this.path.priceAt(place, time) ?? NaN) / levels[i]);
  }

  private needed(time: number): number[] {
    const prices = this.known(time);
    const unknown = prices.findIndex(Number.isNaN);
    return unknown < 0 ? prices : this.path.missing(this.state.exposure.assets[unknown], time);
  }

  private pay(time: number, amount: number, reason: Payment['reason']): void {
    if (amount) this.aged.payments.push({ time, amount, reason });
  }

  private owe(time: number, amount: number, reason: 'coupon' | 'redemption' | 'expiry'): void {
    if (amount)
      [this.events, this.next] = [inOrder([...this.events.slice(this.next), { kind: 'pay', time, amount, reason }]), 0];
  }

  /** Nothing is left but the payments that are fixed. */
  private close(): void {
    [this.events, this.next] = [this.events.slice(this.next).filter(({ kind }) => kind === 'pay'), 0];
    this.state = { ...this.state, barrier: undefined, americanFrom: undefined };
  }

  private end(time: number, amount: number, reason: Payment['reason']): void {
    this.pay(time, amount, reason);
    this.close();
  }

  watch(time: number): void {
    const { barrier, note } = this.state;
    if (barrier && this.known(time).some((price) => isCrossed(barrier, price))) {
      this.aged.hitAt = time;
      if (barrier.knock === 'out') this.end(time, barrier.rebate, 'rebate');
      else this.state = { ...this.state, barrier: undefined };
    } else if (note?.knockIn !== undefined && !isAtOrAbove(note, this.known(time), note.knockIn)) {
      this.aged.hitAt = time;
      this.state = { ...this.state, note: { ...note, knockIn: undefined, isKnockedIn: true } };
    }
  }

  offerExercise(time: number): void {
    if (!this.path.exercises || this.state.barrier?.knock === 'in' || this.next === this.events.length) return;
    const amount = payoffValue(this.state.payoff, this.needed(time));
    if (amount > 0 && this.path.exercises(this.remaining(time), amount, time)) this.end(time, amount, 'exercise');
  }

  /** After the last fixing, what will be paid at expiry is known. */
  private fix(time: number): void {
    const prices = this.needed(time);
    const swap = this.state.swap && withFixing(this.state.swap, prices);
    const averaging = this.state.averaging && {
      ...this.state.averaging,
      sums: this.state.averaging.sums.map((sum, i) => sum + prices[i]),
    };
    this.state = { ...this.state, swap, averaging };
    const following = this.events[this.next];
    if (following.kind !== 'expire') return;
    const means = averaging?.sums.map((sum) => sum / averaging.count) ?? [];
    this.close();
    this.owe(following.time, swap ? swapPayment(swap) : payoffValue(this.state.payoff, means), 'expiry');
  }

  private review(
    note: Note,
    { time, lag, coupon, couponBarrier, autocall, issuerCall }: Event & { kind: 'review' },
  ): void {
    const isLast = !this.events.some(({ kind }, k) => kind === 'review' && k >= this.next);
    // A date that decides nothing by the prices needs no fixing.
    const isBlind = (couponBarrier === 0 || coupon + note.missed === 0) && autocall === undefined && !isLast;
    const prices = isBlind ? [] : this.needed(time);
    const reaches = (level: number): boolean => isBlind || isAtOrAbove(note, prices, level);
    const isPaid = reaches(couponBarrier);
    if (isPaid) this.owe(time + lag, note.notional * (coupon + note.missed), 'coupon');
    this.state = { ...this.state, note: { ...note, missed: isPaid || !note.hasMemory ? 0 : note.missed + coupon } };

    const isCalled =
      (autocall !== undefined && reaches(autocall)) ||
      (issuerCall && this.path.calls?.(this.unpaid(time), note.notional, time, lag) === true);
    if (!isCalled && !isLast) return;
    if (!isLast) this.aged.calledAt = time;
    const loss = note.isKnockedIn && !isCalled ? payoffValue(this.state.payoff, prices) : 0;
    this.close();
    this.owe(time + lag, note.notional - loss, 'redemption');
  }

  /** What remains, without the payments that are fixed whatever happens. */
  private unpaid(time: number): Timeline {
    return movedOn(
      this.state,
      time,
      this.events.slice(this.next).filter(({ kind }) => kind !== 'pay'),
    );
  }

  meet(event: Event): void {
    const { barrier, note, payoff } = this.state;
    const { time } = event;
    if (event.kind === 'watch') this.watch(time);
    else if (event.kind === 'fix') this.fix(time);
    else if (event.kind === 'review' && note) this.review(note, event);
    else if (event.kind === 'exercise') this.offerExercise(time);
    else if (event.kind === 'pay') this.pay(time, event.amount, event.reason);
    else if (barrier?.knock === 'in') this.end(time, barrier.rebate, 'rebate');
    else this.end(time, payoffValue(payoff, this.needed(time)), 'expiry');
  }
}

/**
 * Takes a contract along a path until `years` from now. Dates and payments at that very moment are past. But what is then
 * the holder's to decide or to collect (an exercise, an option's expiry, a continuous barrier that the last price crosses)
 * stays in the timeline, and so counts in its value.
 */
export function age(timeline: Timeline, path: Path, years: number): Aged {
  const { isWatchedAlways, americanFrom = Infinity } = timeline;
  const life = new Life(timeline, path);
  const closes = isWatchedAlways || (path.exercises && americanFrom < years) ? path.closes : [];
  for (let close = 0; life.next < life.events.length;) {
    const event = life.events[life.next];
    const time = closes[close];
    if (time < Math.min(years, event.time) - SAME_MOMENT) {
      close++;
      if (isWatchedAlways) life.watch(time);
      if (time >= americanFrom - SAME_MOMENT) life.offerExercise(time);
      continue;
    }
    const isHolders = event.kind === 'exercise' || event.kind === 'expire';
    if (event.time >= years + (isHolders ? -SAME_MOMENT : SAME_MOMENT)) break;
    if (isWatchedAlways && event.kind !== 'pay') life.watch(event.time);
    if (life.events[life.next] !== event) continue;
    life.next++;
    life.meet(event);
  }
  return { ...life.aged, timeline: life.remaining(years) };
}

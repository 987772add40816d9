// Ages one contract along many paths at once, so that the holder's or the issuer's decisions on one day share a solve.
import { age, type Aged, type Path } from '../contracts/age.ts';
import { discountsBetween } from '../contracts/discounts.ts';
import { pathOfFixings } from '../contracts/past.ts';
import { scaleOf } from '../contracts/problem.ts';
import { isSame } from '../domain/same.ts';
import type { ResolvedTrade, Timeline } from '../contracts/timeline.ts';
import { SAME_MOMENT } from '../dates/days.ts';
import { attempt, isFailure, type Failure } from '../domain/failure.ts';
import { startWeights } from '../domain/model.ts';
import { withSpots } from '../market/factors.ts';
import type { Market } from '../market/market.ts';
import { dot } from '../numerics/matrix.ts';
import type { Estimate } from '../numerics/quadrature.ts';
import type { Pricing } from '../requests/request.ts';
import { unitValues } from './unit-value.ts';

/** In years: how long before an ex-date a path has its last price with the dividend in it. */
export const JUST_BEFORE = 100 * SAME_MOMENT;
/** Of the trade's scale. Near the boundary either choice is worth the same, so a decision needs few digits. */
const DECISION_TOLERANCE = 1e-4;
/** Of the trade's scale: holding on must be worth more than this to be preferred. */
const INDIFFERENCE = 1e-6;

/** What the market does from today until `years`. */
export interface Journey {
  years: number;
  /** With the closes that matter to these underlyings. */
  pathOf(assets: number[]): Path;
  /** The market as it is known then, but for its spots. */
  marketAt(time: number): Market;
}

interface Choice {
  journey: number;
  held: Timeline;
  /** What ending it now pays. */
  amount: number;
  /** For an issuer's call: how long until that is paid. */
  lag?: number;
}

/** Just before an ex-date, to hold on is to take the drop. */
function heldOn(journey: Journey, held: Timeline, time: number): Pricing {
  const { assets } = held.exposure;
  const path = journey.pathOf(assets);
  const { underlyings } = journey.marketAt(time);
  const isAboutToDrop = assets.some((place) => underlyings[place].dividends[0]?.time < 2 * JUST_BEFORE);
  const then = isAboutToDrop ? time + JUST_BEFORE : time;
  const spots = assets.map((place) => path.priceAt(place, then) ?? path.missing(place, then));
  return {
    market: withSpots(journey.marketAt(then), assets, spots),
    timeline: isAboutToDrop ? age(held, { ...path, closes: [] }, JUST_BEFORE).timeline : held,
    method: {},
  };
}

/** The holder ends it when holding on is worth no more; the issuer, when holding on is worth more. */
function isEnded({ amount, lag }: Choice, { market, timeline }: Pricing, holding: Estimate, scale: number): boolean {
  if (lag === undefined) return holding.value <= amount + Math.min(holding.error, INDIFFERENCE * scale);
  return holding.value > amount * dot(startWeights(market.model), discountsBetween(market, timeline.exposure, 0, lag));
}

/**
 * Where today's spot stood in for a fixing, the path's own price today takes its place. What the spot made the contract pay
 * today has already left its value, so only the difference is a payment.
 */
export function agedAfresh({ market, timeline }: ResolvedTrade, path: Path, years: number): Aged {
  if (!timeline.unfixed) return age(timeline, path, years);
  const aged = age(timeline.unfixed, path, years);
  const payments = [...aged.payments];
  for (const assumed of age(timeline.unfixed, pathOfFixings(market), 0).payments) {
    const same = payments.findIndex((payment) => isSame(payment, assumed));
    if (same >= 0) payments.splice(same, 1);
    else payments.unshift({ ...assumed, amount: -assumed.amount });
  }
  return { ...aged, payments };
}

/** Exercises and calls are decided by value. An American held today is held past today. */
export function agedAlong(trade: ResolvedTrade, journeys: Journey[]): (Aged | Failure)[] {
  const { timeline } = trade;
  const along = (
    k: number,
    decide: (held: Timeline, amount: number, time: number, lag?: number) => boolean,
  ): Aged | Failure => {
    const { years, pathOf } = journeys[k];
    if (years === 0 && !timeline.unfixed) return { timeline, payments: [] };
    return attempt(() =>
      agedAfresh(trade, { ...pathOf(timeline.exposure.assets), exercises: decide, calls: decide }, years),
    );
  };
  const choices = new Map<number, Choice[]>();
  const aged = journeys.map((_, journey) =>
    along(journey, (held, amount, time, lag) => {
      const choice = { journey, held, amount, lag };
      // Today's value takes it that the issuer has not called today.
      const isOpen = lag === undefined ? time > 0 || held.americanFrom !== 0 : time > SAME_MOMENT;
      if (isOpen && !choices.get(time)?.push(choice)) choices.set(time, [choice]);
      return false;
    }),
  );
  const decided = new Set<number>();
  for (const [time, all] of [...choices].sort(([a], [b]) => a - b)) {
    const open = all.filter(({ journey }) => !decided.has(journey));
    if (open.length === 0) continue;
    const trades = open.map(({ journey, held }) => heldOn(journeys[journey], held, time));
    const scale = scaleOf(trades[0]);
    const method = { tolerance: DECISION_TOLERANCE * scale };
    unitValues(
      trades.map((one) => ({ ...one, method })),
      true,
    ).forEach((holding, i) => {
      const { journey } = open[i];
      if (!isFailure(holding) && !isEnded(open[i], trades[i], holding, scale)) return;
      aged[journey] = isFailure(holding) ? holding : along(journey, (_held, _amount, when) => when === time);
      decided.add(journey);
    });
  }
  return aged;
}

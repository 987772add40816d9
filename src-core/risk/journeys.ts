// Ages one contract along many paths at once, so that the holder's decisions on one day share a solve.
import { age, type Aged, type Path } from '../contracts/age.ts';
import { scaleOf } from '../contracts/problem.ts';
import type { Timeline } from '../contracts/timeline.ts';
import { SAME_MOMENT } from '../dates/days.ts';
import { attempt, isFailure, type Failure } from '../domain/failure.ts';
import { withSpots } from '../market/factors.ts';
import type { Market } from '../market/market.ts';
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
  payoff: number;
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

/** The holder exercises when that pays as much as holding on is worth. An American held today is held past today. */
export function agedAlong(timeline: Timeline, journeys: Journey[]): (Aged | Failure)[] {
  const along = (k: number, exercises: Path['exercises']): Aged | Failure => {
    const { years, pathOf } = journeys[k];
    if (years === 0) return { timeline, payments: [] };
    return attempt(() => age(timeline, { ...pathOf(timeline.exposure.assets), exercises }, years));
  };
  const choices = new Map<number, Choice[]>();
  const aged = journeys.map((_, journey) =>
    along(journey, (held, payoff, time) => {
      const choice = { journey, held, payoff };
      if ((time > 0 || held.americanFrom !== 0) && !choices.get(time)?.push(choice)) choices.set(time, [choice]);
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
      trades.map((trade) => ({ ...trade, method })),
      true,
    ).forEach((holding, i) => {
      const { journey, payoff } = open[i];
      if (!isFailure(holding) && holding.value > payoff + Math.min(holding.error, INDIFFERENCE * scale)) return;
      aged[journey] = isFailure(holding) ? holding : along(journey, (_held, _payoff, when) => when === time);
      decided.add(journey);
    });
  }
  return aged;
}

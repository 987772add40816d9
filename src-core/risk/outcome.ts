// One way in which the market may go, with its dated dividends: what every scenario and path becomes.
import type { Path } from '../contracts/age.ts';
import { pathOfFixings } from '../contracts/past.ts';
import { SAME_MOMENT } from '../dates/days.ts';
import { withSpots, type Shift } from '../market/factors.ts';
import type { Market } from '../market/market.ts';
import { clamp } from '../numerics/matrix.ts';
import { JUST_BEFORE, type Journey } from './journeys.ts';
import { sumOf } from './totals.ts';
import { startingFrom } from './unit-value.ts';

/** A price that has all but vanished must still be above zero: it keeps this share of today's. */
const LEAST_LEFT = 1e-12;

/** How prices move, dated dividends apart. */
export interface Course {
  /** The closes, from 0 to the horizon. They are evenly spaced, but for the last. */
  times: number[];
  /** [close][underlying]: the price over today's. Without it, prices hold. */
  growth?: number[][];
  /** [close][regime]: the chances, as they are known then. Without it, they stay as they are. */
  chances?: number[][];
  /** Whether it is the model's own price that grows, which under escrowed dividends is less than the whole. */
  isModelled?: boolean;
}

export interface Outcome extends Journey {
  name: string;
  /** At the horizon. */
  market: Market;
  /** What one unit of an underlying has paid in dated dividends, in its own currency. */
  dividendsOf(place: number): number;
  /** What had to be changed to keep the market valid, or had no effect. */
  notes: string[];
}

/** A time between closes has the prices of the nearest, but never those of today. */
function closeAt(times: number[], time: number): number {
  const last = times.length - 1;
  if (time <= SAME_MOMENT) return 0;
  return time > times[last] - 2 * JUST_BEFORE ? last : clamp(Math.round(time / times[1] + 1e-4), 1, last);
}

function priceOn(market: Market, { times, growth, isModelled }: Course, place: number, time: number): number {
  const { spot, dividends } = market.underlyings[place];
  const grown = (then: number): number => growth?.[closeAt(times, then)][place] ?? 1;
  const isEscrowed = isModelled && market.isEscrowed && dividends.length > 0;
  let left = isEscrowed ? spot - market.laterDividends(place, 0) : spot;
  for (const { time: paid, amount, proportion } of dividends) {
    if (paid > time + SAME_MOMENT) break;
    left = left * (1 - proportion) - (isEscrowed ? 0 : amount / grown(paid));
  }
  return Math.max(LEAST_LEFT * spot, left * grown(time)) + (isEscrowed ? market.laterDividends(place, time) : 0);
}

/** Gives the outcomes that start from a market. They share its later selves. */
export function outcomesFrom(market: Market): (name: string, course: Course) => Outcome {
  const later = new Map<number, Market>();
  const advanced = (time: number): Market => {
    const then = later.get(time) ?? market.advanced(time);
    later.set(time, then);
    return then;
  };
  const places = [...market.underlyings.keys()];
  const past = pathOfFixings(market);
  return (name, course) => {
    const { times, chances } = course;
    const years = times[times.length - 1];
    const price = (place: number, time: number): number => priceOn(market, course, place, time);
    const exDates = (assets: number[]): number[] => {
      const all = assets.flatMap((place) => market.underlyings[place].dividends.map(({ time }) => time));
      return all.length === 0 ? all : [...new Set(all.filter((time) => time <= years + SAME_MOMENT))];
    };
    const path: Path = {
      ...past,
      closes: times,
      priceAt: (place, time) => (time < -SAME_MOMENT ? past.priceAt(place, time) : price(place, time)),
    };
    const marketAt = (time: number): Market => startingFrom(advanced(time), chances?.[closeAt(times, time)]);
    const spots = places.map((place) => price(place, years));
    return {
      name,
      years,
      market: withSpots(marketAt(years), places, spots),
      marketAt,
      pathOf(assets) {
        const drops = exDates(assets).flatMap((time) => [time - JUST_BEFORE, time]);
        return drops.length === 0
          ? path
          : { ...path, closes: [...new Set([...times, ...drops])].sort((a, b) => a - b) };
      },
      dividendsOf: (place) => sumOf(exDates([place]), (time) => price(place, time - JUST_BEFORE) - price(place, time)),
      notes: [],
    };
  };
}

/** One path of a value at risk. */
export interface Drawn extends Pick<Course, 'chances'> {
  name: string;
  growth: number[][];
  /** The regime that it ends in, from 1. */
  regime?: number;
  /** How the model has moved by the horizon. */
  shifts?: Shift[];
}

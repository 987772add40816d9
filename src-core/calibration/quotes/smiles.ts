// From one asset's quotes to the smiles that are fitted.
import { LIMITS } from '../../domain/limits.ts';
import { counted } from '../../domain/words.ts';
import { dot, evenlySpaced } from '../../numerics/matrix.ts';
import type { FlatMarket } from '../../requests/flat.ts';
import type { Quote, QuoteTable } from '../data.ts';
import { blackTimeValue, impliedDeviation } from './black.ts';
import { converted, type Converted } from './conversion.ts';
import { exerciseOf, exerciseWarnings, type Exercise } from './exercise.ts';
import { forwardsOf, type Expiry } from './forwards.ts';
import { contradicted } from './neighbours.ts';
import type { Settings } from './request.ts';
import {
  byMaturity,
  flag,
  intrinsicValue,
  isOutOfTheMoney,
  nothingToFit,
  outsideBounds,
  quotedPrice,
  screen,
  type Flag,
} from './screening.ts';

export interface SmilePoint {
  quote: Converted;
  price: number;
  vol: number;
  /** Strike over forward. */
  ratio: number;
  /** As a share of the discounted forward. */
  timeValue: number;
  /** The vols of its bid and its ask, where it has them. */
  sides?: [bid: number, ask: number];
  /** Of its error in a fit. Over a surface, their mean square is 1. */
  weight: number;
}

export interface Smile {
  expiry: Expiry;
  /** By rising strike. */
  points: SmilePoint[];
}

export interface Surface {
  kind: 'surface';
  smiles: Smile[];
  market: FlatMarket;
  exercise: Exercise;
  flagged: Flag[];
  warnings: string[];
}

/** Below this share of the forward, a time value is rounding and its implied vol means nothing. */
const LEAST_TIME_VALUE = 1e-7;
/** In vol: about what even a good model misses by, so no quote counts as finer than this. */
const MODEL_ERROR = 0.005;
/** Of the forward: quotes this far beyond those that are fitted still help to find it. */
export const PARITY_REACH = 0.1;
const SKETCH = { expiries: 6, quotes: 120, leastPerExpiry: 9 };

function boundsOf(quote: Quote, expiry: Expiry): number[] {
  return [intrinsicValue(quote, expiry), expiry.discount * (quote.type === 'call' ? expiry.forward : quote.strike)];
}

function pointOf(quote: Quote, expiry: Expiry): SmilePoint | Flag {
  const [lower, upper] = boundsOf(quote, expiry);
  const [ratio, unit, rootTime] = [
    quote.strike / expiry.forward,
    expiry.discount * expiry.forward,
    Math.sqrt(quote.maturity),
  ];
  const price = quotedPrice(quote) ?? lower + unit * blackTimeValue(ratio, (quote.impliedVol ?? 0) * rootTime);
  if (price < lower || price >= upper) return outsideBounds(quote, price, [lower, upper]);
  const timeValue = (price - lower) / unit;
  if (timeValue < LEAST_TIME_VALUE) return flag(quote, 'has no time value to imply a vol from');
  const vol = impliedDeviation(ratio, timeValue, 0.3 * rootTime) / rootTime;
  if (vol > LIMITS.vol) return flag(quote, `implies a vol above ${100 * LIMITS.vol}%`);
  const volOf = (side: number): number => {
    const share = Math.min(side - lower, 0.999 * (upper - lower)) / unit;
    return share < LEAST_TIME_VALUE ? 0 : impliedDeviation(ratio, share, vol * rootTime) / rootTime;
  };
  const { bid, ask } = quote;
  const sides: SmilePoint['sides'] = bid !== undefined && ask ? [volOf(bid), volOf(ask)] : undefined;
  return { quote, price, vol, ratio, timeValue, sides, weight: 1 };
}

/** For a quote that is not fitted. A wide mid may well be outside the bounds, so only a price to trade at counts. */
function arbitrageIn(quote: Quote, expiry: Expiry): Flag[] {
  const price = quotedPrice(quote);
  if (price === undefined) return [];
  const [lower, upper] = boundsOf(quote, expiry);
  const forwardError = 1e-3 * expiry.forward;
  const isOutside = (quote.ask || price) < lower - forwardError || (quote.bid ?? price) > upper + forwardError;
  return isOutside ? [outsideBounds(quote, price, [lower, upper])] : [];
}

/** A mid is as uncertain as half its spread. One with no spread counts as the typical one does. */
function weigh(points: SmilePoint[]): void {
  const halves = points.map(({ sides }) => sides && (sides[1] - sides[0]) / 2);
  const known = halves.filter((half) => half !== undefined).sort((a, b) => a - b);
  const typical = known[known.length >> 1] ?? 0;
  const weights = halves.map((half = typical) => 1 / Math.hypot(half, Math.max(typical, MODEL_ERROR)));
  const scale = Math.sqrt(points.length / dot(weights, weights));
  points.forEach((point, k) => (point.weight = scale * weights[k]));
}

/** Each expiry's sound quotes, which `flagged` and `warnings` are added to. */
export function smilesOf(
  { groups, expiries }: { groups: Converted[][]; expiries: Expiry[] },
  settings: Pick<Settings, 'moneyness' | 'includeInTheMoney' | 'weighting'>,
  { flagged, warnings }: Pick<Surface, 'flagged' | 'warnings'>,
): Smile[] {
  let [unmatched, contradictions] = [0, 0];
  const smiles = expiries.map((expiry, i): Smile => {
    const points: SmilePoint[] = [];
    const covered = new Set(groups[i].filter((quote) => isOutOfTheMoney(quote, expiry)).map(({ strike }) => strike));
    for (const quote of groups[i]) {
      const isNear = Math.abs(quote.strike / expiry.forward - 1) <= settings.moneyness + 1e-12;
      if (isNear && (settings.includeInTheMoney || isOutOfTheMoney(quote, expiry))) {
        const point = pointOf(quote, expiry);
        if ('reason' in point) flagged.push(point);
        else points.push(point);
      } else {
        flagged.push(...arbitrageIn(quote, expiry));
        if (isNear && !covered.has(quote.strike) && expiry.from === 'market') unmatched++;
      }
    }
    const odd = contradicted(points.sort((a, b) => a.ratio - b.ratio));
    for (const [{ quote, vol }, suggested] of odd) {
      const [own, theirs] = [vol, suggested].map((one) => (100 * one).toFixed(1));
      flagged.push(flag(quote, `implies a vol of ${own}%, where its neighbours suggest ${theirs}%`));
    }
    contradictions += odd.size;
    return { expiry, points: points.filter((point) => !odd.has(point)) };
  });
  if (unmatched > 0)
    warnings.push(
      `In-the-money quotes were left out at ${counted(unmatched, 'strike')} with no other quote. Include them to fit there too.`,
    );
  if (contradictions > 0)
    warnings.push(`Left out ${counted(contradictions, 'quote')} that the neighbouring strikes contradict.`);
  const filled = smiles.filter(({ points }) => points.length > 0);
  if (filled.length === 0) {
    const side = settings.includeInTheMoney ? '' : 'out of the money (see includeInTheMoney) and ';
    throw nothingToFit(
      flagged,
      `no sound one is ${side}within ${100 * settings.moneyness}% of the forward (see moneyness)`,
    );
  }
  if (settings.weighting === 'spread') weigh(filled.flatMap(({ points }) => points));
  return filled;
}

/** Each expiry's quotes that pass the first checks, shortest first. */
export function groupsOf(table: QuoteTable): { groups: Quote[][]; flagged: Flag[] } {
  const { live, flagged } = screen(table.quotes);
  if (live.length === 0) throw nothingToFit(flagged, 'each is faulty or has no bid');
  return { groups: byMaturity(live), flagged };
}

export function surfaceOf(table: QuoteTable, settings: Settings): Surface {
  const [{ groups, flagged }, exercise] = [groupsOf(table), exerciseOf(table, settings.style)];
  const found = converted(
    groups,
    (latest) => {
      const forwards = forwardsOf(latest, settings.market, table.spot);
      return { ...forwards, spot: forwards.market.spots[0] };
    },
    {
      valuationDate: '1970-01-01',
      isAmerican: exercise.style === 'american',
      reach: settings.moneyness + PARITY_REACH,
    },
  );
  const warnings = [...exerciseWarnings(exercise, groups), ...found.warnings];
  const smiles = smilesOf(found, settings, { flagged, warnings });
  return { kind: 'surface', smiles, market: found.market, exercise, flagged, warnings };
}

export function spreadOver<T>(items: T[], count: number): T[] {
  return items.length <= count ? items : evenlySpaced(0, items.length - 1, count).map((at) => items[Math.round(at)]);
}

/** A few of the quotes that have the shape of them all, to try many starting points on. */
export function sketchOf(smiles: Smile[]): Smile[] {
  const kept = spreadOver(smiles, SKETCH.expiries);
  const share = SKETCH.quotes / kept.reduce((sum, { points }) => sum + points.length, 0);
  return kept.map(({ expiry, points }) => ({
    expiry,
    points: spreadOver(points, Math.max(SKETCH.leastPerExpiry, Math.round(share * points.length))),
  }));
}

export function atTheMoneyVol({ points }: Smile): number {
  return points.reduce((best, point) => (Math.abs(point.ratio - 1) < Math.abs(best.ratio - 1) ? point : best)).vol;
}

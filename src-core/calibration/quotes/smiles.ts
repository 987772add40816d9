// From one asset's quotes to the smiles that are fitted.
import { LIMITS } from '../../domain/limits.ts';
import { counted } from '../../domain/words.ts';
import { evenlySpaced } from '../../numerics/matrix.ts';
import type { FlatMarket } from '../../requests/flat.ts';
import type { Quote, QuoteTable } from '../data.ts';
import { blackTimeValue, impliedDeviation } from './black.ts';
import { forwardsOf, type Expiry } from './forwards.ts';
import type { Settings } from './request.ts';
import { byMaturity, flag, nothingToFit, outsideBounds, quotedPrice, screen, type Flag } from './screening.ts';

export interface SmilePoint {
  quote: Quote;
  price: number;
  vol: number;
  /** Strike over forward. */
  ratio: number;
  /** As a share of the discounted forward. */
  timeValue: number;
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
  flagged: Flag[];
  warnings: string[];
}

/** Below this share of the forward, a time value is rounding and its implied vol means nothing. */
const LEAST_TIME_VALUE = 1e-7;
const SKETCH = { expiries: 6, quotes: 120, leastPerExpiry: 9 };

export function intrinsicValue({ type, strike }: Quote, { forward, discount }: Expiry): number {
  return discount * Math.max(0, type === 'call' ? forward - strike : strike - forward);
}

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
  return { quote, price, vol, ratio, timeValue };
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

export function surfaceOf(table: QuoteTable, settings: Settings): Surface {
  const { live, flagged } = screen(table.quotes);
  if (live.length === 0) throw nothingToFit(flagged, 'each is faulty or has no bid');
  const groups = byMaturity(live);
  const { expiries, market, warnings } = forwardsOf(groups, settings.market, table.spot);
  let unmatched = 0;
  const smiles = expiries.map((expiry, i): Smile => {
    const points: SmilePoint[] = [];
    const isOutOfTheMoney = ({ type, strike }: Quote): boolean =>
      Math.abs(strike / expiry.forward - 1) < 1e-12 || (type === 'call') === strike > expiry.forward;
    const covered = new Set(groups[i].filter(isOutOfTheMoney).map(({ strike }) => strike));
    for (const quote of groups[i]) {
      const isNear = Math.abs(quote.strike / expiry.forward - 1) <= settings.moneyness + 1e-12;
      if (isNear && (settings.includeInTheMoney || isOutOfTheMoney(quote))) {
        const point = pointOf(quote, expiry);
        if ('reason' in point) flagged.push(point);
        else points.push(point);
      } else {
        flagged.push(...arbitrageIn(quote, expiry));
        if (isNear && !covered.has(quote.strike) && expiry.from === 'market') unmatched++;
      }
    }
    return { expiry, points: points.sort((a, b) => a.ratio - b.ratio) };
  });
  if (unmatched > 0)
    warnings.push(
      `In-the-money quotes were left out at ${counted(unmatched, 'strike')} with no other quote. Include them to fit there too.`,
    );
  const filled = smiles.filter(({ points }) => points.length > 0);
  if (filled.length === 0) {
    const side = settings.includeInTheMoney ? '' : 'out of the money (see includeInTheMoney) and ';
    throw nothingToFit(
      flagged,
      `no sound one is ${side}within ${100 * settings.moneyness}% of the forward (see moneyness)`,
    );
  }
  return { kind: 'surface', smiles: filled, market, flagged, warnings };
}

function spreadOver<T>(items: T[], count: number): T[] {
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

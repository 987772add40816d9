// Takes out of each quote what Black's formula does not explain: the worth of early exercise, and the effect of cash
// dividends. That depends on the forwards, which come from the converted quotes, so the two are found in turn.
import { resolveContract } from '../../contracts/resolve.ts';
import { marketOf } from '../../market/market.ts';
import type { DatedMarket, UnderlyingTerms } from '../../market/schema.ts';
import { evenlySpaced } from '../../numerics/matrix.ts';
import { splineAt } from '../../numerics/spline.ts';
import { valueTrade } from '../../pricing/value.ts';
import type { Quote } from '../data.ts';
import { blackTimeValue, impliedDeviation } from './black.ts';
import { rateOf, type Expiry } from './forwards.ts';
import { intrinsicValue, isOutOfTheMoney, quotedPrice } from './screening.ts';

/** Its prices are the quote's own, less `premium`. */
export type Converted = Quote & { premium?: number };

export interface Forwards {
  /** One for each group of quotes. */
  expiries: Expiry[];
  spot: number;
}

export interface Conversion
  extends Pick<DatedMarket, 'valuationDate' | 'dividendModel'>, Pick<UnderlyingTerms, 'dividends'> {
  isAmerican: boolean;
  /** Strikes further than this share from the forward are dropped. */
  reach: number;
}

const MOST_ROUNDS = 12;
/** The rounds end once no log forward, and no log discount, moves by more. */
const SETTLED = 1e-5;
/** Of the forward. */
const TOLERANCE = { integral: 2e-6, grid: 3e-5 };
/** On a grid, the premium is found at so many strikes, with a spline between. */
const GRID_STRIKES = 7;

export const blackPrice = (quote: Quote, expiry: Expiry, vol: number): number =>
  intrinsicValue(quote, expiry) +
  expiry.discount * expiry.forward * blackTimeValue(quote.strike / expiry.forward, vol * Math.sqrt(expiry.maturity));

/** Gives the vol at any strike, from the quotes that have time value. The side that is out of the money comes first. */
function volsOf(quotes: Converted[], expiry: Expiry): ((strike: number) => number) | undefined {
  const rootTime = Math.sqrt(expiry.maturity);
  const known = quotes.flatMap((quote) => {
    const ratio = quote.strike / expiry.forward;
    const timeValue = ((quotedPrice(quote) ?? 0) - intrinsicValue(quote, expiry)) / (expiry.discount * expiry.forward);
    if (!(timeValue > 1e-7 && timeValue < Math.min(1, ratio))) return [];
    return { ...quote, vol: Math.min(3, impliedDeviation(ratio, timeValue, 0.3 * rootTime) / rootTime) };
  });
  const outside = known.filter((quote) => isOutOfTheMoney(quote, expiry));
  const points = (outside.length > 0 ? outside : known).sort((a, b) => a.strike - b.strike);
  if (points.length === 0) return undefined;
  return (strike) => {
    const above = points.findIndex((point) => point.strike >= strike);
    if (above <= 0) return points[above < 0 ? points.length - 1 : 0].vol;
    const [low, high] = [points[above - 1], points[above]];
    return low.vol + ((high.vol - low.vol) * (strike - low.strike)) / (high.strike - low.strike);
  };
}

/** Gives the premium of any of the quotes, in a market with one rate and one yield that meet the expiry's forward. */
function premiumsOf(
  quotes: Converted[],
  expiry: Expiry,
  spot: number,
  conversion: Conversion,
): (quote: Quote) => number {
  const { valuationDate, dividendModel, dividends, isAmerican } = conversion;
  const { maturity, forward } = expiry;
  const volAt = volsOf(quotes, expiry);
  if (!volAt) return () => 0;
  const rate = rateOf(expiry);
  const marketWith = (dividendYield: number, vol: number): ReturnType<typeof marketOf> =>
    marketOf({
      valuationDate,
      rate,
      dividendModel,
      underlyings: [{ name: 'S', spot, dividendYield, dividends }],
      model: { type: 'constant', vols: [vol] },
    });
  let dividendYield = 0;
  for (let round = 0; round < (dividends?.length ? 8 : 1); round++)
    dividendYield += Math.log(marketWith(dividendYield, 0).forward(0, maturity) / forward) / maturity;
  const { isEscrowed, underlyings } = marketWith(0, 0);
  const isOnGrid = underlyings[0].dividends.some(({ time }) => time <= maturity || isEscrowed);

  const premiumOf = ({ type, strike }: Pick<Quote, 'type' | 'strike'>): number => {
    const [vol, style] = [volAt(strike), isAmerican ? ('american' as const) : ('european' as const)];
    const market = marketWith(dividendYield, vol);
    const payoff = { type: 'vanilla' as const, option: type, strike };
    const timeline = resolveContract({ underlyings: ['S'], payoff, maturity, exercise: { style } }, market);
    const method = { tolerance: forward * (isOnGrid ? TOLERANCE.grid : TOLERANCE.integral) };
    return valueTrade({ market, timeline, method }).price - blackPrice({ type, strike, maturity }, expiry, vol);
  };
  const [lowest, highest] = [Math.min, Math.max].map((end) => end(...quotes.map(({ strike }) => strike)));
  if (!isOnGrid || quotes.length <= 2 * GRID_STRIKES || lowest === highest) return premiumOf;
  const strikes = evenlySpaced(lowest, highest, GRID_STRIKES);
  const [calls, puts] = (['call', 'put'] as const).map((type) => strikes.map((strike) => premiumOf({ type, strike })));
  return ({ type, strike }) => splineAt(lowest, strikes[1] - lowest, type === 'call' ? calls : puts, strike);
}

function less(quote: Quote, premium: number): Converted {
  const [price, bid, ask] = [quote.price, quote.bid, quote.ask].map((amount) => amount && amount - premium);
  return { ...quote, price, bid, ask, premium };
}

/** `groups` holds each expiry's quotes. One that has only an implied vol stays as it is. */
export function converted<Found extends Forwards>(
  groups: Quote[][],
  forwardsOf: (groups: Quote[][]) => Found,
  conversion: Conversion,
): Found & { groups: Converted[][] } {
  let found = forwardsOf(groups);
  if (!conversion.isAmerican && !conversion.dividends?.some(({ amount }) => amount)) return { ...found, groups };
  const given = groups.map((group, i) => {
    const near = group.filter(({ strike }) => Math.abs(strike / found.expiries[i].forward - 1) <= conversion.reach);
    return near.length > 0 ? near : group.slice(0, 1);
  });
  let latest: Converted[][] = given;
  for (let round = 0, change = Infinity; round < MOST_ROUNDS && (round < 2 || change > SETTLED); round++) {
    const { expiries, spot } = found;
    latest = given.map((group, i) => {
      const premiumOf = premiumsOf(latest[i], expiries[i], spot, conversion);
      return group.map((quote) => (quotedPrice(quote) === undefined ? quote : less(quote, premiumOf(quote))));
    });
    found = forwardsOf(latest);
    const moves = found.expiries.flatMap(({ forward, discount }, i) => [
      forward / expiries[i].forward,
      discount / expiries[i].discount,
    ]);
    change = Math.max(...moves.map((ratio) => Math.abs(Math.log(ratio))));
  }
  return { ...found, groups: latest };
}

// The checks on a quote that need no forward, and the price that it stands for.
import { invalid } from '../../domain/failure.ts';
import { LIMITS } from '../../domain/limits.ts';
import { counted } from '../../domain/words.ts';
import type { Quote } from '../data.ts';
import type { FittedQuote, QuotesFit } from '../fit.ts';

type Expiry = QuotesFit['expiries'][number];
export type Flag = QuotesFit['flagged'][number];

export const isVanilla = ({ payoff = 'vanilla' }: Quote): boolean => payoff === 'vanilla';

/** The mid where there are two sides. Undefined for a quote that has only an implied vol. */
export function quotedPrice({ bid, ask, price }: Quote): number | undefined {
  return bid !== undefined && ask !== undefined && ask > 0 ? (bid + ask) / 2 : price;
}

export function intrinsicValue({ type, strike }: Quote, { forward, discount }: Expiry): number {
  return discount * Math.max(0, type === 'call' ? forward - strike : strike - forward);
}

export function isOutOfTheMoney({ type, strike }: Quote, { forward }: Expiry): boolean {
  return Math.abs(strike / forward - 1) < 1e-12 || (type === 'call') === strike > forward;
}

export function flag({ row, payoff = 'vanilla', type, strike, expiry, maturity }: Quote, problem: string): Flag {
  const name =
    payoff === 'exchange' ? 'exchange option' : `${strike} ${payoff === 'vanilla' ? '' : `${payoff} `}${type}`;
  const when = expiry ?? counted(Number(maturity.toPrecision(4)), 'year');
  return { ...(row !== undefined && { row }), reason: `The ${name} (${when}) ${problem}.` };
}

export function outsideBounds(quote: Quote, price: number, [lower, upper]: number[]): Flag {
  const [shown, from, to] = [price, lower, upper].map((amount) => Number(amount.toPrecision(6)));
  return flag(quote, `is priced at ${shown}, outside the arbitrage bounds of ${from} to ${to}`);
}

export function nothingToFit(flagged: Flag[], otherwise: string): Error {
  return invalid(
    'table.quotes',
    `has no quote to fit: ${otherwise}${flagged.length ? `. ${flagged[0].reason.slice(0, -1)}` : ''}`,
  );
}

/** The fields that a fitted quote takes from its source. */
export function termsOf({
  row,
  expiry,
  maturity,
  strike,
  type,
}: Quote): Pick<FittedQuote, keyof FittedQuote & keyof Quote> {
  return { ...(row !== undefined && { row }), ...(expiry && { expiry }), maturity, strike, type };
}

function faultOf(quote: Quote): string | undefined {
  const { maturity, strike, bid, ask, price, impliedVol } = quote;
  if (maturity <= 0) return 'has expired';
  if (maturity > LIMITS.maturity) return `expires in more than ${LIMITS.maturity} years`;
  if (Math.abs(strike) > LIMITS.amount) return 'has too large a strike';
  if (isVanilla(quote) ? strike <= 0 : strike < 0 && quote.payoff !== 'spread') return 'needs a positive strike';
  if ([bid, ask, price].some((amount) => amount !== undefined && amount < 0)) return 'has a negative price';
  if (bid !== undefined && ask !== undefined && ask > 0 && bid > ask)
    return `is crossed: its bid of ${bid} is above its ask of ${ask}`;
  if (quotedPrice(quote) !== undefined || bid === 0) return undefined;
  if (impliedVol === undefined) return 'has no price, bid and ask, or implied vol';
  return impliedVol > 0 && impliedVol <= LIMITS.vol
    ? undefined
    : `has an implied vol of ${impliedVol}, which must be above 0 and at most ${LIMITS.vol} (20% is written 0.2)`;
}

/** A quote without a bid is no fault, and is passed over without a flag. */
export function screen(quotes: Quote[]): { live: Quote[]; flagged: Flag[] } {
  const live: Quote[] = [];
  const flagged: Flag[] = [];
  for (const quote of quotes) {
    const fault = faultOf(quote);
    if (fault) flagged.push(flag(quote, fault));
    else if (quote.bid !== 0) live.push(quote);
  }
  return { live, flagged };
}

/** Shortest first. */
export function byMaturity(quotes: Quote[]): Quote[][] {
  const groups = new Map<number, Quote[]>();
  for (const quote of quotes) {
    const group = groups.get(quote.maturity);
    if (group) group.push(quote);
    else groups.set(quote.maturity, [quote]);
  }
  return [...groups.values()].sort((a, b) => a[0].maturity - b[0].maturity);
}

// Which column of a table of option quotes holds what.
import { type Cell, wordsOf } from './cells.ts';
import type { Grid } from './grid.ts';

export type OptionType = 'call' | 'put';
export const PRICE_FIELDS = ['price', 'bid', 'ask', 'impliedVol'] as const;
export type PriceField = (typeof PRICE_FIELDS)[number];

/** The columns of one quote in a row. A chain has two, with their types fixed. */
export type Side = Partial<Record<PriceField, number>> & { type?: OptionType };

export interface QuoteColumns extends Partial<Record<keyof typeof TERMS, number>> {
  sides: Side[];
  /** The call's symbol in a Cboe chain. */
  symbol?: number;
}

const HEADER_SEARCH_ROWS = 200;

// Matched against names with their spaces removed. Earlier spellings win over later ones.
const TERMS = {
  strike: ['strikes?(price|px)?', 'exerciseprice', 'k', 'basispreis'],
  expiry: ['(expiry|expiration|expire|exp|ex|maturity)date', 'expiry|expiration|expires|exp|verfall|echeance'],
  maturity: [
    '(maturity|tenor|term|ttm|t|tau|timeto(expiry|expiration|maturity)|expiry)(in)?(years?|yrs?|y)?',
    'years?(to(expiry|maturity))?',
  ],
  days: ['dte|days(to(expiry|expiration|maturity))?|(maturity|tenor|expiry)(in)?days'],
  type: ['(option|opt)type|callput|putcall|callorput|cp(flag)?|pc|right', 'type|typ|option|kind|side'],
  payoff: ['payoff(type)?', 'product'],
  spot: ['spot(price)?|underlying(price|last|close)|stockprice|s0?', 'underlying'],
  date: ['(quote|trade|valuation|pricing|data|asof)date(time)?|asof', 'date|datum'],
};
const PRICES: Record<PriceField, string[]> = {
  price: [
    '(option|market)?price|premium|preis',
    'mid(price)?|mark',
    'settle(ment)?(price)?|close|last(price|sale)?|value',
  ],
  bid: ['(best)?bid(price|px)?|geld'],
  ask: ['(best)?(ask|offer)(price|px)?|brief'],
  impliedVol: ['(mid)?(iv|ivol|imp(l|lied)?vol(atility)?)(pct|percent)?', '(volatility|sigma|vol)(pct|percent)?'],
};

function compact(name: Cell): string {
  return wordsOf(name)
    .replace(/ (?:usd|eur|gbp)$/, '')
    .replaceAll(' ', '');
}

function findColumns<Key extends string>(
  names: string[],
  spellings: Record<Key, string[]>,
): Partial<Record<Key, number>> {
  const found: Partial<Record<Key, number>> = {};
  for (const key of Object.keys(spellings) as Key[]) {
    const patterns = spellings[key].map((spelling) => new RegExp(`^(?:${spelling})$`));
    const column = patterns.map((pattern) => names.findIndex((name) => pattern.test(name))).find((index) => index >= 0);
    if (column !== undefined) found[key] = column;
  }
  return found;
}

function sideOf(names: string[], type?: OptionType): Side {
  const side = findColumns(names, PRICES);
  // Beside a price, a bare "Vol" is as likely to be the volume.
  if (names[side.impliedVol ?? -1] === 'vol' && (side.bid ?? side.price) !== undefined) delete side.impliedVol;
  // The last sale may be days old, so it is no price where there are a bid and an ask.
  if (side.bid !== undefined && side.ask !== undefined && /^last/.test(names[side.price ?? -1] ?? ''))
    delete side.price;
  return { ...side, type };
}

const hasPrices = (side: Side): boolean => PRICE_FIELDS.some((field) => side[field] !== undefined);

/** Columns named as in "Call bid", "P_ASK" or just "Put". */
function prefixedSide(names: string[], type: OptionType): Side {
  const prefix = new RegExp(`^${type}s?|^${type[0]}(?=bid|ask|iv|last)|${type}$`);
  return sideOf(
    names.map((name) => (prefix.test(name) ? name.replace(prefix, '') || 'price' : '')),
    type,
  );
}

export function findQuoteColumns(header: Cell[]): QuoteColumns {
  const names = header.map(compact);
  const terms = findColumns(names, TERMS);
  const [calls, puts] = [names.indexOf('calls'), names.indexOf('puts')];
  if (names.indexOf('bid') !== names.lastIndexOf('bid')) {
    // A chain repeats its names: calls on the left and puts on the right, unless it labels them otherwise.
    const isLabelled = calls >= 0 && puts >= 0;
    const middle = isLabelled ? Math.max(calls, puts) : (terms.strike ?? 0);
    const types: OptionType[] = isLabelled && puts < calls ? ['put', 'call'] : ['call', 'put'];
    const sides = types.map((type, half) => {
      const { bid, ask } = findColumns(
        names.map((name, column) => (Number(column >= middle) === half ? name : '')),
        PRICES,
      );
      return { type, bid, ask };
    });
    return { ...terms, sides: sides.filter(hasPrices), symbol: isLabelled ? calls : undefined };
  }
  const prefixed =
    terms.type === undefined ? [prefixedSide(names, 'call'), prefixedSide(names, 'put')].filter(hasPrices) : [];
  return { ...terms, sides: prefixed.length > 0 ? prefixed : [sideOf(names)].filter(hasPrices) };
}

/** The index of the row that names a strike and some kind of price; undefined if the table is not one of quotes. */
export function findQuoteHeader({ rows, settings: { headerRow } }: Grid): number | undefined {
  const candidates = headerRow === undefined ? [...rows.slice(0, HEADER_SEARCH_ROWS).keys()] : [headerRow - 1];
  return candidates.find((row) => {
    const cells = rows[row] ?? [];
    if (!cells.some((cell) => /strike|exercise|basispreis|^k$/i.test(String(cell)))) return false;
    const { strike, sides, expiry, maturity, days } = findQuoteColumns(cells);
    // K is also a ticker.
    const isCertain = compact(cells[strike ?? -1] ?? '') !== 'k' || (expiry ?? maturity ?? days) !== undefined;
    return strike !== undefined && sides.length > 0 && isCertain;
  });
}

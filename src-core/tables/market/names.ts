// What the names of columns, the titles and the file names of market tables say.
import { type Cell, wordsOf } from '../cells.ts';
import { isSpelt } from '../mapping.ts';
import { compactName, SPELLINGS } from '../vocabulary.ts';

const anyWord = (words: string): RegExp => new RegExp(`(?:^| )(?:${words})(?: |$)`, 'u');

const NAMES = {
  name: anyWord('tickers?|symbols?|names?|underlyings?|underlier|assets?|security|instrument|stock|ric|pair|code'),
  currency: anyWord('currency|ccy|crncy|curr|wahrung|devise'),
  type: anyWord('type|kind|frequency|description|action|event|label|notes?'),
  spot: anyWord('spots?'),
  fixing: anyWord('fixings?'),
  bid: anyWord('bid'),
  ask: anyWord('ask|offer'),
  mid: anyWord('mid'),

  term: anyWord('tenors?|terms?|maturity|maturities|mty|pillar|node|expiry|horizon|end date|ttm|laufzeit|echeance|^t$'),
  asOf: anyWord('as of|asof|(?:curve|valuation|trade|quote|effective|observation) date'),
  days: anyWord('days?|tage|jours'),
  months: anyWord('months?|mos?|mths?|monate|mois'),
  years: anyWord('years?|yrs?|yearfrac|jahre|ans|annees'),
  rate: anyWord('rates?|yields?|yld|quotes?|zins|zinssatz|taux'),
  discount: anyWord('dfs?|discount(?! (?:rates?|yields?|basis|curve))|disc factors?|discountfactors?'),
  zero: anyWord('zeros?|zerorates?|zc|zcb|spot (?:rates?|yields?|curve)|sveny\\d*'),
  swap: anyWord('swaps?|ois|sofr|estr|ester|sonia|tonar?'),
  par: anyWord('par|cmt|constant maturity|treasury|treasuries|ust|dgs\\d+(?:mo)?'),
  /** Rates that no curve here is built from. */
  otherRate: anyWord(
    'forwards?|fwd|spreads?|shift|real|tips|inflation|cds|futures?|libor|euribor|bank discount|dividend|repo|borrow',
  ),
  percent: anyWord('percent|pct|per cent'),
  bp: anyWord('bps?|basis points?'),
  decimal: anyWord('decimals?|fraction'),
  continuous: anyWord('continuous|continuously|cont|cc|nacc'),
  semiannual: anyWord('semi|semiannual|semiannually|nacs'),
  quarterly: anyWord('quarterly|nacq'),
  annual: anyWord('annual|annually|naca'),
  simple: anyWord('simple'),
  act360: anyWord('(?:act|actual|a) ?360'),
  USD: anyWord('usd|sofr|ust|us treasury|fed funds|dgs\\d+(?:mo)?'),
  EUR: anyWord('eur|estr|ester|bunds?'),
  GBP: anyWord('gbp|sonia|gilts?'),
  JPY: anyWord('jpy|tonar?|jgb'),

  dividend: anyWord('dividends?|dividende|divs?|dvd|dps|distributions?'),
  amount: anyWord('amounts?|amt|cash|betrag|montant'),
  proportion: anyWord('proportion|proportional'),
  exDate: anyWord('ex|exdate|exdiv|exdividend'),
  otherDate: anyWord('pay|paid|payment|payable|paydate|record|declared|declaration|announced|announcement'),
  yield: anyWord('yield|yld|growth|change|ratio|annuali[sz]ed'),
  adjusted: anyWord('adj|adjusted'),
  special: anyWord('special|extra|extraordinary|irregular|one time|one off|bonus'),
  notCash: anyWord('splits?|stock dividend|scrip|spin ?off|rights|cancell?ed|omitted'),
  minorUnit: anyWord('cents?|pence|gbx|p|c'),

  quantity: anyWord('quantity|qty|position|contracts|notional|holding|^shares$|^units$'),
  vol: anyWord('vols|volatility|implied|iv|atm|moneyness|delta|strikes?|^vol$'),
  returns: anyWord('returns?|ret'),
};

export type Meaning = keyof typeof NAMES;

/** The names that every reader knows for these. Only the surest spellings of each, as a word here may stand anywhere. */
const SHARED: Partial<Record<Meaning, string[]>> = {
  name: SPELLINGS.underlying,
  currency: SPELLINGS.currency,
  spot: SPELLINGS.spot.slice(0, 1),
  bid: SPELLINGS.bid,
  ask: SPELLINGS.ask,
  quantity: SPELLINGS.quantity.slice(0, 1),
};

/** What a column may be mapped to by hand, and the heading that it then goes by. */
export const MAPPED_HEADINGS: Record<string, string> = {
  name: 'Ticker',
  currency: 'Currency',
  spot: 'Spot',
  date: 'Date',
  price: 'Close',
  tenor: 'Tenor',
  rate: 'Rate',
  discount: 'Discount factor',
  exDate: 'Ex date',
  amount: 'Dividend amount',
  proportion: 'Proportion',
};

export function says(text: Cell | undefined, meaning: Meaning): boolean {
  if (SHARED[meaning]?.some((spelling) => isSpelt(compactName(text), spelling))) return true;
  return NAMES[meaning].test(wordsOf(text)) || (meaning === 'percent' && String(text).includes('%'));
}

/** The first of the meanings that the text has. */
export function firstSaid<Some extends Meaning>(text: Cell | undefined, meanings: readonly Some[]): Some | undefined {
  return meanings.find((meaning) => says(text, meaning));
}

export function isKnownName(text: Cell): boolean {
  const words = wordsOf(text);
  return words.length < 40 && Object.values(NAMES).some((pattern) => pattern.test(words));
}

// What the names of columns say about them.
import { type Cell, wordsOf } from './cells.ts';

/** From the likeliest price to the least. `bar` is an open, high, low, bid or ask. */
export const ROLES = ['adjusted', 'close', 'price', 'unknown', 'bar', 'other'] as const;
export type Role = (typeof ROLES)[number];

const anyWord = (words: string): RegExp => new RegExp(`(?:^| )(?:${words})(?: |$)`, 'u');

const DATE = anyWord(
  'dates?|datetime|timestamp|time|day|month|week|period|datum|data|dato|fecha|tarih|tag|zeit|jour|dt|caldt|datadate|tradedate|asof|дата|日期|日付|날짜',
);
const CLOSE =
  'close|closing|last|settle|settlement|schluss|schlusskurs|zuletzt|letzter|cloture|dernier|cierre|ultimo|chiusura|fechamento|slot|slotkoers|zamkniecie|ostatnio|kapanıs|закрытие|收盘|收盘价|終値|종가';
const PRICE = 'price|prc|prccd|nav|value|mid|level|rate|kurs|preis|wert|cours|prix|precio|prezzo|preco|koers|cena|цена';
const BAR =
  'open|opening|high|low|bid|ask|max|min|vwap|prev|previous|eroffnung|erster|hoch|tief|ouverture|ouv|haut|bas|apertura|abertura|maximo|minimo|massimo|maxima|minima|otwarcie|najwyzszy|najnizszy|откр|макс|мин|开盘|最高|最低|始値|高値|安値';
const OTHER =
  'volume|vol|volumen|wolumen|turnover|umsatz|stucke|shares|trades|interest|openint|oi|change|chg|var|variation|pct|returns?|ret|dividends?|splits?|gains|cap|ratio|factor|flags?|status|count|id|permno|year|объем|成交量|出来高';

const ADJUSTED_WORD = anyWord('adj|adjusted|adjclose');
const ADJUSTED_LAST = /(?:^| )(?:adjusted|adjclose)$/;
const TOTAL_RETURN = anyWord('total return|net return|return index');
const ROLE_WORDS: [Role, RegExp][] = [
  ['other', anyWord(OTHER)],
  ['bar', anyWord(BAR)],
  ['close', anyWord(CLOSE)],
  ['price', anyWord(PRICE)],
];
const FIELD_ALONE = new RegExp(`^(?:(?:px|adj|adjusted|adjclose|obs|${CLOSE}|${PRICE})(?: |$))+$`, 'u');
const IDENTIFIER = anyWord('ticker|symbol|name|id|code|isin|ric|permno|security|asset|instrument|series');

export function isDateName(name: Cell | undefined): boolean {
  return DATE.test(wordsOf(name));
}

export function isIdentifierName(name: string): boolean {
  return IDENTIFIER.test(wordsOf(name));
}

export function roleOf(name: Cell | undefined): Role {
  const words = wordsOf(name);
  if (TOTAL_RETURN.test(words)) return 'unknown';
  const role = ROLE_WORDS.find(([, pattern]) => pattern.test(words))?.[0] ?? 'unknown';
  if (role === 'other' || role === 'bar') return role;
  return (role === 'unknown' ? ADJUSTED_LAST : ADJUSTED_WORD).test(words) ? 'adjusted' : role;
}

/** True of `Close` and `PX_LAST`, which do not say what the asset is, but not of `Gold price`. */
export function namesNoAsset(name: string): boolean {
  return FIELD_ALONE.test(wordsOf(name));
}

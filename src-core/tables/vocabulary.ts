// What the names of columns, and the words in them, say: one vocabulary for every reader.
import { type Cell, wordsOf } from './cells.ts';

/** From the likeliest price to the least. `bar` is an open, high, low, bid or ask. */
export const ROLES = ['adjusted', 'close', 'price', 'unknown', 'bar', 'other'] as const;
export type Role = (typeof ROLES)[number];

const anyWord = (words: string): RegExp => new RegExp(`(?:^| )(?:${words})(?: |$)`, 'u');

const DATE = anyWord(
  'dates?|datetime|timestamp|time|day|month|week|period|datum|data|dato|fecha|tarih|tag|zeit|jour|dt|caldt|datadate|tradedate|asof|дата|日期|日付|날짜|일자|年月日',
);
const CLOSE =
  'close|closing|last|settle|settlement|schluss|schlusskurs|zuletzt|letzter|cloture|dernier|cierre|ultimo|chiusura|fechamento|slot|slotkoers|zamkniecie|ostatnio|kapanıs|закрытие|收盘|收盘价|收盤|收盤價|終値|종가';
const PRICE = 'price|prc|prccd|nav|value|mid|level|rate|kurs|preis|wert|cours|prix|precio|prezzo|preco|koers|cena|цена';
const BAR =
  'open|opening|high|low|bid|ask|max|min|vwap|prev|previous|eroffnung|erster|hoch|tief|ouverture|ouv|haut|bas|apertura|abertura|maximo|minimo|massimo|maxima|minima|otwarcie|najwyzszy|najnizszy|откр|макс|мин|开盘|最高|最低|始値|高値|安値|开盘价|最高价|最低价|開盤|開盤價|最高價|最低價|시가|고가|저가';
const OTHER =
  'volume|vol|volumen|wolumen|turnover|umsatz|stucke|shares|trades|interest|openint|oi|change|chg|var|variation|pct|returns?|ret|dividends?|splits?|gains|cap|ratio|factor|flags?|status|count|id|permno|year|объем|成交量|出来高|거래량|成交额|成交股數';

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

/** Patterns for whole names, as `compactName` gives them. Earlier spellings win over later ones. */
export const SPELLINGS = {
  underlying: [
    '(underlying|underlier|undl|und|act|stock)(symbol|ticker|name|ric|asset|security|code)|optundlticker|basiswert',
    'underlying|underlier|undl|ticker(symbol)?|tckrsymb|stock',
  ],
  root: ['(option|opt)?root(symbol)?|tradingclass'],
  symbol: [
    '(option|contract|occ|osi|opra|local|trading)(symbol|ticker|code|name)|occ|osi|instrumentname',
    'symbol|sym',
    '(financial)?instrument|contract|security|ric|(bbg|bloomberg)ticker|securities',
  ],
  description: ['(security|instrument|contract)?(description|desc|des)'],
  option: [
    '(option|opt)(type|typ|right)|(opt)?(callput|putcall)(ind|indicator|flag)?|callorput|putorcall|cp(flag)?|pc|right|optntp|cepe',
    'type|typ|option|kind|contracttype|side',
  ],
  strike: ['strikes?(price|prc|px|pr)?|optstrikepx|strk(pric|price)?', 'exerciseprice', 'k', 'basispreis'],
  expiry: [
    '(opt)?(expiry|expiration|expire|expir|exp|ex|xpry|maturity)(date|dt)(time)?|(expiry|expiration)timestamp|lasttradedateorcontractmonth',
    'expiry|expiration|expires|expir|exp|verfall(stag)?|echeance',
    '(expiry|expiration|exp|contract)month',
  ],
  exercise: ['(option|opt)?(exercise|exer|ex)(style|type|typ)|exercise|optionstyle|amereuro?|ae', 'style'],
  settlement: ['am(settlement|settled|setflag)|ampm|settlement(time|type|style)|settlement'],
  multiplier: [
    '(contract|option|price)?(multiplier|mult)|(opt)?cont(ract)?size|(shares|units)(per|a)?(contract|lot)',
    'lotsize(units)?|marketlot|pointvalue|kontraktgro(ss|ß)e|bezugsverhaltnis',
  ],
  currency: ['currency|ccy|crncy|currencyprimary'],
  // Of a position.
  product: [
    '(security|sec|instrument|asset|product|payoff)type|assetclass|assetcategory',
    'product|kind|type|instrument|security',
  ],
  quantity: [
    '(net|signed|position|open)?(quantity|qty)|qtyquantity',
    '(net|current)?(position|pos)(size)?|(no|num|number)?(of)?(contracts|shares|units|lots)|holding|anzahl|stuck|menge|quantite',
    'size',
  ],
  long: ['long(quantity|qty|position|contracts)?'],
  short: ['short(quantity|qty|position|contracts)?'],
  side: [
    'buy(or)?sell(ind|indicator|flag)?|bs|long(or)?short(ind|indicator|flag)?|ls|boughtsold|(trade|position)?(side|direction)|kaufverkauf',
  ],
  dealtPrice: [
    '(trade|traded|deal|dealt|entry|purchase|fill|execution|cost|costbasis|average|avg)(price|px)|pricepaid|averagecostbasis',
  ],
  // Of a quote.
  moneyness: ['(strike)?moneyness(pct|percent)?|strike(pct|percent)|(pct|percent|relative)strike|ks|strikespot'],
  maturity: [
    '(maturity|tenor|term|ttm|tte|t|tau|timeto(expiry|expire|expiration|maturity)|expiry)(in)?(years?|yrs?|y|months)?',
    '(years?|months)(to(expiry|expiration|maturity))?',
  ],
  days: [
    'dte|dtm|days(to(exp|expiry|expire|expiration|maturity))?|(maturity|tenor|term|ttm|t|expiry|timeto(expiry|expiration|maturity))(in)?days',
  ],
  payoff: ['payoff(type)?', 'product'],
  spot: [
    'spot(price)?|(active)?underlying(last)?(price|last|close|value|mid)(1545)?|stockprice|s0?|(opt)?undl?(px|price)|undrlygpric',
    'underlying|indexprice',
  ],
  date: [
    '(quote|trade|valuation|pricing|data|asof|snapshot)date(time)?|asof|traddt',
    'date|datum',
    '(quote|snapshot)?(datetime|timestamp)|quote(read|unix)time',
  ],
  time: ['(quote|snapshot)?time|timeofday|(quote|snapshot)?(datetime|timestamp)|quotereadtime'],
  lastTrade: ['lasttrade(date|time|datetime)'],
  price: [
    '(option|market)?price|premium|preis',
    '(px)?mid(price)?|mark(price)?',
    '(px)?settle(ment)?(price|pr)?|sttlmpric|close|clspric|last(price|sale)?|pxlast|cflast|trdprc1|ltp|value',
  ],
  bid: ['(best|px|cf)?bid(price|px)?(1545)?|geld', 'bideod'],
  ask: ['(best|px|cf)?(ask|offer)(price|px)?(1545)?|brief', 'askeod'],
  impliedVol: [
    '(mid|mark)?(iv|ivol|ivm|imp(l|lied)?vol(t|atility)?)(mid|1545)?(pct|percent)?',
    '(volatility|sigma|vol)(pct|percent)?',
  ],
};

const LONGEST_NAME = 100;
/** A long file repeats a few words in every row. */
const MOST_REMEMBERED = 1000;

/** `Strike (USD)` gives `strike`. The `.1` that pandas adds to a repeated name goes too. */
export function compactName(name: Cell | undefined): string {
  if (String(name).length > LONGEST_NAME) return '';
  return wordsOf(String(name ?? '').replace(/(?<=[a-z])\.1$/i, ''))
    .replace(/ (?:usd|eur|gbp|inr)$/, '')
    .replaceAll(' ', '');
}

export function saysPercent(name: Cell | undefined): boolean {
  return String(name).includes('%') || /pct|percent/.test(compactName(name));
}

function meaningAmong<Meaning extends string>(
  words: Record<Meaning, string>,
): (cell: Cell | undefined) => Meaning | undefined {
  const patterns = Object.entries<string>(words).map(([key, word]) => [key, new RegExp(`^(?:${word})$`)] as const);
  const seen = new Map<Cell | undefined, Meaning | undefined>();
  return (cell) => {
    if (seen.has(cell)) return seen.get(cell);
    const word = compactName(cell);
    const meaning = patterns.find(([, pattern]) => pattern.test(word))?.[0] as Meaning | undefined;
    if (seen.size < MOST_REMEMBERED && String(cell).length <= LONGEST_NAME) seen.set(cell, meaning);
    return meaning;
  };
}

export const optionOf = meaningAmong({
  call: 'c|ce|calls?(option)?|kaufoption',
  put: 'p|pe|puts?(option)?|verkaufsoption',
});

export const styleOf = meaningAmong({
  european: 'e|eu|euro?|european(style)?|europaisch',
  american: 'a|am|amer|american(style)?|amerikanisch',
  bermudan: 'berm|bermudan?',
});

export const sideOf = meaningAmong({
  long: 'b|l|buy|bot|bought|long|purchased?|bt[oc]|buyto(open|close|cover)|kauf|achat',
  short: 's|ss|sell|sld|sold|sale|short|sellshort|shortsell|write|written|st[oc]|sellto(open|close)|verkauf|vente',
});

/** `unsaid` is a kind of account, which some brokers put under "Type". */
export const instrumentOf = meaningAmong({
  option: '(equity|index|stock|etf|listed|equityandindex)?options?|opt(idx|stk)?|opn|plainvanilla',
  holding: '(common)?(stocks?|shares?)|stk|equity|equities|eq|etfs?(closedendfunds)?|adr|underlying|aktie',
  future: 'futures?|fut(idx|stk)?',
  'futures-option': 'futures?options?|options?onfutures?|fop',
  unsaid: 'cash|margin',
});

/** When on its last day an option is settled: at the opening or at the close. */
export const settlementOf = meaningAmong({ am: 'am|1|true|open', pm: 'pm|0|false|close' });

/** A name that is not in the vocabulary, but suggests a term which changes what an option is worth. */
export function suggestsTerm(name: string): boolean {
  if (/time|days/i.test(name)) return false;
  return /strike|expir|matur|barrier|knock|rebate|multipl|factor|leverage|gearing|particip|\b(?:k[io]|lots?|ratio|sign|cap|floor|notional|nominal|deliverable|exercise)\b/.test(
    wordsOf(name),
  );
}

// What the root of a listed option says: its underlying, its style, and when on its last day it is settled.
export type Style = 'european' | 'american';

const OTHER_ROOTS = new Map(
  Object.entries({ SPXW: 'SPX', SPXQ: 'SPX', SPXPM: 'SPX', NDXP: 'NDX', RUTW: 'RUT', VIXW: 'VIX', DJXW: 'DJX' }),
);
const SETTLED_AT_THE_OPEN = new Set(['SPX', 'NDX', 'RUT', 'DJX', 'VIX', 'VIXW']);
/** None is also the ticker of a stock or a fund in the United States. */
const CASH_INDEXES = new Set(
  'SPX GSPC XSP XEO NDX XND NQX RUT MRUT RUI DJX VIX MXEA MXEF XAU HGX OSX SOX NIFTY BANKNIFTY FINNIFTY MIDCPNIFTY SENSEX SX5E OESX ODAX UKX NKY HSCEI XJO KOSPI200'.split(
    ' ',
  ),
);

/** `^SPX`, `$SPX.X`, `.SPX` and `SPX Index` give `SPX`; `AAPL US Equity` gives `AAPL`. */
export function bareTicker(name: string): string {
  return name.toUpperCase().replace(/^[$^._]|\.X$|(?: [A-Z]{2})? (?:EQUITY|INDEX)$/g, '');
}

export function underlyingOf(root: string): string {
  return OTHER_ROOTS.get(root) ?? root;
}

export function isCashIndex(root: string): boolean {
  return CASH_INDEXES.has(underlyingOf(root));
}

export function isSettledAtTheOpen(root: string): boolean {
  return SETTLED_AT_THE_OPEN.has(root);
}

/** After a split or a merger, OCC adds a digit to the root, and the contract delivers something else. */
export function isAdjusted(root: string): boolean {
  return /^[A-Z]+\d$/.test(root);
}

import { describe, expect, test } from 'vitest';
import { readBook, readQuotes, sourceOf } from '../../src-core/index.ts';
import { readGrid } from '../../src-core/tables/grid.ts';
import { kindOf, requireKind } from '../../src-core/tables/kind.ts';
import { dated, file, inspected, months, read, weekdays } from '../support/tables.js';

const DAYS = weekdays('2024-01-15', 12);
const QUARTERS = months(2022, 24).filter((_, i) => i % 3 === 0);
const gridOf = (content) => readGrid(file(content));
const sign = (i) => (i % 2 ? -1 : 1);

const TABLES = {
  prices: {
    'with dividends beside the close': dated('Close,Dividends,Stock Splits', DAYS, (i) => `${100 + i},0,0`),
    'with a quantity traded': dated('Symbol,Price,Quantity', DAYS, (i) => `AA,${100 + i},${500 + i}`),
    'with a change beside a small rate': dated('MXNUSD,Change', DAYS, (i) => `0.05${i + 10},${0.1 * sign(i)}`),
    'of tickers that are also terms': dated('3M,DF,DIV,K', DAYS, (i) => `${90 + i},${12 + i},${17 + i},${60 + i}`),
    'of tickers that are numbers': dated('6758,7203,9984', DAYS, (i) => `${90 + i},${120 + i},${170 + i}`),
    'of futures by tenor': dated('1M,2M,3M', DAYS, (i) => `${80 + i},${81 + i},${82 + i}`),
    'of one future, with its expiry': dated('Expiry,Settle', DAYS, (i) => `2024-06-21,${80 + i}`),
    'of an exchange rate': dated('Rate', DAYS, (i) => `1.1${i + 10}`),
    'under a note of their symbol': `Symbol,AA\nShares,1000\n\n${dated('Close', DAYS, (i) => 100 + i)}`,
  },
  returns: {
    'with a riskless rate': dated('Mkt,Cash', DAYS, (i) => `${sign(i)},0.02`),
    'that are all gains': dated('Return', DAYS, (i) => `0.00${i + 1}`),
  },
  quotes: {
    'under unknown names': 'IV_CALLS,LTP_CALLS,STRIKE,LTP_PUTS\n20.8,19.9,84,1.4\n20.2,19.1,85,1.6\n20.9,18.3,86,1.8',
    'by symbol alone': 'Contract,Last\nAA260220C00095000,5.9\nAA260220C00100000,2.6\nAA260220P00095000,0.6',
    'with no name for the strike': 'X,Call,Put\n95,5.9,0.6\n100,2.6,2.3\n105,0.8,5.5',
  },
  'vol-matrix': {
    'strikes by dates':
      'strike,2026-01-23,2026-02-20,2026-03-20\n90,0.25,0.24,0.23\n100,0.2,0.2,0.2\n110,0.19,0.19,0.2',
    'moneyness by tenors': ',1M,3M,1Y\n90%,25.1,24,23\n100%,20,20.5,21\n110%,19,19,20',
    'tenors by strikes': 'Tenor,90,100,110\n1M,25.1,20,19\n3M,24,20.5,19\n1Y,23,21,20',
    'expiries by strikes': 'Expiry,90,100,110\n2026-01-23,25.1,20,19\n2026-02-20,24,20.5,19\n2026-03-20,23,21,20',
    'dates by strikes': ',90,100,110\n2026-01-23,0.25,0.2,0.19\n2026-02-20,0.24,0.2,0.19\n2026-03-20,0.23,0.21,0.2',
    'tenors by deltas': 'Term,25P,ATM,25C\n1W,8.1,7.5,7.7\n1M,8.2,7.6,7.8\n1Y,8.9,8,8.1',
  },
  positions: {
    'of shares': 'Ticker,Shares,Price\nAA,100,35.5\nBB,-20,12.1\nCC,5,99',
    'of options with marks': 'Symbol,Qty,Strike,Exp Date,Call/Put,Mark\nAA,-1,100,2026-12-18,Call,2.5',
    'as a list of trades': dated('Side,Symbol,Qty,Price', DAYS, (i) => `Buy,AA,10,${100 + i}`),
  },
  spots: {
    'by name': 'Name,Spot,Dividend yield\nAA,35.5,0.01\nBB,12.1,0\nCC,99,0.02',
    'of one day': 'Date,Ticker,Last\n2024-01-15,AA,35.5\n2024-01-15,BB,12.1\n2024-01-15,CC,99',
  },
  curve: {
    'by day': dated('1 Mo,1.5 Month,1 Yr,10 Yr', DAYS, (i) => `5.5,5.4,4.${i},3.9`),
    "under FRED's codes": dated('DGS1MO,DGS2,DGS10', DAYS, (i) => `5.5,4.${i},3.9`),
    'by tenor, pasted under a typed header': 'Term,Rate\n1 WK\t3.86879\n2 WK\t3.88\n1 MO\t3.889\n50 YR\t4.4223',
    'with no header': '1M,3.9\n6M,3.8\n1Y,3.7',
    'by years': 'Maturity,Zero rate\n0.5,0.039\n1,0.038\n2,0.037',
    'of discount factors': dated('Discount factor', QUARTERS, (i) => 1 - 0.01 * i),
  },
  dividends: {
    paid: dated('Dividends', QUARTERS, (i) => 0.2 + i / 100),
    declared: `Ex/EFF Date,Type,Cash Amount,Payment Date\n${QUARTERS.map((day) => `${day},Cash,$0.25,${day}`).join('\n')}`,
  },
  fixings: { 'by date': dated('Fixing', DAYS, (i) => 100 + i) },
};

describe.each(Object.entries(TABLES))('%s', (kind, tables) => {
  test.each(Object.entries(tables))('%s', (_, content) => {
    expect(kindOf(gridOf(content))).toBe(kind);
    expect(inspected(content).kind).toBe(kind);
    const { error } = read(content, kind === 'returns' ? { areReturns: 'simple' } : {});
    if (['prices', 'returns', 'fixings'].includes(kind)) expect(error).toBeUndefined();
    else expect(error.message).toMatch(/^a\.csv holds .*, not a history of prices/);
  });
});

test('a table of another kind is refused by what it holds, and one of no known kind passes', () => {
  expect(() => requireKind(gridOf(TABLES.dividends.paid), ['quotes', 'vol-matrix'])).toThrow(
    'a.csv holds dividends, not option quotes.',
  );
  expect(requireKind(gridOf('Wert,Zahl\n1.5,2\n2.5,7\n9,1'), ['positions'])).toBeUndefined();
});

test('a curve is a history to one who names its columns', () => {
  const { history } = read(TABLES.curve['by day'], { columns: ['1 Yr'] });
  expect(history.prices[0].slice(0, 2)).toEqual([4, 4.1]);
  expect(history.warnings[0]).toMatch(/holds a curve/);
  expect(read(TABLES.quotes['under unknown names'], { columns: ['LTP_PUTS'] }).error.message).toMatch(/option quotes/);
});

test('a header with a delimiter of its own still names the columns', () => {
  expect(inspected(TABLES.curve['by tenor, pasted under a typed header']).series).toMatchObject([
    { name: 'Rate', count: 4, first: 3.86879, last: 4.4223 },
  ]);
});

test('the readers of quotes and of books say what another table holds', () => {
  const source = (text) => ({ source: sourceOf('table.csv', new TextEncoder().encode(text)) });
  const curve = source('Tenor,Zero rate\n1M,4.1\n6M,4.0\n1Y,3.9\n');
  const chain = source('expiry,strike,type,bid,ask\n2027-01-15,95,put,1,1.1\n2027-01-15,105,call,2,2.1\n');
  expect(readQuotes(curve).error.message).toContain('holds a curve of interest rates, not option quotes');
  expect(readBook(curve).error.message).toContain('holds a curve of interest rates');
  expect(readBook(chain).error.message).toContain('holds option quotes');
});

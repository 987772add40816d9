// Option quotes as vendors write them.
import { describe, expect, test } from 'vitest';
import { runAnalysis } from '../../src-core/analysis/analysis.ts';
import { isoDate } from '../../src-core/dates/days.ts';
import { readGrid } from '../../src-core/tables/grid.ts';
import { readHistory } from '../../src-core/tables/history.ts';
import { mappedHistories } from '../../src-core/tables/history-mapping.ts';
import { findQuoteHeader } from '../../src-core/tables/quote-columns.ts';
import { readQuotes } from '../../src-core/tables/quotes.ts';
import { sourceOf } from '../../src-core/tables/source.ts';
import { decodeSymbol } from '../../src-core/tables/symbols.ts';

const file = (text, settings, name = 'a.csv') => sourceOf(name, Buffer.from(text), settings);
const read = (text, { name, date, ...settings } = {}) =>
  runAnalysis(readQuotes, { source: file(text, settings, name), date });
const column = (answer, field) => answer.table.quotes.map((quote) => quote[field]);
const said = ({ table }) => (table.warnings ?? []).join('\n');
const date = '2026-01-16';

describe('symbols', () => {
  test.each([
    'ACME  260320P00012500',
    'O:ACME260320P00012500',
    '-ACME260320P12.5',
    '.ACME260320P12.5',
    'ACME_032026P12.5',
    'ACME 03/20/2026 12.50 P',
    'ACME 3/20/2026 Put $12.50',
    'ACME 20MAR26 12.5 P',
    "ACME Mar 20 '26 $12.5 Put",
    'ACME US 03/20/26 P12.5 Equity',
    'ACMEO202601250.U',
  ])('%s', (symbol) => {
    const { expiryDay, ...terms } = decodeSymbol(symbol);
    expect(isoDate(expiryDay)).toBe('2026-03-20');
    expect(terms).toMatchObject({ underlying: 'ACME', option: 'put', strike: 12.5, style: 'american' });
  });

  test.each([
    ['SPXW260320C05000000', { underlying: 'SPX', strike: 5000, style: 'european' }],
    ['SPX 260320C5000000', { strike: 5000 }],
    ['OEX260320C03000000', { style: 'american' }],
    ['ACME 260320C9000', { strike: undefined }],
    ['SX5E 12/18/26 C5000 Index', { style: 'european', venue: 'other' }],
    ['XRP_USDC-6MAR26-0d625-P', { underlying: 'XRP', strike: 0.625, style: 'european' }],
    ['./MESM5EX3K5 250516P4700', { underlying: '/MESM5', venue: 'future' }],
  ])('%s', (symbol, terms) => expect(decodeSymbol(symbol)).toMatchObject(terms));

  test('give the terms, and a row that contradicts its symbol is left out', () => {
    const answer = read('symbol,strike,bid,ask\nACME260220C00095000,95,5,6\nACME260220P00095000,90,1,2', { date });
    expect(answer.table).toMatchObject({
      underlying: 'ACME',
      exercise: { style: 'american', from: 'symbol' },
      quotes: [{ type: 'call', strike: 95, maturity: 35 / 365 }],
    });
    expect(said(answer)).toMatch(/row 3: .*not the symbol's/);
  });
});

describe("vendors' names", () => {
  test.each([
    'secid,date,exdate,cp_flag,strike_price,best_bid,best_offer,ticker\n1,20260116,20260220,P,195000,1.5,1.6,ACME',
    'underlying_symbol,quote_date,root,expiration,strike,option_type,close,bid_size_1545,bid_1545,ask_1545,underlying_bid_1545\nACME,2026-01-16,ACME,2026-02-20,195,P,9,4,1.5,1.6,200',
    'Date,OPT_UNDL_TICKER,OPT_EXPIRE_DT,OPT_PUT_CALL,OPT_STRIKE_PX,PX_BID,PX_ASK\n1/16/2026,ACME US Equity,2/20/2026,Put,195,1.5,1.6',
    'Date,Instrument,PUTCALLIND,STRIKE_PRC,EXPIR_DATE,CF_BID,CF_ASK\n2026-01-16,ACMEN202619500.U,PUT,195,2026-02-20,1.5,1.6',
    'INSTRUMENT,SYMBOL,EXPIRY_DT,STRIKE_PR,OPTION_TYP,BID,ASK,TIMESTAMP\nOPTSTK,ACME,20-Feb-2026,195,PE,1.5,1.6,16-JAN-2026',
    'date,symbol,lastTradeDateOrContractMonth,strike,right,bid,ask\n2026-01-16,ACME,20260220,195,P,1.5,1.6',
  ])('%#', (text) => {
    expect(read(text).table).toMatchObject({
      underlying: 'ACME',
      quotes: [{ type: 'put', strike: 195, bid: 1.5, ask: 1.6, maturity: 35 / 365 }],
    });
  });

  test("NSE's chain has its expiry in its name", () => {
    const text =
      'CALLS,,PUTS\n,OI,LTP,BID QTY,BID,ASK,STRIKE,BID,ASK,LTP,OI,\n,4,9,65,"1,201.50","1,203.00","21,100.00",0.60,0.65,-,7,';
    const answer = read(text, { date, name: 'option-chain-ED-NIFTY-24-Feb-2026.csv' });
    expect(answer.table).toMatchObject({
      exercise: { style: 'european' },
      quotes: [
        { type: 'call', strike: 21100, bid: 1201.5, expiry: '2026-02-24' },
        { type: 'put', ask: 0.65 },
      ],
    });
    expect(said(answer)).toMatch(/2026-02-24 is a guess from its name/);
    expect(read(text, { date }).error.field).toBe('source.settings.expiry');
  });

  test('a chain that has its puts first and no labels', () => {
    const answer = read('days,strike,bid,ask,bid,ask\n30,95,1,2,6,7\n30,105,6,7,1,2');
    expect(answer.table.quotes.slice(0, 2)).toMatchObject([
      { type: 'put', bid: 1 },
      { type: 'call', bid: 6 },
    ]);
  });

  test("Deribit's prices are in coins", () => {
    const text = 'instrument_name,mark_price\nBTC-27MAR26-100000-C,0.05';
    expect(read(text, { date }).error.field).toBe('source.settings.spot');
    expect(column(read(text, { date, spot: 90_000 }), 'price')).toEqual([4500]);
  });

  test('the day follows from the days left', () => {
    const answer = read('contractSymbol,bid,ask,timetoMaturity\nACME260220C00095000,5,6,35');
    expect(answer.table.date).toBe(date);
    expect(said(answer)).toMatch(/guess from the days left/);
  });

  test('positions are not quotes', () => {
    expect(read('Symbol,Quantity,Mark\nACME260220C00095000,1,5', { date }).error.message).toMatch(/holds positions/);
  });
});

describe('units', () => {
  const maturities = (name, counts, settings) =>
    read([`${name},strike,iv`, ...counts.map((count) => `${count},100,0.2`)].join('\n'), settings);
  test.each([
    ['maturity', [35, 63], 365, /taken as days/],
    ['maturity', [0.5, 2], 1, /taken as years/],
    ['expiry (days)', [1, 2], 365, /^$/],
    ['tenor (months)', [1, 2], 12, /^$/],
    ['maturity (years)', [15, 20], 1, /^$/],
  ])('%s of %s', (name, counts, inAYear, words) => {
    const answer = maturities(name, counts);
    expect(column(answer, 'maturity')).toEqual(counts.map((count) => count / inAYear));
    expect(said(answer)).toMatch(words);
  });

  test('maturities that may be either are asked about', () => {
    for (const counts of [
      [7, 14],
      [1, 3, 6, 12, 60],
    ])
      expect(maturities('term', counts).error.field).toBe('source.settings.maturityUnit');
    expect(column(maturities('term', [7], { maturityUnit: 'days' }), 'maturity')).toEqual([7 / 365]);
  });

  test.each([
    ['iv', 21, {}, 0.21, /taken as percent/],
    ['iv', 2.5, {}, 2.5, /taken as decimals/],
    ['iv (%)', 2.5, {}, 0.025, /^$/],
    ['iv', 2.5, { volUnit: 'percent' }, 0.025, /^$/],
  ])('%s of %s', (name, cell, settings, vol, words) => {
    const answer = read(`days,strike,${name}\n30,100,${cell}`, settings);
    expect(column(answer, 'impliedVol')).toEqual([vol]);
    expect(said(answer)).toMatch(words);
  });

  test('strikes in thousandths', () => {
    const text = 'days,strike,type,price\n30,95000,C,6\n30,100000,C,2.5';
    expect(read(text).error.field).toBe('source.settings.strikeUnit');
    expect(column(read(text, { strikeUnit: 'thousandths' }), 'strike')).toEqual([95, 100]);
    expect(column(read(text, { spot: 101 }), 'strike')).toEqual([95, 100]);
    expect(said(read(text, { spot: 101 }))).toMatch(/thousandths/);
  });

  test.each([
    ['Feb 2026', '2026-02-20'],
    ['FEB26', '2026-02-20'],
    ['2026-02', '2026-02-20'],
    ['202602', '2026-02-20'],
    ['Jun-26', '2026-06-18'],
  ])('the month %s', (month, expiry) => {
    const answer = read(`expiry,strike,iv\n${month},100,0.2`, { date });
    expect(column(answer, 'expiry')).toEqual([expiry]);
    expect(said(answer)).toMatch(/third Friday/);
  });

  test('the day of a month can be chosen', () => {
    const answer = read('expiry,strike,iv\nFeb 2026,100,0.2', { date, expiryDay: 'last-thursday' });
    expect([column(answer, 'expiry'), said(answer)]).toEqual([['2026-02-26'], '']);
  });
});

describe('nothing is pooled', () => {
  test('tickers', () => {
    const text = 'ticker,days,strike,iv\nACME,30,100,0.2\nBOLT,30,100,0.4';
    expect(read(text).error.message).toMatch(/ACME, BOLT/);
    expect(read(text, { ticker: 'bolt' }).table).toEqual({
      underlying: 'BOLT',
      quotes: [{ row: 3, strike: 100, type: 'call', impliedVol: 0.4, maturity: 30 / 365 }],
    });
    expect(read(text, { ticker: 'ZETA' }).error.field).toBe('source.settings.ticker');
  });

  test('names', () => {
    expect(read('name,days,strike,iv\nACME,30,100,0.2\nBOLT,30,50,0.3').error.message).toMatch(/ACME, BOLT/);
  });

  test('roots', () => {
    const text = (first, second) => `symbol,iv\n${first}260220C00100000,0.2\n${second}260220C00100000,0.3`;
    expect(read(text('ACME', 'ACME1'), { date }).error.message).toMatch(/ACME, ACME1/);
    expect(column(read(text('SPX', 'SPXW'), { date }), 'maturity')).toEqual([(35 - 6.5 / 24) / 365, 35 / 365]);
    expect(column(read(text('SPX', 'SPXW'), { date, ticker: 'SPXW' }), 'impliedVol')).toEqual([0.3]);
  });

  test('roots that stand in the column of tickers', () => {
    const answer = read('ticker,expiry,strike,iv\nSPX,2026-02-20,100,0.2\nSPXW,2026-02-20,100,0.3', { date });
    expect(column(answer, 'maturity')).toEqual([(35 - 6.5 / 24) / 365, 35 / 365]);
  });

  test('times of day', () => {
    const text = `quote_datetime,days,strike,iv\n${date} 10:00:00,30,100,0.2\n${date} 15:45:00,30,100,0.3`;
    expect(read(text).error.message).toMatch(/10:00:00, 15:45:00/);
    expect(column(read(text, { time: '15:45' }), 'impliedVol')).toEqual([0.3]);
  });

  test('styles', () => {
    const text = 'days,strike,iv,style\n30,100,0.2,A';
    expect(read(text).table.exercise).toEqual({ style: 'american', from: 'file' });
    expect(read(`${text}\n30,105,0.2,E`).error.message).toMatch(/american in row 2, european in row 3/);
  });
});

describe('vol matrices', () => {
  test('moneyness with no spot is of 100', () => {
    const text = 'Tenor,90%,100%\n3M,25,21';
    expect(read(text)).toMatchObject({ needsSpot: true, table: { spot: 100, quotes: [{ strike: 90 }, {}] } });
    expect(column(read(text, { spot: 50 }), 'strike')).toEqual([45, 50]);
  });

  test.each([
    'Spot,200\nstrike,3M,1Y\n180,0.25,0.24\n200,0.21,0.2',
    'Spot,200\n,3M,1Y\n90%,25%,24%\nATM,21%,20%',
    'Spot,200\nMoneyness,3M,1Y\n0.9,25,24\n1,21,20',
    'Spot;200\nTenor;90%;100%\n3M;25,0;21\n1Y;24;20',
    'Spot,200\nExpiry,Fwd,180,200\n3M,201,25,21\n1Y,204,24,20',
    'Spot,200\nStrike \\ years,0.25,1\n180,25,24\n200,21,20',
    'Spot,200\nMaturity \\ strike,180,200\n0.25,25,21\n1,24,20',
  ])('%#', (text) => {
    const quotes = read(text).table.quotes.map(({ strike, maturity, impliedVol }) => [strike, maturity, impliedVol]);
    expect(quotes.sort()).toEqual([
      [180, 0.25, 0.25],
      [180, 1, 0.24],
      [200, 0.25, 0.21],
      [200, 1, 0.2],
    ]);
  });

  test.each([
    'strike,3M,1Y\n90,11,14\n100,4,8\n120,0.2,2',
    'Delta,3M,1Y\n25,21,22\n50,20,21',
    'Vols by delta\nTenor,25,50\n3M,21,22\n1Y,20,21',
  ])('prices and deltas are refused: %#', (text) => expect(read(text).error.code).toBe('invalid-input'));

  test.each([
    'Date,7203,6758\n2026-01-15,10,20\n2026-01-16,11,21',
    'Date,1 Mo,1 Yr\n20260115,4.1,4.2\n20260116,4.1,4.3',
    'Date,Symbol,Close\n2026-01-15,ACME260220C00095000,5\n2026-01-16,ACME260220C00095000,6',
  ])('a history or a curve is not one: %#', (text) => expect(findQuoteHeader(readGrid(file(text)))).toBeUndefined());
});

describe('by hand', () => {
  const text = 'A title\nLvl,Geldkurs,Briefkurs,Price\n95,5,6,77';
  const mapping = { Lvl: 'strike', geldkurs: 'bid', 3: 'ask', Price: 'ignore' };
  test('columns are mapped, and missing terms supplied', () => {
    expect(read(text, { mapping, date, expiry: '2026-02-20' }).error.field).toBe('source.settings.option');
    expect(read(text, { mapping, date, expiry: '2026-02-20', option: 'put' }).table.quotes).toEqual([
      { row: 3, strike: 95, type: 'put', bid: 5, ask: 6, expiry: '2026-02-20', maturity: 35 / 365 },
    ]);
  });

  test('a table with no header', () => {
    const answer = read('30,95,6,1', {
      headerRow: 0,
      mapping: { 1: 'days', 2: 'strike', 3: 'callPrice', 4: 'putPrice' },
    });
    expect(answer.table.quotes).toMatchObject([
      { type: 'call', price: 6 },
      { type: 'put', price: 1 },
    ]);
  });

  test.each([{ Nope: 'strike' }, { Lvl: 'nope' }])('a mapping that cannot be honoured: %o', (bad) => {
    expect(read(text, { mapping: bad }).error.field).toBe('source.settings.mapping');
  });

  test("a history's dates and prices", () => {
    const source = file('Loaded,On,Close,Fix\n2026-02-01,2026-01-15,1,10\n2026-02-02,2026-01-16,2,11');
    const { history } = runAnalysis(readHistory, mappedHistories([source], { On: 'date', Fix: 'price' }));
    expect(history).toMatchObject({ prices: [[10, 11]], dates: ['2026-01-15', '2026-01-16'] });
  });
});

// Positions as brokers write them.
import { expect, test } from 'vitest';
import { runAnalysis } from '../../src-core/analysis/analysis.ts';
import { readBook, risk, riskGrid, valueAtRisk } from '../../src-core/risk/index.ts';
import { sourceOf } from '../../src-core/tables/source.ts';

const market = {
  valuationDate: '2026-03-31',
  rate: 0.03,
  underlyings: [{ name: 'ACME', spot: 100 }],
  model: { type: 'constant', vols: [0.2] },
};
const read = (text, settings) => runAnalysis(readBook, { source: sourceOf('b.csv', Buffer.from(text), settings) });
const column = ({ book }, field) => book.map((row) => row[field]);
const said = ({ warnings }) => warnings.join('\n');
const faults = ({ book }) => runAnalysis(risk, { book, market }).positions.map(({ error }) => error?.message);
const own = (names, ...rows) =>
  [
    `type,option,underlying1,strike,expiry,${names}`,
    ...rows.map((row) => `vanilla,call,ACME,100,2026-12-18,${row}`),
  ].join('\n');

test.each(['side', 'Buy/Sell', 'L/S', 'Action'])('a sale under %s is short', (name) => {
  const answer = read(own(`${name},quantity`, 'Sell,10', 'Short,-10', 'Buy,10', 'SLD,3', 'Buy to open,2'));
  expect(column(answer, 'quantity')).toEqual([-10, -10, 10, -3, 2]);
});

test('a side or a multiplier that cannot be honoured fails its row', () => {
  expect(faults(read(own('side,multiplier,quantity', 'Lend,1,10', 'Buy,1,-10', 'Buy,big,10', 'Buy,1,10')))).toEqual([
    expect.stringMatching(/Row 2: quantity .*side of Lend/),
    expect.stringMatching(/Row 3: quantity .*side of Buy/),
    expect.stringMatching(/Row 4: quantity .*multiplier of big/),
    undefined,
  ]);
});

test('contract sizes, and columns for long and short', () => {
  expect(column(read(own('Contracts,Contract Size', '10,100')), 'quantity')).toEqual([1000]);
  expect(column(read(own('Long,Short', '10,', ',4')), 'quantity')).toEqual([10, -4]);
  expect(said(read(own('Contracts', '10')))).toMatch(/no contract size/);
  expect(column(read(own('Contracts', '10'), { multiplier: 50 }), 'quantity')).toEqual([500]);
});

test.each([
  'Symbol,Type,Quantity\nACME  261218P00095000,OPTION,-2\nACME,STOCK,100',
  'Positions for account 1\n\nSymbol,Description,Qty (Quantity),Security Type\nACME 12/18/2026 95.00 P,PUT ACME,-2,Option\nACME,ACME INC,100,Equity\nAccount Total,--,--,--',
  'Account,Symbol,Quantity,Type\nX1, -ACME261218P95,-2,Margin\nX1,ACME,100,Cash\n\nThe data is for your use only.',
  'CurrencyPrimary,AssetClass,Symbol,UnderlyingSymbol,Multiplier,Strike,Expiry,Put/Call,Position,Side\nUSD,OPT,ACME  261218P00095000,ACME,100,95,20261218,P,-2,Short\nUSD,STK,ACME,,1,,,,100,Long',
  'Ticker,Description,Qty\nACME,ACME 18DEC26 95 P,-2\nACME,Acme Inc,100',
])("a broker's file %#", (text) => {
  const answer = read(text);
  expect(answer.book).toMatchObject([
    {
      type: 'vanilla',
      option: 'put',
      underlying1: 'ACME',
      strike: 95,
      expiry: '2026-12-18',
      exercise: 'american',
      quantity: -200,
    },
    { type: 'holding', underlying1: 'ACME', quantity: 100 },
  ]);
  expect(said(answer)).toMatch(/taken as American/);
  expect(said(answer)).toMatch(/100 shares|contract size/);
});

test('plain names are of units and of European options, which is said', () => {
  const answer = read('Ticker,C/P,Strike Price,Exp Date,Qty,Trade Price\nACME,C,100,2026-12-18,10,-7.5');
  expect(answer.book).toEqual([
    {
      row: 2,
      type: 'vanilla',
      option: 'call',
      underlying1: 'ACME',
      strike: 100,
      expiry: '2026-12-18',
      quantity: 10,
      dealtPrice: 7.5,
    },
  ]);
  expect(said(answer)).toMatch(/one unit[^]*European/);
});

test('futures, adjusted roots, unknown symbols and contradictions fail row by row', () => {
  const answer = read(
    'Symbol,Underlying,Strike,Qty\n./MESM6EX3K6 260515P4700,,,1\nACME1261218C00100000,ACME,,1\nACME261218C00100000,ACME,95,1\nACME Z6 C100,ACME,,1\nACME,ACME,,1',
  );
  expect(faults(answer)).toEqual([
    expect.stringMatching(/futures/),
    expect.stringMatching(/ACME1/),
    expect.stringMatching(/95, but 100 in the symbol/),
    expect.stringMatching(/type is required/),
    undefined,
  ]);
});

test("a symbol beside a book's own terms changes nothing", () => {
  const answer = read(own('symbol,quantity', 'ACME261218C00100000,10'));
  expect(answer.book[0].quantity).toBe(10);
  expect(said(answer)).toMatch(/one unit/);
});

test.each(['Instrument', 'Product'])('a column named %s may hold the type', (name) => {
  const answer = read(`Ticker,${name},Qty\nACME,Stock,1\nACME,Future,1\nACME,Digital,1`);
  expect(column(answer, 'type')).toEqual(['holding', 'future', 'digital']);
});

test('a row of units is no trade, and a scale in it is refused', () => {
  const text = (unit) => `id,type,underlying1,strike,quantity\n,,ticker,USD,${unit}\nA,holding,ACME,,5`;
  expect(column(read(text('shares')), 'id')).toEqual(['A']);
  expect(read(text("'000s")).error.message).toMatch(/row 2, column "quantity"/);
});

test('percent in a name, and a month for an expiry', () => {
  const answer = read('type,underlying1,quantity,Coupon (%),expiry\nnote,ACME,1,8,\nvanilla,ACME,1,,Dec 2026');
  expect(answer.book).toMatchObject([{ coupon: '8%' }, { expiry: '2026-12-18' }]);
  expect(said(answer)).toMatch(/row 3, column "expiry".*third Friday/);
});

test('a column that may change a value is singled out, until it is mapped or ignored', () => {
  const text = own('Gearing,quantity', '3,10');
  expect(said(read(text))).toMatch(/may change the values.*"Gearing"/);
  expect(read(text, { mapping: { Gearing: 'ignore' } }).warnings).toEqual([]);
  expect(column(read(text, { mapping: { Gearing: 'multiplier' } }), 'quantity')).toEqual([30]);
});

test('terms are supplied, and one ticker picked', () => {
  const settings = {
    mapping: { Wer: 'underlying', 3: 'quantity' },
    expiry: '2026-12-18',
    option: 'put',
    ticker: 'acme',
  };
  expect(read('Wer,Strike,Wieviel\nACME,95,2\nBOLT,50,3', settings).book).toEqual([
    { row: 2, type: 'vanilla', option: 'put', underlying1: 'ACME', strike: 95, expiry: '2026-12-18', quantity: 2 },
  ]);
});

test("the file's warnings head every answer's", () => {
  const { book, warnings: bookWarnings } = read('Ticker,Qty,Desk\nACME,5,A');
  for (const [analysis, rest] of [
    [risk, {}],
    [riskGrid, { axes: [{ shock: 'spot', values: [0.1] }] }],
    [valueAtRisk, { method: 'model', paths: 100 }],
  ])
    expect(runAnalysis(analysis, { book, bookWarnings, market, ...rest }).warnings.slice(0, 2)).toEqual(bookWarnings);
});

// Tables of spots, rates, dividends and fixings, taken into a market.
import { strToU8, zipSync } from 'fflate';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { importMarket, sourceOf } from '../../src-core/index.ts';
import { checkMarket } from '../../src-core/market/rules.ts';
import { referenceCases } from '../support/pricing.js';

const MARKET = {
  valuationDate: '2026-12-18',
  currency: 'USD',
  rate: 0.04,
  currencies: [{ name: 'EUR', rate: 0.02, fx: 'EURUSD' }],
  underlyings: [
    { name: 'ACME', spot: 100, dividends: [{ date: '2027-01-15', amount: 2 }], fixings: { '2026-06-18': 96.4 } },
    { name: 'BOLT', spot: 54, currency: 'EUR' },
    { name: 'EURUSD', spot: 1.08 },
  ],
  model: { type: 'constant', vols: [0.25, 0.3, 0.08], correlation: 0.3 },
};

/** A slash with a space on each side ends a row. */
function tried(text, { file = 'table.csv', settings, ...choices } = {}) {
  const bytes = typeof text === 'string' ? strToU8(text.replaceAll(' / ', '\n')) : text;
  return importMarket({ source: sourceOf(file, bytes, settings), market: MARKET, ...choices });
}

function imported(text, choices) {
  const answer = tried(text, choices);
  expect(answer.error).toBeUndefined();
  return { ...answer, said: answer.warnings.join(' ') };
}

function workbook(rows) {
  const cell = (value) =>
    typeof value === 'number' ? `<c><v>${value}</v></c>` : `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  const data = rows.map((row) => `<row>${row.map(cell).join('')}</row>`).join('');
  return zipSync({
    'xl/workbook.xml': strToU8('<workbook><sheets><sheet name="A" r:id="a"/></sheets></workbook>'),
    'xl/_rels/workbook.xml.rels': strToU8('<R><Relationship Id="a" Target="worksheets/a.xml"/></R>'),
    'xl/worksheets/a.xml': strToU8(`<worksheet><sheetData>${data}</sheetData></worksheet>`),
  });
}

const near = (values) => values.map((value) => expect.closeTo(value, 12));
const daysTo = (date) => (Date.parse(date) - Date.parse(MARKET.valuationDate)) / 864e5;

describe('bootstrapping', () => {
  // Recorded by test/support/record-curves.py.
  test.each(referenceCases('quantlib-curves').cases)(
    "$rates rates in $currency on $date give QuantLib's curve",
    ({ rates, currency, date, quotes, zeroRates }) => {
      const market = { valuationDate: date, currency, rate: 0.04, underlyings: [{ name: 'ACME', spot: 1 }] };
      const { rate } = imported(Object.entries(quotes).join('\n'), { market, rates }).market;
      expect(rate.times).toEqual(Object.keys(zeroRates));
      expect(rate.zeroRates).toEqual(Object.values(zeroRates).map((zero) => expect.closeTo(zero, 10)));
    },
  );

  const discountOn = ({ market }) => {
    const read = checkMarket(market);
    return (date) => read.discount(0, daysTo(date) / 365);
  };

  test('par yields are repriced, from the row of the valuation date', () => {
    const history = 'Date,3 Mo,1 Yr,2 Yr,10 Yr / 12/21/2026,9,9,9,9 / 12/18/2026,5,4.5,4.2,4.4 / 12/17/2026,8,8,8,8';
    const discount = discountOn(imported(history));
    const coupons = ['2027-06-18', '2027-12-18', '2028-06-18', '2028-12-18'].map(discount);
    expect(discount('2027-03-18') * (1 + (0.05 * 90) / 365)).toBeCloseTo(1, 13);
    expect(0.021 * coupons.reduce((sum, factor) => sum + factor) + coupons[3]).toBeCloseTo(1, 13);
    const earlier = imported(history.replace('12/18', '12/16'));
    expect(earlier.said).toContain('That of 2026-12-17 was taken');
    expect(earlier.market).toEqual(imported(history, { date: '2026-12-17' }).market);
  });

  test('swap rates are repriced', () => {
    const answer = imported('Term,Rate / 1 WK\t3.9 / 6 MO\t4.1 / 18 MO\t4.5 / 10 YR\t4.6', { file: 'sofr.csv' });
    const [start, first, end] = ['2026-12-22', '2027-06-22', '2028-06-22'].map(discountOn(answer));
    expect((start - end) / ((182 * first + 366 * end) / 360)).toBeCloseTo(0.045, 13);
    expect(answer.said).toMatch(/taken as overnight swap rates.*as percent.*SOFR.*T\+2, annual, Actual\/360/);
  });
});

describe('curves', () => {
  test.each([
    ['Tenor,Zero rate (%) / 6M,4 / 2Y,4.5'],
    ['Tenor;Zero rate / 2 Years;4,5% / 6 Months;4,0%'],
    ['Zero curve / Built by,Desk /  / Years,Rate / 0.5,0.04 / 2,0.045 / Source: desk'],
    ['Months,Zero (bp) / 6,400 / 24,450'],
    ['Term,Unit,Market Rate,Shift,Zero Rate / 6,MO,3.9,0,4 / 2,YR,4.4,0,4.5'],
    ['6 MO 400bp / 2 YR 450bp', { rates: 'zero' }],
    ['6M\t2Y / 4\t4.5', { rates: 'zero' }],
    ['Tenor,Bid,Ask / 6M,3.9,4.1 / 2Y,4.4,4.6', { rates: 'zero' }],
    ['T,Rate / 6,4 / 24,4.5', { rates: 'zero', tenorUnit: 'months' }],
    ['Date,Tenor,Zero / 2026-12-17,6M,3 / 2026-12-17,2Y,3 / 2026-12-18,6M,4 / 2026-12-18,2Y,4.5'],
    ['Tenor,2026-12-17,2026-12-18 / 6M,3,4 / 2Y,3,4.5', { rates: 'zero' }],
    ['Date,0.5,2 / 2026-12-18,4,4.5', { rates: 'zero' }],
    [`Tenor,DF / 6M,${Math.exp(-0.02)} / 2Y,${Math.exp(-0.09)}`],
    [
      workbook([
        ['Tenor', 'Zero rate'],
        ['6M', 0.04],
        ['2Y', 0.045],
      ]),
    ],
  ])('%#: zero rates of 4 and 4.5 percent', (text, choices) => {
    expect(imported(text, choices).market.rate).toEqual({ times: [0.5, 2], zeroRates: near([0.04, 0.045]) });
  });

  test('discount factors by date', () => {
    const { market, changes } = imported('Date,Discount factor / 2026-12-18,1 / 2027-12-18,0.96');
    expect(market.rate).toEqual({ times: ['2027-12-18'], zeroRates: near([-Math.log(0.96)]) });
    expect(changes).toMatchObject([{ field: 'rate.zeroRates[0]', before: 0.04, after: market.rate.zeroRates[0] }]);
  });

  test.each([
    ['Zero (annual)', {}, 1.05 ** -2],
    ['Zero', { compounding: 'semiannual' }, 1.025 ** -4],
    ['Zero (simple Act/360)', {}, 1 / (1 + (0.05 * 730) / 360)],
  ])('the compounding of %s', (heading, choices, factor) => {
    const { market } = imported(`Tenor,${heading} / 2Y,5`, choices);
    expect(checkMarket(market).discount(0, 2)).toBeCloseTo(factor, 13);
  });

  test('guesses are said', () => {
    expect(imported('Maturity,Zero / 0.5,0.04 / 2,0.045').said).toMatch(/as years.*as decimals.*continuous/);
    expect(imported('Tenor,Zero / 1Y,4 / 2Y,0.041 / 3Y,4.2').said).toMatch(/row 3.*forward rate/);
  });

  test.each(['Tenor,USD,EUR,CHF / 1Y,4.1,2.1,1', 'Ccy,Tenor,Rate / EUR,1Y,2.1 / USD,1Y,4.1 / CHF,1Y,1'])(
    'each currency gets its own: %s',
    (text) => {
      const { market, said } = imported(text, { rates: 'zero' });
      expect([market.rate.zeroRates, market.currencies[0].rate.zeroRates]).toEqual([[0.041], [0.021]]);
      expect(said).toContain('left out: CHF');
    },
  );
});

describe('spots', () => {
  test.each([
    ['Ticker,Last,Chg %,Volume / acme,101.5,1.5%,900 / BOLT,55,2%,800 / ELMO,7,0%,1'],
    ['ACME\t101.5 / BOLT\t55'],
    ['Name;Spot;Ccy / ACME US Equity;101,5;USD / BOLT.DE;55;EUR'],
    ['ACME,BOLT / 101.5,55'],
    ['Symbol,Date,Close / ACME,2026-12-18,101.5 / BOLT,2026-12-18,55'],
    ['Date,ACME,BOLT / 2026-12-17,1,2 / 2026-12-18,101.5,55 / 2026-12-21,3,4', { as: 'spots' }],
  ])('%s', (text, choices) => {
    const { market, changes, said } = imported(text, choices);
    expect(market.underlyings.map(({ spot }) => spot)).toEqual([101.5, 55, 1.08]);
    expect(changes).toMatchObject([{ before: 100, after: 101.5 }, { field: 'underlyings[1].spot' }]);
    expect(said).toContain('keep their spots: EURUSD');
    expect(MARKET.underlyings[0].spot).toBe(100);
  });
});

describe('dividends', () => {
  const ofAcme = (text, choices) => imported(text, { underlying: 'ACME', ...choices }).market.underlyings[0].dividends;

  test('a schedule replaces those to come', () => {
    const { market, changes } = imported(
      'Ticker,Pay date,Ex-date,Amount / ACME,03/01/2027,02/16/2027,$1.10 / BOLT,05/20/2027,05/04/2027,2%',
    );
    expect(market.underlyings[0].dividends).toEqual([{ date: '2027-02-16', amount: 1.1 }]);
    expect(market.underlyings[1].dividends).toEqual([{ date: '2027-05-04', proportion: 0.02 }]);
    expect(changes[0]).toMatchObject({ item: 'ACME dividend on 2027-01-15', before: 2, after: null });
  });

  test('a level payer goes on at its latest, without its specials', () => {
    const history = 'Date,Dividends / 2025-11-06,1 / 2026-02-05,1 / 2026-05-07,1 / 2026-08-06,1.1 / 2026-11-05,1.1';
    const dates = ['2027-02-04', '2027-05-06', '2027-08-05', '2027-11-04'];
    const expected = dates.map((date) => ({ date, amount: 1.1 }));
    expect(ofAcme(`${history} / 2026-12-01,6`, { projectYears: 1 })).toEqual(expected);
    expect(ofAcme(`${history} / 2027-02-04,1.1`, { projectYears: 1 })).toEqual(expected);
    expect(ofAcme(history)).toHaveLength(20);
    expect(imported(history, { file: 'acme.csv' }).said).toMatch(/for ACME.*to 2031-12-17.*4 a year, of 1.1/);
  });

  test('an interim and a final keep their sizes', () => {
    const history = 'Ex date,Amount / 2025-04-17,3 / 2025-08-21,1 / 2026-04-16,3.2 / 2026-08-20,1.1';
    expect(ofAcme(history, { projectYears: 1 })).toEqual([
      { date: '2027-04-15', amount: 3.2 },
      { date: '2027-08-19', amount: 1.1 },
    ]);
  });
});

describe('fixings', () => {
  test.each([
    ['Date,Open,Close,Adj Close / 2026-12-16,1,98,90 / 2026-12-17,1,99,91 / 2026-12-21,1,97,92', { file: 'ACME.csv' }],
    ['Date,ACME,ELMO / 2026-12-16,98,5 / 2026-12-17,99,6'],
    ['Date,ACME.Adjusted,ACME.Close / 2026-12-16,90,98 / 2026-12-17,91,99'],
    ['Date,Ticker,Close / 2026-12-16,ACME,98 / 2026-12-16,BOLT,50 / 2026-12-17,ACME,99 / 2026-12-17,BOLT,51'],
  ])('are the unadjusted closes of %s', (text, choices) => {
    const { fixings } = imported(text, choices).market.underlyings[0];
    expect(fixings).toEqual({ '2026-06-18': 96.4, '2026-12-16': 98, '2026-12-17': 99 });
  });

  test('a column of lows is not a company', () => {
    const market = {
      valuationDate: '2026-12-18',
      rate: 0,
      underlyings: ['ACME', 'LOW'].map((name) => ({ name, spot: 99 })),
    };
    const { changes } = imported('Date,High,Low,Close / 2026-12-17,100,97,99', { market, file: 'ACME.csv' });
    expect(changes).toMatchObject([{ item: 'ACME fixing on 2026-12-17', after: 99 }]);
  });

  test('closes that look adjusted are named, and those in single precision are not', () => {
    const said = (close) => imported(`Date,Close / 2026-12-17,${close}`, { underlying: 'ACME' }).said;
    expect(said(98.73132324)).toContain('looks adjusted');
    expect(said(Math.fround(98.73))).toBe('');
  });
});

test.each([
  ['Tenor,Rate / 1Y,4 / 2Y,4.2', {}, 'rates', /what kind of rates/],
  ['Tenor,Value / 6M,0.98 / 1Y,0.96', { file: 'sofr.csv' }, 'rates', /what kind of rates/],
  ['Tenor,Zero / 1,4 / 12,4.2', {}, 'tenorUnit', /days, months or years/],
  ['Tenor,Zero / 1Y,40 / 2Y,45', {}, 'unit', /45 could be/],
  ['Tenor,Zero / 1Y,4% / 2Y,4.2', {}, 'unit', /row 3, column "Zero": 4.2 has no unit/],
  [
    workbook([
      ['Tenor', 'Zero %'],
      ['1Y', 0.04],
    ]),
    {},
    'unit',
    /0.04 could be/,
  ],
  ['Tenor,Zero / 1Y,0.05 / 2Y,0.1', { market: { ...MARKET, rate: 0.001 } }, 'unit', /0.1 could be/],
  ['Tenor,Forward rate / 1Y,4', {}, 'rates', /none of zero rates/],
  ['Tenor,Zero / 12M,4 / 1Y,4.2', {}, 'source', /row 3.*already has another value/],
  ['Tenor,Zero / 1Y,4 / 2Y,4.2 / 3Y,4.x', {}, 'source', /table.csv, row 4, column "Zero": "4.x" is not a number/],
  ['Date,DF / 2026-12-01,1 / 2027-12-01,0.96', {}, 'source', /do not discount to the valuation date/],
  ['Date,3 Mo,10 Yr / 2027-01-04,4,4', {}, 'date', /no curve for 2026-12-18/],
  ['Tenor,Swap rate / 1Y,4', { compounding: 'annual' }, 'compounding', /only to zero rates/],
  ['Ex-date,Amount / 01/02/2027,1', { underlying: 'ACME' }, 'source.settings.dateOrder', /Choose the date order/],
  ['Ex-date,Amount / Mar 2027,1', { underlying: 'ACME' }, 'source', /does not say which day/],
  ['Pay date,Dividend / 2027-02-01,1', { underlying: 'ACME' }, 'source.settings.dateColumn', /no column of ex-dates/],
  ['Ex-date,Amount / 2027-02-01,1', {}, 'underlying', /which underlying/],
  ['Ex-date,Amount / 2026-02-02,1', { underlying: 'ACME' }, 'projectYears', /too few/],
  ['Date,Adj Close / 2026-12-17,90', { underlying: 'ACME' }, 'column', /only adjusted closes/],
  [
    'Date,ACME / 2026-12-17,90 / 2026-12-17,91',
    { as: 'fixings' },
    'source',
    /rows 2, 3: one date has different prices/,
  ],
  ['Date,Close,Dividends / 2026-12-17,90,0', {}, 'as', /fixings or dividends/],
  ['Name,Spot / ACME,1 / ACME,2', {}, 'source', /row 3.*already has a spot/],
  ['Name,Spot,Currency / BOLT,55,USD', {}, 'source', /BOLT is quoted in EUR/],
  ['Name,Spot / ACME,99', { as: 'curve' }, 'as', /holds spots, not rates/],
  ['Ticker,Qty,Price / ACME,10,99', {}, 'source', /holds positions/],
  ['Expiry,Strike,Type,Bid,Ask / 2027-01-15,100,C,1,2', {}, 'source', /holds option quotes/],
  ['Tenor,90%,100%,110% / 1M,22,20,19', { as: 'curve' }, 'source', /holds a matrix of vols/],
  ['Strike,1M,3M / 90,22,21 / 100,20,20', {}, 'source', /holds a matrix of vols/],
])('%#: what is not settled is asked or refused', (text, choices, field, message) => {
  expect(tried(text, choices).error).toMatchObject({ field, message: expect.stringMatching(message) });
});

test('any table gives a valid market, or an error that says what is wrong', () => {
  const tables = [
    'Tenor,Swap rate / ON,4 / 1W,4 / 18M,4.2 / 30Y,4.4',
    'Date,1 Mo,3 Mo,10 Yr / 12/17/2026,4,4.1,4.2 / 12/18/2026,4,4.1,4.3',
    'Maturity,Ccy,DF / 2027-06-18,USD,0.98 / 2028-06-19,EUR,0.95',
    'Years,Zero / 0.5,0.04 / 2,0.045',
    'Ticker,Last,Date / ACME,101,2026-12-18 / BOLT,55,2026-12-18',
    'Ticker,Ex-date,Amount / ACME,2025-11-06,1 / ACME,2026-05-07,1 / ACME,2026-11-05,1',
    'Date,ACME,BOLT / 2026-12-16,98,50 / 2026-12-17,99,51',
  ];
  const odd =
    '|0|-1|1e300|1e-300|99999|0.001|0D|0.1D|99999Y|100Y|5%|-500%|3bp|N/A|1700-01-01|2200-12-31|EURUSD|Date|1,2';
  const cell = fc.oneof(
    { arbitrary: fc.constantFrom(...odd.split('|'), ...tables.join().split(/,| \/ /)), weight: 9 },
    fc.string(),
  );
  const choices = fc.constantFrom(
    {},
    {},
    { underlying: 'ACME' },
    { rates: 'par' },
    { rates: 'zero', compounding: 'simple' },
    ...['spots', 'curve', 'dividends', 'fixings'].map((as) => ({ as })),
  );
  const edits = fc.array(fc.tuple(fc.nat(20), fc.nat(20), cell), { maxLength: 3 });
  fc.assert(
    fc.property(fc.constantFrom(...tables), edits, choices, (table, changes, chosen) => {
      const rows = table.split(' / ').map((row) => row.split(','));
      for (const [row, column, text] of changes) rows[row % rows.length][column % rows[0].length] = text;
      const { error, market, warnings } = tried(rows.join('\n'), chosen);
      expect(error?.code, error?.message).not.toBe('internal');
      expect(error?.message ?? warnings.join()).not.toMatch(/undefined|NaN|Infinity/);
      if (market) checkMarket(JSON.parse(JSON.stringify(market)));
    }),
    { seed: Number(process.env.RHOSCOPE_FUZZ_SEED ?? 1), numRuns: 400, endOnFailure: true },
  );
});

test('columns with unknown names are mapped by hand', () => {
  const [{ name }] = MARKET.underlyings;
  const text = `Wer,Alt,Neu\n${name},1.5,77.25\n`;
  const settings = { headerRow: 1, mapping: { Wer: 'name', Alt: 'ignore', Neu: 'spot' } };
  expect(imported(text, { settings }).market.underlyings[0].spot).toBe(77.25);
  expect(tried(text, { settings: { ...settings, mapping: { Neu: 'strike' } } }).error.field).toBe(
    'source.settings.mapping',
  );
});

import fc from 'fast-check';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { runAnalysis } from '../../src-core/analysis/analysis.ts';
import { readHistory } from '../../src-core/tables/history.ts';
import { inspect } from '../../src-core/tables/inspect.ts';
import { TABLE_LIMITS } from '../../src-core/tables/limits.ts';
import { readQuotes } from '../../src-core/tables/quotes.ts';
import { sourceOf } from '../../src-core/tables/source.ts';

const file = (content, settings, name = 'a.csv') => sourceOf(name, Buffer.from(content), settings);
const inspected = (content, settings) => runAnalysis(inspect, { source: file(content, settings) });
const history = (content, options) => runAnalysis(readHistory, { sources: [file(content)], ...options });
const quotes = (content, options) => runAnalysis(readQuotes, { source: file(content), ...options });

const DATES = ['2024-01-15', '2024-01-16', '2024-01-17'];
const PRICES = [1234.5, 1240.25, 1238];
const lines = (write) => DATES.map((date, i) => write(date, PRICES[i], 15 + i)).join('\n');
const BODY = lines((date, price) => `${date},${price}`);
const daily = (values) => `Date,A\n${values.map((value, i) => `2024-01-${10 + i},${value}`).join('\n')}`;
const german = (price) => price.toLocaleString('de');

function workbook() {
  const rows = lines((_, price, day) => `<row><c s="1"><v>${45291 + day}</v></c><c r="C1"><v>${price}</v></c></row>`);
  const parts = {
    'xl/workbook.xml': '<workbook><sheet name="Notes" r:id="a"/><sheet name="P&amp;L" r:id="b"/></workbook>',
    'xl/_rels/workbook.xml.rels': '<all><Relationship Id="b" Target="worksheets/sheet2.xml"/></all>',
    'xl/sharedStrings.xml': '<sst><si><t>When</t></si><si><r><t>Clo</t></r><r><t>se</t></r></si></sst>',
    'xl/styles.xml': '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>',
    'xl/worksheets/sheet2.xml': `<d><row><c t="s"><v>0</v></c><c r="C1" t="s"><v>1</v></c></row>${rows}</d>`,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
}

describe('one history in many forms', () => {
  test.each(
    Object.entries({
      'UTF-8 with a mark and CRLF': `\ufeffDATE,CLOSE\n${BODY}\n`.replaceAll('\n', '\r\n'),
      'UTF-16': Buffer.from(`\ufeffDate,Close\n${BODY}`, 'utf16le'),
      'a code page': Buffer.from(`Date;Clôture\n${lines((d, p) => `${d};\x80${german(p)}`)}`, 'latin1'),
      'a paste from Excel': lines((d, p) => `${d}\t${p}`),
      spaces: `Date  Adj Close\n${lines((d, p) => `${d}  ${p}`)}`,
      'decimal commas': `Datum;Kurs\n${lines((_, p, day) => `${day}.01.2024;${german(p)} €`)}`,
      'thousands and dollars': `Date, Last\n${lines((_, p, day) => `1/${day}/24, "$${p.toLocaleString('en')}"`)}`,
      'full-width digits': `Date,Close\n${BODY.replaceAll('5', '５')}`,
      'titles and footers': `My "prices\nStart Date,1/2/2020\n\nDate,Close\nUnit,USD\n${BODY}\n,\nTotal,3712.75`,
      'missing values': `Date,Close\n${['null', '.', 'N/A', '#N/A N/A'].map((gap, i) => `2024-01-1${i},${gap}\n`).join('')}${BODY}`,
      'newest first': `Date,Close\n${BODY.split('\n').reverse().join('\n')}`,
      'month names': `Date,Close\n${lines((_, p, day) => `"Jan ${day}, 2024",${p}`)}`,
      'French month names': `Date;Close\n${lines((_, p, day) => `${day} janv. 2024;${p}`)}`,
      timestamps: `Date,Close\n${lines((d, p) => `${d}T16:00:00-05:00,${p}`)}`,
      'Excel serials': lines((_, p, day) => `${45291 + day},${p}`),
      'compact dates': `<DATE>,<CLOSE>\n${lines((_, p, day) => `202401${day},${p}`)}`,
      'Unix time': `time,close\n${lines((d, p) => `${Date.parse(d)},${p}`)}`,
      'three header rows': `Price,Open,Close\nTicker,X,X\nDate,,\n${lines((d, p) => `${d},1,${p}`)}`,
      'bars with no header': lines((d, p) => `${d},1235,1250,1230,${p}`),
      XLSX: workbook(),
    }),
  )('%s', (_, content) => {
    expect(history(content)).toMatchObject({ history: { dates: DATES, prices: [PRICES], periodsPerYear: 252 } });
  });
});

test.each(
  Object.entries({
    wide: `Date,AA,BB\n${lines((d, p) => `${d},${p},7`)}`,
    long: `Date,Ticker,Close,Volume\n${lines((d, p) => `${d},AA,${p},9\n${d},BB,7,9`)}`,
    'two header rows': `Price,Close,Close,Open,Open\nTicker,AA,BB,AA,BB\n${lines((d, p) => `${d},${p},7,1,1`)}`,
    'side by side': `AA,,,BB,\nDate,PX_LAST,,Date,PX_LAST\n${lines((d, p, day) => `${d},${p},,2024-01-${32 - day},7`)}`,
    'no dates': `Day,AA,BB\n${lines((_, p, day) => `${day},${p},7`)}`,
  }),
)('several assets: %s', (_, content) => {
  expect(history(content)).toMatchObject({ history: { names: ['AA', 'BB'], prices: [PRICES, [7, 7, 7]] } });
});

test('the preview gives each row its part', () => {
  const { preview, skipped } = inspected(`Title\nDate,Close\n${BODY}\nSource: invented`);
  expect(preview.map(({ role }) => role).join()).toBe('skipped,header,data,data,data,skipped');
  expect(skipped).toContainEqual({ reason: 'No date', count: 1, firstRows: [6] });
});

test('doubts are settled from the column, or else asked', () => {
  const dates = 'Date,A\n01/02/2024,5\n01/03/2024,6';
  expect(inspected(dates)).toMatchObject({ series: [], questions: [{ setting: 'dateOrder' }] });
  expect(history(dates).error.field).toBe('sources[0].settings.dateOrder');
  expect(inspected(dates, { dateOrder: 'day-first' }).series[0].lastDate).toBe('2024-03-01');
  expect(inspected(`${dates}\n01/13/2024,7`).series[0].firstDate).toBe('2024-01-02');
  const numbers = 'Date;A\n2024-01-15;1,234\n2024-01-16;1,240';
  expect(history(numbers).error.field).toBe('sources[0].settings.decimal');
  expect(inspected(`${numbers}\n2024-01-17;1,25`).series[0].first).toBe(1.234);
});

test('files are joined on date', () => {
  const sources = [file(daily([5, 6, 7])), file(daily(['', 2, 3, 4]), undefined, 'b.csv')];
  expect(runAnalysis(readHistory, { sources })).toMatchObject({
    history: { names: ['a.csv:A', 'b.csv:A'], dates: ['2024-01-11', '2024-01-12'] },
    droppedRows: 2,
  });
  expect(runAnalysis(readHistory, { sources, columns: ['B.csv:a'], from: '2024-01-12' }).history.prices).toEqual([
    [3, 4],
  ]);
});

test('bad rows are named, and can be left out', () => {
  const content = `${daily([5, 6, -7, 6, 5])}\n2024-01-14,8`;
  expect(history(content).error).toMatchObject({
    field: 'leaveOutBadRows',
    message: expect.stringMatching(/rows 6 .*duplicate.*a\.csv, column "A", row 4 \(-7/),
  });
  expect(history(content, { leaveOutBadRows: true }).history.prices).toEqual([[5, 6, 6]]);
  expect(history(daily([5, 'about 6', 7, '1,234.5'])).warnings.join()).toMatch(
    /row 5: more cells.*row 3 \("about 6"\)/,
  );
});

test('returns, spacing and splits are noticed', () => {
  const returns = daily([1, -2, 1, -1]);
  expect(history(returns).error.field).toBe('areReturns');
  expect(history(returns, { areReturns: 'simple' }).history.prices[0][2]).toBeCloseTo(98.98);
  expect(history('Date,A\n2024-01,5\n2024-02,6\n2024-03,7').history.periodsPerYear).toBe(12);
  expect(history('Date,A\n2024-01-05,5\n2024-01-12,6').history.periodsPerYear).toBe(52);
  expect(history(daily([100, 101, 100, 50, 50.5, 50])).warnings[0]).toMatch(/row 5 .*split/);
});

test('oversized and foreign files are refused', () => {
  expect(inspected('1\n'.repeat(TABLE_LIMITS.rows + 1)).error.code).toBe('limit-exceeded');
  expect(inspected([0xd0, 0xcf, 0x11, 0xe0]).error.message).toMatch(/Save it as XLSX/);
  expect(inspected(workbook().subarray(0, 99)).error.message).toMatch(/damaged/);
});

describe('quotes', () => {
  const chain = (expiry) =>
    `Expiration Date,Calls,Bid,Ask,Strike,Puts,Bid,Ask\n${expiry},X240405C00100000,5,6,100,X240405P00100000,3,4`;
  test.each([
    `\nX Index,Last: 101.5,Change: 1\n"Date: January 6, 2024 at 8:47 PM EST",Bid: 1\n${chain('Fri Apr 05 2024')}`,
    `^X (X Index),101.5,0.1\nJan 05 2024 @ 04:47 ET,Bid,1\n${chain('04/05/2024')}`,
  ])('Cboe layout %#', (content) => {
    expect(quotes(content)).toMatchObject({
      table: {
        date: '2024-01-05',
        spot: 101.5,
        quotes: [
          { type: 'call', strike: 100, bid: 5, ask: 6, maturity: 91 / 365 },
          { type: 'put', bid: 3, ask: 4, expiry: '2024-04-05' },
        ],
      },
    });
  });

  test('a plain table keeps what can be read', () => {
    const { table, warnings } = quotes(
      'Maturity;Strike;Type;Implied vol;Payoff\n0,5;90;P;21,5;\n1;x;C;20;\n3M;0;Call;19;Best of',
    );
    expect(table.quotes).toEqual([
      { row: 2, maturity: 0.5, strike: 90, type: 'put', impliedVol: 0.215 },
      { row: 4, maturity: 0.25, strike: 0, type: 'call', impliedVol: 0.19, payoff: 'best-of' },
    ]);
    expect(warnings[0]).toMatch(/a\.csv, column "Strike", row 3/);
  });

  test('expiries need a date', () => {
    const content = 'expiry,strike,type,price\n2025-01-01,100,call,5';
    expect(quotes(content).error.field).toBe('date');
    expect(quotes(content, { date: '2024-01-02' }).table.quotes[0].maturity).toBe(1);
  });
});

describe('properties', () => {
  const RUNS = { seed: 1, numRuns: 150 };
  test('prices survive any locale and delimiter', () => {
    const cents = fc.array(fc.integer({ min: 1, max: 1e9 }), { minLength: 2, maxLength: 15 });
    const locales = fc.constantFrom('en-US', 'de', 'fr', 'de-CH', 'en-IN');
    fc.assert(
      fc.property(cents, locales, fc.constantFrom(',', ';', '\t', '|'), (amounts, locale, delimiter) => {
        const prices = amounts.map((amount) => amount / 100);
        const rows = prices.map(
          (price, i) => `2024-01-${10 + i}${delimiter}"${price.toLocaleString(locale, { minimumFractionDigits: 2 })}"`,
        );
        expect(history(`Date${delimiter}A\n${rows.join('\n')}`)).toMatchObject({ history: { prices: [prices] } });
      }),
      RUNS,
    );
  });

  test('no table causes an internal error', () => {
    const cell = fc.constantFrom(
      '',
      'Date',
      'strike',
      'bid',
      'expiry',
      'type',
      'call',
      '"',
      '1',
      '-2',
      '1,234',
      '45000',
      '1/2/24',
      '2024-01-15',
      'N/A',
    );
    fc.assert(
      fc.property(fc.array(fc.array(cell, { maxLength: 5 })), (rows) => {
        const content = rows.map((row) => row.join(';')).join('\n');
        for (const read of [inspected, history, quotes]) expect(read(content).error?.code).not.toBe('internal');
      }),
      { ...RUNS, numRuns: 500 },
    );
  });
});

test('a history gives ten series unless more are asked for, and says how many dates it left out', () => {
  const names = Array.from({ length: 30 }, (_, i) => `STOCK${i}`);
  const lines = [15, 16, 17].map((day) => [
    `2024-01-${day}`,
    ...names.map((_, i) => (day + i === 46 ? '' : day * (i + 1))),
  ]);
  const sources = [{ name: 'wide.csv', base64: btoa([['Date', ...names], ...lines].join('\n')) }];
  expect(runAnalysis(readHistory, { sources }).history.names).toEqual(names.slice(0, 10));
  expect(runAnalysis(readHistory, { sources, mostSeries: 500 })).toMatchObject({
    history: { names, dates: ['2024-01-15', '2024-01-16'] },
    warnings: ['Dates left out because some series have no price on them: 1.'],
  });
});

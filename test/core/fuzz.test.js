// Whatever is given, the answer is a result with finite numbers, or an error that says what is wrong.
import { strToU8, zipSync } from 'fflate';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  daily,
  importMarket,
  inspect,
  noteFromTermSheet,
  noteStatus,
  price,
  readBook,
  readHistory,
  readQuotes,
  risk,
  roll,
  sourceOf,
} from '../../src-core/index.ts';
import { isoDate } from '../../src-core/dates/days.ts';
import { parseDate, parseNumericDate } from '../../src-core/tables/dates.ts';
import { parseNumber } from '../../src-core/tables/numbers.ts';
import * as typed from '../../src-renderer/trade/typed-values.ts';
import { datedPut, datedPutWith } from '../support/dated-request.js';
import { BOOK_CSV, MARKET } from '../support/day.js';
import { CLOSES, DESK, EVE, QUICK_VAR } from '../support/note-desk.js';
import { randomTrade, withTerms } from '../support/random-trades.js';

const SEED = Number(process.env.RHOSCOPE_FUZZ_SEED ?? 1);
const check = (arbitrary, runs, body) =>
  fc.assert(fc.property(arbitrary, body), { seed: SEED, numRuns: runs, endOnFailure: true });

function expectSound(answer) {
  if (answer?.error) {
    expect(answer.error.code, answer.error.message).not.toBe('internal');
    expect(answer.error.message).toMatch(/^\S.{8,}/s);
  } else
    JSON.stringify(
      answer,
      (key, value) => (typeof value === 'number' && expect(value, key).toSatisfy(Number.isFinite), value),
    );
}

const EDGES = [0, -0, 1, -1, 2, 5, 100, 1e-300, 1e-12, 0.999999999, 1e6, 1e15, 1e308, NaN, Infinity];
const oddValue = fc.oneof(
  { arbitrary: fc.constantFrom(...EDGES), weight: 6 },
  fc.jsonValue({ maxDepth: 2 }),
  fc.constant(undefined),
);

/** Every place in a value, as [holder, key]. */
const placesIn = (holder) =>
  Object.entries(holder).flatMap(([key, value]) => [
    [holder, key],
    ...(value && typeof value === 'object' ? placesIn(value) : []),
  ]);

function mutated(original, changes) {
  const copy = JSON.parse(JSON.stringify(original));
  for (const [at, value] of changes) {
    const places = placesIn(copy);
    const [holder, key] = places[at % places.length];
    holder[key] = value;
  }
  return copy;
}

const changes = fc.array(fc.tuple(fc.noBias(fc.nat(1000)), oddValue), { minLength: 1, maxLength: 2 });

test('requests', () => {
  check(fc.anything(), 300, (input) => expectSound(price(input)));
  const models = ['constant', 'two', 'many', 'jumps', 'jacobi'];
  check(fc.tuple(fc.noBias(fc.nat(1e6)), changes), 900, ([seed, edits]) => {
    const trade = randomTrade(seed, { models });
    const isAmerican = seed % 3 === 0 && trade.market.spots.length === 1;
    const request = mutated(isAmerican ? withTerms(trade, { exercise: { style: 'american' } }) : trade, edits);
    expectSound(
      price({ ...request, method: { tolerance: 1e15 }, greeks: seed % 7 === 0 && trade.market.spots.length === 1 }),
    );
  });
});

test('dated requests', () => {
  const terms = [
    {},
    { 'contract.underlyings': ['BOLT'], 'contract.currency': 'USD', 'contract.initialLevels': [0.5] },
    { 'contract.exercise': { style: 'american', from: '2027-01-04' }, 'market.dividendModel': 'spot' },
    { 'contract.exercise': { style: 'bermudan', dates: { from: 0, to: 0.4, every: '2M', calendar: 'NYSE+Desk' } } },
    { 'contract.barrier': { type: 'down-and-out', level: 80, rebate: 1 }, 'contract.start': '2026-06-01' },
  ];
  const dates = ['0000-01-01', '2026-06-18', '2026-12-18', '2026-12-19', '2027-06-18', '9999-12-31'];
  const text = fc.constantFrom(...dates, 'ACME', 'EUR', 'EURUSD', '99999Y', '9999999W', '1D', 'constructor');
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat(1000)), fc.oneof(oddValue, text)), { minLength: 1, maxLength: 2 });
  check(fc.tuple(fc.noBias(fc.nat(34)), edits), 800, ([k, changed]) => {
    const request = mutated(datedPutWith(terms[k % terms.length]), changed);
    expectSound(price({ ...request, method: { tolerance: 1e15 }, greeks: k % 7 === 0 }));
  });
});

test('books and markets', () => {
  const { book } = readBook({ source: sourceOf('book.csv', strToU8(BOOK_CSV)) });
  const scenarios = [{ name: 'A', spot: { '*': -0.1 }, vol: 0.02, correlation: 0.1, days: 3, regime: 2 }];
  check(changes, 400, (edits) =>
    expectSound(risk({ ...mutated({ book, market: MARKET, scenarios }, edits), tolerance: 1e15 })),
  );
});

test('notes, averages and swaps', () => {
  const schedule = ['2027-03-18', '2027-06-18'].map((date) => ({
    date,
    coupon: 0.02,
    couponBarrier: 0.7,
    autocall: 1,
  }));
  const dates = { from: '2026-12-18', to: '2027-06-18', every: '1M' };
  const knockIn = { level: 0.6, monitoring: dates };
  const pair = { 'contract.underlyings': ['ACME', 'BOLT'], 'contract.currency': 'USD' };
  const terms = [
    {
      ...pair,
      'contract.payoff': { type: 'note', notional: 100, memory: true, knockIn, schedule },
      'contract.initialLevels': [100, 50],
    },
    { ...pair, 'contract.payoff': { type: 'correlation-swap', dates, strike: 0.3, notional: 100 } },
    { 'contract.payoff': { type: 'variance-swap', dates, strike: 0.2, notional: 100 } },
    { 'contract.averaging': ['2026-06-18', 0.2, '2027-06-18'] },
    { 'contract.barrier': { type: 'double-in', lower: 80, upper: 130, monitoring: dates } },
  ];
  check(fc.tuple(fc.noBias(fc.nat(34)), changes), 500, ([k, edits]) => {
    const request = mutated(datedPutWith(terms[k % terms.length]), edits);
    expectSound(price({ ...request, method: { paths: 256 } }));
    expectSound(noteStatus(request));
  });
  const { id: _id, type: _type, underlying1, quantity: _quantity, labels: _labels, ...sheet } = DESK[0];
  const sound = { ...sheet, underlyings: [underlying1], initialLevels: [100] };
  expect(noteFromTermSheet(sound, EVE).error).toBeUndefined();
  check(changes, 300, (edits) => expectSound(noteFromTermSheet(mutated(sound, edits), EVE)));
});

test('a roll and a day', () => {
  const source = sourceOf('closes.csv', strToU8(CLOSES));
  check(changes, 300, (edits) => expectSound(roll({ ...mutated({ market: EVE, book: DESK }, edits), source })));
  const day = { book: DESK.slice(2), market: EVE, bookName: 'Desk', limits: [{ figure: 'Vega', max: 1 }] };
  check(changes, 100, (edits) =>
    expectSound(daily({ ...mutated(day, edits), valueAtRisk: QUICK_VAR, tolerance: 1e15 })),
  );
});

const TOKENS = [
  ..."0123456789.,-+/: %()eE$€'TZ",
  '00',
  '12',
  '31',
  '2030',
  '999',
  'Jan',
  'Feb',
  'D',
  'W',
  'M',
  'Y',
  'PM',
  'NaN',
  'Infinity',
  '\u00a0',
  '−',
];
const typing = fc.oneof(
  { arbitrary: fc.array(fc.constantFrom(...TOKENS), { maxLength: 9 }).map((parts) => parts.join('')), weight: 8 },
  fc.string({ unit: 'binary' }),
  fc.tuple(fc.constantFrom(...TOKENS), fc.constantFrom(...TOKENS)).map(([a, b]) => `${a.repeat(600)}${b}`),
);

test('numbers and dates, in a table and in the window', () => {
  check(typing, 8000, (text) => {
    for (const decimal of ['.', ',']) expect(Number.isFinite(parseNumber(text, decimal) ?? 0), text).toBe(true);
    const moments = [
      parseNumericDate(text),
      ...['day-first', 'month-first', 'year-first'].map((order) => parseDate(text, order)),
    ];
    for (const moment of moments) if (moment !== undefined) expect(isoDate(moment), text).toMatch(/^\d{4}-\d\d-\d\d$/);
    for (const parse of [typed.parseNumber, typed.parsePercent, typed.parseYears]) {
      let value = 0;
      try {
        value = parse(text);
      } catch (fault) {
        if (!(fault instanceof typed.TypingError)) throw fault;
      }
      expect(Number.isFinite(value), text).toBe(true);
    }
  });
});

test('what was written as a number or a date is read back', () => {
  check(fc.integer({ min: -1e12, max: 1e12 }), 300, (cents) => {
    for (const [locale, decimal] of [
      ['en', '.'],
      ['de', ','],
      ['fr', ','],
    ])
      expect(parseNumber((cents / 100).toLocaleString(locale).replace(/\s/g, ' '), decimal)).toBe(cents / 100);
  });
  check(fc.date({ min: new Date('1950-01-01'), max: new Date('2090-01-01'), noInvalidDate: true }), 300, (date) => {
    for (const [locale, order] of [
      ['en-US', 'month-first'],
      ['en-GB', 'day-first'],
      ['de', 'day-first'],
    ])
      expect(isoDate(parseDate(date.toLocaleDateString(locale, { timeZone: 'UTC' }), order))).toBe(
        date.toISOString().slice(0, 10),
      );
  });
});

const FILES = [
  'Date,A,B\n2030-01-02,10.5,"1,200"\n2030-01-03,10.7,"1,190"\n2030-01-04,10.6,"1,210"\n2030-01-07,10.9,"1,220"\n',
  'Title\n\nDatum;Kurs\n04.01.2030;10,6\n03.01.2030;10,7\n02.01.2030;N/A\n01.01.2030;10,1\n',
  'expiry,strike,type,bid,ask,spot\n2030-06-21,100,call,5,5.2,101\n2030-06-21,100,put,4,4.2,101\n',
  BOOK_CSV,
  'Name,Spot\nACME,101.5\nBOLT,53\nEURUSD,1.09\n',
  'Tenor,Zero rate (%)\n1M,4.3\n6M,4.1\n1Y,4\n5Y,3.8\n',
  'Date,1 Mo,3 Mo,1 Yr,2 Yr,10 Yr\n12/18/2026,4.3,4.2,4.1,4,4.2\n',
  'Ticker,Ex-date,Amount\nACME,2026-05-10,1\nACME,2026-08-10,1\nACME,2026-11-10,1.1\n',
  'Strike,1M,3M,1Y\n90,24.1,23.2,22.5\n100,20.3,20.6,21\n110,18.2,18.9,19.8\n',
  'Symbol,Side,Qty,Price\nACME  270618C00100000,Buy,10,5.2\nBTC-25JUN27-60000-P,Sell,2,0.1\n',
  'id,type,underlying1,underlying2,start,tenor,frequency,coupon,autocall,knockIn,quantity,desk\nN,note,ACME,BOLT,2026-12-18,1Y,3M,8%,100%,60%,5,A\n',
].map((text) => strToU8(text));
const WORKBOOK = {
  'xl/workbook.xml': '<workbook><sheets><sheet name="A" r:id="a"/></sheets></workbook>',
  'xl/_rels/workbook.xml.rels': '<Relationships><Relationship Id="a" Target="worksheets/sheet1.xml"/></Relationships>',
  'xl/sharedStrings.xml': '<sst><si><t>Date</t></si><si><t>Close</t></si></sst>',
  'xl/worksheets/sheet1.xml': `<worksheet><sheetData><row r="1"><c r="A1" t="s"><v>0</v></c><c r="B1" t="s"><v>1</v></c></row>${[
    2, 3, 4,
  ]
    .map((row) => `<row r="${row}"><c r="A${row}"><v>4750${row}</v></c><c r="B${row}"><v>10.${row}</v></c></row>`)
    .join('')}</sheetData></worksheet>`,
};

const piece = fc.oneof(
  fc
    .constantFrom(
      '"',
      ',',
      ';',
      '\t',
      '\n',
      '\r',
      '-',
      '0',
      '1e999',
      '99999999999',
      '\ufeff',
      '__proto__',
      '<',
      '/>',
      '',
    )
    .map((text) => strToU8(text)),
  fc.uint8Array({ maxLength: 4 }),
);
const splices = fc.array(fc.tuple(fc.noBias(fc.nat(10_000)), fc.nat(6), piece), { maxLength: 4 });
const spliced = (bytes, edits) =>
  edits.reduce((old, [at, cut, put]) => Uint8Array.from([...old].toSpliced(at % (old.length + 1), cut, ...put)), bytes);

function readEveryWay(bytes) {
  const source = sourceOf('file', bytes);
  for (const answer of [
    inspect({ source }),
    readHistory({ sources: [source] }),
    readQuotes({ source, date: '2030-01-02' }),
    readBook({ source }),
    importMarket({ source, market: datedPut().market }),
    roll({ source, market: datedPut().market }),
  ])
    expectSound(answer);
}

test('tables', () => {
  check(fc.uint8Array({ maxLength: 200 }), 200, readEveryWay);
  check(fc.tuple(fc.constantFrom(...FILES), splices), 2000, ([file, edits]) => readEveryWay(spliced(file, edits)));
});

test('one enormous cell', () => {
  for (const [fill, end] of [
    ['1', 'x'],
    [' ', 'x'],
    ['1,', '1'],
    ['-', '1'],
    ['a', '1'],
    ['(', ''],
    ['"', ''],
    ['1 ', 'Y'],
  ]) {
    const cell = fill.repeat(300_000) + end;
    for (const text of [`Date\t${cell}\n2030-01-02\t1\n`, `Date\tA\n2030-01-02\t1\n2030-01-03\t${cell}\n`])
      readEveryWay(strToU8(text));
  }
});

test('workbooks', () => {
  const parts = Object.entries(WORKBOOK).map(([name, text]) => [name, strToU8(text)]);
  const zipped = (entries) => zipSync(Object.fromEntries(entries), { mtime: '2030-01-01' });
  expect(inspect({ source: sourceOf('file', zipped(parts)) }).series).toMatchObject([{ name: 'Close', count: 3 }]);
  check(splices, 200, (edits) => readEveryWay(spliced(zipped(parts), edits)));
  check(fc.tuple(fc.nat(6), splices), 400, ([which, edits]) =>
    readEveryWay(
      zipped(parts.map(([name, bytes], i) => [name, i === Math.min(which, 3) ? spliced(bytes, edits) : bytes])),
    ),
  );
});

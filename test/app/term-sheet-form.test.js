// Notes, averages, swaps and barriers in the contract's form.
import { expect, test } from 'vitest';
import { exampleDesk } from '../../src-core/risk/examples.ts';
import { contractOf, rowOf } from '../../src-core/risk/rows.ts';
import { sentenceOf } from '../../src-renderer/forms/remarks.ts';
import { marketDraft } from '../../src-renderer/market/market-draft.ts';
import { readMarket } from '../../src-renderer/market/read-market.ts';
import { mergedCalibration } from '../../src-renderer/market/with-calibration.ts';
import { DATED_PRESETS } from '../../src-renderer/trade/dated-presets.ts';
import { atTheMoney, draftOf } from '../../src-renderer/trade/draft.ts';
import { readDraft } from '../../src-renderer/trade/read-draft.ts';
import { onDates } from '../../src-renderer/views/book/booking.ts';
import { withCell } from '../../src-renderer/views/book/grid/typed-cells.ts';

const { book, market } = exampleDesk();
const marketReading = readMarket(marketDraft(market));
const read = (draft) => readDraft(draft, marketReading);
const note = DATED_PRESETS[0].request.contract;
const withPayoff = (terms) => ({ ...note, payoff: { ...note.payoff, ...terms } });
const withRow = (terms) =>
  withPayoff({ schedule: note.payoff.schedule.with(1, { ...note.payoff.schedule[1], ...terms }) });
const dates = ['2026-09-30', '2026-12-30'];
const put = {
  underlyings: ['ACME', 'BOLT'],
  initialLevels: [100, 92],
  payoff: { type: 'worst-of', option: 'put', strike: 1 },
  start: '2026-06-30',
  maturity: dates[1],
};

test('a trade goes through the form and the book unchanged', () => {
  const contracts = [
    ...DATED_PRESETS.map(({ request }) => request.contract),
    ...book.flatMap((row) => contractOf(row) ?? []),
    withRow({ coupon: 0.005, autocall: 0.937 }),
    withRow({ issuerCall: true }),
    withPayoff({ on: 'average', strike: 0.8, knockIn: { level: 0.6, monitoring: dates, hit: true } }),
    withPayoff({ knockIn: { level: 0.6, monitoring: { from: '2026-07-01', to: note.maturity, every: '1D' } } }),
    { ...put, barrier: { type: 'double-out', lower: 0.7, upper: 1.3, monitoring: dates } },
    { ...put, payoff: { ...put.payoff, strike: 95 }, averaging: dates },
  ];
  for (const contract of contracts) {
    const { request, remarks } = read(draftOf(contract));
    expect(remarks).toEqual([]);
    expect(request.contract).toEqual(contract);
    expect(contractOf(rowOf(onDates(request.contract, market.valuationDate)))).toEqual(contract);
  }
});

test('a few terms make the schedule, from the fixings on the start date', () => {
  const draft = { ...atTheMoney('note', 'put', 2), start: '2026-01-15' };
  Object.assign(draft.note.sheet, {
    paymentLag: '2',
    firstCall: '6M',
    stepDown: '2,5',
    coupon: '9',
    couponBarrier: '70',
  });
  const { contract } = read(draft).request;
  const each = { coupon: 0.0225, couponBarrier: 0.7 };
  expect(contract.initialLevels).toEqual([106, 99]);
  expect(contract.payoff.schedule).toEqual([
    { date: '2026-04-15', paid: '2026-04-17', ...each },
    { date: '2026-07-15', paid: '2026-07-17', ...each, autocall: 1 },
    { date: '2026-10-15', paid: '2026-10-19', ...each, autocall: 0.975 },
    { date: '2027-01-15', paid: '2027-01-19', ...each },
  ]);
});

test.each(['65', '65%'])('%s is 65 percent of the initial level', (text) => {
  const [ofNote, ofPut] = [draftOf(note), { ...draftOf(put), barrier: 'down-and-in', level: text }];
  ofNote.note.knockIn = text;
  expect(read(ofNote).request.contract.payoff.knockIn.level).toBe(0.65);
  expect(read(ofPut).request.contract.barrier.level).toBe(0.65);
  expect(contractOf(withCell(book[0], 'knockIn', text, market)).payoff.knockIn.level).toBe(0.65);
});

test("a swap's or a note's strike in percent is not of the spot", () => {
  const swap = book.find(({ type }) => type === 'variance-swap');
  for (const row of [swap, { ...book[0], initialLevels: '' }])
    expect(contractOf(withCell(row, 'strike', '80%', market)).payoff.strike).toBe(0.8);
});

test.each([
  [note, (draft) => (draft.note.knockIn = '0.65'), 'Knock-in level is in percent. Did you mean 65%?'],
  [note, (draft) => (draft.note.sheet.tenor = '10M'), 'Tenor must be a whole number of periods of 3M, not 10M.'],
  [note, (draft) => (draft.note.sheet.coupon = '150'), 'Coupon a year must be at most 100%.'],
  [note, (draft) => (draft.start = 'soon'), 'Start must be a tenor such as 3M, a date such as 2030-06-28, or years.'],
  [withRow({ paid: '2026-12-01' }), () => {}, 'Payment of date 2 is before its date, 2026-12-30.'],
  [withRow({ date: '2026-08-03' }), () => {}, 'Date 2 must be after 2026-09-30, the date before it.'],
  [
    put,
    (draft) => Object.assign(draft, { initialLevels: [], barrier: 'down-and-in', level: '70%' }),
    'Barrier level can be a percentage only if each underlying has an initial level.',
  ],
])('a fault or a doubt is put in words: %#', (contract, edit, sentence) => {
  const draft = draftOf(contract);
  edit(draft);
  const reading = read(draft);
  expect(reading.remarks.map((remark) => sentenceOf(reading, remark))).toEqual([sentence]);
});

test('a fit is merged into a market only where nothing is invented', () => {
  const fit = (names, model) => ({ source: 'history', request: { history: { names } }, fit: { model } });
  const pair = { type: 'constant', vols: [0.3, 0.4], correlation: 0.5 };
  const own = {
    ...market,
    currencies: undefined,
    underlyings: market.underlyings.slice(0, 3),
    model: { type: 'constant', vols: [0.1, 0.1, 0.1], correlation: 0.7 },
  };
  const { vols, correlation } = mergedCalibration(own, fit(['CRUX', 'ACME'], pair)).model;
  expect([vols, correlation[0]]).toEqual([
    [0.4, 0.1, 0.3],
    [1, 0.7, 0.5],
  ]);
  expect(mergedCalibration(own, fit(['CRUX', 'ACME'], { ...pair, correlation: -0.9 }))).toBeUndefined();
  expect(mergedCalibration(own, fit(['CRUX', 'NEW'], pair))).toBeUndefined();
  expect(mergedCalibration(market, fit(['CRUX', 'ACME'], pair))).toBeUndefined();
});

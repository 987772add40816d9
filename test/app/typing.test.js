// What the analyst types, and what is shown back.
import { expect, test } from 'vitest';
import { formatError, formatPrice } from '../../src-core/analysis/describe.ts';
import { problemFor } from '../../src-core/requests/request.ts';
import { fromIsoDate } from '../../src-core/dates/days.ts';
import { PRODUCTS } from '../../src-core/products/table.ts';
import { cellsIn } from '../../src-renderer/forms/pasted-cells.ts';
import { marketDraft } from '../../src-renderer/market/market-draft.ts';
import { readMarket } from '../../src-renderer/market/read-market.ts';
import { sampleMarket } from '../../src-renderer/market/sample-market.ts';
import { atTheMoney, draftOf } from '../../src-renderer/trade/draft.ts';
import { asDated } from '../../src-renderer/trade/flat-trades.ts';
import { PRESETS } from '../../src-renderer/trade/presets.ts';
import { readDraft } from '../../src-renderer/trade/read-draft.ts';
import {
  parseDay,
  parseFraction,
  parseNumber,
  parsePercent,
  parseTime,
} from '../../src-renderer/trade/typed-values.ts';
import { readScenarios, scenarioDraft } from '../../src-renderer/views/book/shocks.ts';
import { referenceCases } from '../support/pricing.js';

test.each([
  ['0,2', 0.2],
  [' −1.5 ', -1.5],
  ['1,234.5', 1234.5],
  ['1.234,5', 1234.5],
  ['40 000', 40000],
  ['1,000,000', 1e6],
  ['0,125', 0.125],
  ['1e-3', 0.001],
])('%s is %f', (text, value) => expect(parseNumber(text)).toBe(value));

test('what cannot be read is refused, and never guessed', () => {
  for (const text of ['', 'abc', '1..2', '0x10', 'Infinity', '1e999', '1,2,3', '100%'])
    expect(() => parseNumber(text), text).toThrow();
  expect(() => parseNumber('4,500')).toThrow('could mean 4500 or 4.5');
  expect(['20%', '0,2'].map(parseFraction)).toEqual([0.2, 0.2]);
  expect(['7.3', '7,3 %', '4,125'].map(parsePercent)).toEqual([0.073, 0.073, 0.04125]);
});

test('a tenor counts on the calendar in a contract, and is a share of a year in a market', () => {
  const day = (text) => parseDay(text, fromIsoDate('2030-01-31'));
  expect(['1M', '1y6m', '10D', '1', '2031-1-15', '15.01.2031', '15-Jan-31'].map(day)).toEqual([
    ...['2030-02-28', '2031-07-31', '2030-02-10', '2031-01-31'],
    ...['2031-01-15', '2031-01-15', '2031-01-15'],
  ]);
  expect(['3M', '1y6m', '0,5', '2031-01-15'].map(parseTime)).toEqual([0.25, 1.5, 0.5, '2031-01-15']);
  for (const text of ['2030-02-30', '3Q', '01/02/2031', '']) expect(() => day(text), text).toThrow();
});

test('pasted dates with slashes are read only when one of them shows the order', () => {
  expect(cellsIn('Date\tClose\r\n03/04/2030\t5\r\n13/04/2030\t6\r\n')).toEqual([
    ['2030-04-03', '5'],
    ['2030-04-13', '6'],
  ]);
  expect(cellsIn('03/04/2030\n04/13/2030').flat()).toEqual(['2030-03-04', '2030-04-13']);
  expect(cellsIn('03/04/2030\t5')).toEqual([['03/04/2030', '5']]);
});

const throughForms = ({ contract, market }) => readDraft(draftOf(contract), readMarket(marketDraft(market))).request;

test('every flat request comes back from the forms as the same problem', () => {
  const requests = [...PRESETS, ...['european', 'early-exercise', 'peers', 'edges'].flatMap(referenceCases)].map(
    ({ request }) => request,
  );
  const plain = (request) => JSON.stringify(problemFor(request));
  for (const request of requests) expect(plain(throughForms(asDated(request)))).toBe(plain(request));
});

test('a dated contract comes back from the form as it was written', () => {
  const put = {
    underlyings: ['DYNA'],
    payoff: { type: 'vanilla', option: 'put', strike: 0.9 },
    maturity: '2027-06-18',
  };
  const rule = { from: '2026-09-18', to: '2027-06-18', every: '3M' };
  for (const terms of [
    { currency: 'USD', initialLevels: [97], exercise: { style: 'american', from: '2026-12-18' } },
    { start: '2026-06-26', barrier: { type: 'up-and-out', level: 120, rebate: 1, hit: false } },
    { exercise: { style: 'bermudan', dates: { ...rule, calendar: 'London+TARGET' } } },
    { exercise: { style: 'bermudan', dates: { ...rule, calendar: ['2026-12-18'] } } },
    { exercise: { style: 'bermudan', dates: ['2026-12-18', 0.7] } },
  ])
    expect(throughForms({ contract: { ...put, ...terms }, market: sampleMarket() }).contract).toEqual({
      ...put,
      ...terms,
    });
});

test.each(Object.keys(PRODUCTS))('the form makes a valid %s from its row of the product table', (type) => {
  const draft = { ...atTheMoney(type, 'call', 2), underlyings: PRODUCTS[type].isQuanto ? ['DYNA'] : [] };
  const { request, remarks } = readDraft(draft, readMarket(marketDraft(sampleMarket())));
  expect(remarks).toEqual([]);
  const keys = type === 'note' ? ['notional', 'knockIn', 'schedule'] : PRODUCTS[type].fields.map(({ key }) => key);
  expect(Object.keys(request.contract.payoff).sort()).toEqual(['type', ...keys].sort());
});

test('shocks to curves, dividends and currencies are typed in desk units', () => {
  const scenario = {
    name: 'Twist',
    rates: { USD: 0.01, EUR: { 5: -0.005, '2027-03-19': 0.002 } },
    fx: { EUR: -0.05 },
    dividends: -1,
    dividendYield: { ACME: 0.01 },
  };
  expect(scenarioDraft(scenario).rates).toBe('USD 1; EUR 5Y -0.5; EUR 2027-03-19 0.2');
  expect(readScenarios([scenarioDraft(scenario)])).toEqual([scenario]);
  expect(readScenarios([{ ...scenarioDraft(scenario), rates: '1' }]).error.message).toContain('needs a currency');
});

test('a price shows only the digits that its error bar supports', () => {
  expect([3e-4, 0.02, 40].map((error) => formatPrice(18.188342, error))).toEqual(['18.1883', '18.19', '18']);
  expect([0.000231, 4.01e-7].map(formatError)).toEqual(['0.00024', '4.1e-7']);
});

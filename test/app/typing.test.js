// What the analyst types, and what is shown back.
import { expect, test } from 'vitest';
import { formatError, formatPrice } from '../../src-core/analysis/describe.ts';
import { problemFor } from '../../src-core/requests/request.ts';
import { addRegime, draftOf, removeRegime } from '../../src-renderer/trade/draft.ts';
import { PRESETS } from '../../src-renderer/trade/presets.ts';
import { readDraft } from '../../src-renderer/trade/read-draft.ts';
import { parseFraction, parseNumber, parsePercent, parseYears } from '../../src-renderer/trade/typed-values.ts';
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

test('an expiry is a tenor, a date or years', () => {
  const today = new Date(2030, 0, 15, 23, 30);
  expect(['3M', '1y6m', '10D', '0,5', '2031-01-15', '2030-01-15'].map((text) => parseYears(text, today))).toEqual([
    0.25,
    1.5,
    10 / 365,
    0.5,
    1,
    0,
  ]);
  for (const text of ['2030-02-30', '2029-12-31', '3Q', '01/02/2031', '-1'])
    expect(() => parseYears(text, today), text).toThrow();
});

test('every request comes back from the form as the same problem', () => {
  const requests = [...PRESETS, ...['european', 'early-exercise', 'peers', 'edges'].flatMap(referenceCases)].map(
    ({ request }) => request,
  );
  const plain = (request) => JSON.stringify(problemFor(request));
  for (const request of requests) expect(plain(readDraft(draftOf(request)).request)).toBe(plain(request));
});

test('faults and doubts are put at their fields', () => {
  const draft = draftOf(PRESETS[0].request);
  draft.rate = '-62';
  draft.regimes[0].vols[0] = '0,2';
  expect(readDraft(draft)).toMatchObject({
    request: { market: { rate: -0.62 } },
    remarks: [
      { field: 'market.rate', text: expect.stringContaining('Did you mean -0.62%?') },
      { field: 'model.regimes[0].vols[0]', text: expect.stringContaining('Did you mean 20%?') },
    ],
  });
  draft.regimes[1].switches[0].rate = '-1';
  expect(readDraft(draft).request).toBeUndefined();
  expect(readDraft(draft).remarks.at(-1).field).toBe('model.generator[1][0]');
});

test('removing a regime keeps the rates between the others', () => {
  const draft = draftOf(PRESETS[0].request);
  addRegime(draft);
  draft.regimes[2].switches[1].rate = '7';
  draft.start = 2;
  removeRegime(draft, 0);
  expect(readDraft(draft).request.model).toMatchObject({
    generator: [
      [-1, 1],
      [7, -7],
    ],
    startRegime: 2,
  });
});

test('a price shows only the digits that its error bar supports', () => {
  expect([3e-4, 0.02, 40].map((error) => formatPrice(18.188342, error))).toEqual(['18.1883', '18.19', '18']);
  expect([0.000231, 4.01e-7].map(formatError)).toEqual(['0.00024', '4.1e-7']);
});

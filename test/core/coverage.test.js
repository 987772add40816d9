// A small draw of the study that `npm run coverage` makes.
import { expect, test } from 'vitest';
import { tryTrade } from '../../bench/coverage/judge.ts';
import { KINDS } from '../../bench/coverage/kinds.ts';
import { coverageTable } from '../../bench/coverage/report.ts';

const QUICK = ['european-1', 'quanto', 'european-2', 'barrier', 'american', 'basket', 'asian'];

test('the bars of prices and Greeks hold on random trades of the quick kinds, and on one of each other', () => {
  const trials = [
    ...Array.from({ length: 200 }, (_, k) => tryTrade(100_001 + k, QUICK)),
    ...Object.keys(KINDS).map((kind) => tryTrade(100_002, [kind])),
  ];
  expect(trials.filter(({ failure }) => failure && failure.code !== 'unsupported')).toEqual([]);
  const [prices, greeks] = ['price', 'greeks'].map((what) => trials.flatMap((trial) => trial[what]));
  expect([prices.length > 200, greeks.length > 400]).toEqual([true, true]);
  for (const verdicts of [prices, greeks]) {
    expect(verdicts.filter(({ miss }) => miss > 1).length).toBeLessThanOrEqual(verdicts.length / 100);
    expect(Math.max(...verdicts.map(({ miss }) => miss))).toBeLessThan(3);
  }
  // A judge that agreed to every digit would be no other method.
  expect(prices.filter(({ miss }) => miss > 0).length).toBeGreaterThan(50);
  expect(coverageTable(trials, 'price').rows.at(-1)[0]).toBe('all deterministic');
});

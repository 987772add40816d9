import { expect, test } from 'vitest';
import { backtest, valueAtRisk } from '../../src-core/index.ts';
import { coverageOf } from '../../src-core/risk/coverage.ts';
import { randomSource } from '../support/random-trades.js';

const book = [{ type: 'holding', underlying1: 'A', quantity: 10 }];
const market = {
  valuationDate: '2030-01-15',
  rate: 0,
  underlyings: [{ name: 'A', spot: 100 }],
  model: { type: 'constant', vols: [0.2] },
};

function historyOf(returns) {
  let level = 100;
  return { names: ['A'], prices: [[level, ...returns.map((move) => (level *= 1 + move))]], periodsPerYear: 252 };
}

function drawn(count, size, seed) {
  const random = randomSource(seed);
  return Array.from({ length: count }, () => size * (random.between(-1, 1) + random.between(-1, 1)));
}

test("each day's value at risk is the third worst loss of the 250 before it", () => {
  const returns = drawn(400, 0.01, 1);
  const { days, observations } = backtest({ book, market, history: historyOf(returns) });
  expect(observations).toBe(150);
  days.forEach(({ pnl, valueAtRisk: limit, isException }, day) => {
    const third = returns.slice(day, day + 250).sort((a, b) => a - b)[2];
    expect([pnl, limit]).toEqual([expect.closeTo(1000 * returns[250 + day], 8), expect.closeTo(-1000 * third, 8)]);
    expect(isException).toBe(returns[250 + day] < third);
  });
});

test.each(['historical', 'regime'])('the %s method never looks ahead', (method) => {
  const past = drawn(160, 0.01, 2);
  const [calm, wild] = [0.001, 0.08].map((size) => {
    const history = historyOf([...past, ...drawn(60, size, 3)]);
    return backtest({ book, market, history, method, window: 100 }).days.map((day) => day.valueAtRisk);
  });
  // Day 60 is the first on which the two histories differ, so its value at risk is the last that they share.
  expect(wild.slice(0, 61)).toEqual(calm.slice(0, 61));
  expect(wild.at(-1)).toBeGreaterThan(2 * calm.at(-1));
  const alone = valueAtRisk({ book, market, method, history: historyOf(past.slice(60)) });
  expect(alone.valueAtRisk / wild[60]).toBeCloseTo(1, 1);
});

test('two wild days raise the regime value at risk at once, and the historical one hardly', () => {
  const quiet = [...drawn(100, 0.007, 4), ...drawn(30, 0.025, 5), ...drawn(120, 0.007, 6)];
  const rise = (method) => {
    const [before, after] = [quiet, [...quiet, 0.04, 0.035]].map(
      (returns) => valueAtRisk({ book, market, method, history: historyOf(returns) }).valueAtRisk,
    );
    return after / before;
  };
  expect(rise('regime')).toBeGreaterThan(2);
  expect(rise('historical')).toBeCloseTo(1, 6);
});

test("the zones are Basel's, and the tests agree with their formulas", () => {
  const spread = (count) => Array.from({ length: 250 }, (_, day) => day % 20 === 5 && day < 20 * count);
  expect([4, 5, 9, 10].map((count) => coverageOf(spread(count), 0.99).zone)).toEqual([
    'green',
    'amber',
    'amber',
    'red',
  ]);
  // With no exception, Kupiec's ratio is -2 N ln(0.99), whose p-value is 0.025.
  expect(coverageOf(spread(0), 0.99).kupiec).toEqual({
    statistic: expect.closeTo(5.0252, 4),
    pValue: expect.closeTo(0.025, 3),
  });
  const bunched = Array.from({ length: 250 }, (_, day) => day >= 100 && day < 105);
  expect(coverageOf(bunched, 0.99).christoffersen.pValue).toBeLessThan(1e-6);
  expect(coverageOf(spread(5), 0.99).christoffersen.pValue).toBeGreaterThan(0.5);
});

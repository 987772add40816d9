import { describe, expect, test } from 'vitest';
import { normalDensity, normalQuantile } from '../../src-core/numerics/normal.ts';
import { intervalsOf, standardErrors } from '../../src-core/risk/tail-interval.ts';
import { randomSource } from '../support/random-trades.js';

/** Each has the loss that is exceeded with a given chance, and the mean loss beyond it. */
const LAWS = {
  normal: [(chance) => -normalQuantile(chance), (chance) => normalDensity(normalQuantile(chance)) / chance],
  exponential: [(chance) => -Math.log(chance), (chance) => 1 - Math.log(chance)],
  'Pareto, shape 1/4': [(chance) => chance ** -0.25, (chance) => chance ** -0.25 / 0.75],
};
const SAMPLES = 1500;

describe.each(Object.keys(LAWS))('under %s losses', (name) => {
  const [quantile, shortfall] = LAWS[name];
  test.each([
    [99, 0.99],
    [250, 0.99],
    [500, 0.975],
    [2000, 0.99],
  ])('the intervals from %d scenarios at %d hold the true figures', (count, level) => {
    const { between } = randomSource(count);
    const truth = { valueAtRisk: quantile(1 - level), expectedShortfall: shortfall(1 - level) };
    const found = Array.from({ length: SAMPLES }, () => {
      const losses = Float64Array.from({ length: count }, () => quantile(between(0, 1)));
      return intervalsOf([...losses.sort().reverse()], level, 1);
    });
    for (const [key, value] of Object.entries(truth)) {
      const misses = found.filter(({ [key]: [from, to] }) => value < from || value > to);
      // 1% of the samples, and two standard errors of that count.
      expect(misses.length, key).toBeLessThanOrEqual(23);
      const widths = found.map(({ [key]: [from, to] }) => (to - from) / value).sort((a, b) => a - b);
      expect(widths[SAMPLES / 2], key).toBeLessThan(4 / Math.sqrt(count * (1 - level)));
    }
  });
});

test('two worst losses that happen to be close do not make a thin tail look exact', () => {
  const losses = [4303, 4302, ...Array.from({ length: 97 }, (_, k) => -1800 * normalQuantile((k + 3) / 100))];
  expect(standardErrors(losses, 0.99).valueAtRisk).toBeGreaterThan(500);
  const [from, to] = intervalsOf(losses, 0.99, 1).valueAtRisk;
  expect([from < 3300, to > 5500]).toEqual([true, true]);
});

test('scenarios that overlap count as fewer', () => {
  const losses = Array.from({ length: 2000 }, (_, k) => -normalQuantile((k + 0.5) / 2000));
  const [apart, overlapping] = [1, 10].map((overlap) => intervalsOf(losses, 0.99, overlap).valueAtRisk);
  expect(overlapping[1] - overlapping[0]).toBeGreaterThan(2.5 * (apart[1] - apart[0]));
});

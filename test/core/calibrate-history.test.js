import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runAnalysis } from '../../src-core/analysis/analysis.ts';
import { calibrateHistory } from '../../src-core/calibration/history/index.ts';
import { RegimeFilter } from '../../src-core/calibration/history/hidden-regimes.ts';
import { jacobiChain } from '../../src-core/calibration/history/jacobi-chain.ts';
import { price } from '../../src-core/index.ts';
import { generatorFor, transitionOver } from '../../src-core/numerics/markov.ts';
import { simulateJacobi, simulateRegimes } from '../support/simulate.js';

const fit = (request) => runAnalysis(calibrateHistory, { compareUpTo: 1, starts: 6, ...request });
const valueAt = (model, field) => field.match(/\w+/g).reduce((value, key) => value[key], model);
const rootMeanSquare = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);

/** Each estimate's distance from the truth, in its own standard errors. */
function scores(truth, { parameters }) {
  return parameters.flatMap(({ field, value, standardError }) => {
    const exact = valueAt(truth, field.replace(/(correlation)\[\d+]\[\d+]/, '$1'));
    if (exact === undefined) return [];
    // A rate rests on a count of switches, so its error is a relative one.
    return (field.startsWith('generator') ? value * Math.log(value / exact) : value - exact) / standardError;
  });
}

/** Errors that are too wide fail as surely as those that are too narrow. */
function expectHonest(all) {
  expect(Math.max(...all.map(Math.abs))).toBeLessThan(4);
  expect(rootMeanSquare(all)).toBeGreaterThan(0.7);
  expect(rootMeanSquare(all)).toBeLessThan(1.35);
}

const generator = [
  [-3, 3],
  [7, -7],
];
const TWO = {
  regimes: [
    { vols: [0.12, 0.18], correlation: 0.2 },
    { vols: [0.3, 0.4], correlation: 0.75 },
  ],
  generator,
};
const STEADY = { regimes: [{ vols: [0.2, 0.3], correlation: -0.4 }], generator: [[0]] };
const seeds = (count) => Array.from({ length: count }, (_, i) => i + 1);

describe('the truth is recovered within the stated uncertainty', () => {
  test('two regimes', () => {
    expectHonest(seeds(10).flatMap((seed) => scores(TWO, fit({ history: simulateRegimes(TWO, 4000, seed) }))));
  });

  test('three regimes of four assets', () => {
    const regimes = [
      [0.1, 0.1],
      [0.2, 0.5],
      [0.45, 0.8],
    ].map(([vol, correlation]) => ({ vols: [1, 1.2, 0.8, 1.5].map((k) => k * vol), correlation }));
    const truth = {
      regimes,
      generator: [
        [-5, 3, 2],
        [4, -8, 4],
        [5, 6, -11],
      ],
    };
    expectHonest(
      seeds(2).flatMap((seed) => scores(truth, fit({ history: simulateRegimes(truth, 5000, seed), regimes: 3 }))),
    );
  });

  test('only correlation switches', () => {
    const truth = { regimes: [-0.3, 0.7].map((correlation) => ({ vols: [0.2, 0.3], correlation })), generator };
    const fits = seeds(8).map((seed) =>
      fit({ history: simulateRegimes(truth, 4000, seed), model: 'regime-correlation' }),
    );
    expectHonest(fits.flatMap((one) => scores(truth, one)));
    expect(fits[0].model.regimes[0].vols).toEqual(fits[0].model.regimes[1].vols);
  });

  test('a Jacobi correlation', () => {
    const truth = { vols: [0.2, 0.3], meanReversion: 4, longRunCorrelation: 0.3, correlationVol: 1.1 };
    expectHonest(
      seeds(6).flatMap((seed) =>
        scores(truth, fit({ history: simulateJacobi(truth, 5000, seed), model: 'stochastic-correlation' })),
      ),
    );
  });

  test('constant parameters', () => {
    expectHonest(
      seeds(30).flatMap((seed) =>
        scores(STEADY.regimes[0], fit({ history: simulateRegimes(STEADY, 500, seed), model: 'constant' })),
      ),
    );
  });
});

test('the filter agrees with a sum over every path of the chain', () => {
  const series = Float64Array.of(0.3, -2.5, 1.1, 0.2, -0.4, 3);
  const regimes = [
    [0.1, 0.7],
    [-0.2, 1.9],
  ].map(([mean, deviation]) => ({ mean: [mean], deviations: [deviation], correlation: [[1]] }));
  const transition = [
    [0.9, 0.1],
    [0.3, 0.7],
  ];
  const density = (x, { mean: [m], deviations: [s] }) =>
    Math.exp(-(((x - m) / s) ** 2) / 2) / (s * Math.sqrt(2 * Math.PI));
  const weights = Array.from({ length: 64 }, (_, path) =>
    series.reduce((weight, x, t) => {
      const now = (path >> t) & 1;
      return weight * density(x, regimes[now]) * (t ? transition[(path >> (t - 1)) & 1][now] : [0.75, 0.25][now]);
    }, 1),
  );
  const total = (list) => list.reduce((a, b) => a + b);
  const filter = new RegimeFilter({ series: [series], count: 6 }, 2);
  expect(filter.expect({ regimes, transition }).logLikelihood).toBeCloseTo(Math.log(total(weights)), 6);
  expect(filter.at(2)[1]).toBeCloseTo(total(weights.filter((_, path) => path & 4)) / total(weights), 6);
});

test('the chain that stands for a Jacobi correlation has its mean, variance and speed', () => {
  const { correlations, generator, stationary } = jacobiChain(
    { longRun: 0.4, meanReversion: 3, vol: 0.9, lower: -1, upper: 1 },
    28,
  );
  const mean = (weights, f) => weights.reduce((sum, weight, k) => sum + weight * f(correlations[k] - 0.4), 0);
  expect(mean(stationary, (x) => x)).toBeCloseTo(0, 3);
  expect(mean(stationary, (x) => x * x)).toBeCloseTo((0.81 * 0.84) / 6.81, 3);
  expect(mean(transitionOver(generator, 0.2)[10], (x) => x)).toBeCloseTo((correlations[10] - 0.4) * Math.exp(-0.6), 2);
});

test('a generator is recovered from its transition matrix, and any transition matrix gets a valid one', () => {
  const exact = [
    [-5, 3, 2],
    [0, -8, 8],
    [50, 6, -56],
  ];
  generatorFor(transitionOver(exact, 1 / 252), 1 / 252)
    .flat()
    .forEach((rate, k) => expect(rate).toBeCloseTo(exact.flat()[k], 7));
  const row = fc.array(fc.integer({ min: 1, max: 1000 }), { minLength: 3, maxLength: 3 });
  fc.assert(
    fc.property(fc.tuple(row, row, row), (rows) => {
      const transition = rows.map((counts) => counts.map((count) => count / (counts[0] + counts[1] + counts[2])));
      generatorFor(transition, 1 / 252).forEach((rates, i) => {
        expect(rates.every((rate, j) => j === i || rate >= 0)).toBe(true);
        expect(rates[0] + rates[1] + rates[2]).toBeCloseTo(0, 8);
      });
    }),
    { seed: 1 },
  );
});

test.each(['regime-switching', 'regime-correlation', 'stochastic-correlation', 'constant'])(
  'a fitted %s model prices, and is the same for a seed',
  (model) => {
    const request = { history: simulateRegimes(TWO, 600, 3), model };
    const fitted = fit(request);
    expect(fit(request)).toEqual(fitted);
    expect(fitted).toMatchObject({ measure: 'real-world', observations: 600 });
    const trade = {
      contract: { payoff: { type: 'exchange' }, maturity: 1 },
      market: { spots: [100, 100], rate: 0.02 },
    };
    expect(price({ ...trade, model: fitted.model }).price).toBeGreaterThan(3);
  },
);

test('weekly prices give yearly vols', () => {
  const { names, prices } = simulateRegimes(STEADY, 10_000, 1);
  const weekly = prices.map((series) => series.filter((_, t) => t % 5 === 0));
  expect(
    fit({ history: { names, prices: weekly, periodsPerYear: 252 / 5 }, model: 'constant' }).model.vols[0],
  ).toBeCloseTo(0.2, 2);
});

describe('what the data do not support is reported', () => {
  const history = simulateRegimes(STEADY, 1500, 2);

  test('no regimes', () => expect(fit({ history }).warnings[0]).toMatch(/show no regimes/));

  test('too many regimes', () => {
    const { warnings, byRegimeCount } = fit({ history: simulateRegimes(TWO, 2000, 1), regimes: 3, compareUpTo: 3 });
    expect(byRegimeCount.map(({ regimes }) => regimes)).toEqual([1, 2, 3]);
    expect(warnings[0]).toMatch(/2 regimes are enough/);
  });

  test('a correlation that does not move', () => {
    expect(fit({ history, model: 'stochastic-correlation' }).warnings.join()).toMatch(/no clear movement/);
  });

  test('stale prices collapse a regime', () => {
    const stale = history.prices[0].map((_, t, all) => all[Math.min(t, 700)]);
    expect(fit({ history: { names: ['A'], prices: [stale] } }).error.message).toMatch(/collapsed/);
  });

  test.each([
    [{ prices: [history.prices[0], history.prices[0]] }, {}, 'history.prices[1]'],
    [{ prices: [history.prices[0], history.prices[0].map(() => 5)] }, {}, 'history.prices[1]'],
    [{ prices: [history.prices[0], [1, 2]] }, {}, 'history.prices[1]'],
    [
      {
        prices: [
          [1, 2],
          [2, 1],
        ],
      },
      {},
      'history.prices',
    ],
    [
      {
        prices: [
          [1, -2],
          [2, 1],
        ],
      },
      {},
      'history.prices[0][1]',
    ],
    [{ names: ['A'], prices: [history.prices[0]] }, { model: 'stochastic-correlation' }, 'model'],
    [{}, { regimes: 6 }, 'regimes'],
  ])('bad input %# names its field', (change, settings, field) => {
    expect(fit({ history: { ...history, ...change }, ...settings }).error).toMatchObject({
      code: 'invalid-input',
      field,
    });
  });
});

import { describe, expect, test } from 'vitest';
import { runAnalysis } from '../../src-core/analysis/analysis.ts';
import { checkMarket } from '../../src-core/market/rules.ts';
import { normalCdf, normalQuantile } from '../../src-core/numerics/normal.ts';
import { JACOBI_SPREAD, REGIME_EXCHANGE, TWO_REGIME_PUT } from '../../src-core/requests/examples.ts';
import { exampleBook, exampleMarket, explain, risk, valueAtRisk } from '../../src-core/risk/index.ts';
import { simulated } from '../../src-core/risk/simulation.ts';
import { expectWithin, priced } from '../support/pricing.js';

const [book, market] = [exampleBook(), exampleMarket()];
const sum = (amounts) => amounts.reduce((total, amount) => total + amount, 0);
const holding = (underlying1, quantity) => ({ type: 'holding', underlying1, quantity });

function run(analysis, input) {
  const answer = runAnalysis(analysis, input);
  expect(answer.error).toBeUndefined();
  return answer;
}

describe('value at risk', () => {
  const constant = {
    ...market,
    underlyings: market.underlyings.slice(0, 2),
    model: { type: 'constant', vols: [0.3, 0.2], correlation: 0.4 },
  };
  const held = { book: [holding('ACME', 10)], market: constant };

  test('of a holding under the constant model matches the closed form', () => {
    const answer = run(valueAtRisk, { ...held, method: 'model', horizonDays: 10, level: 0.975, paths: 20000 });
    const [growth, deviation, z] = [(0.02 * 10) / 252, 0.3 * Math.sqrt(10 / 252), normalQuantile(0.025)];
    const { samplingError } = answer;
    expectWithin(
      answer.valueAtRisk,
      -1000 * Math.expm1(growth - deviation ** 2 / 2 + deviation * z),
      3 * samplingError.valueAtRisk,
    );
    expectWithin(
      answer.expectedShortfall,
      1000 * (1 - (Math.exp(growth) * normalCdf(z - deviation)) / 0.025),
      3 * samplingError.expectedShortfall,
    );
    expect(samplingError.expectedShortfall).toBeLessThan(0.015 * answer.expectedShortfall);
  });

  test('has a sampling error that matches the spread over seeds', () => {
    const answers = Array.from({ length: 100 }, (_, seed) =>
      run(valueAtRisk, { ...held, method: 'model', level: 0.95, paths: 500, seed }),
    );
    for (const key of ['valueAtRisk', 'expectedShortfall']) {
      const mean = sum(answers.map((answer) => answer[key])) / 100;
      const spread = Math.sqrt(sum(answers.map((answer) => (answer[key] - mean) ** 2)) / 99);
      expectWithin(sum(answers.map(({ samplingError }) => samplingError[key])) / 100, spread, 0.3 * spread);
    }
  });

  const none = [0, 0, 0, 0];
  const process = { correlation: -0.5, meanReversion: 3, longRunCorrelation: 0.6, correlationVol: 0.8 };
  test.each([
    {
      ...market.model,
      switchJumps: [
        [none, [-0.15, 0.1, 0, 0]],
        [none, none],
      ],
    },
    {
      type: 'stochastic-correlation',
      vols: [0.3, 0.2, 0.2, 0.1],
      pairs: [{ underlyings: ['ACME', 'BOLT'], ...process }],
    },
  ])('draws paths that price an option as the $type model does', (model) => {
    const paths = [...new Array(10000).keys()];
    const payoffs = simulated(checkMarket({ ...market, model }), [0, 0.05, 0.1, 0.2], 5, paths).map(
      ({ growth }) => Math.exp(-0.035 * 0.2) * Math.max(0, 100 * growth[3][0] - 92 * growth[3][1]),
    );
    const mean = sum(payoffs) / paths.length;
    const error = Math.sqrt(sum(payoffs.map((payoff) => (payoff - mean) ** 2))) / paths.length;
    const exchange = { type: 'exchange', underlying1: 'ACME', underlying2: 'BOLT', expiry: '2026-09-11', quantity: 1 };
    expectWithin(mean, run(risk, { book: [exchange], market: { ...market, model } }).value, 3 * error);
  });

  test('has contributions and a histogram that add up', () => {
    const answer = run(valueAtRisk, {
      book: [...book, { id: 'Bad' }],
      market,
      method: 'model',
      paths: 130,
      level: 0.95,
    });
    for (const key of ['valueAtRisk', 'expectedShortfall'])
      expect(sum(answer.contributions.map((share) => share[key]))).toBeCloseTo(answer[key], 7);
    expect([answer.isComplete, answer.contributions.length, sum(answer.histogram.counts)]).toEqual([
      false,
      book.length,
      130,
    ]);
    expect(answer.worst[6].pnl).toBe(-answer.valueAtRisk);
  });

  test('by history is a quantile of the past moves', () => {
    const prices = [50];
    for (let day = 0; day < 100; day++) prices.push(prices[day] * (1 + (((37 * day) % 100) - 50) / 1000));
    const input = { ...held, method: 'historical', level: 0.95, history: { names: ['ACME'], prices: [prices] } };
    const answer = run(valueAtRisk, input);
    expect([answer.valueAtRisk, answer.expectedShortfall, answer.worst[0].spot.ACME]).toEqual(
      [46, 48, -0.05].map((value) => expect.closeTo(value, 9)),
    );
    expect(runAnalysis(valueAtRisk, { ...input, book: [holding('BOLT', 1)] }).error.field).toBe('history.names');
    const dates = prices.map((_, day) => new Date(Date.UTC(2025, 0, 200 - day)).toISOString().slice(0, 10));
    const newestFirst = { ...input, history: { ...input.history, dates } };
    expect(runAnalysis(valueAtRisk, newestFirst).error.field).toBe('history.dates[1]');
    const weekly = { ...input, history: { ...input.history, periodsPerYear: 52 } };
    expect(runAnalysis(valueAtRisk, weekly).error.field).toBe('horizonDays');
    expect(run(valueAtRisk, { ...weekly, horizonDays: 5 }).valueAtRisk).toBe(answer.valueAtRisk);
  });
});

describe('a waterfall', () => {
  const moved = ({ steps }) => steps.filter(({ change }) => change !== 0).map(({ step }) => step);
  const inModel = (terms) => ({ model: { ...market.model, ...terms } });
  const inRegimes = (terms) => inModel({ regimes: market.model.regimes.map((regime) => ({ ...regime, ...terms })) });
  const CHANGES = {
    time: { valuationDate: '2026-12-18' },
    spots: { underlyings: market.underlyings.map((one) => ({ ...one, spot: 1.05 * one.spot })) },
    vols: inRegimes({ vols: [0.2, 0.3, 0.25, 0.1] }),
    correlation: inRegimes({ correlation: 0.5 }),
    regime: inModel({ startRegime: 2 }),
    rates: { rate: 0.05 },
    model: inModel({
      generator: [
        [-2, 2],
        [1, -1],
      ],
    }),
  };

  function explained(from, to) {
    const answer = run(explain, { from, to });
    expect(sum(answer.steps.map(({ change }) => change))).toBeCloseTo(answer.to.value - answer.from.value, 8);
    return answer;
  }

  test.each(Object.entries(CHANGES))('puts a change of %s in that step alone', (step, change) => {
    expect(moved(explained({ book, market }, { book, market: { ...market, ...change } }))).toEqual([step]);
  });

  test('runs from the value of one book to that of the other', () => {
    const regimes = market.model.regimes.map(({ vols }) => ({ vols: vols.map((vol) => vol + 0.02), correlation: 0.5 }));
    const model = { ...CHANGES.model.model, regimes, startRegime: 2 };
    const to = {
      book: [holding('CRUX', 7), { ...book[0], quantity: 1 }, ...book.slice(2).toReversed(), { id: 'Bad' }],
      market: { ...market, ...CHANGES.spots, rate: 0.02, valuationDate: '2026-07-30', model },
    };
    const answer = explained({ book, market }, to);
    expect(moved(answer)).toHaveLength(8);
    expect(answer.from.value).toBeCloseTo(run(risk, { book, market }).value, 8);
    expect(answer.to).toMatchObject({ value: expect.closeTo(run(risk, to).value, 8), isComplete: false });
  });

  test.each([
    [REGIME_EXCHANGE, { ...REGIME_EXCHANGE, greeks: true }, []],
    [REGIME_EXCHANGE, JACOBI_SPREAD, ['spots', 'model', 'trades']],
    [
      JACOBI_SPREAD,
      { ...JACOBI_SPREAD, model: { type: 'constant', vols: [0.2, 0.3], correlation: 0 } },
      ['vols', 'correlation', 'model'],
    ],
    [JACOBI_SPREAD, TWO_REGIME_PUT, ['trades']],
  ])('explains the change between two requests: %#', (from, to, steps) => {
    const answer = explained(from, to);
    expect(moved(answer)).toEqual(steps);
    expect(answer.change).toBeCloseTo(priced(to).price - priced(from).price, 10);
  });
});

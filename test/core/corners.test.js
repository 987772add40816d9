// The edges of the parameter space, on every engine that takes them.
import { describe, expect, test } from 'vitest';
import { capableEngines } from '../../src-core/engines/table.ts';
import { problemFor, tradeScale } from '../../src-core/requests/request.ts';
import { expectAgreement, expectGreeks, expectWithin, priced } from '../support/pricing.js';

const CALM = { vols: [0.15, 0.2], correlation: 0.2 };
const CRISIS = { vols: [0.45, 0.5], correlation: 0.85 };
const regimes = (
  list,
  generator = [
    [-1, 1],
    [2, -2],
  ],
) => ({ type: 'regime-switching', regimes: list, generator });
const constant = (vols, correlation) => ({ type: 'constant', vols, correlation });
const jacobi = (correlation, meanReversion, longRunCorrelation, correlationVol) => ({
  type: 'stochastic-correlation',
  vols: [0.2, 0.3],
  correlation,
  meanReversion,
  longRunCorrelation,
  correlationVol,
});

function tradesFor({ model = regimes([CALM, CRISIS]), maturity = 1, size = 100, rate = 0.03 }) {
  const payoffs = [
    { type: 'exchange' },
    { type: 'spread', option: 'call', strike: 0.05 * size },
    { type: 'basket', option: 'put', strike: 1.95 * size },
    { type: 'worst-of', option: 'call', strike: 0.92 * size },
  ];
  return payoffs.map((payoff) => ({
    contract: { payoff, maturity },
    market: { spots: [size, 0.95 * size], rate, dividendYields: [0.01, 0.02] },
    model,
  }));
}

const boundedEngines = (trade) => capableEngines(problemFor(trade)).filter((name) => name !== 'asymptotic');

test.each(
  Object.entries({
    'one hour': { maturity: 1 / 8760 },
    '30 years': { maturity: 30 },
    '30 years of stochastic correlation': { maturity: 30, model: jacobi(-0.2, 3, 0, 0.5) },
    'zero vol in one asset': { model: constant([0, 0.3], 0.3) },
    'zero vol in one regime': { model: regimes([{ vols: [0, 0], correlation: 0 }, CRISIS]) },
    'vols of 200%': { model: constant([2, 1.5], 0.3), maturity: 2 },
    'correlation 1': { model: constant([0.2, 0.3], 1) },
    'correlation 1 and equal vols': { model: constant([0.25, 0.25], 1) },
    'correlation -1': { model: constant([0.2, 0.3], -1) },
    'switching between 1 and -1': {
      model: regimes([
        { vols: [0.2, 0.3], correlation: 1 },
        { vols: [0.2, 0.3], correlation: -1 },
      ]),
    },
    'a stochastic correlation that starts at 1': { model: jacobi(1, 2, 0.3, 0.8) },
    'very fast mean reversion': { model: jacobi(0.5, 300, 0, 8) },
    'rates in the hundreds': {
      model: regimes(
        [CALM, CRISIS],
        [
          [-300, 300],
          [800, -800],
        ],
      ),
    },
    'a fast cycle of three': {
      model: regimes(
        [CALM, CRISIS, { vols: [0.3, 0.1], correlation: -0.5 }],
        [
          [-300, 300, 0],
          [0, -500, 500],
          [700, 0, -700],
        ],
      ),
      maturity: 0.25,
    },
    'an absorbing regime': {
      model: regimes(
        [CALM, CRISIS],
        [
          [0, 0],
          [3, -3],
        ],
      ),
    },
    'an unreachable regime': {
      model: regimes(
        [CALM, CRISIS, CALM],
        [
          [-1, 1, 0],
          [2, -2, 0],
          [0, 0, 0],
        ],
      ),
    },
    'spots of 1': { size: 1 },
    'spots of 40,000': { size: 40_000 },
    'negative rates': { rate: -0.04 },
  }),
)('%s', (_, corner) => {
  for (const trade of tradesFor(corner)) {
    const scale = tradeScale(trade);
    const [first, ...others] = boundedEngines(trade).map((engine) => {
      const tolerance = (engine === 'monte-carlo' ? 1e-3 : 1e-5) * scale;
      const result = priced(trade, { engine, tolerance });
      expect(result.errorEstimate, engine).toBeLessThanOrEqual(tolerance);
      return result;
    });
    expect(others.length).toBeGreaterThan(0);
    for (const other of others) expectAgreement(first, other, trade.contract.payoff.type);
  }
});

test('at maturity the price is the payoff', () => {
  const payoffs = [5, 0, 0, 3];
  for (const model of [constant([0.2, 0.3], 0.5), regimes([CALM, CRISIS]), jacobi(0, 1, 0, 0.5)]) {
    tradesFor({ maturity: 0, model }).forEach((trade, i) => {
      for (const engine of capableEngines(problemFor(trade)))
        expect(priced(trade, engine, true).price).toBeCloseTo(payoffs[i], 12);
    });
  }
});

test('with no vol the price is the payoff of the forwards', () => {
  const [first, second, bond] = [100 * Math.exp(-0.01), 95 * Math.exp(-0.02), Math.exp(-0.03)];
  const values = [first - second, first - second - 5 * bond, 0, second - 92 * bond];
  tradesFor({ model: constant([0, 0], 0.3) }).forEach((trade, i) => {
    for (const engine of boundedEngines(trade)) {
      const result = priced(trade, engine, true);
      expectWithin(result.price, values[i], result.errorEstimate, engine);
    }
  });
});

describe('kinks that a quadrature rule can step over', () => {
  test('regimes with no vol, which differ in rate alone', () => {
    const still = (rate) => ({ vols: [0, 0], correlation: 0, rate });
    const trade = tradesFor({ model: regimes([still(0.01), still(0.08)]) })[2];
    expectAgreement(priced(trade, 'mixture'), priced(trade, { engine: 'monte-carlo', tolerance: 5e-4 }));
  });

  test('the gamma of a basket with a very wide distribution', () => {
    const trade = tradesFor({ model: constant([2, 1.5], 0.3), maturity: 2 })[2];
    expectGreeks(priced(trade, 'mixture', true).greeks, priced(trade, 'pde', true).greeks, trade);
  });
});

test('Greeks at a correlation of exactly 1 are the limit from inside', () => {
  const [edge, inside] = [1, 1 - 1e-4].map((correlation) => tradesFor({ model: constant([0.2, 0.3], correlation) })[1]);
  for (const engine of ['mixture', 'pde'])
    expectGreeks(priced(edge, engine, true).greeks, priced(inside, 'mixture', true).greeks, edge);
});

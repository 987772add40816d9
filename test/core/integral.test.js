// The integral engine, and the grid engines' error bars against its far more exact prices.
import { expect, test } from 'vitest';
import { price } from '../../src-core/index.ts';
import { tradeScale } from '../../src-core/requests/request.ts';
import { expectAgreement, expectGreeks, expectWithin, priced, repricedGreeks } from '../support/pricing.js';
import { randomTrades, withTerms } from '../support/random-trades.js';

const american = (trade) => withTerms(trade, { exercise: { style: 'american' } });
const vanilla = (option, spot, maturity, rate, dividendYield, vol) =>
  american({
    contract: { payoff: { type: 'vanilla', option, strike: 100 }, maturity },
    market: { spots: [spot], rate, dividendYields: [dividendYield] },
    model: { type: 'constant', vols: [vol] },
  });
const trades = (count, seed, payoffs = ['vanilla', 'quanto', 'exchange']) =>
  randomTrades(count, seed, { models: ['constant'], payoffs })
    .map(american)
    .filter((trade) => trade.market.rate >= 0 || trade.contract.payoff.type !== 'quanto');
const to = (trade, engine, share) => priced(trade, { engine, tolerance: share * tradeScale(trade) });

test("auto uses it, and it gives the value of QuantLib's high-precision scheme", () => {
  const result = priced(vanilla('put', 100, 1, 0.05, 0, 0.3), { tolerance: 1e-7 });
  expect(result.engine).toBe('integral');
  expectWithin(result.price, 9.870063954928904, result.errorEstimate + 1e-9);
});

test('a very long put is the perpetual put', () => {
  const [rate, vol] = [0.25, 0.3];
  const power = (2 * rate) / vol ** 2;
  const boundary = (100 * power) / (1 + power);
  const result = priced(vanilla('put', 95, 60, rate, 0, vol), { engine: 'integral', tolerance: 1e-5 });
  expectWithin(result.price, (100 - boundary) * (95 / boundary) ** -power, result.errorEstimate + 1e-7);
  expectWithin(result.byRegime[0].exerciseBoundary.spots[0], boundary, 1e-4);
});

test('its error bar holds at every tolerance, on either side of the boundary too', () => {
  const beside = (trade, i) => {
    const [edge] = priced(trade, 'integral').byRegime[0].exerciseBoundary.spots;
    return { ...trade, market: { ...trade.market, spots: [(edge ?? 1) * (1 + (-0.1) ** (2 + (i % 5)))] } };
  };
  for (const trade of [...trades(300, 1000), ...trades(200, 2000, ['vanilla']).map(beside)]) {
    const exact = to(trade, 'integral', 1e-12);
    for (const share of [1e-4, 1e-6, 1e-8]) expectAgreement(to(trade, 'integral', share), exact, JSON.stringify(trade));
  }
});

test.each([
  [
    'where its first levels disagree on exercise',
    vanilla('put', 99.024982824759, 0.28383082502495, 0.0881459408981, 0, 0.0427158605585),
  ],
  ['where a few nodes have no solution', vanilla('put', 96.14, 15.71, 0.09854, 0.001745, 0.03994)],
  [
    'where a panel of the integral looks settled by chance',
    vanilla('put', 104.7224434861, 14.7024928338, 0.0675289231208, 0.0675289231208, 0.0857568485066),
  ],
])('it agrees with lines %s', (_, trade) => {
  expectAgreement(to(trade, 'integral', 1e-8), to(trade, 'lines', 2e-8));
});

test.each(['pde', 'lines'])('the error bar of %s holds against it', (engine) => {
  for (const trade of trades(150, 3000, engine === 'pde' ? undefined : ['vanilla', 'quanto']))
    expectAgreement(to(trade, engine, 1e-6), to(trade, 'integral', 1e-10), JSON.stringify(trade));
});

test('its Greeks match a repricing on a grid', () => {
  for (const trade of trades(9, 4000)) {
    const wanted = repricedGreeks(trade, (moved) => to(moved, 'pde', 1e-7).price, 4e-3);
    expectGreeks(priced(trade, 'integral', true).greeks, wanted, trade);
  }
});

test('it refuses what one boundary cannot describe, and names the engines that can', () => {
  const refusal = (trade) => price({ ...trade, method: { engine: 'integral' } }).error.message;
  expect(refusal(vanilla('put', 90, 1, -0.012, -0.05, 0.12))).toMatch(/two exercise boundaries.*pde/);
  expect(refusal(vanilla('put', 90, 1, 0.05, 0, 0))).toMatch(/vol at or near zero.*pde/);
  expect(refusal(american(randomTrades(1, 1, { models: ['two'], payoffs: ['vanilla'] })[0]))).toMatch(/regimes.*lines/);
});

// Baskets and spreads of three or more assets by quadrature, against published values, simulation and repricing.
import { expect, test } from 'vitest';
import { dot } from '../../src-core/numerics/matrix.ts';
import { tradeScale } from '../../src-core/requests/request.ts';
import { onOne } from '../support/dated.js';
import {
  expectAgreement,
  expectGreeks,
  expectWithin,
  priced,
  referenceCases,
  repricedGreeks,
} from '../support/pricing.js';
import { randomBasket } from '../support/random-baskets.js';
import { randomTrade } from '../support/random-trades.js';

test.each(referenceCases('baskets'))('$id', ({ request, value, accuracy, tolerance }) => {
  const result = priced(request, { tolerance });
  expect(result.engine).toBe('mixture');
  expect(result.errorEstimate).toBeLessThanOrEqual(tolerance);
  expectWithin(result.price, value, result.errorEstimate + accuracy);
});

test('random ones agree with simulation', () => {
  for (let seed = 5001; seed <= 5030; seed++) {
    const trade = randomBasket(seed);
    expectAgreement(priced(trade, 'mixture'), priced(trade, 'monte-carlo'), `seed ${seed}`);
  }
});

test('their Greeks are the slopes of their prices', () => {
  const trade = {
    contract: { payoff: { type: 'basket', option: 'put', strike: 60, weights: [1, -0.6, 0.3] }, maturity: 1.5 },
    market: { spots: [100, 90, 50], rate: 0.04, dividendYields: [0.01, 0.03, 0] },
    model: { type: 'constant', vols: [0.3, 0.25, 0.4], correlation: 0.3 },
  };
  const wanted = repricedGreeks(
    trade,
    (moved) => priced(moved, { engine: 'mixture', tolerance: 1e-8 * tradeScale(trade) }).price,
  );
  expectGreeks(priced(trade, 'mixture', true).greeks, wanted, trade, 0.1);
});

test('their Greeks by curve node, term vol and escrowed dividend are those of simulation', () => {
  const { market } = onOne({}, { dividendModel: 'escrowed', rate: { times: [0.5, 2], zeroRates: [0.05, 0.03] } });
  const own = {
    dividends: [0.4, 1.4].map((date) => ({ date, amount: 4 })),
    volScale: { times: [0.5, 2], values: [1.3, 0.9] },
  };
  market.underlyings = ['A', 'B', 'C'].map((name, i) => ({ name, spot: 100, ...(i === 0 && own) }));
  market.model = { type: 'constant', vols: [0.3, 0.2, 0.25], correlation: 0.4 };
  const payoff = { type: 'basket', option: 'call', strike: 100, weights: [0.5, 0.3, 0.2] };
  const trade = { contract: { underlyings: ['A', 'B', 'C'], payoff, maturity: 1 }, market };
  const [exact, sampled] = ['mixture', 'monte-carlo'].map((engine) => {
    const { theta, byFactor } = priced(trade, engine, true).greeks;
    return [theta, ...byFactor.map(({ value }) => value)];
  });
  exact.forEach((value, k) => expectWithin(value, sampled[k], 0.01 * Math.abs(value) + 0.02, `Greek ${k}`));
});

test('under jumps, a basket that is controlled by its geometric mean keeps to its bar', () => {
  let misses = 0;
  const count = Number(process.env.RHOSCOPE_TRADES ?? 40);
  for (let seed = 6001; seed < 6001 + count; seed++) {
    // A third asset of no weight leaves the price that of two, which the transform gives exactly.
    const trade = randomTrade(seed, { payoffs: ['basket'], models: ['jumps'], assets: 3 });
    const { payoff } = trade.contract;
    payoff.strike -=
      payoff.weights[2] * trade.market.spots[2] * (payoff.strike / dot(payoff.weights, trade.market.spots));
    payoff.weights[2] = 0;
    const two = (list) => list.slice(0, 2);
    const pair = {
      contract: { ...trade.contract, payoff: { ...payoff, weights: two(payoff.weights) } },
      market: { ...trade.market, spots: two(trade.market.spots), dividendYields: two(trade.market.dividendYields) },
      model: {
        ...trade.model,
        regimes: trade.model.regimes.map((regime) => ({ ...regime, vols: two(regime.vols) })),
        switchJumps: trade.model.switchJumps.map((row) => row.map(two)),
      },
    };
    const found = priced(trade, { engine: 'monte-carlo', tolerance: 3e-4 * tradeScale(trade), seed });
    const gap = Math.abs(found.price - priced(pair, { tolerance: 1e-7 * tradeScale(trade) }).price);
    expect(gap).toBeLessThan(2 * found.errorEstimate);
    if (gap > found.errorEstimate) misses++;
  }
  expect(misses).toBeLessThanOrEqual(Math.ceil(count / 100));
});

test('a grid that runs out of work on a nearly singular basket still covers the price', () => {
  const trade = {
    contract: {
      payoff: { type: 'basket', option: 'call', weights: [1.3272, 1.3339, 0.6769, 1.3711], strike: 16322 },
      maturity: 1.7472,
    },
    market: { spots: [4424.9, 3420, 3581.1, 3658.8], rate: 0.075, dividendYields: [0.072, 0.076, 0.018, 0.068] },
    model: { type: 'constant', vols: [0.403, 0.39, 0.512, 0.253], correlation: -0.292 },
  };
  expectAgreement(priced(trade, 'mixture'), priced(trade, { paths: 2 ** 19 }));
});

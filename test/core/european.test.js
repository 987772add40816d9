// Seeded properties of European prices, over random models and trades.
import { describe, expect, test } from 'vitest';
import { capableEngines } from '../../src-core/engines/table.ts';
import { price } from '../../src-core/index.ts';
import { problemFor, tradeScale } from '../../src-core/requests/request.ts';
import { expectAgreement, expectGreeks, expectWithin, priced, repricedGreeks } from '../support/pricing.js';
import { randomTrade, randomTrades, withTerms } from '../support/random-trades.js';

const ALL_MODELS = ['constant', 'two', 'many', 'correlations', 'jumps', 'jacobi'];
const exactEngines = (trade) =>
  capableEngines(problemFor(trade)).filter((name) => !['asymptotic', 'monte-carlo'].includes(name));
const withPayoff = (trade, payoff) => withTerms(trade, { payoff: { ...trade.contract.payoff, ...payoff } });
const simulated = (trade, seed = 1, share = 5e-4) =>
  priced(trade, { engine: 'monte-carlo', tolerance: share * tradeScale(trade), seed });

test('the engines agree within their error bars', () => {
  let comparisons = 0;
  for (const trade of randomTrades(150, 1000, { models: ALL_MODELS })) {
    const engines = exactEngines(trade);
    const [first, ...others] = engines.length > 1 ? engines.map((engine) => priced(trade, engine)) : [];
    for (const other of others) expectAgreement(first, other, JSON.stringify(trade));
    comparisons += others.length;
  }
  expect(comparisons).toBeGreaterThan(150);
});

test("Monte Carlo's 99% interval holds about that often", () => {
  const outcomes = randomTrades(120, 2000, { models: ALL_MODELS, longest: 1.5 }).flatMap((trade, seed) => {
    const exact = priced(trade).byRegime;
    return simulated(trade, seed, 1e-3).byRegime.map(
      (regime, k) => Math.abs(regime.price - exact[k].price) / (regime.errorEstimate + exact[k].errorEstimate),
    );
  });
  expect(outcomes.filter((ratio) => ratio > 1).length).toBeLessThanOrEqual(0.02 * outcomes.length);
  expect(Math.max(...outcomes)).toBeLessThan(1.6);
});

test('put-call parity holds', () => {
  for (const trade of randomTrades(40, 3000, { models: ALL_MODELS, payoffs: ['vanilla', 'spread', 'basket'] })) {
    trade.model.regimes?.forEach((regime) => delete regime.rate);
    const {
      contract: { payoff, maturity },
      market,
    } = trade;
    const weights = payoff.weights ?? [1, -1];
    const assets = market.spots.reduce(
      (sum, spot, i) => sum + weights[i] * spot * Math.exp(-market.dividendYields[i] * maturity),
      0,
    );
    for (const engine of exactEngines(trade)) {
      const [call, put] = ['call', 'put'].map((option) => priced(withPayoff(trade, { option }), engine));
      expectWithin(
        call.price - put.price,
        assets - payoff.strike * Math.exp(-market.rate * maturity),
        call.errorEstimate + put.errorEstimate,
        engine,
      );
    }
  }
});

describe('a model that cannot change equals the constant model', () => {
  const trades = randomTrades(16, 4000, { models: ['constant'] });
  const other = ({ vols, correlation }) => ({
    vols: vols.map((vol) => 1.5 * vol),
    ...(correlation !== undefined && { correlation: -correlation }),
  });
  const own = ({ vols, correlation }) => ({ vols, correlation });

  test.each([
    [
      'identical regimes',
      (model) => ({
        type: 'regime-switching',
        regimes: [own(model), own(model), own(model)],
        generator: [
          [-3, 1, 2],
          [4, -5, 1],
          [0.5, 9, -9.5],
        ],
      }),
    ],
    [
      'a zero generator',
      (model) => ({
        type: 'regime-switching',
        regimes: [other(model), own(model)],
        generator: [
          [0, 0],
          [0, 0],
        ],
        startRegime: 2,
      }),
    ],
    [
      'a frozen correlation',
      (model) =>
        model.vols.length > 1 && {
          ...own(model),
          type: 'stochastic-correlation',
          meanReversion: 0,
          longRunCorrelation: 0.3,
          correlationVol: 0,
        },
    ],
  ])('%s', (_, dress) => {
    for (const trade of trades.filter(({ model }) => dress(model))) {
      const [constant, dressed] = [priced(trade), { ...trade, model: dress(trade.model) }];
      for (const result of [...exactEngines(dressed).map((engine) => priced(dressed, engine)), simulated(dressed)]) {
        expectWithin(result.price, constant.price, result.errorEstimate + constant.errorEstimate, result.engine);
      }
    }
  });
});

test('scaling spots and strikes scales the price', () => {
  const factor = 437.5;
  for (const trade of randomTrades(30, 5000, { models: ALL_MODELS, longest: 2 })) {
    const { strike, strikes, type } = trade.contract.payoff;
    const terms = strikes
      ? { strikes: strikes.map((value) => factor * value) }
      : strike === undefined
        ? {}
        : { strike: factor * strike };
    const scaled = {
      ...withPayoff(trade, terms),
      market: { ...trade.market, spots: trade.market.spots.map((spot) => factor * spot) },
    };
    const multiple = type === 'digital' ? 1 : factor;
    for (const engine of exactEngines(trade)) {
      expectWithin(
        priced(scaled, engine).price,
        multiple * priced(trade, engine).price,
        1e-8 * tradeScale(scaled),
        engine,
      );
    }
  }
});

test('each Greek matches a repricing, with dividends', () => {
  const trades = [
    ...randomTrades(24, 6000, { models: ['constant', 'two', 'correlations', 'jacobi'] }),
    ...randomTrades(10, 6100, { models: ['many', 'jumps'], payoffs: ['vanilla', 'digital', 'quanto', 'exchange'] }),
  ];
  for (const trade of trades) {
    const engines = exactEngines(trade);
    const wanted = repricedGreeks(
      trade,
      (moved) => priced(moved, { engine: engines[0], tolerance: 1e-10 * tradeScale(trade) }).price,
      5e-4,
    );
    for (const engine of engines) expectGreeks(priced(trade, engine, true).greeks, wanted, trade);
  }
});

test('sampled Greeks are near the exact ones', () => {
  for (const trade of randomTrades(6, 6200, {
    models: ['constant', 'two', 'jacobi'],
    payoffs: ['spread', 'basket', 'quanto'],
    longest: 1,
  })) {
    expectGreeks(priced(trade, 'monte-carlo', true).greeks, priced(trade, 'mixture', true).greeks, trade, 10);
  }
});

test('with jumps, the discounted asset is a martingale', () => {
  for (const random of randomTrades(12, 7000, { models: ['jumps'], payoffs: ['vanilla'], longest: 2 })) {
    const trade = withPayoff(random, { option: 'call', strike: 0 });
    const forward = trade.market.spots[0] * Math.exp(-trade.market.dividendYields[0] * trade.contract.maturity);
    for (const { byRegime } of [priced(trade, 'fourier'), priced(trade, 'pde'), simulated(trade)]) {
      for (const regime of byRegime) expectWithin(regime.price, forward, regime.errorEstimate);
    }
  }
});

test('starting probabilities weight the regimes', () => {
  const trade = randomTrade(1, { models: ['two'], payoffs: ['spread'] });
  const from = (start) =>
    priced({ ...trade, model: { ...trade.model, startRegime: undefined, ...start } }, 'auto', true);
  const [first, second, mixed] = [
    from({ startRegime: 1 }),
    from({ startRegime: 2 }),
    from({ startProbabilities: [0.3, 0.7] }),
  ];
  expect(mixed.price).toBeCloseTo(0.3 * first.price + 0.7 * second.price, 9);
  expect(mixed.greeks.vega[1]).toBeCloseTo(0.3 * first.greeks.vega[1] + 0.7 * second.greeks.vega[1], 9);
});

test('the similarity reduction and the upwind correlation axis change nothing but the work', () => {
  for (const random of randomTrades(9, 8000, {
    models: ['two', 'jumps', 'jacobi'],
    payoffs: ['exchange', 'best-of', 'worst-of'],
    longest: 2,
  })) {
    const trade = random.contract.payoff.option ? withPayoff(random, { option: 'call', strike: 0 }) : random;
    const reduced = priced(trade, 'pde');
    expectAgreement(reduced, priced(trade, { similarityReduction: false }));
    if (trade.model.type === 'stochastic-correlation')
      expectAgreement(reduced, priced(trade, { correlationAxis: 'upwind', tolerance: 5e-5 * tradeScale(trade) }));
  }
});

test('narrower bounds, and a failed Feller condition, are priced alike by three engines', () => {
  const trade = randomTrade(3, { models: ['jacobi'], payoffs: ['spread'], longest: 1 });
  const bounded = {
    ...trade,
    model: {
      ...trade.model,
      correlation: 0.2,
      longRunCorrelation: 0.6,
      meanReversion: 1,
      correlationVol: 1.5,
      bounds: [0.1, 0.8],
    },
  };
  const exact = priced(bounded, 'mixture');
  expectAgreement(exact, priced(bounded, 'pde'));
  expectAgreement(exact, simulated(bounded, 1, 1e-4));
  expect(exact.warnings).toEqual([expect.stringContaining('Feller')]);
  expect(priced({ ...bounded, model: { ...bounded.model, correlationVol: 0.7 } }).warnings).toEqual([]);
});

test("the perturbed density's integral equals the formula's derivatives", () => {
  const trade = randomTrade(5, { models: ['jacobi'], payoffs: ['best-of'] });
  const { option, strike } = { ...trade.contract.payoff, option: 'call' };
  // A dual-strike option with all but equal strikes has no closed form, and is the best-of call.
  const [closed, integrated] = [
    { type: 'best-of', option, strike },
    { type: 'dual-strike', strikes: [strike, strike * (1 + 1e-10)] },
  ].map((payoff) => priced(withTerms(trade, { payoff }), 'asymptotic').price);
  expectWithin(integrated, closed, 1e-6 * tradeScale(trade));
});

test('a strip of strikes equals the strikes one by one', () => {
  for (const trade of randomTrades(6, 9000, {
    models: ['jumps', 'two'],
    payoffs: ['vanilla', 'digital', 'spread'],
    longest: 1,
  })) {
    const strikes = [0.7, 1, 1.3].map((share) => share * trade.contract.payoff.strike);
    for (const point of priced({ ...trade, strikes }).strip) {
      const alone = priced(withPayoff(trade, { strike: point.strike }), 'pde');
      expectWithin(point.price, alone.price, point.errorEstimate + alone.errorEstimate);
    }
  }
});

test('auto moves on when the fastest engine cannot vouch for its result', () => {
  const trade = {
    contract: { payoff: { type: 'basket', option: 'put', strike: 195 }, maturity: 5 },
    market: { spots: [100, 95], rate: 0.03, dividendYields: [0.01, 0.02] },
    model: {
      type: 'stochastic-correlation',
      vols: [0.2, 0.3],
      correlation: 0,
      meanReversion: 0.1,
      longRunCorrelation: 0,
      correlationVol: 3,
    },
  };
  const [named, automatic] = [priced(trade, 'mixture'), priced(trade)];
  expect(named.warnings).toContainEqual(expect.stringContaining('was not reached'));
  expect(automatic.engine).toBe('pde');
  expectAgreement(named, automatic);
});

describe('many assets', () => {
  test('twenty assets that are two groups of clones equal the two-asset trade', () => {
    for (const pair of randomTrades(6, 9500, {
      models: ['constant', 'two'],
      payoffs: ['basket', 'best-of', 'worst-of'],
      longest: 1,
    })) {
      const spread = (list) => Array.from({ length: 20 }, (_, i) => list[i % 2]);
      const clone = (regime) => ({
        ...regime,
        vols: spread(regime.vols),
        correlation: spread([0, 1]).map((own) =>
          spread([0, 1]).map((other) => (own === other ? 1 : regime.correlation)),
        ),
      });
      const { weights } = pair.contract.payoff;
      const twenty = {
        ...withPayoff(pair, weights ? { weights: spread(weights).map((weight) => weight / 10) } : {}),
        market: {
          ...pair.market,
          spots: spread(pair.market.spots),
          dividendYields: spread(pair.market.dividendYields),
        },
        model: pair.model.regimes ? { ...pair.model, regimes: pair.model.regimes.map(clone) } : clone(pair.model),
      };
      const result = priced(twenty, { tolerance: 3e-4 * tradeScale(pair) });
      expect(result.engine).toBe('monte-carlo');
      expectAgreement(result, priced(pair));
    }
  });

  test('a seed fixes the answer, and another seed changes it', () => {
    const trade = randomTrade(2, { models: ['jumps'], payoffs: ['worst-of'], assets: 5, longest: 1 });
    expect(simulated(trade, 7, 2e-3)).toEqual(simulated(trade, 7, 2e-3));
    expect(simulated(trade, 8, 2e-3).price).not.toBe(simulated(trade, 7, 2e-3).price);
  });

  test('early exercise is refused, with a reason, by an engine that cannot price it', () => {
    const trade = withTerms(randomTrade(2, { payoffs: ['basket'], assets: 3 }), { exercise: { style: 'american' } });
    expect(price({ ...trade, method: { engine: 'pde' } }).error).toMatchObject({
      code: 'unsupported',
      field: 'method.engine',
      message: expect.stringMatching(/three or more assets.*monte-carlo/),
    });
  });
});

test('three regimes by mixture agree with the transform and the grid, with missing and rare switches too', () => {
  const withRareSwitch = (trade, i) => {
    const row = trade.model.generator[i % 3];
    row[(i + 1) % 3] = [0, 1e-9, 1e-4, 0.5][i % 4];
    row[i % 3] = -row[(i + 1) % 3] - (i % 7 ? row[(i + 2) % 3] : (row[(i + 2) % 3] = 0));
    return trade;
  };
  const trades = (count, payoffs) =>
    randomTrades(count, 9000, { models: ['many'], regimes: 3, payoffs, longest: 3 })
      .map(withRareSwitch)
      .filter((trade) => capableEngines(problemFor(trade)).includes('mixture'));
  const reducible = trades(60, ['vanilla', 'digital', 'quanto', 'exchange']);
  expect(reducible.length).toBeGreaterThan(55);
  for (const trade of reducible)
    expectAgreement(
      priced(trade, 'mixture'),
      priced(trade, { engine: 'fourier', tolerance: 1e-10 }),
      JSON.stringify(trade),
    );
  for (const trade of trades(6, ['spread', 'basket', 'worst-of'])) {
    const result = priced(trade, 'mixture', true);
    const grid = priced(trade, 'pde', true);
    expectAgreement(result, grid, JSON.stringify(trade));
    expectGreeks(result.greeks, grid.greeks, trade);
  }
});

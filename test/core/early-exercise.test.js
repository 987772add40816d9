import { describe, expect, test } from 'vitest';
import { payoffValue } from '../../src-core/domain/payoff.ts';
import { MeshSeries } from '../../src-core/engines/pde/mesh-series.ts';
import { lifetime, price } from '../../src-core/index.ts';
import { vouchFor } from '../../src-core/pricing/vouch.ts';
import { FOUR_REGIME_PUT } from '../../src-core/requests/examples.ts';
import { problemFor, tradeScale } from '../../src-core/requests/request.ts';
import { expectAgreement, expectGreeks, expectWithin, priced, repricedGreeks } from '../support/pricing.js';
import { randomTrade, randomTrades, withTerms } from '../support/random-trades.js';

const american = (trade) => withTerms(trade, { exercise: { style: 'american' } });
const bermudan = (trade, count) =>
  withTerms(trade, {
    exercise: {
      style: 'bermudan',
      dates: Array.from({ length: count }, (_, i) => (trade.contract.maturity * (i + 1)) / count),
    },
  });
const loosely = (trade) => priced(trade, { tolerance: 1e-4 * tradeScale(trade) });

function vanilla(option, spot, strike, maturity, rate, dividendYield, vol) {
  return american({
    contract: { payoff: { type: 'vanilla', option, strike }, maturity },
    market: { spots: [spot], rate, dividendYields: [dividendYield] },
    model: { type: 'constant', vols: [vol] },
  });
}

/** A binomial tree, averaged over two neighbouring step counts: an independent method that allows any exercise region. */
function tree({
  contract: { payoff, maturity },
  market: {
    spots: [spot],
    rate,
    dividendYields: [dividendYield],
  },
  model: {
    vols: [vol],
  },
}) {
  const pays = (level) => Math.max(0, (payoff.option === 'call' ? 1 : -1) * (level - payoff.strike));
  const values = [4000, 4001].map((steps) => {
    const length = maturity / steps;
    const up = Math.exp(vol * Math.sqrt(length));
    const chance = (Math.exp((rate - dividendYield) * length) - 1 / up) / (up - 1 / up);
    const paid = Float64Array.from({ length: 2 * steps + 1 }, (_, k) => pays(spot * up ** (k - steps)));
    const layer = Float64Array.from({ length: steps + 1 }, (_, i) => paid[2 * i]);
    const discount = Math.exp(-rate * length);
    for (let step = steps - 1; step >= 0; step--) {
      for (let i = 0; i <= step; i++)
        layer[i] = Math.max(paid[steps - step + 2 * i], discount * (chance * layer[i + 1] + (1 - chance) * layer[i]));
    }
    return layer[0];
  });
  return (values[0] + values[1]) / 2;
}

test('lines and pde agree within their error bars, up to 16 regimes', () => {
  const trades = [
    ...randomTrades(40, 100, { models: ['constant', 'two', 'many'], payoffs: ['vanilla', 'quanto'] }),
    ...[8, 16, 16].map((regimes, seed) =>
      randomTrade(200 + seed, { models: ['many'], payoffs: ['vanilla'], regimes, longest: 2 }),
    ),
  ].map(american);
  const supported = trades.filter(
    (trade) => price({ ...trade, method: { engine: 'lines', tolerance: 1e9 } }).error?.code !== 'unsupported',
  );
  expect(supported.length).toBeGreaterThan(38);
  for (const trade of supported) expectAgreement(priced(trade, 'lines'), priced(trade, 'pde'), JSON.stringify(trade));
});

test('American >= Bermudan >= European, and American >= payoff', () => {
  for (const trade of randomTrades(36, 300, { models: ['constant', 'two', 'jumps', 'jacobi'], longest: 2 })) {
    const results = [trade, bermudan(trade, 2), bermudan(trade, 6), american(trade)].map(loosely);
    for (let k = 1; k < results.length; k++) {
      expect(results[k].price, JSON.stringify(trade)).toBeGreaterThanOrEqual(
        results[k - 1].price - results[k].errorEstimate - results[k - 1].errorEstimate,
      );
    }
    expect(results[3].price).toBeGreaterThanOrEqual(payoffValue(problemFor(trade).payoff, trade.market.spots));
    expectWithin(results[3].earlyExercise.premium, results[3].price - results[0].price, 4e-4 * tradeScale(trade));
  }
});

test('a Bermudan call with no dividends is worth the European, as no date is ever used', () => {
  const terms = { models: ['two'], payoffs: ['vanilla'] };
  for (const { contract, market, model } of randomTrades(6, 400, terms)) {
    const trade = {
      contract: { ...contract, payoff: { ...contract.payoff, option: 'call' } },
      market: { spots: market.spots, rate: 0.04 },
      model: model.regimes ? { ...model, regimes: model.regimes.map(({ vols }) => ({ vols })) } : model,
    };
    const solved = priced(bermudan(trade, 4), 'pde');
    expect(solved.earlyExercise).toEqual({ premium: 0, exerciseNow: false });
    expectAgreement(solved, priced(trade, 'mixture'));
  }
});

test('a Bermudan that may be exercised today is worth at least its payoff', () => {
  const trade = withTerms(vanilla('put', 60, 100, 1, 0.08, 0, 0.2), {
    exercise: { style: 'bermudan', dates: [0, 0.5] },
  });
  expect(priced(trade, 'auto', true)).toMatchObject({
    price: 40,
    greeks: { delta: [-1], theta: 0 },
    earlyExercise: { exerciseNow: true },
  });
});

test.each([['two'], ['jumps'], ['jacobi']])(
  'an American exchange option on the full grid agrees with its reduction: %s',
  (kind) => {
    for (const trade of randomTrades(3, 500, { models: [kind], payoffs: ['exchange'], longest: 1.5 }).map(american)) {
      expectAgreement(
        priced(trade, 'pde'),
        priced(trade, { similarityReduction: false, tolerance: 3e-5 * tradeScale(trade) }),
      );
    }
  },
);

test('options exercised on both sides, or only where the assets meet, agree with their reductions', () => {
  for (const type of ['best-of', 'worst-of']) {
    const trade = american(
      withTerms(randomTrade(7, { models: ['two'], payoffs: ['exchange'], longest: 2 }), {
        payoff: { type, option: 'call', strike: 0 },
      }),
    );
    const reduced = priced(trade, 'pde');
    expect(reduced.earlyExercise.premium).toBeGreaterThan(0);
    expectAgreement(reduced, priced(trade, { similarityReduction: false, tolerance: 5e-5 * tradeScale(trade) }));
  }
});

test('an American digital is a rebate paid at the hit', () => {
  const market = { spots: [100], rate: 0.05, dividendYields: [0.01] };
  const model = { type: 'constant', vols: [0.25] };
  const oneTouch = american({
    contract: { payoff: { type: 'digital', option: 'call', strike: 117, cash: 10 }, maturity: 1 },
    market,
    model,
  });
  const rebateOnly = {
    contract: {
      payoff: { type: 'vanilla', option: 'call', strike: 200 },
      maturity: 1,
      barrier: { type: 'up-and-out', level: 117, rebate: 10 },
    },
    market,
    model,
  };
  expectAgreement(priced(oneTouch), priced(rebateOnly, 'analytic'));
});

test('with two assets the error falls at about second order as mesh and time step shrink together', () => {
  const trade = randomTrade(4, { models: ['two'], payoffs: ['spread'] });
  trade.market.dividendYields = [0.09, 0.01];
  const call = american(withTerms(trade, { maturity: 1, payoff: { ...trade.contract.payoff, option: 'call' } }));
  const meshes = new MeshSeries(problemFor(call), {}, 1e-6);
  const [a, b, c] = [6, 12, 24].map(
    (level) => meshes.read(problemFor(call), { level }, [call.market.spots])[0][0].price,
  );
  expect(Math.log2((b - a) / (c - b))).toBeGreaterThan(1.7);
});

test('every Greek matches a repricing', () => {
  const oneAsset = randomTrades(6, 600, { models: ['constant', 'two'], payoffs: ['vanilla'], longest: 2 });
  for (const trade of oneAsset.map(american)) {
    const wanted = repricedGreeks(
      trade,
      (moved) => priced(moved, { engine: 'lines', tolerance: 5e-7 * tradeScale(trade) }).price,
    );
    for (const engine of ['lines', 'pde']) expectGreeks(priced(trade, engine, true).greeks, wanted, trade);
  }
  const others = [...oneAsset.slice(0, 3), randomTrade(3, { models: ['jacobi'], payoffs: ['quanto'] })].map((trade) =>
    bermudan(trade, 4),
  );
  for (const trade of [...others, american(randomTrade(11, { models: ['two'], payoffs: ['exchange'], longest: 1 }))]) {
    const wanted = repricedGreeks(trade, (moved) => priced(moved, { tolerance: 5e-7 * tradeScale(trade) }).price, 4e-3);
    expectGreeks(priced(trade, 'pde', true).greeks, wanted, trade);
  }
});

describe('failures known from other pricers', () => {
  test('gamma is never negative near the boundary, however few the time steps', () => {
    const trade = vanilla('put', 70, 76, 1.6, 0.13, 0.01, 0.21);
    const spots = Array.from({ length: 200 }, (_, i) => [60 + i / 10]);
    const meshes = new MeshSeries(problemFor(trade), {}, 1e-6);
    // The family gives raw readings, before a result's gamma is floored at zero.
    for (const size of [{ level: 16 }, ...[3, 5, 10, 25].map((timeSteps) => ({ intervals: [400], timeSteps }))]) {
      const gammas = meshes.read(problemFor(trade), size, spots).map(([{ gamma }]) => gamma[0][0]);
      expect(Math.min(...gammas), JSON.stringify(size)).toBeGreaterThanOrEqual(0);
      expect(Math.max(...gammas)).toBeGreaterThan(0.05);
    }
  });

  test('vanilla gamma is positive wherever there is time value', () => {
    for (const trade of randomTrades(20, 700, { models: ['constant', 'two', 'jumps'], payoffs: ['vanilla'] }).map(
      american,
    )) {
      for (const regime of priced(trade, 'auto', true).byRegime) {
        if (regime.earlyExercise.exerciseNow) expect(regime.greeks.gamma).toEqual([[0]]);
        else if (regime.price > 1e-4 * tradeScale(trade)) expect(regime.greeks.gamma[0][0]).toBeGreaterThan(0);
      }
    }
  });

  test('at negative rates a put can have two boundaries, which lines refuses', () => {
    const at = (spot) => vanilla('put', spot, 100, 1, -0.012, -0.05, 0.12);
    expect([15, 60, 100].map((spot) => priced(at(spot)).earlyExercise.exerciseNow)).toEqual([false, true, false]);
    for (const spot of [15, 22, 60, 90, 100]) expectWithin(priced(at(spot)).price, tree(at(spot)), 1.5e-3);
    expect(price({ ...at(90), method: { engine: 'lines' } }).error.message).toMatch(/two exercise boundaries.*pde/);
  });

  test('at negative rates a call with no dividend may be exercised', () => {
    for (const engine of ['integral', 'lines', 'pde']) {
      const trade = vanilla('call', 105, 100, 2, -0.04, 0, 0.15);
      const result = priced(trade, engine);
      expectWithin(result.price, tree(trade), 1.5e-3);
      expect(result.earlyExercise.premium).toBeGreaterThan(0.5);
    }
  });

  test.each([0, 1e-8, 1e-4, 1e-3])('early exercise survives a vol of %f', (vol) => {
    expect(priced(vanilla('put', 85, 100, 1, 0.04, 0, vol), 'auto', true)).toMatchObject({
      price: 15,
      earlyExercise: { exerciseNow: true },
    });
    // With no vol this put is best exercised when the yield on the spot has fallen to the interest on the strike.
    const best = Math.log((0.1 * 90) / (0.05 * 100)) / 0.05;
    const waiting = priced(vanilla('put', 90, 100, 20, 0.05, 0.1, vol));
    expectWithin(
      waiting.price,
      100 * Math.exp(-0.05 * best) - 90 * Math.exp(-0.1 * best),
      waiting.errorEstimate + 500 * vol ** 2,
    );
  });

  test.each([0, 1e-9, 1 / 8760])('there is an answer with %f years left', (maturity) => {
    for (const engine of ['integral', 'lines', 'pde']) {
      const result = priced(vanilla('put', 95, 100, maturity, 0.05, 0, 0.3), engine, true);
      expect(result.price).toBeCloseTo(5, 9);
      expect(result.greeks.delta[0]).toBeCloseTo(-1, 6);
    }
  });

  test('a value outside the no-arbitrage bounds is a failure, not a price', () => {
    const problem = problemFor(vanilla('put', 85, 100, 1, 0.04, 0, 0.2));
    const vouch = (value) => () =>
      vouchFor('pde', { regimes: [{ price: value, error: 1e-4 }] }, { problem, tolerance: 1e-3 });
    expect(vouch(14.9)).toThrow(/no-arbitrage/);
    expect(vouch(100.1)).toThrow(/no-arbitrage/);
    expect(vouch(NaN)).toThrow(/finite/);
    expect(vouch(14.99999)()[0].price).toBe(15);
  });
});

test('the two engines find the same exercise boundaries, and the price meets the payoff on them', () => {
  const { byRegime } = priced(FOUR_REGIME_PUT, 'lines');
  const [today] = lifetime(FOUR_REGIME_PUT).moments;
  byRegime.forEach(({ exerciseBoundary: { times, spots } }, k) => {
    expect(times[0]).toBe(0);
    expect(spots).toEqual(spots.toSorted((a, b) => a - b));
    expectWithin(today.boundaries[k][0], spots[0], 0.005 * spots[0]);
    const advice = (spot) =>
      priced({ ...FOUR_REGIME_PUT, market: { rate: 0.05, spots: [spot] } }, 'pde').byRegime[k].earlyExercise
        .exerciseNow;
    expect([advice(0.98 * spots[0]), advice(1.02 * spots[0])]).toEqual([true, false]);
  });
});

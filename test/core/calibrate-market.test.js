// One market fitted to several names' chains and histories, which are simulated from a known one.
import { describe, expect, test } from 'vitest';
import { withCorrelationShift } from '../../src-core/calibration/market/correlation-shift.ts';
import { hasValidCorrelation } from '../../src-core/domain/model.ts';
import { calibrateMarket, calibrateQuotes, fitRange } from '../../src-core/index.ts';
import { onOne, vanilla } from '../support/dated.js';
import { bareMarket, chainsOf, historyOf, knownMarket, worstOfNote } from '../support/known-market.js';
import { expectWithin, priced } from '../support/pricing.js';

function ok(answer) {
  expect(answer.error).toBeUndefined();
  return answer;
}

/** Any number makes it a study, with the default starts. */
const MARKETS = Number(process.env.RHOSCOPE_MARKETS ?? 0);
const YEARS = 10;

test.each(Array.from({ length: MARKETS || 1 }, (_, k) => [2 + (k % 2), k + 1]))(
  'a market of %i regimes comes back well enough to price a worst-of note: seed %i',
  (regimes, seed) => {
    const known = knownMarket(regimes, seed);
    const [chains, history] = [chainsOf(known, { noise: 0.003, seed }), historyOf(known, 252 * YEARS, seed)];
    const starts = MARKETS ? undefined : 4;
    const fit = ok(calibrateMarket({ market: bareMarket(known), chains, history, regimes, jumps: true, starts }));
    expect(fit.rmseVol).toBeLessThan(5e-4);
    expect(fit.correlationMethod).toMatch(/real-world.*days of the common jumps are left out/);
    const markets = [known, fit.market, ...fit.alternatives.map(({ market }) => market)];
    const { prices, low, high } = ok(fitRange({ contract: worstOfNote(known), markets }));
    if (MARKETS)
      console.log(`${regimes} regimes, seed ${seed}: off by ${(prices[1].price - prices[0].price).toFixed(2)}`);
    expectWithin(prices[1].price, prices[0].price, 0.5);
    expect(prices.length).toBeGreaterThan(3);
    expect(high - low).toBeLessThan(1);
  },
);

describe('a fit of two regimes', () => {
  const known = knownMarket(2, 1);
  const request = {
    market: bareMarket(known),
    chains: chainsOf(known, { noise: 0.02, maturities: [0.25, 0.5] }),
    history: historyOf(known, 750, 1),
    jumps: true,
    starts: 2,
  };
  const fit = ok(calibrateMarket(request));

  test('prices its quotes, through `price`, as it says that it does', () => {
    for (const { name, quotes, quotesUsed } of fit.underlyings) {
      expect(quotesUsed).toBeGreaterThan(15);
      for (const { strike, type, maturity, modelPrice } of quotes) {
        const contract = { underlyings: [name], payoff: vanilla(type, strike), maturity };
        expectWithin(priced({ contract, market: fit.market }, { tolerance: 1e-6 }).price, modelPrice, 1e-4);
      }
    }
  });

  test('meets every forward, and the yields that made them', () => {
    fit.market.underlyings.forEach(({ dividendYield }, i) => {
      expect(dividendYield.times).toEqual([0.25, 0.5]);
      for (const rate of dividendYield.zeroRates) expectWithin(rate, 0.01 * i, 3e-3);
    });
  });

  test('stays near an earlier one when asked', () => {
    const chains = chainsOf(known, { noise: 0.02, maturities: [0.25, 0.5], seed: 2 });
    const [held, free] = [10, 0].map((stiffness) => {
      const next = ok(calibrateMarket({ ...request, chains, previous: fit.market, stiffness, starts: 1 }));
      return Math.abs(Math.log(next.market.model.generator[1][0] / fit.market.model.generator[1][0]));
    });
    expect(held).toBeLessThan(0.01);
    expect(free).toBeGreaterThan(3 * held);
  });

  test.each([-2, -0.8, 0.2, 2])('keeps valid correlations when they are marked by %f', (shift) => {
    const { regimes } = withCorrelationShift(fit.market, shift).model;
    expect(regimes.every(hasValidCorrelation)).toBe(true);
    const [before, after] = [fit.market.model.regimes, regimes].map(([{ correlation }]) => correlation[0][1]);
    expectWithin(after, Math.max(-0.5, Math.min(1, before + shift)), shift === 0.2 ? 1e-4 : 0.1);
  });

  test('does not count the jumps twice where the history has none', () => {
    const calm = { model: { ...known.model, switchJumps: undefined } };
    const { market, correlationMethod } = ok(
      calibrateMarket({ ...request, history: historyOf(calm, 5000, 1), starts: 1 }),
    );
    expect(correlationMethod).toContain('do not show the fitted jumps');
    const { regimes, generator, switchJumps } = market.model;
    const covariance = (i, j) =>
      regimes[0].correlation[i][j] * regimes[0].vols[i] * regimes[0].vols[j] +
      generator[0][1] * switchJumps[0][1][i] * switchJumps[0][1][j];
    expectWithin(
      covariance(0, 1) / Math.sqrt(covariance(0, 0) * covariance(1, 1)),
      known.model.regimes[0].correlation,
      0.04,
    );
  });

  test('gives a name without quotes the vols of its history, and says what it had to assume', () => {
    const some = ok(calibrateMarket({ ...request, chains: request.chains.slice(0, 2), starts: 1 }));
    expectWithin(some.market.model.regimes[0].vols[2], known.model.regimes[0].vols[2], 0.03);
    expect(some.warnings).toContainEqual(expect.stringMatching(/no quotes, C has no jumps/));
    const blind = ok(calibrateMarket({ ...request, history: undefined, starts: 1 }));
    expect(blind.warnings).toContainEqual(expect.stringMatching(/taken as 0.5/));
  });

  test('names the field of what it cannot honour', () => {
    const [chain] = request.chains;
    const changes = {
      'chains[0].name': { chains: [{ ...chain, name: 'Z' }] },
      'chains[1].name': { chains: [chain, chain] },
      'chains[0].table.date': { chains: [{ ...chain, table: { ...chain.table, date: '2020-01-02' } }] },
      'market.underlyings[1]': { chains: [chain], history: undefined },
      'history.names': { history: { ...request.history, names: ['X', 'Y', 'Z'] } },
      'previous.model': { previous: fit.market, regimes: 3 },
      stiffness: { stiffness: 1 },
    };
    expect(Object.values(changes).map((change) => calibrateMarket({ ...request, ...change }).error?.field)).toEqual(
      Object.keys(changes),
    );
  });
});

/** Quotes at a vol of 25%, by the grid. */
function flatChain(terms, style) {
  const { market } = onOne({}, { rate: 0.05, ...terms });
  const strikes = [80, 85, 90, 95, 100, 105, 110, 115, 120];
  const quotes = [0.3, 0.8].flatMap((maturity) =>
    ['call', 'put'].flatMap((type) =>
      strikes.map((strike) => {
        const contract = { underlyings: ['A'], payoff: vanilla(type, strike), maturity, exercise: { style } };
        return {
          maturity,
          strike,
          type,
          price: priced({ contract, market }, { engine: 'pde', tolerance: 2e-3 }).price,
        };
      }),
    ),
  );
  return { market, table: { spot: 100, quotes } };
}

describe('American quotes', () => {
  const { table } = flatChain({ dividendYield: 0.01 }, 'american');

  test.each([
    ['request', { table, style: 'american' }],
    ['symbol', { table: { ...table, exercise: { style: 'american', from: 'symbol' } } }],
  ])('give back their vol, rate and yield when the %s says that they are', (from, request) => {
    const fit = ok(calibrateQuotes({ ...request, model: 'constant' }));
    expect(fit.exercise).toEqual({ style: 'american', from });
    expectWithin(fit.model.vols[0], 0.25, 2e-4);
    expectWithin(fit.market.rate, 0.05, 1e-3);
    expectWithin(fit.market.dividendYields[0], 0.01, 1e-3);
    expect(fit.rmsePrice).toBeLessThan(3e-3);
  });

  test('stay European when nothing tells, with a warning that European ones do not get', () => {
    const warningsOf = (own) => ok(calibrateQuotes({ table: own, model: 'constant' })).warnings.join();
    expect(warningsOf(table)).toContain('look American');
    expect(warningsOf(flatChain({}, 'european').table)).toBe('');
  });

  test.each(['spot', 'escrowed'])('with cash dividends under the %s model are converted on a grid', (dividendModel) => {
    const dividends = [0.2, 0.7, 1.2].map((date) => ({ date, amount: 2 }));
    const { market, table: own } = flatChain({ dividends, dividendModel }, 'american');
    const fit = ok(calibrateMarket({ market, chains: [{ name: 'A', table: own }], style: 'american', starts: 1 }));
    for (const { marketVol } of fit.underlyings[0].quotes) expectWithin(marketVol, 0.25, 1.5e-3);
    for (const rate of fit.market.underlyings[0].dividendYield.zeroRates) expectWithin(rate, 0, 2e-3);
  });
});

describe('odd quotes', () => {
  const skew = (strike) => 0.25 - 0.3 * Math.log(strike / 100) + 0.4 * Math.log(strike / 100) ** 2;
  const fitOf = (quotes) =>
    ok(calibrateQuotes({ table: { quotes }, market: { spots: [100], rate: 0 }, model: 'constant' }));
  const strikes = Array.from({ length: 13 }, (_, k) => 82 + 3 * k);
  const typeAt = (strike) => (strike < 100 ? 'put' : 'call');

  test.each([[[]], [[100]], [[82]], [[118]], [[85]], [[94, 97]]])('at %j, and no others, are left out', (bad) => {
    const quotes = strikes.map((strike) => ({
      row: strike,
      maturity: 0.5,
      strike,
      type: typeAt(strike),
      impliedVol: skew(strike) + (bad.includes(strike) ? 0.15 : 0.001 * Math.sin(strike)),
    }));
    expect(fitOf(quotes).flagged.map(({ row }) => row)).toEqual(bad);
  });

  test('a wide one counts for less than a tight one', () => {
    const quote = (maturity, vol, half) => {
      const at = (own) => priced(onOne({ payoff: vanilla('call', 100), maturity }, { rate: 0, vol: own })).price;
      return { maturity, strike: 100, type: 'call', bid: at(vol - half), ask: at(vol + half) };
    };
    const fit = fitOf([quote(0.4, 0.2, 0.001), quote(0.5, 0.2, 0.001), quote(0.6, 0.3, 0.1)]);
    expectWithin(fit.model.vols[0], 0.2, 1e-3);
    expect(fit.quotes[2]).toMatchObject({ bidVol: expect.closeTo(0.2, 4), askVol: expect.closeTo(0.4, 4) });
  });

  test('a rate of -62% is queried', () => {
    const table = { quotes: [{ maturity: 0.1, strike: 100, type: 'call', price: 2 }] };
    const fit = ok(calibrateQuotes({ table, market: { spots: [100], rate: -0.62 }, model: 'constant' }));
    expect(fit.warnings[0]).toContain('-62%');
  });
});

// Fits to simulated quotes, whose true parameters are known.
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { describe, expect, test } from 'vitest';
import { runAnalysis } from '../../src-core/analysis/analysis.ts';
import { blackTimeValue, blackVega } from '../../src-core/calibration/quotes/black.ts';
import { calibrateQuotes } from '../../src-core/calibration/quotes/index.ts';
import { FINE, timeValues, timeValueSlopes } from '../../src-core/calibration/quotes/smile-pricer.ts';
import { differenceJacobian, minimise } from '../../src-core/numerics/least-squares.ts';
import { evenlySpaced } from '../../src-core/numerics/matrix.ts';
import { normalQuantile } from '../../src-core/numerics/normal.ts';
import { fieldValue, withField } from '../../src-core/requests/fields.ts';
import { priced } from '../support/pricing.js';

const MARKET = { spots: [100], rate: 0.04, dividendYields: [0.015] };
const PAIR = { spots: [100, 95], rate: 0.03 };
const QUANTO = { spots: [100], rate: 0.03, foreignRate: 0.01 };
const FLAT = { type: 'constant', vols: [0.25] };
const SYMMETRIC = {
  type: 'regime-switching',
  regimes: [{ vols: [0.12] }, { vols: [0.35] }],
  generator: [
    [-1.2, 1.2],
    [3, -3],
  ],
  startRegime: 2,
};
const SKEWED = {
  ...SYMMETRIC,
  startRegime: 1,
  switchJumps: [
    [[0], [-0.1]],
    [[0.03], [0]],
  ],
};
const JACOBI = {
  type: 'stochastic-correlation',
  vols: [0.3, 0.25],
  correlation: 0.6,
  meanReversion: 1.5,
  longRunCorrelation: -0.1,
  correlationVol: 0.9,
};

const calibrate = (input, options) => runAnalysis(calibrateQuotes, input, options);
const forwardAt = (maturity) => 100 * Math.exp(0.025 * maturity);

function fitted(input) {
  const fit = calibrate(input);
  expect(fit.error).toBeUndefined();
  return fit;
}

function normals(seed) {
  const random = xoroshiro128plus(seed);
  random.jump();
  return () => normalQuantile(((random.next() >>> 0) + 0.5) / 2 ** 32);
}

/** A call and a put at each strike, both off by the same error in vol. */
function chainOf(model, { volNoise = 0, maturities = [0.15, 0.5, 1, 2] } = {}) {
  const normal = normals(7);
  const strikes = evenlySpaced(86, 116, 16);
  return maturities.flatMap((maturity) => {
    const [forward, discount, rootTime] = [forwardAt(maturity), Math.exp(-0.04 * maturity), Math.sqrt(maturity)];
    const contract = { payoff: { type: 'vanilla', option: 'put', strike: 100 }, maturity };
    const { strip } = priced({ contract, market: MARKET, model, strikes }, { tolerance: 1e-8 });
    return strip.flatMap(({ strike, price }) => {
      const vega = discount * forward * rootTime * blackVega(strike / forward, 0.2 * rootTime);
      const put = price + volNoise * vega * normal();
      return [
        { maturity, strike, type: 'call', price: put + discount * (forward - strike) },
        { maturity, strike, type: 'put', price: put },
      ];
    });
  });
}

function tradesOf(model, market, terms, noise) {
  const normal = normals(11);
  return [0.25, 0.5, 1, 2, 4].flatMap((maturity) =>
    terms.map(([payoff, type, strike]) => {
      const contract = { payoff: { type: payoff, ...(payoff !== 'exchange' && { option: type, strike }) }, maturity };
      const { price } = priced({ contract, market, model }, { engine: 'mixture', tolerance: 1e-7 });
      return { payoff, type, strike, maturity, price: price + noise * normal() };
    }),
  );
}

/** Every free parameter is within 3.5 standard errors of the truth, and those are small enough to mean something. */
function expectRecovery({ parameters }, model, widest) {
  const truth = { contract: { payoff: { type: 'vanilla' } }, market: MARKET, model };
  for (const { field, value, standardError } of parameters.filter(({ isFixed }) => !isFixed)) {
    const wanted = fieldValue(truth, `model.${field}`);
    expect(standardError, field).toBeGreaterThan(0);
    expect(standardError, field).toBeLessThan(widest * Math.max(0.1, Math.abs(wanted)));
    expect(Math.abs(value - wanted), field).toBeLessThan(3.5 * standardError);
  }
}

describe('least squares', () => {
  const valley = (upper) => {
    const residuals = ([x, y]) => Float64Array.of(10 * (y - x * x), 1 - x);
    return { lower: [-5, -5], upper, resolution: 1e-10, residuals, jacobian: differenceJacobian(residuals, upper) };
  };

  test('follows a curved valley to its end, or to a bound', () => {
    expect(minimise(valley([5, 5]), [-1.2, 1], 100).point).toEqual([expect.closeTo(1, 6), expect.closeTo(1, 6)]);
    expect(minimise(valley([0.5, 5]), [-1.2, 1], 100).point).toEqual([0.5, expect.closeTo(0.25, 6)]);
  });

  test('says when it ran out of steps', () => {
    expect(minimise(valley([5, 5]), [-1.2, 1], 2).hasConverged).toBe(false);
  });
});

describe("the search's pricer", () => {
  const smile = { expiry: { maturity: 0.3 }, points: [0.7, 0.9, 1, 1.25].map((ratio) => ({ ratio, vol: 0.2 })) };
  const trade = {
    contract: { payoff: { type: 'vanilla', option: 'call', strike: 1 }, maturity: 0.3 },
    market: { spots: [1], rate: 0 },
    model: SKEWED,
  };

  test('agrees with the engine', () => {
    const { strip } = priced({ ...trade, strikes: [0.7, 0.9, 1, 1.25] }, { tolerance: 1e-10 });
    timeValues(SKEWED, smile, FINE).forEach((value, i) =>
      expect(value + Math.max(0, 1 - strip[i].strike)).toBeCloseTo(strip[i].price, 7),
    );
  });

  test('has the slopes of its values', () => {
    const fields = ['regimes[0].vols[0]', 'regimes[1].vols[0]', 'generator[0][1]', 'generator[1][0]'];
    const slopes = timeValueSlopes(SKEWED, smile, FINE);
    [...fields, 'switchJumps[0][1][0]', 'switchJumps[1][0][0]'].forEach((field, k) => {
      const path = `model.${field}`;
      const [down, up] = [-5e-4, 5e-4].map((step) =>
        timeValues(withField(trade, path, fieldValue(trade, path) + step).model, smile, FINE),
      );
      slopes[k].forEach((slope, i) => expect(slope, field).toBeCloseTo((up[i] - down[i]) / 1e-3, 5));
    });
  });
});

describe('one asset', () => {
  const skewed = { quotes: chainOf(SKEWED, { volNoise: 0.001 }) };

  test('recovers vols, rates and jumps, and reprices as the library does', () => {
    const fit = fitted({ table: skewed, jumps: true, starts: 8 });
    expectRecovery(fit, SKEWED, 0.2);
    expect(fit).toMatchObject({ measure: 'risk-neutral', model: { startRegime: 1 }, warnings: [], flagged: [] });
    expect(fit.market).toEqual(MARKET);
    expect(fit.rmseVol).toBeLessThan(0.0015);
    for (const { maturity, strike, type, modelPrice, modelVol } of fit.quotes.filter((_, i) => i % 5 === 0)) {
      const { forward, discount } = fit.expiries.find((expiry) => expiry.maturity === maturity);
      const request = {
        contract: { payoff: { type: 'vanilla', option: type, strike }, maturity },
        market: { spots: [forward * discount], rate: -Math.log(discount) / maturity },
      };
      expect(priced({ ...request, model: fit.model }, { tolerance: 1e-9 }).price).toBeCloseTo(modelPrice, 7);
      expect(priced({ ...request, model: { type: 'constant', vols: [modelVol] } }).price).toBeCloseTo(modelPrice, 7);
    }
  });

  test("finds that today's regime is the wilder one", () => {
    const fit = fitted({ table: { quotes: chainOf(SYMMETRIC, { volNoise: 0.0002 }) }, starts: 6 });
    expect(fit.model.startRegime).toBe(2);
    expectRecovery(fit, SYMMETRIC, 0.3);
  });

  test('holds fields fixed, with the regimes in order of vol', () => {
    const fixed = { 'generator[1][0]': 3, 'switchJumps[0][1][0]': -0.1 };
    const fit = fitted({ table: skewed, jumps: true, fixed, starts: 6 });
    expectRecovery(fit, SKEWED, 0.2);
    expect(fit.parameters[3]).toMatchObject({ field: 'generator[1][0]', value: 3, standardError: null, isFixed: true });
    const { regimes } = fitted({ table: skewed, fixed: { 'regimes[0].vols[0]': 0.3 }, starts: 2 }).model;
    expect(regimes[0].vols[0]).toBe(0.3);
    expect(regimes[1].vols[0]).toBeGreaterThanOrEqual(0.3);
  });

  test('gives one answer however the parts are run, and reports progress', () => {
    const input = { table: { quotes: skewed.quotes.slice(32, 64) }, fixed: { 'generator[1][0]': 3 }, starts: 13 };
    const { parts, assemble } = calibrateQuotes.plan(input);
    const backwards = parts.toReversed().map((part) => calibrateQuotes.run(structuredClone(part), () => {}));
    const fractions = [];
    expect(parts.length).toBeGreaterThan(1);
    expect(calibrate(input, { onProgress: ({ fraction }) => fractions.push(fraction) })).toEqual(
      assemble(backwards.toReversed()),
    );
    expect(fractions.length).toBeGreaterThan(parts.length);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  });

  test('warns of a skew that needs jumps, and of what a flat smile leaves open', () => {
    expect(fitted({ table: skewed, starts: 2 }).warnings.join()).toMatch(/skewed/);
    const flat = fitted({ table: { quotes: chainOf(FLAT, { volNoise: 0.001 }) }, starts: 4 });
    expect(flat.warnings.join()).toMatch(/generator\[\d]\[\d]/);
    expect(flat.warnings.join()).not.toMatch(/skewed/);
  });

  test('says so when there are too few quotes', () => {
    const quotes = [{ maturity: 1, strike: 110, type: 'call', impliedVol: 0.2 }];
    const fit = fitted({ table: { quotes }, market: MARKET, starts: 2 });
    expect(fit.warnings.join()).toMatch(/no more quotes/);
    expect(fit.parameters.map(({ standardError }) => standardError)).toEqual([null, null, null, null]);
  });
});

describe('forwards and screening', () => {
  const flat = (table, rest) => fitted({ table, model: 'constant', ...rest });
  const exact = chainOf(FLAT, { maturities: [0.02, 0.5, 1] });

  test('parity survives a stale spot, stale pairs, two roots and a noisy short expiry', () => {
    const normal = normals(3);
    const quotes = [...exact, ...exact].map(({ price, ...quote }, i) => {
      const mid = price + 0.01 * normal() + (i % 22 === 0 ? 1.5 : 0);
      return { ...quote, row: i >> 1, bid: Math.max(0, mid - 0.05), ask: mid + 0.05 };
    });
    const fit = flat({ spot: 103, quotes });
    for (const { maturity, forward, discount, from } of fit.expiries) {
      expect(from).toBe('parity');
      expect(Math.abs(forward - forwardAt(maturity))).toBeLessThan(0.015);
      expect(Math.abs(Math.log(discount) / maturity + 0.04)).toBeLessThan(0.01);
    }
    expect(fit.market.spots[0]).toBeCloseTo(100, 1);
    expect(fit.warnings.join()).toMatch(/spot of 103 looks stale/);
  });

  test('without pairs it takes the market, or else the spot, or else refuses', () => {
    const quotes = [105, 110].map((strike) => ({ maturity: 1, strike, type: 'call', impliedVol: 0.3 }));
    const fit = flat({ quotes }, { market: MARKET });
    expect(fit.expiries).toMatchObject([{ from: 'market', forward: expect.closeTo(forwardAt(1), 9) }]);
    expect(fit.model.vols[0]).toBeCloseTo(0.3, 6);
    expect(flat({ quotes, spot: 100 }).quotes[0].marketPrice).toBeCloseTo(100 * blackTimeValue(1.05, 0.3), 9);
    expect(flat({ quotes, spot: 100 }).warnings.join()).toMatch(/no interest or dividends/);
    expect(calibrate({ table: { quotes } }).error.field).toBe('market');
  });

  test('chooses by side and by distance from the forward', () => {
    const table = { quotes: exact.slice(32) };
    expect(flat(table).quotesUsed).toBe(32);
    expect(flat(table, { includeInTheMoney: true }).quotesUsed).toBe(64);
    expect(flat(table, { moneyness: 0.02 }).quotesUsed).toBe(4);
  });

  test('flags what cannot be right, and goes on', () => {
    const faulty = [
      { maturity: 0, price: 1 },
      { bid: 3, ask: 2 },
      { price: 150 },
      { strike: 51, price: 20 },
      { impliedVol: 25 },
      { bid: 0, ask: 0.05 },
    ].map((quote, row) => ({ row, maturity: 1, strike: 111, type: 'call', ...quote }));
    const fit = flat({ quotes: [...exact.slice(32), ...faulty] });
    expect(fit.flagged.map(({ reason }) => reason)).toEqual(
      [/expired/, /crossed/, /arbitrage/, /arbitrage/, /20% is written 0.2/].map((word) => expect.stringMatching(word)),
    );
    expect(fit.model.vols[0]).toBeCloseTo(0.25, 6);
  });

  test.each([
    [{ fixed: { vol: 0.2 } }, 'fixed.vol', /regimes\[0].vols\[0], regimes\[1].vols\[0], generator/],
    [{ fixed: { 'generator[0][1]': -1 } }, 'fixed.generator[0][1]', /between 0/],
    [{ fixed: { 'regimes[0].vols[0]': 0.3, 'regimes[1].vols[0]': 0.2 } }, 'fixed.regimes[1].vols[0]', /at least/],
    [{ model: 'stochastic-correlation' }, 'model', /one asset/],
    [{ regimes: 6 }, 'regimes', /at most 5/],
    [{ moneyness: 1e-6 }, 'table.quotes', /moneyness/],
  ])('refuses %j', (input, field, message) => {
    expect(calibrate({ table: { quotes: exact }, ...input }).error).toMatchObject({
      field,
      message: expect.stringMatching(message),
    });
  });
});

describe('correlation', () => {
  const TWO_ASSETS = [
    ['exchange', 'call', 0],
    ['spread', 'call', 30],
    ['spread', 'put', -20],
    ['best-of', 'put', 90],
    ['worst-of', 'call', 110],
    ['worst-of', 'put', 80],
  ];
  const QUANTOS = [70, 85, 100, 115].map((strike) => ['quanto', 'call', strike]);
  const { vols } = JACOBI;
  const regimes = { ...SYMMETRIC, regimes: [-0.2, 0.7].map((correlation) => ({ vols, correlation })) };
  const fitTo = (model, market, terms, noise, rest) =>
    fitted({ table: { quotes: tradesOf(model, market, terms, noise) }, model: model.type, market, vols, ...rest });

  test('recovers a constant one', () => {
    const model = { type: 'constant', vols, correlation: 0.4 };
    const fit = fitTo(model, PAIR, TWO_ASSETS, 0.01);
    expectRecovery(fit, model, 0.01);
    expect(fit.rmseVol).toBeNull();
  });

  test('recovers regimes, and reprices as the library does', () => {
    const fit = fitTo(regimes, PAIR, TWO_ASSETS, 0.001, { starts: 8 });
    expect(fit.model.startRegime).toBe(2);
    expectRecovery(fit, regimes, 0.3);
    tradesOf(fit.model, fit.market, TWO_ASSETS, 0).forEach(({ price }, i) =>
      expect(fit.quotes[i].modelPrice).toBeCloseTo(price, 5),
    );
  });

  test('recovers a Jacobi process', () => {
    expectRecovery(fitTo(JACOBI, PAIR, TWO_ASSETS, 0.003, { starts: 6 }), JACOBI, 0.1);
  });

  test('recovers the drift of a Jacobi process from quantos, which hardly feel its vol', () => {
    const fixed = { correlationVol: 0.9 };
    expectRecovery(fitTo(JACOBI, QUANTO, QUANTOS, 0.01, { starts: 4, fixed }), JACOBI, 0.1);
    expect(fitTo(JACOBI, QUANTO, QUANTOS, 0.1, { starts: 4 }).warnings.join()).toMatch(/correlationVol/);
  });

  test('needs a market and vols', () => {
    const table = { quotes: [{ payoff: 'quanto', type: 'call', strike: 100, maturity: 1, price: 10 }] };
    expect(calibrate({ table, vols }).error.field).toBe('market');
    expect(calibrate({ table, market: QUANTO }).error.field).toBe('vols');
    expect(calibrate({ table, market: MARKET, vols }).error.field).toBe('market.foreignRate');
  });
});

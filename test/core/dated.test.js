// Curves, dividends, term vols and currencies, each against an integral, a lattice, another engine or an invariant.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { capableEngines } from '../../src-core/engines/table.ts';
import { price } from '../../src-core/index.ts';
import { marketOf } from '../../src-core/market/market.ts';
import { problemFor } from '../../src-core/requests/request.ts';
import { black, expected, MODELS, onOne, richMarket, vanilla } from '../support/dated.js';
import { expectAgreement, expectWithin, priced, referenceCases } from '../support/pricing.js';

const AMERICAN = { style: 'american' };
const expectPrice = (result, value, slack = 1e-6) => expectWithin(result.price, value, result.errorEstimate + slack);

test.each(referenceCases('dated').filter(({ sampled }) => !sampled))(
  '$id',
  ({ request, value, accuracy, tolerance }) => {
    const result = priced(request, { tolerance });
    expect(result.errorEstimate).toBeLessThanOrEqual(tolerance);
    expectPrice(result, value, accuracy);
  },
);

test.each(referenceCases('dated').filter(({ sampled }) => sampled))('$id', ({ request, value, accuracy }) => {
  expectPrice(priced(request, { engine: 'monte-carlo', tolerance: 4e-4 }), value, accuracy);
});

describe('dividends', () => {
  test.each([80, 100, 120])('a call at %d is exercised just before a dividend one day from expiry', (strike) => {
    const request = onOne(
      { payoff: vanilla('call', strike), exercise: AMERICAN },
      { dividends: [{ date: 364 / 365, amount: 3 }] },
    );
    const atDividend = (spot) => Math.max(spot - strike, black('call', spot - 3, strike, 0.04, 0.25, 1 / 365));
    expectPrice(priced(request), expected(atDividend, { years: 364 / 365 }));
  });

  test('on the day of expiry, a European is paid after the drop and an American before it', () => {
    const market = { dividends: [{ date: 1, amount: 3 }] };
    const payoff = vanilla('call', 100);
    for (const engine of ['pde', 'monte-carlo'])
      expectPrice(priced(onOne({ payoff }, market), engine), black('call', 100, 103, 0.04, 0.25, 1));
    expectPrice(priced(onOne({ payoff, exercise: AMERICAN }, market)), black('call', 100, 100, 0.04, 0.25, 1));
  });

  test.each(['pde', 'monte-carlo'])('%s has the delta and gamma of a dividend of a quarter of the spot', (engine) => {
    const exact = (spot) =>
      expected((then) => black('put', then - 25, 80, 0.04, 0.25, 0.6), { spot, years: 0.4 }, 1e-10);
    const { greeks, ...result } = priced(
      onOne({ payoff: vanilla('put', 80) }, { dividends: [{ date: 0.4, amount: 25 }] }),
      engine,
      true,
    );
    expectPrice(result, exact(100));
    expectWithin(greeks.delta[0], (exact(100.1) - exact(99.9)) / 0.2, 2e-4);
    expectWithin(greeks.gamma[0][0], (exact(100.1) - 2 * exact(100) + exact(99.9)) / 0.01, 1e-4);
  });

  test('a dividend takes a price no lower than zero', () => {
    const request = onOne({ payoff: vanilla('put', 40) }, { vol: 0.5, dividends: [{ date: 0.5, amount: 70 }] });
    const exact = expected((then) => black('put', then - 70, 40, 0.04, 0.5, 0.5), { vol: 0.5, years: 0.5 });
    for (const engine of ['pde', 'monte-carlo']) expectPrice(priced(request, engine), exact);
  });

  test.each([
    ['down-and-out', 85, 'spot'],
    ['up-and-out', 135, 'spot'],
    ['down-and-out', 85, 'escrowed'],
    ['up-and-out', 135, 'escrowed'],
  ])('a %s barrier at %d is watched through a dividend, under the %s model', (type, level, dividendModel) => {
    // With the yield at the rate, an escrow stays the same size.
    const [contract, market] = [{ payoff: vanilla('call', 95), barrier: { type, level } }, { dividendYield: 0.04 }];
    const escrow = dividendModel === 'escrowed' ? 4 : 0;
    const after = (then) =>
      then + escrow - 4 <= (type === 'down-and-out' ? level : 0)
        ? 0
        : price(onOne({ ...contract, maturity: 0.7 }, { ...market, spot: then + escrow - 4 })).price;
    const exact = expected(after, { spot: 100 - escrow, growth: 0, years: 0.3, barrier: level - escrow }, 1e-6);
    expectPrice(
      priced(onOne(contract, { ...market, dividendModel, dividends: [{ date: 0.3, amount: 4 }] })),
      exact,
      1e-5,
    );
  });

  test('a dividend that is zero, or past, changes nothing, not even the engine', () => {
    const dividends = [
      { date: 0.5, amount: 0 },
      { date: 0.6, proportion: 0 },
      { date: '2026-12-18', amount: 9 },
    ];
    for (const terms of [{}, { exercise: AMERICAN }, { barrier: { type: 'up-and-out', level: 130 } }])
      for (const dividendModel of ['spot', 'escrowed']) {
        const contract = { payoff: vanilla('put', 100), ...terms };
        expect(priced(onOne(contract, { dividends, dividendModel }))).toEqual(priced(onOne(contract)));
      }
  });

  test.each(['spot', 'escrowed'])('forwards and put-call parity hold under the %s model', (dividendModel) => {
    const terms = fc.record({
      strike: fc.integer({ min: 70, max: 130 }),
      days: fc.integer({ min: 30, max: 700 }),
      model: fc.constantFrom('constant', 'jumps'),
    });
    fc.assert(
      fc.property(terms, ({ strike, days, model }) => {
        const [market, maturity] = [richMarket(MODELS[model], dividendModel), days / 365];
        const [call, put] = ['call', 'put'].map((side) =>
          priced({ contract: { underlyings: ['A'], payoff: vanilla(side, strike), maturity }, market }),
        );
        const dated = marketOf(market);
        const parity = dated.discount(0, maturity) * (dated.forward(0, maturity) - strike);
        expectWithin(call.price - put.price, parity, call.errorEstimate + put.errorEstimate);
      }),
      { seed: 14, numRuns: 6 },
    );
  });
});

describe('curves', () => {
  test('a flat curve equals its rate, in the same engine', () => {
    const curve = (rate) => ({ times: [0.1, '2027-06-18', 5], zeroRates: [rate, rate, rate] });
    for (const terms of [{}, { exercise: AMERICAN }, { barrier: { type: 'down-and-in', level: 80 } }]) {
      const contract = { payoff: vanilla('put', 100), ...terms };
      const flat = priced(onOne(contract, { dividendYield: 0.01 }));
      const result = priced(
        onOne(contract, {
          rate: curve(0.04),
          dividendYield: curve(0.01),
          volScale: { times: [0.5, 1], values: [1, 1] },
        }),
      );
      expect(result.engine).toBe(flat.engine);
      expectWithin(result.price, flat.price, 1e-11);
    }
  });

  test('an American sees the curve, and not its average', () => {
    // With no rate for half a year, a put is held until then. It is an American at 10% from there.
    const contract = { payoff: vanilla('put', 100), exercise: AMERICAN };
    const later = (spot) => price(onOne({ ...contract, maturity: 0.5 }, { spot, rate: 0.1 })).price;
    const result = priced(onOne(contract, { rate: { times: [0.5, 1], zeroRates: [0, 0.05] } }));
    expectPrice(result, expected(later, { rate: 0, years: 0.5 }, 1e-4), 2e-4);
    expect(result.price - priced(onOne(contract, { rate: 0.05 })).price).toBeGreaterThan(0.1);
  });

  test('an American cannot be exercised before its first day', () => {
    const payoff = vanilla('put', 140);
    const later = (spot) => price(onOne({ payoff, exercise: AMERICAN, maturity: 0.6 }, { spot })).price;
    const result = priced(onOne({ payoff, exercise: { ...AMERICAN, from: 0.4 } }));
    expectPrice(result, expected(later, { years: 0.4 }, 1e-4), 2e-4);
    expect(result.earlyExercise.exerciseNow).toBe(false);
  });
});

const WORST = { underlyings: ['A', 'B'], currency: 'USD', initialLevels: [105, 48], maturity: 0.9 };

describe.each(Object.keys(MODELS))('under the %s model', (name) => {
  test.each([
    ['spot', { underlyings: ['B'], currency: 'USD', payoff: vanilla('call', 50), maturity: 0.9 }],
    [
      'escrowed',
      {
        underlyings: ['A'],
        currency: 'EUR',
        payoff: { type: 'digital', option: 'put', strike: 95, cash: 20 },
        maturity: 0.9,
      },
    ],
    ['spot', { ...WORST, payoff: { type: 'worst-of', option: 'put', strike: 1 } }],
    ['escrowed', { ...WORST, payoff: { type: 'best-of', option: 'call', strike: 1 } }],
  ])('no engine drops an input (%s dividends, trade %#)', (dividendModel, contract) => {
    const request = { contract, market: richMarket(MODELS[name], dividendModel) };
    const tolerance = contract.initialLevels ? 3e-4 : 0.01;
    const [first, ...others] = capableEngines(problemFor(request))
      .filter((engine) => engine !== 'asymptotic')
      .map((engine) => priced(request, { engine, tolerance }));
    expect(others.length).toBeGreaterThan(0);
    for (const other of others) expectAgreement(first, other);
  });
});

test.each([
  ['spot', 'constant', AMERICAN],
  ['escrowed', 'jumps', { style: 'bermudan', dates: [0.2, 0.5] }],
  ['escrowed', 'constant', { ...AMERICAN, from: 0.3 }],
  ['spot', 'jacobi', AMERICAN],
])(
  'early exercise on two assets, of which one is negligible, is that on one (%s, %s)',
  (dividendModel, name, exercise) => {
    const [market, terms] = [richMarket(MODELS[name], dividendModel), { currency: 'USD', maturity: 0.6, exercise }];
    const basket = { type: 'basket', option: 'call', strike: 95, weights: [1, 1e-7] };
    const pair = priced(
      { contract: { ...terms, underlyings: ['A', 'B'], payoff: basket }, market },
      { tolerance: 0.01 },
    );
    expectAgreement(pair, priced({ contract: { ...terms, underlyings: ['A'], payoff: vanilla('call', 95) }, market }));
  },
);

test('an engine that cannot honour an input refuses it', () => {
  const request = onOne({ payoff: vanilla('put', 100), exercise: AMERICAN }, { dividends: [{ date: 0.5, amount: 1 }] });
  for (const engine of ['integral', 'lines'])
    expect(price({ ...request, method: { engine } }).error).toMatchObject({
      code: 'unsupported',
      message: expect.stringMatching(/dividends.*pde/),
    });
});

test('initial levels only rescale', () => {
  const market = { dividends: [{ date: 0.5, amount: 2 }] };
  const terms = (level) => ({
    payoff: vanilla('put', 90 / level),
    exercise: AMERICAN,
    barrier: { type: 'up-and-out', level: 120 / level },
  });
  const [plain, scaled] = [terms(1), { ...terms(80), initialLevels: [80] }].map((contract) =>
    priced(onOne(contract, market), 'auto', true),
  );
  expectWithin(80 * scaled.price, plain.price, 1e-8);
  expectWithin(80 * scaled.greeks.gamma[0][0], plain.greeks.gamma[0][0], 1e-8);
});

describe('Greeks', () => {
  /** By editing the request, with nothing shared with the product's shifts. */
  function repriced(request, change, by) {
    const [up, down] = [by, -by].map((size) => {
      const copy = structuredClone(request);
      change(copy, size);
      return priced(copy, { tolerance: 2e-5 }).price;
    });
    return (up - down) / (2 * by);
  }
  const passing = ({ contract, market }, years) => {
    contract.maturity -= years;
    const [{ dividends, volScale, dividendYield }] = market.underlyings;
    for (const dividend of dividends) dividend.date -= years;
    volScale.times = volScale.times.map((time) => time - years);
    for (const curve of [market.rate, dividendYield]) {
      const times = curve.times.map((time) => (typeof time === 'string' ? 367 / 365 : time));
      curve.zeroRates = curve.zeroRates.map(
        (rate, k) => (rate * times[k] - curve.zeroRates[0] * years) / (times[k] - years),
      );
      curve.times = times.map((time) => time - years);
    }
  };

  test.each([
    ['analytic', 'escrowed', undefined],
    ['pde', 'escrowed', AMERICAN],
    ['pde', 'spot', undefined],
    ['monte-carlo', 'spot', undefined],
    ['monte-carlo', 'escrowed', undefined],
  ])('by %s, with %s dividends, match repricings', (engine, dividendModel, exercise) => {
    const request = {
      contract: { underlyings: ['A'], payoff: vanilla('put', 98), maturity: 0.9, exercise },
      market: richMarket(MODELS.constant, dividendModel),
    };
    const { greeks } = priced(request, engine, true);
    const own = (kind, time) => greeks.byFactor.find((one) => one.kind === kind && one.time === time).value;
    const first = ({ market }) => market.underlyings[0];
    const checks = [
      [greeks.delta[0] * 100, (copy, by) => (first(copy).spot *= 1 + by)],
      [greeks.vega[0], ({ market }, by) => (market.model.vols[0] += by)],
      [greeks.theta, passing],
      [own('rate', '2027-12-20'), ({ market }, by) => (market.rate.zeroRates[1] += by / 4), 4],
      [own('yield', 0.5), (copy, by) => (first(copy).dividendYield.zeroRates[0] += by / 4), 4],
      [own('volScale', 0.8), (copy, by) => (first(copy).volScale.values[1] += by)],
      [
        own('dividends'),
        (copy, by) =>
          first(copy).dividends.forEach((one) => (one['amount' in one ? 'amount' : 'proportion'] *= 1 + by)),
      ],
    ];
    checks.forEach(([got, change, times = 1], k) =>
      expectWithin(got, times * repriced(request, change, 0.005), 0.02 + 2e-3 * Math.abs(got), `check ${k}`),
    );
    const nodes = greeks.byFactor.filter(({ kind }) => kind === 'rate');
    expectWithin(
      nodes.reduce((sum, { value }) => sum + value, 0),
      greeks.rho,
      1e-3,
    );
  });
});

describe('a barrier with a past', () => {
  const contract = (type, terms = {}) => ({
    payoff: vanilla('put', 100),
    barrier: { type, level: 80, rebate: 1, ...terms },
  });
  const fixings = { '2026-12-14': 90, '2026-12-15': 80, '2026-12-16': 95, '2026-12-17': 99 };
  const plain = black('put', 100, 100, 0.04, 0.25, 1);

  test('is decided by the fixings, unless hit says otherwise', () => {
    expect(priced(onOne(contract('down-and-out'), { fixings }))).toMatchObject({
      price: 0,
      warnings: expect.arrayContaining([expect.stringMatching(/knocked out on 2026-12-15/)]),
    });
    expectPrice(priced(onOne(contract('down-and-in'), { fixings })), plain);
    expectPrice(priced(onOne(contract('down-and-in', { hit: true }))), plain);
    const fresh = priced(onOne(contract('down-and-in'))).price;
    expect(priced(onOne(contract('down-and-in', { hit: false }), { fixings })).price).toBe(fresh);
    expect(priced(onOne({ ...contract('down-and-in'), start: '2026-12-16' }, { fixings }))).toMatchObject({
      price: fresh,
      warnings: [],
    });
  });

  test('says when the fixings have gaps', () => {
    const { warnings } = priced(onOne(contract('down-and-out'), { fixings: { '2026-11-02': 90, '2026-12-17': 99 } }));
    expect(warnings).toEqual([expect.stringMatching(/fixings of A have gaps, the first on 2026-11-03/)]);
  });
});

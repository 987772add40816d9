// Notes, averages, swaps and the barriers that are not plain: against references, closed forms and each other.
import { describe, expect, test } from 'vitest';
import { price } from '../../src-core/index.ts';
import { marketOf } from '../../src-core/market/market.ts';
import { normalCdf } from '../../src-core/numerics/normal.ts';
import { tradeScale } from '../../src-core/requests/request.ts';
import { black, MODELS, onOne, richMarket, TODAY, vanilla } from '../support/dated.js';
import { expectAgreement, expectWithin, priced, referenceCases } from '../support/pricing.js';

const FEW = { paths: 8192 };
const expectPrice = (result, value, slack = 1e-9) => expectWithin(result.price, value, result.errorEstimate + slack);

const isQuickOnGrid = ({ id }) => /^(note-1-(constant|jumps)|barrier-up|published-barrier)/.test(id);
test.each(referenceCases('structured').filter(isQuickOnGrid))('pde $id', ({ request, value, accuracy, tolerance }) => {
  const result = priced(request, { tolerance });
  expect(result).toMatchObject({ engine: 'pde', warnings: [] });
  expectPrice(result, value, accuracy);
});

test.each(referenceCases('structured'))('monte-carlo $id', ({ request, value, accuracy }) => {
  const result = priced(request, { paths: 4096, tolerance: 0.01 * tradeScale(request) });
  expect(result.errorEstimate).toBeLessThan(0.01 * tradeScale(request));
  expectPrice(result, value, accuracy);
});

const quarterly = (terms = {}, count = 4) =>
  Array.from({ length: count }, (_, k) => ({ date: (k + 1) / 4, paid: (k + 1) / 4 + 0.02, coupon: 0.02, ...terms }));
const note = (terms, underlyings = ['A']) => ({
  underlyings,
  currency: underlyings.length > 1 ? 'USD' : undefined,
  initialLevels: [105, 48].slice(0, underlyings.length),
  payoff: { type: 'note', notional: 100, ...terms },
  maturity: terms.schedule.at(-1).date,
});
const AUTOCALL = { memory: true, knockIn: { level: 0.7 }, schedule: quarterly({ couponBarrier: 0.8, autocall: 1 }) };
const bondIn = (market) =>
  quarterly().reduce((sum, { paid }, k) => sum + (k === 3 ? 102 : 2) * marketOf(market).discount(0, paid), 0);

describe.each(['pde', 'monte-carlo'])('by %s', (engine) => {
  test('a note that can neither be called nor knock in is a bond', () => {
    const market = richMarket(MODELS.jumps);
    expectPrice(priced({ contract: note({ schedule: quarterly() }, ['A', 'B']), market }, engine), bondIn(market));
  });

  test.each(['expiry', 'continuous', [0.3, 0.6, 0.9]])(
    'a reverse convertible is a bond less a knock-in put (%s)',
    (monitoring) => {
      const market = richMarket(MODELS.constant, 'escrowed');
      const result = priced(
        { contract: note({ schedule: quarterly(), strike: 0.9, knockIn: { level: 0.75, monitoring } }), market },
        engine,
      );
      const barrier = { type: 'down-and-in', level: 0.75, monitoring: monitoring === 'expiry' ? [1] : monitoring };
      const put = priced(
        {
          contract: { underlyings: ['A'], initialLevels: [105], payoff: vanilla('put', 0.9), barrier, maturity: 1 },
          market,
        },
        { tolerance: 2e-5 },
      );
      const count = ((100 / 0.9) * marketOf(market).discount(0, 1.02)) / marketOf(market).discount(0, 1);
      expectPrice(result, bondIn(market) - count * put.price, count * put.errorEstimate);
    },
  );

  test('a coupon and a call on one date are both paid', () => {
    const schedule = [
      { date: 0.5, coupon: 0.03, couponBarrier: 1, autocall: 1 },
      { date: 1, coupon: 0 },
    ];
    const called = normalCdf((Math.log(100 / 105) + (0.04 - 0.25 ** 2 / 2) * 0.5) / (0.25 * Math.sqrt(0.5)));
    const exact = 103 * Math.exp(-0.02) * called + 100 * Math.exp(-0.04) * (1 - called);
    expectPrice(priced(onOne(note({ schedule })), { engine, tolerance: 1e-3 }), exact);
  });

  test("a regime's own rate discounts a payment until it is made", () => {
    const model = {
      type: 'regime-switching',
      regimes: [
        { vols: [0.2], rate: 0 },
        { vols: [0.3], rate: 0.2 },
      ],
      generator: [
        [-1, 1],
        [0, 0],
      ],
    };
    const result = priced(onOne(note({ schedule: [{ date: 0.5, paid: 1 }] }), { model }), engine);
    expectPrice(result, 100 * (Math.exp(-1) + (Math.exp(-0.2) - Math.exp(-1)) / 0.8));
  });
});

test.each([
  ['jumps', 'spot', { ...AUTOCALL, on: 'worst' }],
  ['jacobi', 'escrowed', { ...AUTOCALL, on: 'best', knockIn: { level: 0.85, monitoring: [0.4, 0.75, 1] } }],
  ['constant', 'escrowed', { ...AUTOCALL, on: 'average', strike: 0.9 }],
])('on two assets the grid and simulation agree (%s, %s)', (name, dividendModel, terms) => {
  const request = { contract: note(terms, ['A', 'B']), market: richMarket(MODELS[name], dividendModel) };
  expectAgreement(priced(request, { engine: 'pde', tolerance: 0.1 }), priced(request, { paths: 32768 }));
});

test('the 99% bar of a note holds about that often, for steps as well as kinks', () => {
  const request = { contract: note(AUTOCALL), market: richMarket(MODELS.jumps) };
  const exact = priced(request, { tolerance: 2e-3 }).byRegime;
  const ratios = Array.from({ length: 100 }, (_, seed) =>
    priced(request, { paths: 1024, seed, tolerance: 5 }).byRegime.map(
      ({ price, errorEstimate }, k) => Math.abs(price - exact[k].price) / errorEstimate,
    ),
  ).flat();
  expect(ratios.filter((ratio) => ratio > 1).length).toBeLessThanOrEqual(4);
  expect(ratios.filter((ratio) => ratio > 0.3).length).toBeGreaterThan(30);
});

describe('a note part-way through its life', () => {
  const schedule = [
    { date: '2026-09-18', coupon: 0.02, couponBarrier: 0.65, autocall: 1 },
    { date: TODAY, paid: '2026-12-23', coupon: 0.02, couponBarrier: 0.65, autocall: 1 },
    { date: '2027-03-18', coupon: 0.02, couponBarrier: 0.65 },
  ];
  const seasoned = (spot, fixings = { '2026-09-18': 60 }) =>
    onOne({ ...note({ memory: true, schedule }), initialLevels: [104.3] }, { spot, fixings });

  test("is called on its trigger by today's spot, with the coupon that it owed, and is then a payment", () => {
    const result = priced(seasoned(104.3), 'auto', true);
    expectWithin(result.price, 104 * Math.exp((-0.04 * 5) / 365), 1e-12);
    expectWithin(result.greeks.theta, 0.04 * result.price, 1e-6);
    expectWithin(result.greeks.rho, (-5 / 365) * result.price, 1e-6);
    const later = (valuationDate) => {
      const { contract, market } = seasoned(50, { '2026-09-18': 60, [TODAY]: 104.3 });
      return priced({ contract, market: { ...market, valuationDate } }).price;
    };
    expectWithin(later('2026-12-21'), 104 * Math.exp((-0.04 * 2) / 365), 1e-12);
    expect(later('2026-12-23')).toBe(0);
  });

  test('pays its coupon on a fixing exactly at the barrier', () => {
    const [on, under] = [0.65 * 104.3, 67.79].map((fixing) => priced(seasoned(104.3, { '2026-09-18': fixing })).price);
    expectWithin(under - on, 2 * Math.exp((-0.04 * 5) / 365), 1e-12);
  });

  test('names a fixing that is missing', () => {
    expect(price(seasoned(100, {})).error).toMatchObject({
      code: 'invalid-input',
      message: expect.stringMatching(/A on 2026-09-18/),
    });
  });
});

test.each([
  ['contract.payoff.schedule[1].date', note({ schedule: [{ date: 0.5 }, { date: 0.25 }, { date: 1 }] })],
  ['contract.payoff.schedule[0].paid', note({ schedule: [{ date: 1, paid: 0.9 }] })],
  ['contract.payoff.knockIn.level', note({ schedule: quarterly(), knockIn: { level: 65 } })],
  ['contract.payoff.schedule[0].coupon', note({ schedule: quarterly({ coupon: 2.25 }) })],
  ['contract.payoff.schedule[3].date', { ...note({ schedule: quarterly() }), maturity: 2 }],
  ['contract.initialLevels', { ...note({ schedule: quarterly() }), initialLevels: undefined }],
  ['contract.exercise', { ...note({ schedule: quarterly() }), exercise: { style: 'american' } }],
  ['contract.averaging[1]', { payoff: vanilla('call', 100), averaging: [0.5, 0.4] }],
  ['contract.averaging[0]', { payoff: vanilla('call', 100), averaging: [1.5] }],
  ['contract.barrier.upper', { payoff: vanilla('call', 100), barrier: { type: 'double-out', lower: 90 } }],
  ['contract.barrier.level', { payoff: vanilla('call', 100), barrier: { type: 'up-and-out' } }],
  ['contract.payoff.strike', { payoff: { type: 'variance-swap', notional: 1, strike: 20, dates: [0, 1] } }],
])('a bad %s is refused by name', (field, contract) => {
  expect(price(onOne(contract)).error).toMatchObject({ code: 'invalid-input', field });
});

test('a barrier of 65 times the initial level gets a question', () => {
  const contract = { initialLevels: [100], payoff: vanilla('call', 1), barrier: { type: 'up-and-out', level: 65 } };
  expect(priced(onOne(contract)).warnings).toEqual([expect.stringMatching(/65% is written 0.65/)]);
});

describe('barriers', () => {
  const pair = {
    underlyings: ['A', 'B'],
    currency: 'USD',
    initialLevels: [105, 48],
    payoff: { type: 'worst-of', option: 'put', strike: 1 },
    maturity: 0.9,
  };

  test.each([
    ['down-and', { level: 0.8 }],
    ['double', { lower: 0.75, upper: 1.3, monitoring: { from: TODAY, to: '2027-10-18', every: '1M' } }],
  ])('in plus out is the vanilla (%s)', (kind, levels) => {
    const market = richMarket(MODELS.jumps);
    const [knockIn, knockOut] = ['in', 'out'].map((knock) =>
      priced({ contract: { ...pair, barrier: { type: `${kind}-${knock}`, ...levels } }, market }, FEW),
    );
    const plain = priced({ contract: pair, market }, { tolerance: 1e-4 });
    expectPrice(plain, knockIn.price + knockOut.price, knockIn.errorEstimate + knockOut.errorEstimate);
  });

  test.each([
    { type: 'down-and-out', level: 85, rebate: 3 },
    { type: 'double-in', lower: 75, upper: 130, rebate: 2 },
    { type: 'up-and-out', level: 120, rebate: 3, monitoring: [0.2, 0.5, 0.9] },
  ])('the grid and simulation agree on a $type with a rebate', (barrier) => {
    const request = {
      contract: { underlyings: ['A'], payoff: vanilla('call', 95), barrier, maturity: 0.9 },
      market: richMarket(MODELS.jumps),
    };
    expectAgreement(
      priced(request, { engine: 'pde', tolerance: 5e-3 }),
      priced(request, { engine: 'monte-carlo', tolerance: 0.1 }),
    );
  });
});

describe('averages', () => {
  test('one date is the European, paid later', () => {
    expectPrice(
      priced(onOne({ payoff: vanilla('call', 100), averaging: [0.6] })),
      black('call', 100, 100, 0.04, 0.25, 0.6) * Math.exp(-0.04 * 0.4),
    );
  });

  test('at zero vol the mean is that of the forwards and the fixings', () => {
    const market = { vol: 0, fixings: { '2026-11-18': 90 }, dividends: [{ date: 0.75, amount: 2 }] };
    const mean = (90 + 100 + 100 * Math.exp(0.02) + 100 * Math.exp(0.04) - 2 * Math.exp(0.01)) / 4;
    for (const dividendModel of ['spot', 'escrowed']) {
      const result = priced(
        onOne({ payoff: vanilla('call', 95), averaging: ['2026-11-18', 0, 0.5, 1] }, { ...market, dividendModel }),
      );
      expectPrice(result, (mean - 95) * Math.exp(-0.04));
    }
  });

  test('after the last fixing it is a payment', () => {
    const fixings = { '2026-11-18': 90, '2026-12-01': 96 };
    expectWithin(
      priced(onOne({ payoff: vanilla('put', 100), averaging: Object.keys(fixings) }, { fixings })).price,
      7 * Math.exp(-0.04),
      1e-12,
    );
  });
});

describe('swaps', () => {
  test('a variance swap counts the returns that are past, and the mean square of those to come', () => {
    const fixings = { '2026-12-16': 96, '2026-12-17': 99 };
    const payoff = {
      type: 'variance-swap',
      notional: 100,
      strike: 0.2,
      dates: [...Object.keys(fixings), 0, 0.01, 0.03],
    };
    const squares = [0.01, 0.02].reduce(
      (sum, years) => sum + 0.0625 * years + (0.00875 * years) ** 2,
      Math.log(99 / 96) ** 2 + Math.log(100 / 99) ** 2,
    );
    expectPrice(priced(onOne({ payoff }, { fixings })), 100 * Math.exp(-0.04) * (63 * squares - 0.04));
  });

  test('a correlation swap has the small-sample bias of a correlation', () => {
    // To second order, by Olkin and Pratt (1958), for 40 returns.
    const dates = Array.from({ length: 41 }, (_, k) => k / 80);
    const contract = {
      underlyings: ['A', 'B'],
      payoff: { type: 'correlation-swap', notional: 100, strike: 0, dates },
      maturity: 0.5,
    };
    const market = {
      valuationDate: TODAY,
      rate: 0,
      underlyings: [
        { name: 'A', spot: 1 },
        { name: 'B', spot: 2 },
      ],
      model: { type: 'constant', vols: [0.2, 0.4], correlation: 0.6 },
    };
    expectPrice(priced({ contract, market }), 60 * (1 - (0.64 / 78) * (1 + (9 * 0.36 - 1) / 156)), 0.005);
  });
});

describe('Greeks', () => {
  const inMoney = ({ delta, gamma, vega, theta, rho, cega = 0, byFactor }, spots) => [
    ...delta.map((slope, i) => slope * spots[i]),
    ...gamma.flatMap((row, i) => row.map((bend, j) => (bend * spots[i] * spots[j]) / 10)),
    ...[...vega, theta, rho, cega, ...byFactor.map(({ value }) => value)],
  ];

  test.each([
    ['a note', 'jumps', 'spot', note(AUTOCALL), 100],
    [
      'a note a day before its call, on its trigger',
      'constant',
      'escrowed',
      {
        ...note({ ...AUTOCALL, schedule: AUTOCALL.schedule.with(0, { date: 1 / 365, coupon: 0.02, autocall: 1 }) }),
        initialLevels: [100],
      },
      100,
    ],
    [
      'a note with a dividend on its date',
      'constant',
      'spot',
      note({ ...AUTOCALL, schedule: AUTOCALL.schedule.with(0, { date: 0.2, coupon: 0.02, autocall: 0.95 }) }),
      100,
    ],
    [
      'a note that is always watched',
      'constant',
      'escrowed',
      note({ ...AUTOCALL, knockIn: { level: 0.75, monitoring: 'continuous' } }),
      100,
    ],
    ['a note on two assets', 'constant', 'escrowed', note(AUTOCALL, ['A', 'B']), 100],
  ])('of %s by adjoints are those of the grid', (_, name, dividendModel, contract, scale) => {
    const request = { contract, market: richMarket(MODELS[name], dividendModel) };
    const [sampled, exact] = [{ paths: 65536 }, { engine: 'pde', tolerance: 0.1 }].map((method) =>
      inMoney(priced(request, method, true).greeks, [100, 50]),
    );
    exact.forEach((value, k) => expectWithin(sampled[k], value, 0.03 * Math.abs(value) + 4e-3 * scale, `Greek ${k}`));
  });

  test.each([
    [
      'an average from today',
      { payoff: { type: 'spread', option: 'call', strike: 50 }, averaging: [0, 0.3, 0.6, 0.9] },
    ],
    [
      'a variance from today',
      {
        payoff: {
          type: 'variance-swap',
          notional: 100,
          strike: 0.2,
          weights: [1, 2],
          dates: ['2026-12-17', 0, 0.3, 0.6],
        },
      },
    ],
    [
      'a correlation',
      {
        payoff: {
          type: 'correlation-swap',
          notional: 100,
          strike: 0.2,
          dates: ['2026-12-16', '2026-12-17', ...Array.from({ length: 12 }, (_, k) => (k + 1) / 40)],
        },
      },
    ],
  ])('of %s are the slopes of its price', (_, terms) => {
    const request = (change = () => {}) => {
      const market = structuredClone(richMarket(MODELS.constant, 'escrowed'));
      market.underlyings.forEach(
        (one) => (one.fixings = { '2026-12-16': one.spot * 0.97, '2026-12-17': one.spot - 1 }),
      );
      change(market);
      return { contract: { underlyings: ['A', 'B'], currency: 'USD', maturity: 0.9, ...terms }, market };
    };
    const method = { paths: 131072 };
    const { greeks, price: base } = priced(request(), method, true);
    const both = (change, by) =>
      [by, -by].map(
        (size) =>
          priced(
            request((market) => change(market, size)),
            method,
          ).price,
      );
    const expectSlope = (got, [up, down], by) => expectWithin(got, (up - down) / (2 * by), 0.02 * Math.abs(got) + 0.01);
    const [up, down] = both((market, by) => (market.underlyings[0].spot += by), 1);
    expectSlope(greeks.delta[0], [up, down], 1);
    expectWithin(greeks.gamma[0][0], up - 2 * base + down, 0.05 * Math.abs(greeks.gamma[0][0]) + 1e-3);
    expectSlope(
      greeks.vega[1],
      both((market, by) => (market.model.vols[1] += by), 0.01),
      0.01,
    );
    expectSlope(
      greeks.cega,
      both((market, by) => (market.model.correlation += by), 0.02),
      0.02,
    );
  });
});

test.each([1, 2, 3])('the Greeks of a daily knock-in are steady on few paths: seed %d', (seed) => {
  const [{ request, greeks: wanted }] = referenceCases('structured').filter(({ id }) => id === 'note-1-two');
  const { greeks } = priced(request, { paths: 2048, tolerance: 5, seed }, true);
  expectWithin(greeks.delta[0] / wanted.delta[0], 1, 0.08);
  expectWithin(greeks.gamma[0][0] / wanted.gamma[0][0], 1, 0.1);
  expectWithin(greeks.vega[0] / wanted.vega[0], 1, 0.03);
});

test.each(['continuous', { from: TODAY, to: '2027-06-18', every: '1D' }])(
  'simulated Greeks of a double knock-out match the grid: monitoring %j',
  (monitoring) => {
    const barrier = { type: 'double-out', lower: 75, upper: 135, monitoring };
    const request = onOne({ payoff: vanilla('put', 105), maturity: '2027-06-18', barrier });
    const [paths, grid] = [
      { paths: 2 ** 17, tolerance: 1 },
      { engine: 'pde', tolerance: 0.02 },
    ].map((method) => priced(request, method, true).greeks);
    expectWithin(paths.delta[0], grid.delta[0], 0.006);
    expectWithin(paths.gamma[0][0], grid.gamma[0][0], 0.001);
    expectWithin(paths.vega[0], grid.vega[0], 0.5);
  },
);

// Early exercise and an issuer's call by simulation, against the grid, published intervals and invariants.
import { describe, expect, test } from 'vitest';
import { lifetime, noteOutlook, price } from '../../src-core/index.ts';
import { tradeScale } from '../../src-core/requests/request.ts';
import { TODAY } from '../support/dated.js';
import { expectWithin, priced } from '../support/pricing.js';
import { randomChoice } from '../support/random-choices.js';

/** More make it a study. */
const TRADES = Number(process.env.RHOSCOPE_CHOICES ?? 8);
const QUICK = { engine: 'monte-carlo', paths: 4096 };

function expectEnclosed(simulated, exact) {
  for (const [one, other] of [simulated, ...simulated.byRegime].map((own, k) => [own, [exact, ...exact.byRegime][k]])) {
    const [lower, upper] = one.bounds;
    expect(lower).toBeLessThanOrEqual(other.price + other.errorEstimate);
    expect(upper).toBeGreaterThanOrEqual(other.price - other.errorEstimate);
    expect(Math.max(one.price - lower, upper - one.price)).toBeLessThanOrEqual(one.errorEstimate * (1 + 1e-9));
  }
}

const CASES = Array.from({ length: TRADES }, (_, k) => [
  ['bermudan', 'american', 'barrier', 'note'][k % 4],
  ['two', 'jumps', 'constant', 'jacobi'][(k + (k >> 2)) % 4],
  k + 1,
]);

test.each(CASES)("the bounds on a two-asset %s under %s enclose the grid's price: seed %i", (kind, model, seed) => {
  const trade = randomChoice(seed, kind, model);
  const scale = tradeScale(trade);
  const simulated = priced(trade, { engine: 'monte-carlo', tolerance: 1.5e-3 * scale, seed });
  expectEnclosed(simulated, priced(trade, { engine: 'pde', tolerance: 3e-4 * scale }));
  expect(simulated.errorEstimate).toBeLessThan(5e-3 * scale);
});

const marketOf = (count, model, underlying = {}) => ({
  valuationDate: TODAY,
  rate: 0.04,
  underlyings: ['A', 'B', 'C', 'D'].slice(0, count).map((name) => ({ name, spot: 100, ...underlying })),
  model: model(count),
});
const constant = (correlation) => (count) => ({
  type: 'constant',
  vols: Array(count).fill(0.3),
  ...(count > 1 && { correlation }),
});
const regimes = (correlation) => (count) => ({
  type: 'regime-switching',
  regimes: [0.2, 0.4].map((vol) => ({ vols: Array(count).fill(vol), ...(count > 1 && { correlation }) })),
  generator: [
    [-1, 1],
    [3, -3],
  ],
  switchJumps: [
    [0, -0.08],
    [0.02, 0],
  ].map((row) => row.map((jump) => Array(count).fill(jump))),
});
const tradeOn = (market, terms) => ({
  contract: {
    underlyings: market.underlyings.map(({ name }) => name),
    initialLevels: market.underlyings.map(() => 100),
    maturity: 1,
    ...terms,
  },
  market,
});
const note = (terms, coupon = 0.03) => ({
  payoff: {
    type: 'note',
    notional: 100,
    knockIn: { level: 0.7 },
    schedule: [0.25, 0.5, 0.75, 1].map((date) => ({ date, coupon, couponBarrier: 0.75 })),
    issuerCall: true,
    ...terms,
  },
});
const DIVIDENDS = { dividendYield: 0.01, dividends: [{ date: 0.4, amount: 3 }] };
const AMERICAN = { exercise: { style: 'american' } };
const BERMUDAN = { exercise: { style: 'bermudan', dates: [0.25, 0.5, 0.75] } };

describe('three assets that move as one are priced as that one', () => {
  const put = (type) => ({ payoff: { type, option: 'put', strike: 1.05 } });
  const call = (type) => ({ payoff: { type, option: 'call', strike: 0.9 } });
  const knockIn = { barrier: { type: 'down-and-in', level: 0.85 } };
  test.each([
    ['an American put', (type) => ({ ...put(type), ...AMERICAN })],
    ['an American call that beats a dividend', (type) => ({ ...call(type), ...AMERICAN })],
    ['a put with a late start', (type) => ({ ...put(type), exercise: { style: 'american', from: 0.6 } })],
    ['a continuous knock-in', (type) => ({ ...put(type), ...BERMUDAN, ...knockIn })],
    ['a continuous knock-out', (type) => ({ ...put(type), ...BERMUDAN, barrier: { type: 'up-and-out', level: 1.1 } })],
    ['a callable note with memory', () => note({ memory: true })],
    ['a callable note that is always watched', () => note({ knockIn: { level: 0.7, monitoring: 'continuous' } })],
  ])('%s', (_, terms) => {
    const [three, one] = [
      [3, 'worst-of'],
      [1, 'vanilla'],
    ].map(([count, type]) => tradeOn(marketOf(count, regimes(1), DIVIDENDS), terms(type)));
    const simulated = priced(three, { tolerance: 1.5e-3 * tradeScale(one) });
    expect(simulated.engine).toBe('monte-carlo');
    expectEnclosed(simulated, priced(one, { engine: 'pde', tolerance: 2e-4 * tradeScale(one) }));
  });
});

test("a worst-of call's bar covers exercise at the moment when two prices cross", () => {
  const market = marketOf(2, constant(0), { dividendYield: 0.08 });
  market.underlyings[1].spot = 108;
  const trade = tradeOn(market, { payoff: { type: 'worst-of', option: 'call', strike: 0.85 }, ...AMERICAN });
  const simulated = priced(trade, { engine: 'monte-carlo', tolerance: 3e-3 });
  expectEnclosed(simulated, priced(trade, { engine: 'pde', tolerance: 3e-4 }));
  expect(simulated.errorEstimate).toBeLessThanOrEqual(3e-3);
});

test('an option that is best exercised today is worth its payoff', () => {
  const payoff = { type: 'basket', option: 'put', strike: 6, weights: [1, 1, 1] };
  const result = priced(tradeOn(marketOf(3, constant(0.3)), { payoff, ...AMERICAN }), 'auto', true);
  expect([result.price, result.earlyExercise.exerciseNow]).toEqual([3, true]);
  expect(result.greeks.delta).toEqual([-0.01, -0.01, -0.01]);
});

test.each([
  ['a Bermudan best-of call', { payoff: { type: 'best-of', option: 'call', strike: 1 }, ...BERMUDAN }],
  ['a callable note', note({})],
])("the Greeks of %s are the grid's", (_, terms) => {
  const trade = tradeOn(marketOf(2, constant(0.4), { dividendYield: 0.06 }), terms);
  const [simulated, exact] = ['monte-carlo', 'pde'].map((engine) => {
    const { delta, gamma, vega, theta, rho, cega } = priced(trade, engine, true).greeks;
    return [
      ...delta.map((slope) => 100 * slope),
      ...gamma.flat().map((bend) => 1000 * bend),
      ...vega,
      theta,
      rho,
      cega,
    ];
  });
  // Between seeds, a note's gammas have a deviation of 0.35% of its notional, in these units.
  exact.forEach((value, k) =>
    expectWithin(
      simulated[k],
      value,
      0.04 * Math.abs(value) + (terms.exercise ? 3e-3 : 1e-2) * tradeScale(trade),
      `Greek ${k}`,
    ),
  );
});

describe('a callable note', () => {
  test.each([1, 2, 3, 4])('is worth no more than the same note without the call: seed %i', (seed) => {
    const market = marketOf(3 + (seed % 2), (seed > 2 ? regimes : constant)(0.2 * seed), DIVIDENDS);
    const [callable, plain] = [true, false].map((issuerCall) =>
      priced(tradeOn(market, note({ issuerCall, memory: seed % 2 === 0 }, 0.02 * seed)), { tolerance: 0.2 }),
    );
    expect(callable.bounds[0]).toBeLessThanOrEqual(plain.price + plain.errorEstimate);
    if (seed > 2) expect(callable.bounds[1]).toBeLessThan(plain.price - plain.errorEstimate);
  });

  const market = marketOf(3, constant(0.6));
  const outlookOf = (terms, more) =>
    noteOutlook({ ...tradeOn(market, terms), correlationShifts: [], method: { paths: 4096 }, ...more });

  test('whose coupons are dear and certain is called at once', () => {
    const schedule = [0.25, 0.5, 0.75, 1].map((date) => ({ date, coupon: 0.05 }));
    const outlook = outlookOf(note({ schedule, knockIn: undefined }));
    expect(outlook.calls.map(({ value }) => value)).toEqual([1, 0, 0]);
    expectWithin(outlook.price.value, 105 * Math.exp(-0.01), outlook.price.errorEstimate);
  });

  test('has cash flows that add up to its price, and a coupon that gives the price asked for', () => {
    const outlook = outlookOf(note({}), { price: 97 });
    expect(Math.min(...outlook.calls.map(({ value }) => value))).toBeGreaterThan(0.02);
    const present = outlook.cashFlows.reduce((sum, { value }, k) => sum + value * Math.exp(-0.01 * (k + 1)), 0);
    expectWithin(present, outlook.price.value, 0.8);
    const { value, errorEstimate } = outlook.parCoupon;
    expect(errorEstimate).toBeLessThan(0.01);
    const [low, high] = [-1, 1].map((side) => priced(tradeOn(market, note({}, (value + side * errorEstimate) / 4))));
    expect(low.bounds[0]).toBeLessThan(97);
    expect(high.bounds[1]).toBeGreaterThan(97);
  });
});

test('a seed gives one answer, and another gives another', () => {
  const trade = tradeOn(marketOf(3, regimes(0.5)), note({}));
  const [first, again, other] = [1, 1, 2].map((seed) => priced(trade, { ...QUICK, tolerance: 1, seed }).price);
  expect(again).toBe(first);
  expect(other).not.toBe(first);
});

test('what simulation cannot honour is refused', () => {
  const market = marketOf(3, constant(0.5));
  const put = { payoff: { type: 'worst-of', option: 'put', strike: 1 } };
  const always = note({ on: 'average', knockIn: { level: 0.7, monitoring: 'continuous' } });
  const knockOut = { type: 'down-and-out', level: 0.8 };
  for (const terms of [
    always,
    { ...put, ...AMERICAN, barrier: knockOut },
    { ...put, ...BERMUDAN, barrier: { ...knockOut, rebate: 0.1 } },
  ])
    expect(price(tradeOn(market, terms)).error.code).toBe('unsupported');
  expect(lifetime(tradeOn(market, { ...put, ...AMERICAN })).error.code).toBe('unsupported');
});

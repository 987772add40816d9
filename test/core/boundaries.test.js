// Prices and Greeks beside a barrier, a digital's strike or an exercise date, and exercise that waits for a knock-in.
import { describe, expect, test } from 'vitest';
import { lifetime } from '../../src-core/index.ts';
import { onOne } from '../support/dated.js';
import { expectAgreement, expectGreeks, expectWithin, priced, repricedGreeks } from '../support/pricing.js';
import { withTerms } from '../support/random-trades.js';

const AMERICAN = { exercise: { style: 'american' } };
const REGIMES = {
  type: 'regime-switching',
  regimes: [{ vols: [0.15] }, { vols: [0.4] }],
  generator: [
    [-1.5, 1.5],
    [3, -3],
  ],
};
const JUMPS = {
  ...REGIMES,
  switchJumps: [
    [[0], [-0.15]],
    [[0.05], [0]],
  ],
};

function trade(payoff, terms, { spot = 100, rate = 0.05, dividendYield = 0, vol = 0.25, model } = {}) {
  return {
    contract: { payoff, maturity: 1, ...terms },
    market: { spots: [spot], rate, dividendYields: [dividendYield] },
    model: model ?? { type: 'constant', vols: [vol] },
  };
}
const vanilla = (option, strike = 100) => ({ type: 'vanilla', option, strike });
const digital = (option, strike) => ({ type: 'digital', option, strike, cash: 10 });
/** Pays `rebate` when the level is hit, and nothing else. */
const oneTouch = (type, level, rebate, market) =>
  trade(
    vanilla(...(type === 'up-and-out' ? ['call', 2 * level] : ['put', level / 2])),
    { barrier: { type, level, rebate } },
    market,
  );

describe('an American digital', () => {
  test.each(['call', 'put'])('%s on its strike is the cash, now', (option) => {
    for (const model of [undefined, REGIMES]) {
      const result = priced(trade(digital(option, 100), AMERICAN, { model }));
      expect(result.price).toBe(10);
      expect(result.earlyExercise.exerciseNow).toBe(true);
    }
  });

  test.each([
    ['put', 99.99],
    ['call', 100.01],
    ['put', 99.999999],
    ['call', 101],
  ])('%s at %f is the one-touch', (option, strike) => {
    const american = trade(digital(option, strike), AMERICAN, { vol: 0.8 });
    const result = priced(american, 'auto', true);
    const exact = priced(
      oneTouch(option === 'put' ? 'down-and-out' : 'up-and-out', strike, 10, { vol: 0.8 }),
      'analytic',
      true,
    );
    expect(result.warnings).toEqual([]);
    expectAgreement(result, exact);
    expectGreeks(result.greeks, exact.greeks, american);
  });
});

test.each([
  ['put', 'down-and-out', 75, 75.01],
  ['put', 'down-and-out', 75, 75.2],
  ['call', 'up-and-out', 140, 139.99],
])('an American %s beside its %s barrier at %d is exercised at %f', (option, type, level, spot) => {
  const market = { spot, vol: 0.2, dividendYield: option === 'call' ? 0.1 : 0 };
  const result = priced(trade(vanilla(option), { ...AMERICAN, barrier: { type, level } }, market), 'auto', true);
  expectWithin(result.price, Math.abs(spot - 100), 1e-12);
  expect(result.earlyExercise.exerciseNow).toBe(true);
  expect(result.greeks.theta).toBe(0);
});

test('a rebate worth more than the payoff keeps an American knock-out alive beside its barrier', () => {
  const barrier = { type: 'down-and-out', level: 75, rebate: 30 };
  const result = priced(trade(vanilla('put'), { ...AMERICAN, barrier }, { spot: 75.01 }));
  expectWithin(result.price, 30, 0.05);
  expect(result.earlyExercise.exerciseNow).toBe(false);
});

test('a Bermudan date one day before expiry keeps its error bar', () => {
  const exercise = { style: 'bermudan', dates: [364 / 365] };
  const result = priced(trade(vanilla('put', 110), { exercise }, { vol: 0.3 }));
  const fine = priced(trade(vanilla('put', 110), { exercise }, { vol: 0.3 }), { tolerance: 1e-6 });
  expectAgreement(result, fine);
  // By quadrature.
  expectWithin(fine.price, 14.6636, 1e-4);
});

test.each([
  [
    'a strike just inside the barrier',
    trade(digital('call', 100), { barrier: { type: 'up-and-out', level: 101 } }, { rate: 0, vol: 0.2 }),
  ],
  [
    'drift that outruns the diffusion',
    trade(
      vanilla('put', 80),
      { maturity: 5, barrier: { type: 'up-and-out', level: 100.1 } },
      { rate: -0.0075, dividendYield: 0.1, vol: 0.01 },
    ),
  ],
])('the bar of the PDE holds with %s', (_, request) => {
  expectAgreement(priced(request, 'pde'), priced(request, 'analytic'));
});

test('closed-form delta and gamma follow the thin layer at a barrier', () => {
  const [vol, rate, level] = [0.001, 0.05, 99.999];
  const request = trade(digital('call', 50), { barrier: { type: 'down-and-out', level } }, { vol, rate });
  // Drift soon carries the price out of reach, so the chance of a hit is that of ever hitting.
  const power = (2 * rate) / vol ** 2 - 1;
  const lost = 10 * Math.exp(-rate) * (level / 100) ** power;
  const { greeks } = priced(request, 'analytic', true);
  expectWithin(greeks.delta[0] / ((lost * power) / 100), 1, 1e-4);
  expectWithin(greeks.gamma[0][0] / ((-lost * power * (power + 1)) / 100 ** 2), 1, 1e-4);
});

describe('a knock-in with early exercise', () => {
  test('is a one-touch where the barrier lies inside the exercise region', () => {
    const american = trade(vanilla('put'), { ...AMERICAN, barrier: { type: 'down-and-in', level: 60 } }, { spot: 75 });
    const [result, exact] = [american, oneTouch('down-and-out', 60, 40, { spot: 75 })].map((one) =>
      priced(one, 'auto', true),
    );
    expectAgreement(result, exact);
    expectGreeks(result.greeks, exact.greeks, american);
    expect(result.earlyExercise.exerciseNow).toBe(false);
  });

  test.each([
    ['down-and-in', { level: 88, rebate: 2 }, REGIMES],
    ['up-and-in', { level: 115 }, JUMPS],
    ['down-and-in', { level: 88, monitoring: [0.25, 0.5, 0.75, 1] }, JUMPS],
  ])('is the European for a call with no dividends: %s %j', (type, terms, model) => {
    const european = onOne({ payoff: vanilla('call'), barrier: { type, ...terms } }, { model });
    for (const exercise of [AMERICAN.exercise, { style: 'bermudan', dates: [0.3, 0.5] }])
      expectAgreement(priced(withTerms(european, { exercise })), priced(european));
  });

  test('gains with each right to exercise, and stays below the plain option', () => {
    const barrier = { type: 'down-and-in', level: 85 };
    const prices = [
      { barrier },
      { barrier, exercise: { style: 'bermudan', dates: [0.5] } },
      { barrier, ...AMERICAN },
      AMERICAN,
    ].map((terms) => priced(trade(vanilla('put'), terms, { model: REGIMES })).price);
    prices.slice(1).forEach((price, k) => expect(price).toBeGreaterThan(prices[k] + 0.01));
  });

  test('has the Greeks of a repricing', () => {
    const request = trade(vanilla('put'), { ...AMERICAN, barrier: { type: 'down-and-in', level: 85 } });
    const repriced = repricedGreeks(request, (one) => priced(one, { tolerance: 2e-5 }).price, 5e-3);
    expectGreeks(priced(request, 'auto', true).greeks, repriced, request);
  });

  test('has no exercise boundary to draw', () => {
    const request = trade(vanilla('put'), { ...AMERICAN, barrier: { type: 'down-and-in', level: 85 } });
    expect(lifetime(request).error).toMatchObject({ code: 'unsupported', field: 'contract.barrier' });
  });
});

// Early exercise on meshes with several pins: digitals with barriers, knock-outs with jumps, and double knock-ins.
import { describe, expect, test } from 'vitest';
import { lifetime, price } from '../../src-core/index.ts';
import { normalCdf } from '../../src-core/numerics/normal.ts';
import { expected, onOne, vanilla } from '../support/dated.js';
import { barrierLattice } from '../support/lattice.js';
import { expectAgreement, expectGreeks, expectWithin, priced, repricedGreeks } from '../support/pricing.js';
import { withTerms } from '../support/random-trades.js';

const AMERICAN = { style: 'american' };
const JUMPS = {
  type: 'regime-switching',
  regimes: [{ vols: [0.15] }, { vols: [0.3] }],
  generator: [
    [-1.5, 1.5],
    [3, -3],
  ],
  switchJumps: [
    [[0], [-0.14]],
    [[0.06], [0]],
  ],
};
const digital = (option, strike) => ({ type: 'digital', option, strike, cash: 10 });
const at = (percent) => 100 * Math.exp(percent / 100);
const single = (type, percent, rebate) => ({ type, level: at(percent), rebate });
const double = (type, rebate) => ({ type, lower: at(-12), upper: at(10), rebate });

describe.each([
  ['no dividend', []],
  ['a dividend', [{ date: 0.25, proportion: -Math.expm1(-0.04) }]],
])('agrees with a lattice, under jumps and with %s', (_, dividends) => {
  test.each([
    ['a put that can jump through its barrier', vanilla('put', 100), single('down-and-out', -10, 1)],
    ['a call that can', vanilla('call', at(-2)), single('up-and-out', 8)],
    ['a double knock-out', vanilla('put', 100), double('double-out', 2)],
    ['a digital with its barrier behind it', digital('call', at(8)), single('down-and-out', -6, 1)],
    ['a digital with its barrier beyond it', digital('put', at(-6)), single('down-and-out', -10)],
    ['a digital whose rebate is worth waiting for', digital('call', at(4)), single('up-and-out', 8, 12)],
    ['a digital knock-in', digital('call', at(4)), single('down-and-in', -8, 1)],
    ['a digital that knocks in on its strike', digital('put', at(-8)), single('down-and-in', -8)],
    ['a double knock-in', vanilla('put', 100), double('double-in', 1)],
    ['a Bermudan one', vanilla('put', 100), double('double-in'), { style: 'bermudan', dates: [0.125, 0.375] }],
  ])('%s', (_, payoff, barrier, exercise = AMERICAN) => {
    const trade = onOne({ payoff, barrier, exercise, maturity: 0.5 }, { model: JUMPS, dividends });
    const [coarse, fine] = [0.01, 0.005].map((step) => barrierLattice(trade, step));
    priced(trade, { tolerance: 3e-4 }).byRegime.forEach(({ price, errorEstimate }, k) => {
      const change = fine[k] - coarse[k];
      expectWithin(price, fine[k] + change / 3, errorEstimate + Math.abs(change) / 3 + 1e-4);
    });
  });
});

test.each([
  ['a knock-out with jumps', vanilla('call', 95), { type: 'up-and-out', level: 104 }, { ...JUMPS, startRegime: 2 }],
  ['a digital knock-out', digital('call', 108), { type: 'down-and-out', level: 91 }],
  ['a digital knock-in', digital('call', 104), { type: 'down-and-in', level: 91 }],
])('%s has the Greeks of a repricing', (_, payoff, barrier, model = { type: 'constant', vols: [0.25] }) => {
  const trade = {
    contract: { payoff, barrier, exercise: AMERICAN, maturity: 0.5 },
    market: { spots: [100], rate: 0.04, dividendYields: [0] },
    model,
  };
  const repriced = repricedGreeks(trade, (one) => priced(one, { tolerance: payoff.cash ? 5e-6 : 2e-5 }).price);
  expectGreeks(priced(trade, 'auto', true).greeks, repriced, trade);
});

describe('an American digital with a barrier', () => {
  const american = (payoff, barrier, market) => onOne({ payoff, barrier, exercise: AMERICAN }, market);
  /** Pays 10 when the price rises to 110, at the rate and vol of `onOne`. */
  const oneTouch = (spot, years) => {
    if (spot >= 110) return 10;
    const [distance, deviation] = [Math.log(110 / spot), 0.25 * Math.sqrt(years)];
    const lead = (0.04 + 0.25 ** 2 / 2) * years;
    const reflected = (110 / spot) ** (0.08 / 0.25 ** 2) * normalCdf((-distance - lead) / deviation);
    return 10 * (reflected + (spot / 110) * normalCdf((lead - distance) / deviation));
  };

  test('is knocked out before it can pay, if the barrier is its strike', () => {
    const barrier = { type: 'up-and-out', level: 110, rebate: 2 };
    const result = priced(american(digital('call', 110), barrier));
    expectWithin(result.price, oneTouch(100, 1) / 5, result.errorEstimate);
  });

  test.each([
    ['beyond its strike', { type: 'up-and-out', level: 110.001 }],
    ['out of reach', { type: 'down-and-out', level: 1 }],
    ['watched only where it has been exercised', { type: 'up-and-out', level: 112, monitoring: [0.5, 1] }],
  ])('is the one-touch when that is %s', (_, barrier) => {
    const result = priced(american(digital('call', 110), barrier));
    expectWithin(result.price, oneTouch(100, 1), result.errorEstimate);
  });

  test('that is watched once is an integral over the price then', () => {
    const watched = (type) => priced(american(digital('call', 110), { type, level: 95, monitoring: [0.5] }));
    const below = (spot) => (spot <= 95 ? oneTouch(spot, 0.5) : 0);
    const [knockIn, knockOut] = [watched('down-and-in'), watched('down-and-out')];
    expectWithin(knockIn.price, expected(below, { years: 0.5 }), knockIn.errorEstimate + 1e-6);
    const lost = expected(below, { years: 0.5, barrier: 110 });
    expectWithin(knockOut.price, oneTouch(100, 1) - lost, knockOut.errorEstimate + 1e-6);
  });

  test('that can knock in only at expiry is the European', () => {
    const trade = american(digital('call', 90), { type: 'down-and-in', level: 105, monitoring: [1] });
    expectAgreement(priced(trade), priced(withTerms(trade, { exercise: undefined })));
  });

  test('under curves and a cash dividend is the European whose rebate is the cash', () => {
    const market = {
      rate: { times: [0.25, 1], zeroRates: [0.06, 0.03] },
      volScale: { times: [0.3, 1], values: [1.3, 0.8] },
      dividends: [{ date: 0.6, amount: 2 }],
    };
    const barrier = { type: 'double-out', lower: 85, upper: 110, rebate: 10 };
    const result = priced(american(digital('call', 110), { type: 'down-and-out', level: 85, rebate: 10 }, market));
    expectAgreement(result, priced(onOne({ payoff: digital('call', 110), barrier }, market)));
  });

  test('has its strike for an exercise boundary', () => {
    const { moments } = lifetime(american(digital('call', 110), { type: 'down-and-out', level: 90 }));
    expectWithin(moments[0].boundaries[0][0], 110, 1);
  });

  test('is refused with escrowed dividends, which move the two levels apart', () => {
    const market = { dividendModel: 'escrowed', dividends: [{ date: 0.5, amount: 2 }] };
    const trade = american(digital('call', 110), { type: 'down-and-out', level: 90 }, market);
    expect(price(trade).error).toMatchObject({ code: 'unsupported' });
  });
});

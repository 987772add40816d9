import { expect, test } from 'vitest';
import { normalQuantile } from '../../src-core/numerics/normal.ts';
import { tradeScale } from '../../src-core/requests/request.ts';
import { expectAgreement, expectGreeks, expectWithin, priced, repricedGreeks } from '../support/pricing.js';
import { randomSource, randomTrades, withTerms } from '../support/random-trades.js';

const PAYOFFS = ['vanilla', 'digital', 'quanto'];
const withBarrier = (trade, type, distance, rebate = 0) =>
  withTerms(trade, {
    barrier: { type, level: trade.market.spots[0] * Math.exp(type.startsWith('up') ? distance : -distance), rebate },
  });

const PUT = {
  contract: { payoff: { type: 'vanilla', option: 'put', strike: 100 }, maturity: 1 },
  market: { spots: [100], rate: 0.05 },
  model: { type: 'constant', vols: [0.25] },
};
const JUMPING = {
  type: 'regime-switching',
  regimes: [{ vols: [0.15] }, { vols: [0.35] }],
  generator: [
    [-1.5, 1.5],
    [3, -3],
  ],
  switchJumps: [
    [[0], [-0.15]],
    [[0.05], [0]],
  ],
};

test('the closed forms and the PDE agree, in price and Greeks', () => {
  const types = ['down-and-out', 'up-and-out', 'down-and-in', 'up-and-in'];
  randomTrades(48, 100, { models: ['constant'], payoffs: PAYOFFS }).forEach((plain, i) => {
    const trade = withBarrier(plain, types[i % 4], 0.01 + 0.007 * i, i % 3 ? 0.03 * tradeScale(plain) : 0);
    const [closed, grid] = ['analytic', 'pde'].map((engine) => priced(trade, engine, true));
    expectAgreement(closed, grid, JSON.stringify(trade));
    expectGreeks(grid.greeks, closed.greeks, trade);
  });
});

test('a rebate at a rate so negative that its closed form turns complex', () => {
  const trade = withBarrier(
    { ...PUT, market: { spots: [100], rate: -0.03, dividendYields: [-0.06] } },
    'up-and-out',
    0.1,
    5,
  );
  expectAgreement(priced(trade, 'analytic'), priced(trade, 'pde'));
});

test('in plus out equals the plain option, under every model', () => {
  randomTrades(24, 200, {
    models: ['constant', 'two', 'many', 'jumps', 'jacobi'],
    payoffs: PAYOFFS,
    longest: 2,
  }).forEach((trade, i) => {
    const side = i % 2 ? 'up' : 'down';
    const [knockIn, knockOut, plain] = [
      withBarrier(trade, `${side}-and-in`, 0.15),
      withBarrier(trade, `${side}-and-out`, 0.15),
      trade,
    ].map((one) => priced(one));
    expectWithin(
      knockIn.price + knockOut.price,
      plain.price,
      knockIn.errorEstimate + knockOut.errorEstimate + plain.errorEstimate,
    );
  });
});

test('a jump over the barrier knocks out, as an exact simulation shows', () => {
  const level = Math.log(0.8);
  const { between } = randomSource(1);
  const paths = 400_000;
  let [sum, squares] = [0, 0];
  for (let path = 0; path < paths; path++) {
    // Between switches, the Brownian bridge gives the chance of not having touched.
    let [x, time, regime, alive] = [0, 0, 0, 1];
    while (time < 1 && alive > 0) {
      const [vol, rate, jump] = [
        JUMPING.regimes[regime].vols[0],
        -JUMPING.generator[regime][regime],
        JUMPING.switchJumps[regime][1 - regime][0],
      ];
      const stay = Math.min(1 - time, -Math.log(between(0, 1)) / rate);
      const end =
        x +
        (0.05 - vol ** 2 / 2 - rate * Math.expm1(jump)) * stay +
        vol * Math.sqrt(stay) * normalQuantile(between(0, 1));
      alive *= end > level ? -Math.expm1((-2 * (x - level) * (end - level)) / (vol ** 2 * stay)) : 0;
      const hasSwitched = stay < 1 - time;
      [x, time, regime] = hasSwitched ? [end + jump, time + stay, 1 - regime] : [end, 1, regime];
      if (x <= level) alive = 0;
    }
    const paid = alive * Math.exp(-0.05) * Math.max(0, 100 - 100 * Math.exp(x));
    [sum, squares] = [sum + paid, squares + paid * paid];
  }
  const deviation = Math.sqrt((squares / paths - (sum / paths) ** 2) / paths);
  expectWithin(
    priced(withBarrier({ ...PUT, model: JUMPING }, 'down-and-out', -level)).price,
    sum / paths,
    3 * deviation,
  );
});

test('Greeks under regimes with jumps match a repricing', () => {
  const trade = withBarrier({ ...PUT, model: JUMPING }, 'down-and-in', 0.2, 2);
  expectGreeks(
    priced(trade, 'pde', true).greeks,
    repricedGreeks(trade, (moved) => priced(moved, { tolerance: 1e-5 }).price, 5e-3),
    trade,
  );
});

test('a barrier already crossed is handled as the contract says', () => {
  for (const distance of [0, -0.1]) {
    const knockedOut = priced(withBarrier(PUT, 'down-and-out', distance, 3), 'auto', true);
    expect(knockedOut).toMatchObject({
      price: 3,
      greeks: { delta: [0], vega: [0] },
      warnings: [expect.stringContaining('knocked out')],
    });
    expect(priced(withBarrier(PUT, 'up-and-in', distance, 3)).price).toBe(priced(PUT).price);
  }
  expect(priced(withTerms(withBarrier(PUT, 'up-and-in', 0.1, 3), { maturity: 0 })).price).toBe(3);
});

test('with no vol the forward either reaches the barrier or does not', () => {
  const still = {
    ...PUT,
    contract: { ...PUT.contract, payoff: { type: 'vanilla', option: 'call', strike: 100 } },
    model: { type: 'constant', vols: [0] },
  };
  expect(priced(withBarrier(still, 'up-and-out', 0.03, 2)).price).toBeCloseTo(2 * Math.exp(-0.03), 7);
  expect(priced(withBarrier(still, 'up-and-out', 0.06, 2)).price).toBeCloseTo(100 - 100 * Math.exp(-0.05), 7);
});

test('early exercise adds to a knock-out, and a far barrier takes nothing away', () => {
  const american = withTerms(PUT, { exercise: { style: 'american' } });
  const bermudan = withTerms(PUT, { exercise: { style: 'bermudan', dates: [0.25, 0.5, 0.75] } });
  const prices = [PUT, bermudan, american].map((trade) => priced(withBarrier(trade, 'down-and-out', 0.15)).price);
  expect(prices).toEqual(prices.toSorted((a, b) => a - b));
  // The holder would have exercised before this barrier anyway.
  expectAgreement(priced(withBarrier(american, 'down-and-out', 0.5)), priced(american, 'lines'));
  // Above the exercise boundary the American put is exercised at the barrier, which makes it a European with that rebate.
  const late = withTerms(withBarrier(american, 'down-and-out', 0.03), { maturity: 3 });
  const rebated = withTerms(withBarrier(PUT, 'down-and-out', 0.03, 100 * -Math.expm1(-0.03)), { maturity: 3 });
  expectWithin(priced(late).price, priced(rebated).price, 2e-3);
});

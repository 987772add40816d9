// The raw PDE scheme, with no extrapolation, converges at second order.
import { expect, test } from 'vitest';
import { JACOBI_QUANTO, REGIME_BASKET_PUT, REGIME_EXCHANGE } from '../../src-core/requests/examples.ts';
import { tradeScale } from '../../src-core/requests/request.ts';
import { expectWithin, priced } from '../support/pricing.js';

const DIGITAL = {
  contract: { payoff: { type: 'digital', option: 'call', strike: 103.7 }, maturity: 0.7 },
  market: { spots: [100], rate: 0.03 },
  model: {
    type: 'regime-switching',
    regimes: [{ vols: [0.2] }, { vols: [0.4] }],
    generator: [
      [-1, 1],
      [3, -3],
    ],
  },
};

test.each([
  ['a basket put under regimes', REGIME_BASKET_PUT],
  ['an exchange option on both assets', REGIME_EXCHANGE],
  ['a quanto under stochastic correlation', JACOBI_QUANTO],
  ['a digital', DIGITAL],
])('price, delta and gamma of %s', (_, trade) => {
  const exact = priced(trade, { engine: 'mixture', tolerance: 1e-9 * tradeScale(trade) }, true);
  const results = [60, 120, 240].map((count) =>
    priced(trade, { grid: { intervals: trade.market.spots.map(() => count), timeSteps: count / 2 } }, true),
  );
  for (const pick of [({ price }) => price, ({ greeks }) => greeks.delta[0], ({ greeks }) => greeks.gamma[0][0]]) {
    const errors = results.map((result) => Math.abs(pick(result) - pick(exact)));
    for (const k of [0, 1]) expectWithin(Math.log2(errors[k] / errors[k + 1]), 2, 0.2, `${pick}`);
  }
  expect(results[0].warnings).toEqual([expect.stringContaining('fixed grid')]);
});

test.each([
  ['price', 7, [0, 500]],
  ['price', 9, [0, 500]],
  ['log', 7, [15, 600]],
  ['log', 9, [15, 600]],
])('a uniform %s grid with the %i-point cross stencil', (coordinates, crossStencil, range) => {
  const exact = priced(REGIME_EXCHANGE, { tolerance: 1e-8 }).price;
  const [coarse, fine] = [200, 400].map(
    (count) =>
      priced(REGIME_EXCHANGE, {
        crossStencil,
        grid: { coordinates, bounds: [range, range], intervals: [count, count], timeSteps: count / 2 },
      }).price - exact,
  );
  expectWithin(Math.log2(coarse / fine), 2, 0.2);
});

test('tighter tolerances are met, and the error bar still holds', () => {
  const exact = priced(REGIME_BASKET_PUT, { engine: 'mixture', tolerance: 1e-9 }).price;
  for (const tolerance of [1e-2, 1e-4, 1e-6]) {
    const result = priced(REGIME_BASKET_PUT, { engine: 'pde', tolerance });
    expect(result.errorEstimate).toBeLessThanOrEqual(tolerance);
    expectWithin(result.price, exact, result.errorEstimate);
  }
});

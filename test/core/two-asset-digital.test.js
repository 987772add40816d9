import { expect, test } from 'vitest';
import { price } from '../../src-core/index.ts';
import { MODELS, richMarket } from '../support/dated.js';
import { expectAgreement, expectWithin, priced } from '../support/pricing.js';

const payoff = (option, strikes) => ({ type: 'two-asset-digital', option, strikes, cash: 10 });

test.each(['analytic', 'mixture', 'pde', 'monte-carlo'])(
  "at the medians, %s gives Sheppard's orthant probability",
  (engine) => {
    for (const correlation of [-0.7, 0.5])
      for (const option of ['call', 'put']) {
        const trade = {
          contract: { payoff: payoff(option, [100, 50]), maturity: 1 },
          market: { spots: [100, 50], rate: 0.02 },
          model: { type: 'constant', vols: [0.2, 0.2], correlation },
        };
        const result = priced(trade, engine);
        expectWithin(
          result.price,
          10 * Math.exp(-0.02) * (0.25 + Math.asin(correlation) / (2 * Math.PI)),
          result.errorEstimate,
        );
      }
  },
);

test.each(Object.keys(MODELS))('the grid and simulation agree in a dated market under the %s model', (name) => {
  const contract = { underlyings: ['A', 'B'], currency: 'EUR', payoff: payoff('call', [95, 45]), maturity: 0.8 };
  const request = { contract, market: richMarket(MODELS[name]) };
  expectAgreement(...['pde', 'monte-carlo'].map((engine) => priced(request, { engine, tolerance: 5e-3 })));
  const early = { ...request, contract: { ...contract, exercise: { style: 'american' } }, method: { engine: 'pde' } };
  expect(price(early).error.code).toBe('unsupported');
});

import { expect, test } from 'vitest';
import { price, risk } from '../../src-core/index.ts';
import { exampleMarket } from '../../src-core/risk/examples.ts';
import { addUnderlying, withCalibration, withModelType } from '../../src-renderer/views/book/market-edits.ts';
import { expectWithin } from '../support/pricing.js';

const call = { option: 'call', strike: 100 };
const row = { ...call, underlying1: 'ACME', expiry: '2027-06-30', quantity: 1 };

test.each([
  ['vanilla', { spots: [102], rate: 0.01, dividendYields: [0.03] }, { vols: [0.2] }, {}],
  [
    'quanto',
    { spots: [102], rate: 0.01, foreignRate: 0.06 },
    { vols: [0.2, 0.1], correlation: 0.4 },
    { underlying2: 'BOLT' },
  ],
])(
  'a %s is worth in a book what it is in the market of the quotes that were fitted',
  (type, market, diffusion, cells) => {
    const model = { type: 'constant', ...diffusion };
    const taken = withCalibration(exampleMarket(), { source: 'quotes', fit: { model, market } });
    const wanted = price({ contract: { payoff: { type, ...call }, maturity: 1 }, market, model }).price;
    expectWithin(risk({ book: [{ ...row, type, ...cells }], market: taken }).value, wanted, 1e-9);
  },
);

test('an underlying added under stochastic correlation gets a process with each of the others', () => {
  const market = exampleMarket();
  market.model = withModelType(market, 'stochastic-correlation');
  addUnderlying(market, 'NEW');
  market.underlyings.at(-1).spot = 5;
  expect(market.model.pairs).toHaveLength(10);
  expect(risk({ book: [{ ...row, type: 'spread', underlying2: 'NEW' }], market }).isComplete).toBe(true);
});

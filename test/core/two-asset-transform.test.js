// Europeans on two assets by their joint transform, against closed forms, the mixture, the grid and simulation.
// RHOSCOPE_TRADES sets how many random trades each study draws.
import { expect, test } from 'vitest';
import { price } from '../../src-core/index.ts';
import { tradeScale } from '../../src-core/requests/request.ts';
import { expectAgreement, expectGreeks, priced, referenceCases, repricedGreeks } from '../support/pricing.js';
import { randomTrade, randomTrades } from '../support/random-trades.js';

const COUNT = Number(process.env.RHOSCOPE_TRADES ?? 60);
const payoffs = ['spread', 'basket', 'best-of', 'worst-of'];
const within = (trade, share, engine) => priced(trade, { engine, tolerance: share * tradeScale(trade) });

test.each([1e-3, 1e-5, 1e-8])('its bar of %s holds against the mixture', (share) => {
  for (const trade of randomTrades(COUNT, 18_000, { payoffs })) {
    const found = within(trade, share, 'fourier');
    expect(found.errorEstimate).toBeLessThanOrEqual(share * tradeScale(trade));
    expectAgreement(found, within(trade, 1e-10, 'mixture'), JSON.stringify(trade));
  }
});

test('with jumps, its bar holds against its own tighter price, and against the grid', () => {
  randomTrades(COUNT, 19_000, { payoffs, models: ['jumps'] }).forEach((trade, k) => {
    const [usual, tight] = [1e-4, 1e-8].map((share) => within(trade, share));
    expect(usual.engine).toBe('fourier');
    expectAgreement(usual, tight, JSON.stringify(trade));
    if (k < COUNT / 10) expectAgreement(tight, within(trade, 1e-4, 'pde'), JSON.stringify(trade));
  });
});

const skew = referenceCases('skew-market');
const onPair = (payoff, terms) => ({ underlyings: ['ALPHA', 'BETA'], payoff, maturity: 1.3, ...terms });

test('term vols, curves, initial levels and every sign of a basket agree with simulation', () => {
  const market = {
    ...skew,
    rate: { times: [0.5, 2], zeroRates: [0.05, 0.02] },
    underlyings: skew.underlyings.map((one, i) => ({
      ...one,
      volScale: { times: [0.3 + i / 5, 2], values: [1.3 - i / 2, 0.9] },
      dividends: [{ date: 0.4, proportion: 0.03 }],
    })),
  };
  const contracts = [
    onPair({ type: 'worst-of', option: 'put', strike: 0.9 }, { initialLevels: [110, 90] }),
    onPair({ type: 'best-of', option: 'call', strike: 1.1 }, { initialLevels: [110, 90] }),
    ...[[1, 1, 200], [1, -2, -80], [-1, 2, 95], [-1, -1, -190], [1, 0, 100]].flatMap(([a, b, strike]) =>
      ['call', 'put'].map((option) => onPair({ type: 'basket', option, strike, weights: [a, b] })),
    ),
  ]; // prettier-ignore
  for (const contract of contracts)
    expectAgreement(
      priced({ contract, market }, 'fourier'),
      priced({ contract, market }, { engine: 'monte-carlo', tolerance: 0.002 * tradeScale({ contract, market }) }),
      JSON.stringify(contract),
    );
});

test('far in and out of the money, and a day from expiry, it keeps to its bar', () => {
  const market = { ...skew, model: { ...skew.model, switchJumps: undefined } };
  for (const maturity of [1 / 365, 8])
    for (const [type, strike] of [['basket', 30], ['basket', 900], ['spread', 0.5], ['worst-of', 10], ['best-of', 700]]) {
      const trade = { contract: onPair({ type, option: 'put', strike }, { maturity }), market };
      const found = price({ ...trade, method: { engine: 'fourier', tolerance: 1e-3 } });
      // It may decline, but must not be wrong.
      if (found.error) expect([maturity, found.error.code]).toEqual([1 / 365, 'not-converged']);
      else expectAgreement(found, priced(trade, { engine: 'mixture', tolerance: 1e-5 }), `${type} ${strike}`);
    } // prettier-ignore
});

test('it leaves to others a worst-of with escrowed dividends, and assets that move as one', () => {
  const contract = onPair({ type: 'worst-of', option: 'put', strike: 90 });
  const underlyings = skew.underlyings.map((one, i) => ({ ...one, dividends: [{ date: 2, amount: 1 + i }] }));
  const regimes = skew.model.regimes.map(({ vols }) => ({ vols, correlation: 1 }));
  for (const changes of [{ underlyings, dividendModel: 'escrowed' }, { model: { ...skew.model, regimes } }])
    expect(price({ contract, market: { ...skew, ...changes }, method: { engine: 'fourier' } }).error.code).toBe(
      'unsupported',
    );
});

test.each(payoffs)('the Greeks of a %s are those of the mixture, and with jumps the slopes of its prices', (type) => {
  const plain = randomTrade(18_500, { payoffs: [type], models: ['two'] });
  expectGreeks(priced(plain, 'fourier', true).greeks, priced(plain, 'mixture', true).greeks, plain, 0.1);
  const trade = randomTrade(18_501, { payoffs: [type], models: ['jumps'] });
  const wanted = repricedGreeks(trade, (moved) => within(moved, 1e-10, 'fourier').price, 5e-4);
  expectGreeks(priced(trade, 'fourier', true).greeks, wanted, trade, 0.2);
});

import { describe, expect, test } from 'vitest';
import { formatGreek, greekMeasures } from '../../src-core/analysis/measures.ts';
import { risk } from '../../src-core/index.ts';
import { normalCdf, normalDensity } from '../../src-core/numerics/normal.ts';
import { jobFor } from '../../src-core/pricing/value.ts';
import { vouchFor } from '../../src-core/pricing/vouch.ts';
import { pricingOf } from '../../src-core/requests/request.ts';
import { agreementOf } from '../../src-core/runs/differences.ts';
import { onOne, vanilla } from '../support/dated.js';
import { DESK, EVE } from '../support/note-desk.js';
import { expectWithin, priced } from '../support/pricing.js';

const CALL = onOne({ payoff: vanilla('call', 105) });
const NAMES = ['delta', 'gamma', 'vega', 'theta', 'rho'];
const numberOf = (greeks, name) => [greeks[name]].flat(2)[0];

const BLACK_SCHOLES = (() => {
  const up = (Math.log(100 / 105) + 0.04) / 0.25 + 0.125;
  const cash = 105 * Math.exp(-0.04) * normalCdf(up - 0.25);
  const density = normalDensity(up);
  return {
    delta: normalCdf(up),
    gamma: density / 25,
    vega: 100 * density,
    theta: -12.5 * density - 0.04 * cash,
    rho: cash,
  };
})();

// With no dividend an American call is the European, so every engine but the asymptotic one has an exact answer.
test.each([
  ['analytic', 'european', 1e-5],
  ['mixture', 'european', 1e-4],
  ['fourier', 'european', 1e-4],
  ['pde', 'european', 2e-3],
  ['monte-carlo', 'european', 0.02],
  ['integral', 'american', 1e-4],
  ['lines', 'american', 5e-3],
  ['pde', 'american', 5e-3],
  ['monte-carlo', 'american', 0.2],
])("the bars of %s's %s Greeks hold Black and Scholes's, and are within %d of them", (engine, style, widest) => {
  const { greeks, greekErrors, byRegime } = priced(
    { ...CALL, contract: { ...CALL.contract, exercise: { style } } },
    engine,
    true,
  );
  expect(Object.keys(greekErrors)).toEqual(Object.keys(greeks));
  expect(byRegime[0].greekErrors).toEqual(greekErrors);
  for (const name of NAMES) {
    expectWithin(numberOf(greeks, name), BLACK_SCHOLES[name], numberOf(greekErrors, name), name);
    expect(numberOf(greekErrors, name), name).toBeLessThan(widest * Math.abs(BLACK_SCHOLES[name]));
  }
});

test.each([
  ['always', 'continuous'],
  ['daily', { from: 0, to: 0.5, every: '1D' }],
])(
  'a dividend on a call date does not hide the trigger from the delta of a note that is watched %s',
  (_, monitoring) => {
    const schedule = [0.25, 0.5].map((date) => ({ date, coupon: 0.06, autocall: 1 }));
    const payoff = { type: 'note', notional: 100, knockIn: { level: 0.6, monitoring }, schedule };
    const note = onOne({ payoff, initialLevels: [100], maturity: 0.5 }, { dividends: [{ date: 0.25, amount: 1 }] });
    const [paths, grid] = ['monte-carlo', 'pde'].map((engine) => priced(note, engine, true));
    const bars = paths.greekErrors.delta[0] + grid.greekErrors.delta[0];
    expectWithin(paths.greeks.delta[0], grid.greeks.delta[0], bars);
    expect(bars).toBeLessThan(Math.abs(grid.greeks.delta[0]) / 3);
  },
);

describe('a negative gamma of a convex payoff', () => {
  const job = jobFor(pricingOf({ ...CALL, greeks: true }), 'pde', () => {});
  const withGamma = (gamma) => ({ delta: [0.5], gamma: [[gamma]], theta: 0, slopes: job.bumps.moves.map(() => 0) });
  const vouched = (gamma, more) => {
    const regimes = [{ price: 10, error: 1e-4, greeks: withGamma(gamma), greekErrors: withGamma(1e-5) }];
    return vouchFor('pde', { regimes, ...more }, job)[0].greeks.gamma[0][0];
  };

  test('is zero within its bar, and a failure beyond it', () => {
    expect(vouched(-0.9e-5)).toBe(0);
    expect(() => vouched(-1.1e-5)).toThrow(/gamma of -0.000011 ± 0.000010, which cannot be negative/);
  });

  test('may be below a sampled bar by chance, but not below two', () => {
    expect(vouched(-1.9e-5, { isSampled: true })).toBe(0);
    expect(() => vouched(-2.1e-5, { isSampled: true })).toThrow(/cannot be negative/);
  });

  test("is left as it is in a fixed grid's raw value", () => {
    expect(vouched(-1e-3, { unbounded: { code: 'fixed-grid' } })).toBe(-1e-3);
  });
});

test.each([
  [0.512345, 1e-9, '0.5123'],
  [0.512345, 0.004, '0.512'],
  [0.512345, 0.03, '0.51'],
  [-0.004, 0.03, '0.00'],
  [23456.7, 1e-3, '23457'],
])('a delta of %d ± %d shows as %s', (delta, bar, text) => {
  const quote = { greeks: { delta: [delta] }, greekErrors: { delta: [bar] } };
  expect(formatGreek(quote, greekMeasures(CALL)[0], CALL)).toBe(text);
});

test('a rerun judges the Greeks by their bars, unless they were stored with none', () => {
  const [request, result] = [{ ...CALL, greeks: true }, priced(CALL, 'pde', true)];
  const stored = (bars, greekErrors) => ({
    kind: 'price',
    request,
    result: {
      ...result,
      greekErrors,
      greeks: { ...result.greeks, rho: result.greeks.rho + bars * result.greekErrors.rho },
    },
  });
  const changed = (...how) =>
    agreementOf(stored(...how), stored(0, result.greekErrors)).changes.map(({ name }) => name);
  expect([changed(1.9, result.greekErrors), changed(2.1, result.greekErrors), changed(2.1)]).toEqual([
    [],
    ['Rho (per 1%)'],
    [],
  ]);
});

test("a book's bars do not cancel when its positions do", () => {
  const [note, spread] = [DESK[0], DESK[3]];
  const book = [note, spread, { ...note, quantity: -note.quantity }, { ...spread, quantity: -spread.quantity }];
  const { greeks, greekErrors, positions } = risk({ book, market: EVE, greeks: true });
  expectWithin(greeks.byUnderlying[0].delta, 0, 1e-9);
  const [ofNote, ofSpread] = positions.map((position) => position.greekErrors);
  expect(ofNote.delta[0]).toBeGreaterThan(0);
  expect(greekErrors.byUnderlying[0].delta).toBeCloseTo(2 * (ofNote.delta[0] + ofSpread.delta[0]), 12);
  expect(greekErrors.byPair[0].cega).toBeCloseTo(2 * ofSpread.cega, 12);
});

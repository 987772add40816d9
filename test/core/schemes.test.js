// The papers' own schemes, through `method`.
import { expect, test } from 'vitest';
import { convergence, meshStudy, price, splittingStudy } from '../../src-core/index.ts';
import {
  JACOBI_SPREAD,
  REGIME_DUAL_STRIKE,
  REGIME_EXCHANGE,
  TWO_REGIME_PUT,
} from '../../src-core/requests/examples.ts';
import { solveOnGrid } from '../../src-core/validation/tables/solving.ts';
import { expectAgreement, expectWithin, priced } from '../support/pricing.js';
import { randomTrades, withTerms } from '../support/random-trades.js';

const square = (range) => [range, range];

test('a request gives the printed values of Christara and Leung, and of Leung, Christara and Dang', () => {
  const method = { engine: 'pde', scheme: 'crank-nicolson', smoothing: 'none' };
  const grid = { coordinates: 'price', bounds: square([0, 500]), intervals: [50, 50], timeSteps: 25 };
  expectWithin(priced(REGIME_EXCHANGE, { ...method, dampingSteps: 4, crossStencil: 7, grid }).price, 18.0423, 2e-4);
  expectWithin(
    priced(JACOBI_SPREAD, {
      ...method,
      dampingSteps: 2,
      crossStencil: 9,
      grid: { bounds: square([0, 200]), intervals: [20, 20, 10], timeSteps: 10 },
    }).price,
    4.5456,
    2e-4,
  );
});

test("a request gives the thesis's first-order error for a digital struck on a node, whichever way the bounds are written", () => {
  const digital = {
    contract: { payoff: { type: 'digital', option: 'call', strike: 1 }, maturity: 1 },
    market: { spots: [1], rate: 0.05 },
    model: { type: 'constant', vols: [0.2] },
  };
  for (const range of [
    [-8, 8],
    [Math.exp(-8), Math.exp(8)],
  ]) {
    const grid = { coordinates: 'log', bounds: [range], intervals: [192], timeSteps: 6 };
    expectWithin(
      priced(digital, { scheme: 'crank-nicolson', smoothing: 'none', grid }).price - priced(digital).price,
      7.932e-2,
      1e-5,
    );
  }
});

test('Crank-Nicolson refines to the tolerance under every model', () => {
  const trades = randomTrades(14, 100, { models: ['constant', 'two', 'jumps', 'jacobi'], longest: 1 });
  const barrier = withTerms(randomTrades(1, 5, { models: ['two'], payoffs: ['vanilla'] })[0], {
    barrier: { type: 'down-and-out', level: 0.7 },
  });
  for (const trade of [...trades, barrier]) expectAgreement(priced(trade, { scheme: 'crank-nicolson' }), priced(trade));
});

test('splitting is first order, and its error bar holds', () => {
  const method = {
    scheme: 'splitting',
    smoothing: 'first-order',
    grid: { bounds: square([0, 300]), intervals: [60, 60], timeSteps: 15 },
  };
  const [{ orders, richardson }] = convergence({ request: { ...REGIME_DUAL_STRIKE, method } }).quantities;
  const exact = priced(REGIME_DUAL_STRIKE);
  expectWithin(orders.at(-1), 1, 0.15);
  expectWithin(richardson.at(-1), exact.price, 5e-3);
  expectAgreement(priced(REGIME_DUAL_STRIKE, { scheme: 'splitting', tolerance: 0.02 }), exact);
});

test('through one large step their ADI leaves a spike, and their splitting does not', () => {
  const [adiHalf, adiWhole, splitHalf, splitWhole] = splittingStudy().stages.map(({ roughness }) => roughness);
  expect(adiHalf).toBeGreaterThan(5 * splitHalf);
  expect(adiWhole).toBeGreaterThan(5 * splitWhole);
});

test('the monotone scheme keeps values non-negative where the central one does not', () => {
  const trade = { ...JACOBI_SPREAD, model: { type: 'constant', vols: [0.3, 0.3], correlation: 0.98 } };
  const grid = { coordinates: 'log', bounds: square([1, 5]), intervals: [30, 30], timeSteps: 10 };
  const lowest = (method) =>
    Math.min(
      ...solveOnGrid(trade, { scheme: 'crank-nicolson', dampingSteps: 10, smoothing: 'none', grid, ...method })
        .planes[0],
    );
  expect(lowest({ monotone: true })).toBeGreaterThan(-1e-8);
  expect(lowest({ crossStencil: 9 })).toBeLessThan(-1e-2);
});

test.each(['first-order', 'second-order'])(
  '%s smoothing makes the error independent of where the strike falls',
  (smoothing) => {
    const spreadOf = (method) => {
      const errors = [100.4, 101.1, 101.9, 102.7].map((strike) => {
        const trade = {
          contract: { payoff: { type: 'vanilla', option: 'call', strike }, maturity: 1 },
          market: { spots: [100], rate: 0.03 },
          model: { type: 'constant', vols: [0.25] },
        };
        return (
          priced(trade, { ...method, grid: { bounds: [[0, 400]], intervals: [100], timeSteps: 50 } }).price -
          priced(trade).price
        );
      });
      return Math.max(...errors) - Math.min(...errors);
    };
    expect(spreadOf({ smoothing })).toBeLessThan(spreadOf({ smoothing: 'none' }) / 20);
  },
);

test.each(['dirac', 'digital', 'call', 'put'])('the mesh study measures what it predicts: %s', (data) => {
  const { discretisation, curves } = meshStudy({ data, density: 24 });
  for (const { measured, quantisation, smoothing } of curves) {
    const size = Math.max(...quantisation.map((term) => Math.abs(term) + Math.abs(discretisation)));
    measured.forEach((error, k) => expectWithin(error, discretisation + quantisation[k], 0.02 * size, smoothing));
  }
});

test('a convergence study sees second order, and its Richardson value is the true price', () => {
  const { levels, quantities } = convergence({ request: JACOBI_SPREAD });
  expect(levels.map(({ refinement }) => refinement)).toEqual([1, 2, 4, 8]);
  for (const id of ['price', 'delta[0]', 'gamma[0][1]', 'vega[1]'])
    expect(quantities.find((quantity) => quantity.id === id).orders.at(-1), id).toBeGreaterThan(1.75);
  expectWithin(quantities[0].richardson.at(-1), 4.7544431, 1e-4);
});

test.each([
  ['method.scheme', TWO_REGIME_PUT, { scheme: 'crank-nicolson' }],
  ['method.scheme', JACOBI_SPREAD, { scheme: 'splitting' }],
  ['method.monotone', JACOBI_SPREAD, { monotone: true }],
  ['method.paths', JACOBI_SPREAD, { engine: 'pde', paths: 1000 }],
])('%s is refused where it does not apply', (field, trade, method) => {
  expect(price({ ...trade, method }).error.field).toBe(field);
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { price } from '../../src-core/index.ts';
import { REGIME_BASKET_PUT } from '../../src-core/requests/examples.ts';

function changed(change) {
  const request = structuredClone(REGIME_BASKET_PUT);
  change(request);
  return request;
}

function threeAssets({ market, model }, correlation) {
  Object.assign(market, { spots: [1, 1, 1], dividendYields: undefined });
  for (const regime of model.regimes) Object.assign(regime, { vols: [0.2, 0.2, 0.2], correlation });
}

const JACOBI = {
  type: 'stochastic-correlation',
  vols: [0.2, 0.3],
  correlation: 0,
  meanReversion: 1,
  longRunCorrelation: 0,
  correlationVol: 0.5,
};

test.each([
  ['model.generator[0]', /sum to 0, not 0\.1/, ({ model }) => (model.generator[0] = [-0.3, 0.4])],
  ['model.generator[1][0]', /cannot be negative/, ({ model }) => (model.generator[1] = [-1, 1])],
  ['model.generator', /2 entries/, ({ model }) => model.generator.pop()],
  ['model.generator[1]', /2 entries/, ({ model }) => model.generator[1].push(0)],
  ['model.regimes[1].correlation', /at most 1/, ({ model }) => (model.regimes[1].correlation = 1.01)],
  ['model.regimes[1].correlation', /number or a matrix/, ({ model }) => (model.regimes[1].correlation = '0.5')],
  ['model.regimes[0].correlation', /required/, ({ model }) => delete model.regimes[0].correlation],
  [
    'model.regimes[0].correlation[0][1]',
    /at least -1/,
    ({ model }) =>
      (model.regimes[0].correlation = [
        [1, -2],
        [-2, 1],
      ]),
  ],
  [
    'model.regimes[0].correlation[0][1]',
    /symmetric/,
    ({ model }) =>
      (model.regimes[0].correlation = [
        [1, 0.2],
        [0.3, 1],
      ]),
  ],
  [
    'model.regimes[0].correlation[1][1]',
    /must be 1/,
    ({ model }) =>
      (model.regimes[0].correlation = [
        [1, 0.2],
        [0.2, 0.9],
      ]),
  ],
  [
    'model.regimes[0].correlation',
    /positive semi-definite/,
    (request) =>
      threeAssets(request, [
        [1, 0.9, -0.9],
        [0.9, 1, 0.9],
        [-0.9, 0.9, 1],
      ]),
  ],
  [
    'model.regimes[0].correlation',
    /positive semi-definite/,
    (request) =>
      threeAssets(request, [
        [1, 1, 0],
        [1, 1, 0.5],
        [0, 0.5, 1],
      ]),
  ],
  ['model.regimes[0].correlation', /positive semi-definite/, (request) => threeAssets(request, -0.6)],
  ['model.regimes[0].vols', /2 entries/, ({ model }) => (model.regimes[0].vols = [0.2])],
  ['model.regimes[0].vols[1]', /20% is written 0.2/, ({ model }) => (model.regimes[0].vols = [0.2, 30])],
  [
    'model.regimes[0].vol',
    /not a known field/,
    ({ model }) => (model.regimes[0] = { vol: [0.2, 0.3], correlation: 0 }),
  ],
  ['model.startRegime', /between 1 and 2/, ({ model }) => (model.startRegime = 3)],
  ['model.startProbabilities', /together/, ({ model }) => (model.startProbabilities = [0.5, 0.5])],
  [
    'model.startProbabilities',
    /sum to 1/,
    ({ model }) => Object.assign(model, { startRegime: undefined, startProbabilities: [0.5, 0.6] }),
  ],
  [
    'model.switchJumps[0][1]',
    /2 entries/,
    ({ model }) =>
      (model.switchJumps = [
        [[0, 0], [0.1]],
        [
          [0, 0],
          [0, 0],
        ],
      ]),
  ],
  ['model.type', /"constant", "regime-switching"/, ({ model }) => (model.type = 'heston')],
  ['model.correlation', /between 0.1 and 0.9/, (request) => (request.model = { ...JACOBI, bounds: [0.1, 0.9] })],
  ['market.dividendYields', /2 entries/, ({ market }) => (market.dividendYields = [0])],
  ['market.spots[1]', /above 0/, ({ market }) => (market.spots[1] = 0)],
  ['market.spots[0]', /finite number/, ({ market }) => (market.spots[0] = NaN)],
  ['market.spots', /1 entry/, ({ contract }) => (contract.payoff.type = 'vanilla')],
  ['contract.maturity', /at least 0/, ({ contract }) => (contract.maturity = -1)],
  ['contract.payoff.option', /required/, ({ contract }) => delete contract.payoff.option],
  ['contract.payoff.weights', /2 entries/, ({ contract }) => (contract.payoff.weights = [1, 1, 1])],
  [
    'contract.exercise.dates[1]',
    /after the maturity/,
    ({ contract }) => (contract.exercise = { style: 'bermudan', dates: [0.5, 2] }),
  ],
  ['greek', /not a known field/, (request) => (request.greek = true)],
  ['method.tolerance', /above 0/, (request) => (request.method = { tolerance: 0 })],
  [
    'method.engine',
    /cannot price.*mixture, fourier, pde, monte-carlo/,
    (request) => (request.method = { engine: 'analytic' }),
  ],
  [
    'method.grid',
    /setting of the pde engine/,
    (request) => (request.method = { engine: 'mixture', grid: { intervals: [9, 9], timeSteps: 9 } }),
  ],
  [
    'method.grid.intervals',
    /the limit is 12,000,000/,
    (request) => (request.method = { grid: { intervals: [50_000, 50_000], timeSteps: 9 } }),
  ],
  [
    'method.grid.bounds[1]',
    /spot, 100, inside/,
    (request) =>
      (request.method = {
        grid: {
          bounds: [
            [0, 500],
            [0, 50],
          ],
          intervals: [9, 9],
          timeSteps: 9,
        },
      }),
  ],
])('%s: %s', (field, message, change) => {
  expect(price(changed(change)).error).toMatchObject({ field, message: expect.stringMatching(message) });
});

test('any value in any place gives a finite price or a named fault', () => {
  const paths = (node, path = []) =>
    typeof node === 'object'
      ? Object.keys(node).flatMap((key) => [[...path, key], ...paths(node[key], [...path, key])])
      : [];
  const strange = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.double({ min: -3, max: 3 }),
    fc.constantFrom(0, 1, -1, 1e15, 1e-300, undefined, Infinity),
  );
  const property = fc.property(fc.constantFrom(...paths(REGIME_BASKET_PUT)), strange, (path, value) => {
    const result = price(
      changed((request) => (path.slice(0, -1).reduce((node, key) => node[key], request)[path.at(-1)] = value)),
    );
    if (result.error)
      expect(result.error).toMatchObject({
        code: 'invalid-input',
        field: expect.stringMatching(/^(contract|market|model)/),
      });
    else expect([result.price, result.errorEstimate].every((number) => number >= 0 && number < Infinity)).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 1500 });
});

// Prices from independent solvers, the papers' converged tables, and other libraries' test suites.
import { describe, expect, test } from 'vitest';
import { capableEngines } from '../../src-core/engines/table.ts';
import { problemFor, tradeScale } from '../../src-core/requests/request.ts';
import { expectGreeks, expectWithin, priced, referenceCases } from '../support/pricing.js';

const cases = ['european', 'papers', 'early-exercise', 'peers', 'edges'].flatMap(referenceCases);

describe.each(['auto', 'analytic', 'mixture', 'fourier', 'pde', 'lines', 'integral'])('%s', (engine) => {
  const supported = cases.filter(
    ({ request }) => engine === 'auto' || capableEngines(problemFor(request)).includes(engine),
  );
  test.each(supported)('$id', ({ request, value, accuracy, greeks }) => {
    const result = priced(request, engine, Boolean(greeks));
    if (engine !== 'auto') expect(result.engine).toBe(engine);
    expect(result.errorEstimate).toBeLessThanOrEqual(
      (result.engine === 'monte-carlo' ? 1e-4 : 1e-5) * tradeScale(request),
    );
    expectWithin(result.price, value, result.errorEstimate + accuracy);
    if (greeks) expectGreeks(result.greeks, greeks, request);
  });
});

test.each(referenceCases('european'))('monte-carlo $id', ({ request, value }) => {
  const tolerance = 5e-4 * tradeScale(request);
  const result = priced(request, { engine: 'monte-carlo', tolerance });
  expect(result.errorEstimate).toBeLessThanOrEqual(tolerance);
  expectWithin(result.price, value, result.errorEstimate);
});

test('the asymptotic formula gives the values of Leung, Christara and Dang, tables 5.4 and 5.12, evaluated exactly', () => {
  const requestOf = (id) => cases.find((item) => item.id === id).request;
  const spread = priced(requestOf('jacobi-spread-50-50--0.2'), 'asymptotic');
  expectWithin(spread.price, 4.7595, 5e-5);
  expectWithin(priced(requestOf('jacobi-quanto-100'), 'asymptotic').price, 29.9914, 5e-5);
  expect(spread.warnings).toEqual([expect.stringContaining('no error bound')]);
  expect(priced(requestOf('jacobi-spread-slow-50-50--0.2'), 'asymptotic').warnings[0]).toMatch(
    /Do not rely.*outside its conditions/,
  );
});

test.each(referenceCases('choices'))('$id', ({ request, value, accuracy, tolerance }) => {
  const result = priced(request, { tolerance });
  expect(result.errorEstimate).toBeLessThanOrEqual(tolerance);
  expectWithin(result.price, value, result.errorEstimate + accuracy);
});

import { expect, test } from 'vitest';
import { spotRange } from '../../src-core/domain/chart-range.ts';
import { compare, convergence, crossCheck, lifetime, price, sweep } from '../../src-core/index.ts';
import { fieldLabel, fieldValue, numericFields, spotField } from '../../src-core/requests/fields.ts';
import { matchingConstant } from '../../src-core/requests/matching.ts';
import { problemFor } from '../../src-core/requests/request.ts';
import { sideBySide } from '../../src-core/runs/differences.ts';
import { summaryOf, tablesOf } from '../../src-core/runs/kinds.ts';
import { datedPut, datedPutWith } from '../support/dated-request.js';
import { expectAgreement, expectWithin, priced } from '../support/pricing.js';

const SPOT = 'market.underlyings[1].spot';
const AMERICAN = { 'contract.exercise': { style: 'american' } };
const REGIMES = {
  type: 'regime-switching',
  regimes: [
    { vols: [0.3, 0.2, 0.08], correlation: 0.3 },
    { vols: [0.4, 0.4, 0.1], correlation: 0.6 },
  ],
  generator: [
    [-2, 2],
    [0, 0],
  ],
};

test.each([
  [SPOT, [90, 110]],
  ['market.underlyings[0].spot', [50, 60]],
  ['market.rate.zeroRates[0]', [0.01, 0.06]],
  ['market.underlyings[1].dividends[0].amount', [0, 2]],
  ['market.underlyings[1].dividends[0].date', [0.1, 0.4]],
  ['contract.maturity', [0.1, 1]],
])('a sweep of %s gives the prices of the edited requests', (field, values) => {
  const { points } = sweep({ request: datedPutWith(AMERICAN), axes: [{ field, values }] });
  values.forEach((value, k) => expectAgreement(points[k], priced(datedPutWith({ ...AMERICAN, [field]: value }))));
});

test("a Bermudan's rule is cut at a swept maturity", () => {
  const exercise = (dates) => ({ 'contract.exercise': { style: 'bermudan', dates } });
  const request = datedPutWith(exercise({ from: '2027-01-18', to: '2027-06-18', every: '1M', calendar: 'Desk' }));
  expect(fieldValue(request, 'contract.maturity')).toBe(182 / 365);
  const { points } = sweep({ request, axes: [{ field: 'contract.maturity', values: [0.2] }] });
  expectAgreement(
    points[0],
    priced(datedPutWith({ ...exercise(['2027-01-18', '2027-02-19']), 'contract.maturity': 0.2 })),
  );
});

test("a constant model's own vol and correlation are implied back", () => {
  const solved = (request, implied) =>
    sweep({ request, axes: [{ field: SPOT, values: [100] }], implied }).points[0].implied.value;
  expectWithin(solved(datedPut(), 'vol'), 0.25, 1e-6);
  const quanto = { 'contract.underlyings': ['BOLT'], 'contract.currency': 'USD', 'contract.payoff.strike': 54 };
  expectWithin(solved(datedPutWith(quanto), 'correlation'), 0.3, 1e-5);
});

test('the matching constant vol weighs the regimes by the vol scale', () => {
  const variance = (from, to) => 0.16 * (to - from) - (0.12 * (Math.exp(-2 * from) - Math.exp(-2 * to))) / 2;
  const { model } = matchingConstant(datedPutWith({ 'market.model': REGIMES, 'contract.maturity': 1 }));
  expectWithin(model.vols[1] ** 2 * (1.44 * 0.25 + 0.75), 1.44 * variance(0, 0.25) + variance(0.25, 1), 1e-10);
});

test('a comparison in a larger market is that of the flat trade', () => {
  const terms = { payoff: { type: 'spread', option: 'call', strike: 5 }, maturity: 1 };
  const underlyings = ['A', 'B', 'C'].map((name, i) => ({ name, spot: 90 + 5 * i }));
  const regimes = REGIMES.regimes.map(({ vols, correlation }) => ({ vols: [vols[2], vols[0]], correlation }));
  const [dated, flat] = [
    {
      contract: { ...terms, underlyings: ['C', 'A'] },
      market: { valuationDate: '2026-12-18', rate: 0.03, underlyings, model: REGIMES },
    },
    { contract: terms, market: { spots: [100, 90], rate: 0.03 }, model: { ...REGIMES, regimes } },
  ].map((request) => compare({ request }).models);
  expect(dated.map(({ name }) => name)).toEqual(['Regime switching', 'Matching constant', 'Matching Jacobi']);
  dated.forEach(({ result }, k) => expectAgreement(result, flat[k].result));
});

test('the engines agree, and the grid converges to their price', () => {
  const { agree, engines } = crossCheck(datedPut());
  expect([agree, engines.filter(({ error }) => !error).length > 1]).toEqual([true, true]);
  const [{ richardson }] = convergence({ request: datedPut(), levels: 4 }).quantities;
  expectWithin(richardson.at(-1), engines[0].price, 1e-4);
});

test.each(['escrowed', 'spot'])('a lifetime is drawn in quoted spots, with %s dividends', (dividendModel) => {
  const terms = {
    'market.dividendModel': dividendModel,
    'contract.initialLevels': [80],
    'contract.payoff.strike': 1.2,
    'contract.exercise': { style: 'american', from: 0.3 },
  };
  const { spots, moments } = lifetime(datedPutWith(terms));
  for (const k of [0, 20, 40])
    expectWithin(moments[0].prices[0][k], priced(datedPutWith({ ...terms, [SPOT]: spots[k] })).price, 1e-4);
  for (const { time, boundaries } of moments) expect(boundaries !== undefined).toBe(time > 0.3 - 1e-9);
  const [boundary] = moments.at(-1).boundaries[0];
  expect(boundary).toSatisfy((spot) => spot > 85 && spot < 96);
  const [low, high] = spotRange(problemFor(datedPutWith({ ...terms, 'contract.exercise': undefined })), 0);
  expectWithin((low + high) / 2, 100, 1e-9);
});

test("inputs and results go by the market's names", () => {
  const runs = [datedPut(), datedPutWith({ [SPOT]: 101 })].map((trade) => {
    const request = { ...trade, greeks: true };
    return { kind: 'price', request, result: price(request) };
  });
  const [{ request, result }] = runs;
  expect(spotField(request, 0)).toBe(SPOT);
  expect(
    numericFields(request)
      .map((field) => fieldLabel(request, field).label)
      .join(),
  ).not.toMatch(/BOLT|EUR|Fixing/);
  expect(fieldLabel(request, 'market.rate.zeroRates[0]')).toEqual({
    label: 'Zero rate to 2027-03-19',
    isPercent: true,
  });
  expect(summaryOf(runs[0])).toBe('Vanilla put on ACME, strike 95, 2027-06-18, in USD, constant parameters');
  const [main, byFactor] = tablesOf(runs[0]);
  expect(main.rows[0]).toEqual(expect.arrayContaining(['Price (USD)', 'Delta ACME (per unit)']));
  const nodes = byFactor.rows.filter(([factor]) => factor.startsWith('Rate USD'));
  expectWithin(
    nodes.reduce((sum, row) => sum + Number(row[2]), 0),
    result.greeks.rho / 100,
    2e-4,
  );
  expect(sideBySide(runs).inputs).toEqual([{ field: SPOT, label: 'Spot of ACME', values: [100, 101] }]);
});

// Comparisons, sweeps and implied values.
import { describe, expect, test } from 'vitest';
import { measureOf } from '../../src-core/analysis/measures.ts';
import { compare, paperStudies, study, sweep } from '../../src-core/index.ts';
import { JACOBI_SPREAD, REGIME_BASKET_PUT, REGIME_EXCHANGE, TWO_REGIME_PUT } from '../../src-core/requests/examples.ts';
import { withField } from '../../src-core/requests/fields.ts';
import { matchingConstant, matchingJacobi } from '../../src-core/requests/matching.ts';
import { expectAgreement, expectGreeks, expectWithin, priced } from '../support/pricing.js';
import { withTerms } from '../support/random-trades.js';

const CALL = {
  contract: { payoff: { type: 'vanilla', option: 'call', strike: 100 }, maturity: 0.5 },
  market: { spots: [100], rate: 0.03 },
  model: { type: 'constant', vols: [0.27] },
};
const SWITCHING = {
  type: 'regime-switching',
  regimes: [{ vols: [0.15] }, { vols: [0.4] }],
  generator: [
    [-1, 1],
    [2, -2],
  ],
};
const strikes = (values) => [{ field: 'contract.payoff.strike', values }];

describe('models side by side', () => {
  test('the matching models have the closed-form parameters of a two-state chain', () => {
    // From the calm regime, the expected share of a year spent in crisis.
    const crisis = (0.3 / 1.8) * (1 + Math.expm1(-1.8) / 1.8);
    expectWithin(matchingConstant(REGIME_EXCHANGE).model.correlation, 0.1 + 0.6 * crisis, 1e-12);
    const { model } = matchingJacobi(REGIME_EXCHANGE);
    const variance = 0.36 * (5 / 36);
    const wanted = [0.1, 0.2, 1.8, Math.sqrt((3.6 * variance) / (0.96 - variance))];
    [model.correlation, model.longRunCorrelation, model.meanReversion, model.correlationVol].forEach((value, i) =>
      expectWithin(value, wanted[i], 1e-6),
    );
  });

  test('with very fast switching, the matching constant model gives the same price', () => {
    const jumps = [
      [[0], [-0.0002]],
      [[0.0001], [0]],
    ];
    const model = {
      ...SWITCHING,
      regimes: [
        { vols: [0.15], rate: 0.01 },
        { vols: [0.4], rate: 0.07 },
      ],
      generator: [
        [-4e5, 4e5],
        [8e5, -8e5],
      ],
      switchJumps: jumps,
    };
    expectWithin(compare({ request: { ...CALL, model } }).range.width, 0, 2e-3);
  });

  test('the range is over the models that priced, and a bad model fails alone', () => {
    const models = [
      { name: 'Jacobi', model: JACOBI_SPREAD.model },
      { name: 'Bad', model: { type: 'constant', vols: [0.2] } },
    ];
    const { models: rows, range } = compare({
      request: { ...REGIME_BASKET_PUT, method: { engine: 'pde' } },
      models,
      matching: true,
    });
    expect(rows.map(({ name }) => name)).toEqual([
      'Regime switching',
      'Matching constant',
      'Matching Jacobi',
      'Jacobi',
      'Bad',
    ]);
    expect(rows[4].result.error.field).toBe('model.vols');
    const prices = rows.slice(0, 4).map(({ result }) => result.price);
    expect(range).toMatchObject({ low: Math.min(...prices), high: Math.max(...prices) });
    expect(rows[3].difference).toBe(prices[3] - prices[0]);
  });
});

describe('sweeps', () => {
  test('each point is the trade with that input, and an invalid one fails alone', () => {
    const axes = [
      { field: 'model.regimes[*].correlation', values: [0, 0.5, 1.5] },
      { field: 'model.generator[0][1]', from: 1, to: 3, count: 2 },
    ];
    const { points } = sweep({ request: REGIME_EXCHANGE, axes });
    expect(points.map((point) => point.error?.field)).toEqual([
      undefined,
      undefined,
      'model.regimes[0].correlation',
      undefined,
      undefined,
      'model.regimes[0].correlation',
    ]);
    expectAgreement(
      points[4],
      priced({ ...REGIME_EXCHANGE, model: { type: 'constant', vols: [0.2, 0.3], correlation: 0.5 } }),
    );
  });

  test.each([
    ['an American put', TWO_REGIME_PUT, [3, 4.4, 9, 15]],
    [
      'a knock-in on both sides of its barrier',
      withTerms({ ...CALL, model: SWITCHING }, { barrier: { type: 'down-and-in', level: 92, rebate: 1 } }),
      [80, 92, 93, 120],
    ],
    [
      'a knock-out on both sides of its barrier',
      withTerms({ ...CALL, model: SWITCHING }, { barrier: { type: 'up-and-out', level: 125, rebate: 2 } }),
      [80, 124, 130],
    ],
    ['a basket on the PDE', { ...REGIME_BASKET_PUT, method: { engine: 'pde' } }, [60, 100, 150]],
    ['an exchange option on its reduction', { ...REGIME_EXCHANGE, method: { engine: 'pde' } }, [60, 100, 150]],
  ])('spots read off one solve equal spots priced one by one: %s', (_, trade, values) => {
    const { points } = sweep({ request: { ...trade, greeks: true }, axes: [{ field: 'market.spots[0]', values }] });
    values.forEach((spot, i) => {
      const moved = withField(trade, 'market.spots[0]', spot);
      const alone = priced(moved, 'auto', true);
      expectAgreement(points[i], alone, `spot ${spot}`);
      expectGreeks(points[i].greeks, alone.greeks, moved, 3);
    });
  });

  test.each([
    ['axes[0].field', [{ field: 'model.constructor.length', values: [1] }]],
    ['axes[0].field', [{ field: 'model.generator[0][0]', values: [1] }]],
    ['axes[0].values', [{ field: 'market.rate' }]],
    ['axes', ['market.rate', 'contract.maturity'].map((field) => ({ field, from: 0, to: 1, count: 1000 }))],
  ])('%s is named when it is wrong', (field, axes) => {
    expect(sweep({ request: REGIME_EXCHANGE, axes }).error.field).toBe(field);
  });
});

describe('implied values', () => {
  const implied = (request, axes, quantity = 'vol') =>
    sweep({ request, axes, implied: quantity }).points.map((point) => point.implied);

  test('a constant model implies its own parameters', () => {
    for (const { value } of implied(CALL, strikes([70, 100, 140]))) expectWithin(value, 0.27, 1e-7);
    expectWithin(
      implied(
        withTerms(CALL, { payoff: { ...CALL.contract.payoff, option: 'put' }, exercise: { style: 'american' } }),
        strikes([105]),
      )[0].value,
      0.27,
      1e-4,
    );
    const spread = { ...JACOBI_SPREAD, model: { type: 'constant', vols: [0.3, 0.2], correlation: 0.35 } };
    for (const { value } of implied(spread, strikes([-5, 10]), 'correlation')) expectWithin(value, 0.35, 1e-6);
  });

  test('regimes give a smile, and jumps a skew', () => {
    const [low, middle, high] = implied({ ...CALL, model: SWITCHING }, strikes([80, 101.5, 128.8])).map(
      ({ value }) => value,
    );
    expect(Math.min(low, high)).toBeGreaterThan(middle + 0.02);
    expectWithin(low, high, 1e-3);
    const skewed = implied(
      {
        ...CALL,
        model: {
          ...SWITCHING,
          switchJumps: [
            [[0], [-0.15]],
            [[0], [0]],
          ],
        },
      },
      strikes([80, 128.8]),
    );
    expect(skewed[0].value).toBeGreaterThan(skewed[1].value + 0.03);
  });

  test('where there is no single answer it says which case it is, and carries on', () => {
    expect(implied(CALL, strikes([5, 100, 2000])).map(({ status }) => status)).toEqual([
      'no-time-value',
      'solved',
      'no-time-value',
    ]);
    const [digital] = implied(
      withTerms(CALL, { payoff: { type: 'digital', option: 'call', strike: 1 } }),
      strikes([120]),
    );
    expect(digital.status).toBe('ambiguous');
    expectWithin(digital.candidates[0], 0.27, 1e-6);
    // The vols switch too, which fattens this far tail beyond what any correlation can.
    const regimes = [
      { vols: [0.1, 0.1], correlation: 0.9 },
      { vols: [0.8, 0.8], correlation: 0.9 },
    ];
    const basket = { ...REGIME_BASKET_PUT, model: { ...REGIME_BASKET_PUT.model, regimes } };
    expect(implied(basket, strikes([80]), 'correlation')[0].status).toBe('outside-bounds');
  });
});

test("every one of the papers' figures is drawn in full, in a coarser version", () => {
  const all = paperStudies();
  const figures = (paper) =>
    [...new Set(all.filter(({ id }) => id.startsWith(paper)).map(({ id }) => /[\d.]+/.exec(id)[0]))].join(' ');
  expect(['christara', 'leung', 'kim', 'chiarella'].map(figures)).toEqual([
    '4.1 4.2 4.3',
    '5.1 5.2 5.3',
    '2 4 5 6 7 8 9 10',
    '1 2 3 4 5 6 7 8',
  ]);
  for (const { id, study: whole } of all) {
    const request = {
      ...whole,
      sweeps: whole.sweeps.map((one) => ({
        ...one,
        axes: one.axes.map((axis) => (axis.values ? axis : { ...axis, count: 3 })),
      })),
    };
    const measure = measureOf(request.sweeps[0].request, request.output ?? 'price');
    const points = study(request).sweeps.flatMap((one) => one.points);
    const missing = points.filter((point) => !Number.isFinite(measure.of(request.regime ? point.byRegime[0] : point)));
    expect(
      missing.filter((point) => !point.implied),
      id,
    ).toEqual([]);
    expect(missing.length, id).toBeLessThan(points.length / 2);
  }
});

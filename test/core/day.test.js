import { describe, expect, test } from 'vitest';
import { daily, price, reverseStress, risk, roll, solve, sourceOf } from '../../src-core/index.ts';
import { marketOf } from '../../src-core/market/market.ts';
import { linesOf, subtotalOf } from '../../src-renderer/views/book/grid/arrangement.ts';
import { cellIn } from '../../src-renderer/views/book/grid/grid-columns.ts';
import { contributionsOf, figuresOf } from '../../src-renderer/views/book/grid/trade-figures.ts';
import { CLOSES, DESK, EVE, QUICK_VAR } from '../support/note-desk.js';

const rolled = (text, more) =>
  roll({ market: EVE, book: DESK, source: sourceOf('closes.csv', Buffer.from(text)), ...more });
const sum = (amounts) => amounts.reduce((a, b) => a + b, 0);
const monday = rolled(CLOSES);
const tuesday = rolled('Name,Close\nBETA,59\nALPHA,101\n', { market: monday.market });

describe('a roll', () => {
  test('goes to the next weekday, and keeps both closes as fixings', () => {
    expect(monday.market.valuationDate).toBe('2030-04-15');
    expect(monday.market.underlyings[1]).toMatchObject({ spot: 58, fixings: { '2030-04-12': 72, '2030-04-15': 58 } });
    expect(monday.warnings).toContainEqual(expect.stringContaining("in the market's order"));
    expect(tuesday.market.underlyings.map(({ spot }) => spot)).toEqual([101, 59]);
  });

  test('lists each call, knock-in, expiry and dividend once, with its cash', () => {
    const events = [...monday.happenings, ...tuesday.happenings];
    const cashOf = (trade) => sum(events.filter(({ id }) => id === trade).map(({ amount = 0 }) => amount));
    expect(events.map(({ id, kind }) => `${id} ${kind}`).sort()).toEqual([
      'BETA ex-dividend',
      'Called call',
      'Called coupon',
      'Expiring expiry',
      'Knocked knock-in',
      'Shares dividend',
    ]);
    expect(['Called', 'Expiring', 'Shares'].map(cashOf)).toEqual([-1020, 200, 7]);
  });

  test.each([
    ['104\n', {}, /source/],
    ['Name,Close\nALPHA,-4\nBETA,3\n', {}, /source/],
    [CLOSES, { date: '2030-04-12' }, /date/],
  ])('refuses %j', (text, more, field) => {
    expect(rolled(text, more).error.field).toMatch(field);
  });

  test('says which spots it was not given', () => {
    expect(rolled('Name,Close\nALPHA,104\n').warnings).toContainEqual(expect.stringMatching(/keep their spots: BETA/));
  });
});

describe("a day's run", () => {
  const run = (market, earlier, more) =>
    daily({
      book: DESK,
      bookName: 'Desk',
      market,
      previous: earlier && { book: DESK, market: earlier },
      valueAtRisk: QUICK_VAR,
      ...more,
    });
  const rival = { ...EVE, model: { ...EVE.model, vols: [0.3, 0.4] } };
  const limits = [
    { figure: 'Value', max: -1e6 },
    { figure: 'Vega: BETA', min: -1e6 },
  ];
  const days = [
    run(EVE),
    run(monday.market, EVE, { limits, rivals: [{ name: 'High', market: rival }] }),
    run(tuesday.market, monday.market),
  ];

  test.each([1, 2])(
    'the steps add up to the change in value, through a call, a knock-in and an expiry: day %i',
    (k) => {
      const { change, value, isComplete } = days[k];
      expect(isComplete).toBe(true);
      expect(sum(change.steps.map((step) => step.change))).toBeCloseTo(change.change, 8);
      expect(sum(change.steps.map((step) => step.change + step.cash))).toBeCloseTo(change.pnl, 8);
      expect(Math.abs(change.change - (value - days[k - 1].value))).toBeLessThan(change.errorEstimate);
    },
  );

  test('all that was paid comes back as cash', () => {
    expect(days[1].change.cash + days[2].change.cash).toBeCloseTo(-1020 + 200 + 7, 8);
  });

  test.each([0, 1, 2])("the grid's subtotals add up to the book's figures: day %i", (k) => {
    const { positions, value, greeks, valueAtRisk } = days[k];
    const market = marketOf([EVE, monday.market, tuesday.market][k]);
    const shares = contributionsOf(valueAtRisk);
    const figures = positions.map((position, i) => ({ ...figuresOf(position, market), valueAtRisk: shares[i] }));
    const view = { filters: [], groupBy: 'label:desk', showsTrades: false };
    const [total, ...groups] = linesOf(
      [...DESK.keys()],
      view,
      (i, key) => cellIn(DESK[i], key),
      () => true,
    );
    expect(groups.map(({ name }) => name)).toEqual(['Hedges', 'Notes', '(blank)']);
    for (const [figure, whole] of Object.entries({
      value,
      cashDelta: sum(greeks.byUnderlying.map(({ cashDelta }) => cashDelta)),
      vega: sum(greeks.byUnderlying.map(({ vega }) => vega / 100)),
      cega: greeks.cega / 100,
      theta: greeks.theta / 365,
      valueAtRisk: valueAtRisk.valueAtRisk,
    })) {
      expect(subtotalOf(total, figure, figures), figure).toEqual({ sum: expect.closeTo(whole, 7), isComplete: true });
      expect(sum(groups.map((group) => subtotalOf(group, figure, figures).sum)), figure).toBeCloseTo(whole, 7);
    }
  });

  test("a rival lends its model to today's spots, and only a limit that is passed is a breach", () => {
    const { models, breaches } = days[1];
    const alone = risk({ book: DESK, market: { ...monday.market, model: rival.model } });
    expect(models[1].value).toBeCloseTo(alone.value, 8);
    expect(breaches.map(({ figure }) => figure)).toEqual(['Value']);
    expect(days[0].triggers[0]).toMatchObject({ id: 'Called', kind: 'autocall', distance: expect.closeTo(1 / 99, 8) });
    expect(run(EVE, undefined, { limits: [{ figure: 'VaR', max: 1 }] }).error.field).toBe('limits[0].figure');
  });
});

test('the worst move for two holdings is the one that their covariance gives, and it can be run as a scenario', () => {
  const market = { ...EVE, underlyings: EVE.underlyings.map(({ name }) => ({ name, spot: 100 })) };
  const book = ['ALPHA', 'BETA'].map((underlying1, i) => ({ type: 'holding', underlying1, quantity: i ? -50 : 100 }));
  const found = reverseStress({ book, market, horizonDays: 1, deviations: 2 });
  const [a, b] = [1e4 * 0.2, -5e3 * 0.3];
  // Over one day the P&L is linear in the log moves to within a few percent.
  expect(found.pnl / (-2 * Math.sqrt((a * a + b * b + 2 * 0.4 * a * b) / 252))).toBeCloseTo(1, 1);
  expect(found.deviations).toBeLessThan(2.001);
  expect(risk({ book, market, scenarios: [found.scenario] }).scenarios[0].pnl).toBeCloseTo(found.pnl, 8);
});

test.each([
  ['strike', { strike: 12 }, {}, 12],
  ['vol', {}, { vols: [0.33, 0.3] }, 0.33],
  ['correlation', {}, { correlation: -0.2 }, -0.2],
])('a premium gives back its %s', (unknown, terms, parameters, truth) => {
  const request = (own, model) => ({
    contract: { payoff: { type: 'basket', option: 'call', strike: 10, ...own }, maturity: 1 },
    market: { spots: [6, 5], rate: 0.03 },
    model: { ...EVE.model, ...model },
  });
  const { price: premium } = price(request(terms, parameters));
  expect(solve({ request: request(), premium, unknown })).toEqual({
    status: 'solved',
    value: expect.closeTo(truth, 3),
  });
  expect(solve({ request: request(), premium: -1, unknown }).status).toBe('outside-bounds');
});

import { describe, expect, test, onTestFinished, vi } from 'vitest';
import { bookWorkload } from '../../bench/book-workload.ts';
import { runAnalysis } from '../../src-core/analysis/analysis.ts';
import { hasValidCorrelation } from '../../src-core/domain/model.ts';
import { exactAverager, quickAverager } from '../../src-core/engines/gaussian/quick-price.ts';
import { ENGINES } from '../../src-core/engines/table.ts';
import { pricingOf, tradeScale } from '../../src-core/requests/request.ts';
import {
  BOOK_TEMPLATE,
  builtInScenarios,
  exampleBook,
  exampleMarket,
  readBook,
  risk,
  riskGrid,
} from '../../src-core/risk/index.ts';
import { templateBook } from '../../src-core/risk/examples.ts';
import { nearestCorrelation } from '../../src-core/numerics/nearest-correlation.ts';
import { gridRows, positionRows } from '../../src-core/risk/tabulate.ts';
import { unitValue } from '../../src-core/risk/unit-value.ts';
import { MARKET as DAY_MARKET } from '../support/day.js';
import { expectWithin, priced } from '../support/pricing.js';
import { randomTrades } from '../support/random-trades.js';

const [book, market] = [exampleBook(), exampleMarket()];
const withModel = (model) => ({ ...market, model });
const rowsNamed = (...ids) => book.filter(({ id }) => ids.includes(id));
const read = (text, settings) => runAnalysis(readBook, { source: { name: 'book.csv', base64: btoa(text), settings } });

function run(input, analysis = risk) {
  const answer = runAnalysis(analysis, { book, market, ...input });
  expect(answer.error).toBeUndefined();
  return answer;
}

function expectSameValue(answer, other) {
  expectWithin(
    answer.value + answer.scenarios[0].pnl,
    other.value,
    answer.errorEstimate + answer.scenarios[0].errorEstimate + other.errorEstimate,
  );
}

const VOLS = [0.2, 0.25, 0.3, 0.1];
const PROCESS = { correlation: 0.2, meanReversion: 2, longRunCorrelation: 0.5, correlationVol: 0.6 };
const JUMPS = [-0.08, -0.05, -0.1, 0];
const NONE = [0, 0, 0, 0];
const MARKETS = {
  regimes: market,
  constant: withModel({ type: 'constant', vols: VOLS, correlation: 0.3 }),
  'jumps and regime rates': withModel({
    ...market.model,
    regimes: market.model.regimes.map((regime, k) => ({ ...regime, rate: [0.04, 0.01][k] })),
    switchJumps: [
      [NONE, JUMPS],
      [NONE, NONE],
    ],
  }),
  'stochastic correlation': withModel({
    type: 'stochastic-correlation',
    vols: VOLS,
    ...PROCESS,
    pairs: [{ underlyings: ['BOLT', 'CRUX'], ...PROCESS, correlation: -0.4 }],
  }),
};

/** The request for a trade, written out apart from the code under test. */
function requestOn({ underlyings, rate, model }, places, contract) {
  const isQuanto = contract.payoff.type === 'quanto';
  const assets = isQuanto ? places.slice(0, 1) : places;
  const part = ({ vols, correlation, rate }) => ({
    vols: places.map((i) => vols[i]),
    ...(places.length > 1 && { correlation: correlation[places[0]]?.[places[1]] ?? correlation }),
    ...(rate && { rate }),
  });
  const own = () => {
    if (model.type === 'regime-switching') {
      const switchJumps = model.switchJumps?.map((row) => row.map((jump) => assets.map((i) => jump[i])));
      return { ...model, regimes: model.regimes.map(part), switchJumps };
    }
    if (model.type === 'constant' || places.length === 1) return { type: 'constant', ...part(model) };
    return {
      type: model.type,
      ...PROCESS,
      ...part(model),
      ...(places.toSorted().join() === '1,2' && { correlation: -0.4 }),
    };
  };
  return {
    contract,
    market: {
      spots: assets.map((i) => underlyings[i].spot),
      dividendYields: assets.map((i) => underlyings[i].dividendYield),
      rate,
      ...(isQuanto && { foreignRate: 0.02 }),
    },
    model: own(),
  };
}

const [JUNE, DECEMBER, MARCH] = [353, 171, 262].map((days) => days / 365);
const call = (type, strike, more) => ({ type, option: 'call', strike, ...more });
const put = (type, strike, more) => ({ type, option: 'put', strike, ...more });
const CONTRACTS = [
  [[0], { payoff: call('vanilla', 105), maturity: JUNE }],
  [[1], { payoff: put('vanilla', 90), maturity: DECEMBER, exercise: { style: 'american' } }],
  [[2], { payoff: put('vanilla', 100), maturity: JUNE, exercise: { style: 'bermudan', dates: [DECEMBER, MARCH] } }],
  [[2], { payoff: call('vanilla', 105), maturity: DECEMBER, barrier: { type: 'down-and-out', level: 80, rebate: 1 } }],
  [[0], { payoff: call('digital', 110, { cash: 10 }), maturity: DECEMBER }],
  [[1, 3], { payoff: call('quanto', 95, { fixedRate: 1.1 }), maturity: JUNE }],
  [[0, 1], { payoff: { type: 'exchange' }, maturity: JUNE }],
  [[2, 1], { payoff: call('spread', 10), maturity: DECEMBER }],
  [[0, 2], { payoff: put('basket', 100, { weights: [0.6, 0.4] }), maturity: JUNE }],
  [[0, 2], { payoff: call('best-of', 110), maturity: DECEMBER }],
  [[0, 1], { payoff: put('worst-of', 90), maturity: JUNE }],
  [[1, 2], { payoff: { type: 'dual-strike', strikes: [100, 115] }, maturity: DECEMBER }],
];

describe.each(Object.entries(MARKETS))('under %s', (_, market) => {
  test('each position is the price of its trade', () => {
    const { positions, isComplete } = run({ market });
    expect(isComplete).toBe(true);
    CONTRACTS.forEach(([places, contract], i) =>
      expect(positions[i].value).toBe(book[i].quantity * priced(requestOn(market, places, contract)).price),
    );
    expect(positions.at(-1).value).toBe(12000);
  });

  test('a null scenario gives exactly zero', () => {
    const zeros = { name: 'Zeros', spot: { '*': 0 }, vol: 0, correlation: 0, rate: 0, days: 0, transitionRates: 0 };
    for (const { pnl, byTrade } of run({ market, scenarios: [{ name: 'Nothing' }, zeros] }).scenarios)
      expect([pnl, ...byTrade].every((amount) => amount === 0)).toBe(true);
  });

  test('small shocks match the Greeks', () => {
    const h = 2e-3;
    const shocks = [
      (by) => ({ spot: { BOLT: by } }),
      (by) => ({ vol: { BOLT: by } }),
      (by) => ({ correlation: { 'CRUX/BOLT': by } }),
      (by) => ({ rate: by }),
    ];
    const scenarios = [...shocks.flatMap((shock) => [shock(h), shock(-h)]), { days: 0.1 }].map((shock) => ({
      name: '',
      ...shock,
    }));
    const book = rowsNamed('Call', 'Quanto', 'Exchange', 'Spread', 'Hedge');
    const { greeks, scenarios: results } = run({ book, market, scenarios, greeks: true });
    const slope = (k) => (results[2 * k].pnl - results[2 * k + 1].pnl) / (2 * h);
    const bolt = greeks.byUnderlying.find(({ name }) => name === 'BOLT');
    const pairs = [
      [slope(0), bolt.cashDelta],
      [(results[0].pnl + results[1].pnl) / (92 * h) ** 2, bolt.gamma],
      [slope(1), bolt.vega],
      [slope(2), greeks.byPair.find(({ names }) => names.join() === 'BOLT,CRUX').cega],
      [slope(3), greeks.rho],
      [results[8].pnl * 3650, greeks.theta],
    ];
    for (const [bumped, greek] of pairs) expectWithin(bumped, greek, 5e-3 * Math.abs(greek));
  });
});

test('revaluation keeps within its error bars', () => {
  for (const trade of randomTrades(Number(process.env.RHOSCOPE_TRADES ?? 150), 7100)) {
    const exact = priced(trade, { tolerance: (trade.model.switchJumps ? 1e-5 : 1e-7) * tradeScale(trade) });
    const { value, error } = unitValue(pricingOf(trade));
    expectWithin(value, exact.price, error + exact.errorEstimate, JSON.stringify(trade));
  }
});

test.each([
  ['far from the money', [0.6032, 0.5901], 0.5858, 46.92, 176.25, 9e-5],
  ['where two rules agree by chance', [0.023456123, 0.00744281], 0.683602837, 34.95371, -69.671, 5e-7],
])('a quick spread keeps within its error bar %s', (_, [a, b], correlation, forward, strike, tolerance) => {
  const payoff = { kind: 'pieces', combine: 'max', pieces: [{ weights: [-1, 1], constant: -strike }] };
  const covariance = [
    [a * a, correlation * a * b],
    [correlation * a * b, b * b],
  ];
  const [problem, states] = [{ payoff, spots: [100, forward], maturity: 1 }, [{ rate: 0, growth: [0, 0], covariance }]];
  const { value, error } = quickAverager(problem)(states, [1], tolerance);
  expectWithin(value, exactAverager(problem)(states, [1], 1e-10).value, error + 1e-10);
});

describe('a scenario', () => {
  test('is the book in the shocked market', () => {
    const scenario = {
      name: 'All',
      spot: { '*': -0.1, BOLT: 0.25 },
      vol: 0.03,
      correlation: -0.1,
      rate: 0.01,
      days: 180,
      regime: 2,
      transitionRates: { '*': 0.5, '1>2': 1 },
    };
    const moved = {
      valuationDate: '2026-12-27',
      rate: 0.045,
      underlyings: market.underlyings.map((one) => ({ ...one, spot: one.spot * (one.name === 'BOLT' ? 1.15 : 0.9) })),
      model: {
        type: 'regime-switching',
        regimes: market.model.regimes.map(({ vols, correlation }) => ({
          vols: vols.map((vol) => vol + 0.03),
          correlation: correlation.map((row) => row.map((entry) => (entry === 1 ? 1 : entry - 0.1))),
        })),
        generator: [
          [-2, 2],
          [4.5, -4.5],
        ],
        startRegime: 2,
      },
    };
    const alive = book.filter(({ expiry }) => expiry !== '2026-12-18');
    expectSameValue(run({ book: alive, scenarios: [scenario] }), run({ book: alive, market: moved }));
  });

  test('settles a trade that expires within it, and knocks out a barrier that it crosses', () => {
    const scenarios = [{ name: 'Later', days: 400, spot: { ACME: 0.2, CRUX: -0.3 } }];
    const answer = run({ book: rowsNamed('Call', 'Knock-out'), scenarios });
    expect(answer.positions.map(({ value }, i) => value + answer.scenarios[0].byTrade[i])).toEqual([
      expect.closeTo(500 * 15, 6),
      expect.closeTo(250, 6),
    ]);
  });

  test('that breaks the correlations is repaired, with a warning', () => {
    const scenarios = [...builtInScenarios(market), { name: 'Apart', correlation: -0.9 }];
    const answer = run({ book: rowsNamed('Spread', 'Basket', 'Best-of'), scenarios });
    expect(answer.warnings).toEqual([expect.stringMatching(/nearest valid ones \(Apart\)/)]);
    expect(answer.scenarios.every(({ isComplete }) => isComplete)).toBe(true);
    const switched = answer.scenarios.find(({ name }) => name === 'Switch to Stressed');
    expectWithin(answer.value + switched.pnl, answer.byRegime[1].value, switched.errorEstimate + answer.errorEstimate);
  });

  test("is repaired as in Higham's example", () => {
    const nearest = nearestCorrelation([
      [1, 1, 0],
      [1, 1, 1],
      [0, 1, 1],
    ]);
    expect(nearest[0]).toEqual([1, expect.closeTo(0.7607, 4), expect.closeTo(0.1573, 4)]);
    expect(hasValidCorrelation({ vols: [1, 1, 1], correlation: nearest })).toBe(true);
  });

  test.each([
    [{ spot: { ZETA: 0.1 } }, 'scenarios[0].spot.ZETA'],
    [{ spot: -1 }, 'scenarios[0].spot'],
    [{ regime: 3 }, 'scenarios[0].regime'],
    [{ transitionRates: { '1>3': 1 } }, 'scenarios[0].transitionRates.1>3'],
    [{ vols: 0.1 }, 'scenarios[0].vols'],
  ])('%j is refused by name', (shock, field) => {
    expect(runAnalysis(risk, { book, market, scenarios: [{ name: 'Bad', ...shock }] }).error.field).toBe(field);
  });
});

test('a grid holds the P&L of its scenarios, also where they share one solve', () => {
  const input = { book: rowsNamed('American put', 'Knock-out', 'Spread') };
  const values = [-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3];
  const grid = run(
    {
      ...input,
      axes: [
        { shock: 'spot', values },
        { shock: 'vol', underlying: 'BOLT', values: [0, 0.05] },
      ],
    },
    riskGrid,
  );
  expect(grid.points[3].pnl).toBe(0);
  for (const i of [0, 1, 5]) {
    const [alone] = run({ ...input, scenarios: [{ name: '', spot: values[i], vol: { BOLT: 0.05 } }] }).scenarios;
    expectWithin(grid.points[7 + i].pnl, alone.pnl, alone.errorEstimate + grid.points[7 + i].errorEstimate);
  }
  expect(gridRows(grid).map((row) => row.length)).toEqual([8, 8, 8]);
});

test('the answer does not depend on the order in which parts run, and survives JSON', () => {
  const input = bookWorkload(8, 70);
  const copied = (data) => JSON.parse(JSON.stringify(data));
  const { parts, assemble } = risk.plan(input);
  const outputs = parts.toReversed().map((part) => copied(risk.run(copied(part), () => {})));
  expect(copied(assemble(outputs.toReversed()))).toEqual(runAnalysis(risk, input));
});

test('a market may have more underlyings than a trade, and a trade more than two', () => {
  const underlyings = Array.from({ length: 30 }, (_, i) => ({ name: `U${i}`, spot: 100 }));
  const wide = {
    ...market,
    underlyings,
    model: { type: 'constant', vols: underlyings.map((_, i) => 0.1 + i / 100), correlation: 0.3 },
  };
  const basket = {
    type: 'basket',
    option: 'call',
    underlying1: 'U29',
    underlying2: 'U3',
    underlying3: 'U21',
    strike: 300,
    expiry: '2027-06-30',
    quantity: 1,
  };
  const { value, greeks } = run({ book: [basket], market: wide, greeks: true });
  const model = { type: 'constant', vols: [0.39, 0.13, 0.31], correlation: 0.3 };
  const alone = priced({
    contract: { payoff: call('basket', 300), maturity: 1 },
    market: { spots: [100, 100, 100], rate: 0.035 },
    model,
  });
  expectWithin(value, alone.price, 2 * alone.errorEstimate);
  expect(greeks.byPair.reduce((sum, { cega }) => sum + cega, 0)).toBeCloseTo(greeks.cega, 9);
});

test.each([
  [{ type: 'constant', vols: [0.2], correlation: 0.1 }, 'market.model.vols'],
  [{ type: 'constant', vols: VOLS, correlation: -0.9 }, 'market.model.correlation'],
  [
    {
      ...market.model,
      generator: [
        [-1, 2],
        [1, -1],
      ],
    },
    'market.model.generator[0]',
  ],
  [{ type: 'stochastic-correlation', vols: VOLS, correlation: 0.1 }, 'market.model.meanReversion'],
  [
    {
      type: 'stochastic-correlation',
      vols: VOLS,
      pairs: [{ underlyings: ['ACME', 'BOLT'], ...PROCESS, bounds: [0.3, 1] }],
    },
    'market.model.pairs[0].correlation',
  ],
])('a bad model is refused by name: %#', (model, field) => {
  expect(runAnalysis(risk, { book, market: withModel(model) }).error.field).toBe(field);
});

describe('reading a book', () => {
  test('the template is the example', () => {
    expect(read(BOOK_TEMPLATE)).toEqual({
      book: templateBook().map((row, i) => ({ ...row, row: i + 2 })),
      warnings: [],
    });
  });

  test('columns come in any case and order, under a title, with local numbers and dates', () => {
    const text =
      'My book\n\nQTY;Expiry;Strike;Underlying 1;TYPE;Option;Desk\n1.500,5;18.06.2027;105,5;ACME;Vanilla;Call;A\n';
    expect(read(text)).toEqual({
      book: [
        {
          row: 4,
          quantity: 1500.5,
          expiry: '2027-06-18',
          strike: 105.5,
          underlying1: 'ACME',
          type: 'vanilla',
          option: 'call',
          labels: { Desk: 'A' },
        },
      ],
      warnings: [expect.stringContaining('"Desk"')],
    });
  });

  test('a total and a remark under the trades are left out, but a trade that lacks its underlying is not', () => {
    const { book, warnings } = read(
      'id,type,underlying1,quantity\nA,holding,ACME,5\nB,holding,,2\nTotal,,,7\n\nSource: the desk\n',
    );
    expect(book.map(({ id }) => id)).toEqual(['A', 'B']);
    expect(warnings).toEqual(['book.csv, rows 4, 6: a total or a remark, so left out.']);
  });

  test('a date that reads two ways is asked about', () => {
    const text = 'type,underlying1,quantity,expiry\nvanilla,ACME,1,03/04/2027\n';
    expect(read(text).error.field).toBe('settings.dateOrder');
    expect(read(text, { dateOrder: 'month-first' }).book[0].expiry).toBe('2027-03-04');
  });

  test('bad rows fail alone, by row and column', () => {
    const lines = [
      'id,type,option,underlying1,underlying2,strike,expiry,quantity',
      'Good,vanilla,call,ACME,,105,2027-06-18,500',
      'Old,vanilla,call,GONE,,105,2026-01-16,500',
      'A,vanilla,call,ACME,,lots,2027-06-18,1',
      'B,vanilla,call,ZETA,,105,2027-06-18,1',
      'C,vanilla,call,ACME,,105,2027-02-30,1',
      'D,swap,call,ACME,,105,2027-06-18,1',
      'E,spread,call,ACME,,5,2027-06-18,1',
      'F,vanilla,call,ACME,,-5,2027-06-18,1',
      'G,vanilla,call,ACME,,105,2027-06-18,',
      'H,vanilla,call,ACME,,105,2027-06-18,1,500',
    ];
    const answer = run({ book: read(lines.join('\n')).book, scenarios: [{ name: 'Up', spot: 0.1 }] });
    const [good, old, ...bad] = answer.positions;
    const columns = ['strike', 'underlying1', 'expiry', 'type', 'underlying2', 'strike', 'quantity', 'surplusCells'];
    expect(bad.map(({ error }) => error.field)).toEqual(columns.map((column, i) => `book[${i + 2}].${column}`));
    bad.forEach(({ error }, i) => expect(error.message).toContain(`Row ${i + 4}: ${columns[i]} `));
    expect(old).toMatchObject({ value: 0, isExpired: true });
    expect(answer).toMatchObject({ value: good.value, isComplete: false });
    const [{ pnl, byTrade, isComplete }] = answer.scenarios;
    expect([isComplete, byTrade]).toEqual([false, [pnl, 0, ...bad.map(() => null)]]);
    expect(positionRows(answer).at(-1).at(-1)).toBe('incomplete');
  });
});

test('an American is solved once for today and once for all of its spot scenarios', () => {
  const [alone, together] = ['value', 'valueAtSpots'].map((name) => vi.spyOn(ENGINES.pde, name));
  onTestFinished(() => vi.restoreAllMocks());
  const scenarios = Array.from({ length: 80 }, (_, i) => ({
    name: `${i}`,
    spot: { ALPHA: i / 400 - 0.1, BETA: 0.05 - i / 700 },
  }));
  const row = {
    type: 'spread',
    option: 'put',
    underlying1: 'ALPHA',
    underlying2: 'BETA',
    strike: 5,
    expiry: '2030-10-15',
  };
  const answer = run({ book: [{ ...row, exercise: 'american', quantity: 1 }], market: DAY_MARKET, scenarios });
  expect(answer.scenarios.every(({ isComplete }) => isComplete)).toBe(true);
  // Today's value is found for the position, and again as the base of the block.
  expect([alone.mock.calls.length, together.mock.calls.length]).toEqual([2, 1]);
});

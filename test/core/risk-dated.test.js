import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { runAnalysis } from '../../src-core/analysis/analysis.ts';
import { age } from '../../src-core/contracts/age.ts';
import { resolveContract } from '../../src-core/contracts/resolve.ts';
import { ENGINES } from '../../src-core/engines/table.ts';
import { checkMarket } from '../../src-core/market/rules.ts';
import { normalCdf } from '../../src-core/numerics/normal.ts';
import { PRODUCT_TYPES, PRODUCTS } from '../../src-core/products/table.ts';
import { exampleBook, explain, readBook, risk, valueAtRisk } from '../../src-core/risk/index.ts';
import { outcomesOfPaths } from '../../src-core/risk/paths.ts';
import { contractOf, rowOf } from '../../src-core/risk/rows.ts';
import { isSame } from '../../src-core/domain/same.ts';
import { expectWithin } from '../support/pricing.js';

const sum = (amounts) => amounts.reduce((total, amount) => total + amount, 0);
const holding = (underlying1, quantity = 1) => ({ type: 'holding', underlying1, quantity });
const vanilla = (option, strike, expiry, more) => ({
  type: 'vanilla',
  option,
  underlying1: 'A',
  strike,
  expiry,
  quantity: 1,
  ...more,
});
const marketOfA = (terms, more) => ({
  valuationDate: '2026-06-30',
  rate: 0.03,
  underlyings: [{ name: 'A', spot: 100, ...terms }],
  model: { type: 'constant', vols: [0.2] },
  ...more,
});

function run(analysis, input) {
  const answer = runAnalysis(analysis, input);
  expect(answer.error).toBeUndefined();
  return answer;
}

const valueOf = (book, market) => run(risk, { book, market }).value;

function worthIn(book, market, scenario) {
  const { value, scenarios } = run(risk, { book, market, scenarios: [{ name: '', ...scenario }] });
  expect(scenarios[0].isComplete).toBe(true);
  return value + scenarios[0].pnl;
}

describe('a row', () => {
  const terms = {
    currency: 'EUR',
    initialLevels: '96.4',
    start: '2026-01-05',
    barrier: 'up-and-in',
    level: 1.2,
    hit: 'no',
  };
  const full = vanilla('put', 1, '2027-06-18', { ...terms, exercise: 'american', exerciseFrom: '2026-09-01' });

  test('goes to its contract and back', () => {
    for (const { id: _id, quantity: _quantity, ...row } of [...exampleBook().slice(0, -1), full])
      expect(rowOf(contractOf(row))).toEqual(row);
    const contract = contractOf(full);
    expect(contract).toMatchObject({
      initialLevels: [96.4],
      exercise: { from: '2026-09-01' },
      barrier: { hit: false },
    });
    const rule = { style: 'bermudan', dates: { from: '2026-09-01', to: '2027-06-01', every: '3M' } };
    for (const other of [{ maturity: 1 }, { exercise: rule }, { underlyings: [' A'] }]) {
      const row = rowOf({ ...contract, ...other });
      expect([row, contractOf(row)]).toEqual([{ contract: { ...contract, ...other } }, row.contract]);
    }
  });

  test.each(PRODUCT_TYPES.filter((type) => type !== 'note'))('holds a %s, read from a file', (type) => {
    const { fields, assets = 2 } = PRODUCTS[type];
    const cell = {
      side: 'put',
      strike: 90,
      number: 0.5,
      percent: 0.2,
      weights: '1; 2',
      times: '2026-09-18; 2027-06-18',
    };
    const row = {
      type,
      expiry: '2027-06-18',
      ...Object.fromEntries(['A', 'B'].slice(0, assets).map((name, i) => [`underlying${i + 1}`, name])),
      ...Object.fromEntries(fields.flatMap(({ columns, unit }) => columns.map((column) => [column, cell[unit]]))),
    };
    const text = `${Object.keys(row)},quantity\n${Object.values(row)},1\n`;
    expect(rowOf(contractOf(run(readBook, { source: { name: 'book.csv', base64: btoa(text) } }).book[0]))).toEqual(row);
  });

  test('that is bad names its column, or the field of its contract', () => {
    const good = vanilla('put', 90, '2027-06-18');
    const contract = contractOf(good);
    const bad = {
      currency: { ...good, currency: 'JPY' },
      initialLevels: { ...good, initialLevels: '1; 2' },
      exerciseFrom: { ...good, exercise: 'american', exerciseFrom: '2028-01-03' },
      barrier: { ...good, hit: 'yes' },
      underlying2: { ...good, type: 'quanto' },
      dealtPrice: { ...good, dealtPrice: 'cheap' },
      'contract.underlyings[0]': { quantity: 1, contract: { ...contract, underlyings: ['Z'] } },
      contract: { quantity: 1, contract: null },
      strike: { quantity: 1, strike: 80, contract },
    };
    const { positions } = run(risk, { book: Object.values(bad), market: marketOfA() });
    expect(positions.map(({ error }) => error.field)).toEqual(Object.keys(bad).map((name, i) => `book[${i}].${name}`));
  });
});

describe('in two currencies', () => {
  const CURVE = { times: ['2026-12-18', 2], zeroRates: [0.04, 0.035] };
  const A = { name: 'A', spot: 100, currency: 'USD', volScale: { times: [0.5, 2], values: [1.2, 1] } };
  const B = { name: 'B', spot: 54, currency: 'EUR', dividends: [{ date: '2026-11-10', proportion: 0.03 }] };
  const inDollars = (model) => ({
    valuationDate: '2026-06-30',
    currency: 'USD',
    rate: CURVE,
    currencies: [{ name: 'EUR', rate: 0.02, fx: 'FX' }],
    underlyings: [A, B, { name: 'FX', spot: 1.25 }],
    model,
  });
  // prettier-ignore
  const matrix = (sign) => [[1, 0.4, 0.3 * sign], [0.4, 1, -0.2 * sign], [0.3 * sign, -0.2 * sign, 1]];
  const constant = (sign) => ({ type: 'constant', vols: [0.2, 0.3, 0.12], correlation: matrix(sign) });
  // Seen from the euro, its price is upside down, and a switch is likelier by the jump in that price.
  function jumping(sign) {
    const [up, down] = [1.5, 3].map((rate, k) => rate * (sign > 0 ? 1 : Math.exp([-0.08, 0.03][k])));
    // prettier-ignore
    return {
      type: 'regime-switching',
      regimes: [1, 1.5].map((size) => ({ vols: [0.2, 0.3, 0.12].map((vol) => vol * size), correlation: matrix(sign) })),
      generator: [[-up, up], [down, -down]],
      switchJumps: [[[0, 0, 0], [-0.1, -0.12, -0.08 * sign]], [[0.02, 0, 0.03 * sign], [0, 0, 0]]],
    };
  }
  const book = [
    vanilla('call', 105, '2027-06-18'),
    vanilla('put', 55, '2027-06-18', { underlying1: 'B', quantity: 3 }),
    vanilla('call', 50, '2027-06-18', { underlying1: 'B', currency: 'USD', quantity: -2 }),
    vanilla('put', 100, '2027-03-19', { currency: 'EUR' }),
    holding('B', 2),
  ];

  test.each([constant, jumping])('a book is worth the same whichever the market is stated in: %#', (model) => {
    const inEuros = {
      ...inDollars(model(-1)),
      currency: 'EUR',
      rate: 0.02,
      currencies: [{ name: 'USD', rate: CURVE, fx: 'FX' }],
      underlyings: [A, B, { name: 'FX', spot: 0.8 }],
    };
    const shock = { name: '', spot: { B: -0.1 }, rates: { USD: { 2: 0.01 } }, days: 150 };
    const dollars = run(risk, { book, market: inDollars(model(1)), scenarios: [{ ...shock, fx: { EUR: 0.6 } }] });
    const euros = run(risk, { book, market: inEuros, scenarios: [{ ...shock, fx: { USD: -0.375 } }] });
    expect([dollars.isComplete, dollars.currency, euros.currency]).toEqual([true, 'USD', 'EUR']);
    dollars.positions.forEach(({ value, errorEstimate }, i) => {
      const [other, error] = [euros.positions[i].value, 2 * errorEstimate + 1e-9];
      expectWithin(1.25 * other, value, error);
      expectWithin(2 * (other + euros.scenarios[0].byTrade[i]), value + dollars.scenarios[0].byTrade[i], 4 * error);
    });
  });

  test('small shocks match the Greeks by factor', () => {
    const h = 1e-3;
    const basket = { ...book[0], type: 'basket', underlying2: 'B', strike: 150, currency: 'USD' };
    const shocks = [
      (by) => ({ fx: { EUR: by } }),
      (by) => ({ spot: { B: by } }),
      (by) => ({ rate: by }),
      (by) => ({ rates: { USD: { '2026-12-18': by } } }),
      (by) => ({ rates: { USD: { 2: by } } }),
      (by) => ({ rates: { EUR: by } }),
      (by) => ({ dividends: { B: by } }),
      (by) => ({ dividendYield: { A: by } }),
      (by) => ({ correlation: { 'B/FX': by } }),
    ];
    const scenarios = shocks.flatMap((shock) => [h, -h].map((by) => ({ name: '', ...shock(by) })));
    const input = { book: [...book, basket], market: inDollars(constant(1)), tolerance: 1e-7 };
    const { greeks, scenarios: results } = run(risk, { ...input, scenarios, greeks: true });
    const factor = (...key) =>
      greeks.byFactor.find(({ kind, name, time }) => isSame([kind, name, time], [key[0], key[1], key[2]])).value;
    [
      greeks.fxDelta[0].cashDelta,
      greeks.byUnderlying[1].cashDelta,
      greeks.rho,
      factor('rate', 'USD', '2026-12-18'),
      factor('rate', 'USD', 2),
      factor('rate', 'EUR'),
      factor('dividends', 'B'),
      factor('yield', 'A'),
      greeks.byPair.find(({ names }) => names.join() === 'B,FX').cega,
    ].forEach((greek, k) =>
      expectWithin((results[2 * k].pnl - results[2 * k + 1].pnl) / (2 * h), greek, 2e-3 * Math.abs(greek), `${k}`),
    );
  });

  test('simulated paths keep a foreign holding, with its dividends, a fair bet', () => {
    const market = { ...inDollars(jumping(1)), rate: 0, currencies: [{ name: 'EUR', rate: 0, fx: 'FX' }] };
    market.underlyings = market.underlyings.with(1, { ...B, dividends: [{ date: '2026-07-10', amount: 5 }] });
    const paths = outcomesOfPaths(checkMarket(market), { years: 0.05, seed: 2, paths: [...new Array(4000).keys()] });
    const worth = paths.map(
      ({ market, dividendsOf }) => (market.underlyings[1].spot + dividendsOf(1)) * market.exchangeRate(1),
    );
    const mean = sum(worth) / worth.length;
    expectWithin(mean, 54 * 1.25, (3 * Math.sqrt(sum(worth.map((one) => (one - mean) ** 2)))) / worth.length);
  });

  test.each([
    [{ rates: { JPY: 0.01 } }, 'rates.JPY'],
    [{ rates: { USD: { 3: 0.01 } } }, 'rates.USD.3'],
    [{ rates: { EUR: { 2: 0.01 } } }, 'rates.EUR.2'],
    [{ rates: { EUR: 5 } }, 'rates'],
    [{ fx: { USD: 0.1 } }, 'fx.USD'],
    [{ fx: -1 }, 'fx'],
    [{ dividends: -2 }, 'dividends'],
    [{ dividendYield: { FX: 0.01 } }, 'dividendYield.FX'],
  ])('%j is refused by name', (shock, field) => {
    const input = { book, market: inDollars(constant(1)), scenarios: [{ name: '', ...shock }] };
    expect(runAnalysis(risk, input).error.field).toBe(`scenarios[0].${field}`);
  });
});

describe('a scenario', () => {
  test('keeps the fixings', () => {
    const market = marketOfA({ fixings: { '2026-06-26': 79, '2026-06-29': 95 } });
    const call = vanilla('call', 100, '2027-06-18');
    for (const scenario of [{ spot: 0.1 }, { vol: 0.05, rate: 0.01, days: 30 }]) {
      const worth = (barrier) => worthIn([{ ...call, barrier, level: 80 }], market, scenario);
      expect([worth('down-and-in'), worth('down-and-out')]).toEqual([worthIn([call], market, scenario), 0]);
    }
  });

  test('drops a price on its ex-date, pays the holder, and has a call exercised just before', () => {
    const market = marketOfA({ dividends: [{ date: '2026-07-10', amount: 8 }] });
    const worth = (row) => worthIn([row], market, { spot: 0.1, days: 30 });
    const call = vanilla('call', 80, '2026-07-20');
    expect(
      [holding('A'), call, { ...call, exercise: 'american' }, { ...call, expiry: '2026-07-09' }].map(worth),
    ).toEqual([110, 22, 30, 30].map((value) => expect.closeTo(value, 9)));
  });
});

describe('value at risk follows the path', () => {
  const varOf = (book, more) => run(valueAtRisk, { book, market: marketOfA(), method: 'model', ...more });

  test('past the expiry of a hedge', () => {
    const book = [holding('A', 1000), vanilla('put', 100, '2026-07-01', { quantity: 1000 })];
    expectWithin(varOf(book, { horizonDays: 10 }).valueAtRisk, 8300, 900);
  });

  test("through a Bermudan's date", () => {
    const put = vanilla('put', 150, '2031-06-30', {
      exercise: 'bermudan',
      exerciseDates: '2026-07-01',
      quantity: 1000,
    });
    const { valueAtRisk, samplingError } = varOf([put], { paths: 1000 });
    expectWithin(valueAtRisk, 1e5 * Math.expm1((2.326 * 0.2) / Math.sqrt(365)), 3 * samplingError.valueAtRisk);
  });

  test('through a barrier that is hit and left behind', () => {
    const prices = Array.from({ length: 41 }, (_, day) => (day === 20 ? 85 : 100));
    const row = vanilla('call', 90, '2027-06-18', { barrier: 'down-and-out', level: 90, rebate: 1 });
    const history = { names: ['A'], prices: [prices] };
    const { value, worst } = varOf([row], { method: 'historical', history, horizonDays: 4 });
    const knockedOut = worst.filter(({ pnl }) => Math.abs(value + pnl - 1) < 1e-6);
    expect(knockedOut.map(({ name }) => name).sort()).toEqual([20, 21, 22, 23].map((day) => `Period ${day}`));
  });

  test("with one solve a day for all of an American's decisions", () => {
    const [alone, together] = ['value', 'valueAtSpots'].map((name) => vi.spyOn(ENGINES.pde, name));
    onTestFinished(() => vi.restoreAllMocks());
    varOf([vanilla('put', 115, '2026-12-18', { exercise: 'american' })], { horizonDays: 2, paths: 500 });
    expect([alone.mock.calls.length, together.mock.calls.length]).toEqual([0, 3]);
  });

  test('and learns the regime only from its returns', () => {
    // prettier-ignore
    const model = { type: 'regime-switching', regimes: [{ vols: [0.1] }, { vols: [0.4] }], generator: [[0, 0], [0, 0]], startProbabilities: [0.7, 0.3] };
    const source = { years: 1 / 365, seed: 1, paths: [...new Array(20).keys()] };
    for (const { market } of outcomesOfPaths(checkMarket(marketOfA({}, { model })), source)) {
      const move = Math.log(market.underlyings[0].spot / 100);
      const density = (vol) => Math.exp((-365 * (move - (0.03 - vol ** 2 / 2) / 365) ** 2) / (2 * vol ** 2)) / vol;
      expect(market.model.startProbabilities[0]).toBeCloseTo(1 / (1 + (0.3 * density(0.4)) / (0.7 * density(0.1))), 9);
    }
  });
});

describe('explain', () => {
  const later = (terms) => marketOfA(terms, { valuationDate: '2026-07-07' });
  function explained(from, to) {
    const answer = run(explain, { from, to });
    expect(sum(answer.steps.map(({ change }) => change))).toBeCloseTo(answer.change, 9);
    expect(answer.to.value).toBeCloseTo(valueOf(to.book, to.market), 9);
    return { ...answer, ...Object.fromEntries(answer.steps.map((step) => [step.step, step])) };
  }

  test('books a settlement as cash, and only the time value to time', () => {
    const book = [vanilla('call', 90, '2026-07-02', { id: 'C', quantity: 10 })];
    const [years, from] = [2 / 365, { book, market: marketOfA() }];
    const d1 = (Math.log(100 / 90) + 0.05 * years) / (0.2 * Math.sqrt(years));
    const before = 10 * (100 * normalCdf(d1) - 90 * Math.exp(-0.03 * years) * normalCdf(d1 - 0.2 * Math.sqrt(years)));
    for (const kept of [book, []]) {
      const answer = explained(from, { book: kept, market: later({ spot: 95, fixings: { '2026-07-02': 103 } }) });
      const { time, spots, trades, pnl, cashFlows, warnings } = answer;
      expect([time.change, spots.change, trades.change, trades.cash, pnl]).toEqual(
        [100 - before, 30, -130, 130, 130 - before].map((value) => expect.closeTo(value, 6)),
      );
      expect([cashFlows, warnings]).toEqual([[{ id: 'C', date: '2026-07-02', amount: 130, reason: 'expiry' }], []]);
    }
    expect(explained(from, { book, market: later({ spot: 95 }) })).toMatchObject({
      cash: 50,
      warnings: [expect.stringContaining('fixing')],
    });
  });

  test("counts a rebate, an exercise and a holding's dividend", () => {
    const dividends = [{ date: '2026-07-06', amount: 2 }];
    const kept = [
      holding('A', 5),
      vanilla('call', 90, '2027-06-18', { barrier: 'down-and-out', level: 90, rebate: 1 }),
    ];
    const put = vanilla('put', 150, '2031-06-30', { exercise: 'bermudan', exerciseDates: '2026-07-01' });
    const market = later({ dividends, fixings: { '2026-07-01': 97, '2026-07-02': 88 } });
    const { cashFlows, time } = explained(
      { book: [...kept, put], market: marketOfA({ dividends }) },
      { book: kept, market },
    );
    expect(cashFlows.map(({ reason, amount }) => `${reason} ${amount}`)).toEqual([
      'dividend 10',
      'rebate 1',
      'exercise 53',
    ]);
    expect(time.cash).toBe(10);
  });

  test('shows the profit of a new trade, and of an addition to an old one', () => {
    const [market, row] = [marketOfA(), { ...holding('A', 10), id: 'H', dealtPrice: 98 }];
    expect(explained({ book: [], market }, { book: [row], market })).toMatchObject({
      change: 1000,
      cash: -980,
      pnl: 20,
    });
    expect(explained({ book: [row], market }, { book: [{ ...row, quantity: 15 }], market }).pnl).toBe(10);
    expect(run(risk, { book: [row], market }).positions[0].profit).toBe(20);
  });
});

test('ageing by a and then by b is ageing by a + b', () => {
  const random = xoroshiro128plus(14);
  random.jump();
  const pick = (count) => Math.floor((count * (random.next() >>> 0)) / 2 ** 32);
  const market = checkMarket(marketOfA());
  const reasons = new Set();
  for (let trial = 0; trial < 1000; trial++) {
    const prices = [100];
    while (prices.length <= 40) prices.push(prices.at(-1) + pick(7) - 3);
    const [expiry, a, b] = [1 + pick(40), pick(20), pick(20)];
    const day = () => pick(expiry + 1) / 365;
    const type = ['down-and-out', 'down-and-in', 'up-and-out', 'up-and-in'][pick(6)];
    const contract = {
      underlyings: ['A'],
      payoff: { type: 'vanilla', option: 'put', strike: 102 },
      maturity: expiry / 365,
      exercise: [undefined, { style: 'american', from: day() }, { style: 'bermudan', dates: [day(), day()] }][pick(3)],
      barrier: type && { type, level: type.startsWith('up') ? 105 : 95, rebate: 1 },
    };
    const from = (start) => ({
      closes: prices.slice(start).map((_, k) => k / 365),
      priceAt: (_, time) => prices[start + Math.round(365 * time)],
      exercises: (_, payoff) => payoff > 6,
    });
    const timeline = resolveContract(contract, market);
    const [whole, first] = [a + b, a].map((days) => age(timeline, from(0), days / 365));
    const second = age(first.timeline, from(a), b / 365);
    const payments = [...first.payments, ...second.payments.map((one) => ({ ...one, time: one.time + a / 365 }))];
    expect(isSame([second.timeline, payments], [whole.timeline, whole.payments], 1e-12), `${trial}`).toBe(true);
    for (const { reason } of payments) reasons.add(reason);
  }
  expect(reasons.size).toBe(3);
});

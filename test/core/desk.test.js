import { describe, expect, test } from 'vitest';
import * as rhoscope from '../../src-core/index.ts';
import { noteFromTermSheet, termSheetOf } from '../../src-core/contracts/term-sheet.ts';
import { checkMarket } from '../../src-core/market/rules.ts';
import { valueTrade } from '../../src-core/pricing/value.ts';
import { exampleDesk, exampleMarket, templateBook } from '../../src-core/risk/examples.ts';
import { agedAlong } from '../../src-core/risk/journeys.ts';
import { outcomesOfPaths } from '../../src-core/risk/paths.ts';
import { readPosition } from '../../src-core/risk/position.ts';
import { contractOf, rowOf } from '../../src-core/risk/rows.ts';
import { simulated } from '../../src-core/risk/simulation.ts';
import { tablesOf, valuesOf } from '../../src-core/runs/kinds.ts';

const { explain, noteOutlook, noteStatus, price, readBook, risk, valueAtRisk } = rhoscope;
const RATE = 0.03;

function ok(answer) {
  expect(answer.error).toBeUndefined();
  return answer;
}
const sum = (values) => values.reduce((a, b) => a + b, 0);
const expectWithin = (value, wanted, bar) => expect(Math.abs(value - wanted)).toBeLessThanOrEqual(bar);
const years = (from, to) => (Date.parse(to) - Date.parse(from)) / 864e5 / 365;

const REGIMES = {
  type: 'regime-switching',
  regimes: [
    { vols: [0.2, 0.25], correlation: 0.3 },
    { vols: [0.4, 0.45], correlation: 0.8 },
  ],
  generator: [
    [-1, 1],
    [3, -3],
  ],
};
const CONSTANT = { type: 'constant', vols: [0.2, 0.25], correlation: 0.3 };

/** A stays at 100. `fixings` are B's. */
function marketOn(valuationDate, spot = 50, fixings = {}, model = CONSTANT) {
  const level = Object.fromEntries(Object.keys(fixings).map((date) => [date, 100]));
  const underlyings = [
    { name: 'A', spot: 100, fixings: level },
    { name: 'B', spot, fixings },
  ];
  return { valuationDate, rate: RATE, underlyings, model };
}

// Its dates are 15 April, 15 July and 15 October 2026, and 15 January 2027.
const SHARED = {
  notional: 100,
  start: '2026-01-15',
  tenor: '1Y',
  frequency: '3M',
  paymentLag: 2,
  firstCall: '6M',
  autocall: 1,
  stepDown: 0.05,
  coupon: 0.08,
  couponBarrier: 0.8,
  knockIn: 0.7,
};
const TERMS = { ...SHARED, underlyings: ['A', 'B'], initialLevels: [100, 50], memory: true };
const ROW = { ...SHARED, type: 'note', underlying1: 'A', underlying2: 'B', initialLevels: '100; 50', memory: 'yes' };
const NOTE = { ...ROW, id: 'Note', quantity: 1 };
const contract = noteFromTermSheet(TERMS);

describe('a term sheet', () => {
  test('makes its schedule', () => {
    const own = [{ name: 'Desk', holidays: ['2026-07-15', '2026-10-16'] }];
    const paying = { coupon: 0.02, couponBarrier: 0.8 };
    const made = noteFromTermSheet({ ...TERMS, calendar: 'Desk' }, own);
    expect(made.payoff.schedule).toEqual([
      { date: '2026-04-15', paid: '2026-04-17', ...paying },
      { date: '2026-07-16', paid: '2026-07-20', ...paying, autocall: 1 },
      { date: '2026-10-15', paid: '2026-10-20', ...paying, autocall: 0.95 },
      { date: '2027-01-15', paid: '2027-01-19', ...paying },
    ]);
    expect(termSheetOf(made, own)).toEqual({ ...TERMS, calendar: 'Desk' });
  });

  test.each([
    {},
    { frequency: '1M', coupon: 0.1, monitoring: 'daily', on: 'average', strike: 0.9 },
    { frequency: '13W', tenor: '104W', firstCall: '26W', monitoring: 'continuous', hit: false },
    { autocall: undefined, stepDown: undefined, issuerCall: true },
  ])('is recovered from its contract, until a date is edited: %j', (change) => {
    const made = noteFromTermSheet({ ...TERMS, ...change });
    expect(termSheetOf(made)).toEqual({ ...TERMS, ...change });
    made.payoff.schedule[1].coupon = 0.5;
    expect([termSheetOf(made), rowOf(made)]).toEqual([undefined, { contract: made }]);
  });

  test("takes initial levels from the market's fixings, and says so", () => {
    const market = marketOn('2026-02-02', 50, { '2026-01-15': 48 });
    const made = rhoscope.noteFromTermSheet({ ...TERMS, initialLevels: undefined }, market);
    expect(made).toMatchObject({
      contract: { initialLevels: [100, 48] },
      warnings: [expect.stringMatching(/fixings/)],
    });
    const { timeline, remark } = readPosition({ ...NOTE, initialLevels: '' }, checkMarket(market));
    expect([timeline.levels, remark]).toEqual([[100, 48], made.warnings[0]]);
  });
});

describe('flat rows', () => {
  test('go to their contracts and back, and fit their markets', () => {
    const desk = exampleDesk();
    for (const { book, market } of [desk, { book: templateBook(), market: exampleMarket() }])
      for (const { id: _id, quantity, ...row } of book.filter(({ type }) => type !== 'holding')) {
        expect(rowOf(contractOf(row))).toEqual(row);
        expect(readPosition({ ...row, quantity }, checkMarket(market)).timeline.warnings).toEqual([]);
      }
  });

  test('read percentages and lists of dates from a file', () => {
    const text = [
      'Type;Underlying 1;Underlying 2;Notional;Start;Tenor;Frequency;Coupon;Knock-in;Strike;Expiry;Dates;Quantity',
      'Note;A;B;100,5;15.01.2026;1Y;Quarterly;8,5%;65%;90 %;;;1',
      'Variance swap;A;;100,5;;;;;;22,5%;15.01.2027;"14.01.2027; 15.01.2027";1',
    ].join('\n');
    const [note, swap] = ok(readBook({ source: { name: 'b.csv', base64: btoa(text) } })).book.map((row) =>
      contractOf(row),
    );
    expect(note.payoff).toMatchObject({ strike: 0.9, knockIn: { level: 0.65 } });
    expect(note.payoff.schedule.map(({ coupon }) => coupon)).toEqual(new Array(4).fill(0.02125));
    expect(swap.payoff).toMatchObject({ strike: 0.225, dates: ['2027-01-14', '2027-01-15'] });
  });

  test('that are bad name their column', () => {
    const dated = { underlying1: 'A', start: '2026-02-02', expiry: '2026-06-15', quantity: 1 };
    const swap = { ...dated, type: 'variance-swap', notional: 1, strike: 0.2, frequency: '1W' };
    const call = { ...dated, type: 'vanilla', option: 'call', strike: 100 };
    const cases = [
      ...Object.entries({
        knockIn: 65,
        autocall: 100,
        couponBarrier: 70,
        strike: 100,
        coupon: 8,
        stepDown: 2,
        tenor: '10M',
        frequency: '1D',
        firstCall: '1Y',
        calendar: 'Mars',
        paymentLag: -1,
        monitoring: 'weekly',
        expiry: '2027-01-14',
        start: '2026-03-02',
        initialLevels: '',
        barrier: 'up-and-out',
      }).map((cell) => [NOTE, ...cell]),
      [swap, 'strike', 20],
      [swap, 'frequency', ''],
      [swap, 'expiry', '2026-06-13'],
      [call, 'averaging', '2026-05-04; 2026-04-06'],
      [call, 'averaging', 'often'],
      [call, 'calendar', 'weekends'],
      [{ ...call, barrier: 'double-out', lower: 80 }, 'upper', 70],
    ];
    const book = cases.map(([row, column, cell]) => ({ ...row, [column]: cell }));
    const errors = ok(risk({ book, market: marketOn('2026-02-02') })).positions.map(({ error }) => error);
    expect(errors.map((error) => error?.field)).toEqual(cases.map(([, column], i) => `book[${i}].${column}`));
    expect(errors[0].message).toMatch(/^Row 1: knockIn .*65% is written 0\.65/);
  });
});

test("a note's status tells its past, and the way to its next triggers", () => {
  const status = ok(
    noteStatus({ contract, market: marketOn('2026-07-16', 45, { '2026-04-15': 39, '2026-07-15': 40 }) }),
  );
  expect(status.fixings.map(({ performance }) => performance)).toEqual([0.78, 0.8]);
  expect(status.dates.map(({ outcome }) => outcome?.couponAmount)).toEqual([0, 4, undefined, undefined]);
  expect(status.triggers.map(({ kind, date, distance }) => [kind, date, distance])).toEqual([
    ['autocall', '2026-10-15', expect.closeTo(0.95 / 0.9 - 1, 12)],
    ['coupon', '2026-10-15', expect.closeTo(0.8 / 0.9 - 1, 12)],
    ['knock-in', '2027-01-15', expect.closeTo(0.7 / 0.9 - 1, 12)],
  ]);
  const called = ok(
    noteStatus({ contract, market: marketOn('2026-08-03', 45, { '2026-04-15': 45, '2026-07-15': 50 }) }),
  );
  expect([called.calledOn, called.triggers, called.dates[2].state]).toEqual(['2026-07-15', [], 'void']);
});

describe("a note's outlook", () => {
  const market = marketOn('2026-04-16', 47, { '2026-04-15': 46 }, REGIMES);
  const method = { paths: 8192 };

  test('has cash flows that discount to the price, and a coupon that reprices to its target', () => {
    const request = { contract, market, method, price: 99, correlationShifts: [-0.2, 0, 0.5] };
    const outlook = ok(noteOutlook(request));
    expect(outlook.cashFlows[0]).toMatchObject({ date: '2026-04-17', fixed: 2, value: 2, errorEstimate: 0 });
    for (const { cashFlows, price: own, calls, maturity } of outlook.byRegime) {
      const discounted = cashFlows.map(({ date, value }) => value * Math.exp(-RATE * years('2026-04-16', date)));
      expect(sum(discounted)).toBeCloseTo(own.value, 7);
      expect(sum([...calls, maturity].map(({ value }) => value))).toBeCloseTo(1, 12);
    }
    const { value: coupon, errorEstimate } = outlook.parCoupon;
    const schedule = contract.payoff.schedule.map((one, k) => (k ? { ...one, coupon: coupon / 4 } : one));
    const fair = { contract: { ...contract, payoff: { ...contract.payoff, schedule } }, market };
    expect(price({ ...fair, method }).price).toBeCloseTo(99, 7);
    const other = price({ ...fair, method: { paths: 65536, seed: 9 } });
    expectWithin(other.price, 99, other.errorEstimate + 75 * errorEstimate);

    const values = outlook.byCorrelation.map(({ value }) => value);
    expect(values).toEqual(values.toSorted((a, b) => a - b));
    expect(outlook.correlations.map(({ isRepaired }) => isRepaired)).toEqual([false, false, true]);
    const run = { kind: 'noteOutlook', request, result: outlook };
    expect([tablesOf(run).length, valuesOf(run)[0].value]).toEqual([4, outlook.price.value]);
  });

  test('has the chances of a call and of a loss that digitals price', () => {
    const one = { ...TERMS, underlyings: ['B'], initialLevels: [50] };
    const chanceOf = (option, strike, maturity) =>
      price({ contract: { underlyings: ['B'], payoff: { type: 'digital', option, strike }, maturity }, market }).price *
      Math.exp(RATE * years('2026-04-16', maturity));
    const [call] = ok(noteOutlook({ contract: noteFromTermSheet(one), market, method })).calls;
    expectWithin(call.value, chanceOf('call', 50, '2026-07-15'), call.errorEstimate);
    const plain = noteFromTermSheet({ ...one, autocall: undefined, stepDown: undefined, firstCall: undefined });
    const { loss, knockIn, expectedLife } = ok(noteOutlook({ contract: plain, market, method }));
    for (const { value, errorEstimate } of [loss, knockIn])
      expectWithin(value, chanceOf('put', 35, '2027-01-15'), errorEstimate);
    expect(expectedLife).toEqual({ value: expect.closeTo(years('2026-04-16', '2027-01-15'), 12), errorEstimate: 0 });
  });

  test('of a called note is what it still owes', () => {
    const outlook = ok(
      noteOutlook({ contract, market: marketOn('2026-07-16', 50, { '2026-04-15': 30, '2026-07-15': 51 }) }),
    );
    expect([outlook.cashFlows, outlook.parCoupon]).toMatchObject([[{ date: '2026-07-17', value: 104 }], undefined]);
  });

  test('from few paths has wide bars that hold', () => {
    const rough = ok(noteOutlook({ contract, market, method: { paths: 512 }, correlationShifts: [] })).price;
    expectWithin(rough.value, price({ contract, market, method }).price, rough.errorEstimate);
  });

  test('refuses what it cannot honour', () => {
    const fieldOf = (change) => noteOutlook({ contract, market, ...change }).error.field;
    expect(fieldOf({ method: { engine: 'pde' } })).toBe('method.engine');
  });
});

describe('a book of notes', () => {
  const book = [NOTE];
  const worth = (market) => ok(price({ contract, market, method: { paths: 65536, seed: 3 } }));

  test('has a P&L with less noise than its value, and within its bar', () => {
    const market = marketOn('2026-04-10', 48, {}, REGIMES);
    const scenarios = [
      { name: 'Down', spot: { B: -0.01 } },
      { name: 'Crisis', regime: 2 },
      { name: 'Coupon', days: 10 },
    ];
    const answer = ok(risk({ book, market, scenarios }));
    const laters = [
      [marketOn('2026-04-10', 47.52, {}, REGIMES), 0],
      [marketOn('2026-04-10', 48, {}, { ...REGIMES, startRegime: 2 }), 0],
      [marketOn('2026-04-20', 48, { '2026-04-15': 48 }, REGIMES), 2],
    ];
    const today = worth(market);
    laters.forEach(([later, cash], k) => {
      const [{ pnl, errorEstimate }, then] = [answer.scenarios[k], worth(later)];
      expectWithin(pnl, then.price + cash - today.price, errorEstimate + then.errorEstimate + today.errorEstimate);
    });
    const alone = price({ contract, market, method: { paths: 8192 } });
    expect(answer.scenarios[0].errorEstimate).toBeLessThan(alone.errorEstimate);
  });

  test("takes a shock as today's fixing, where the spot stood in for it", () => {
    // Called today at the spot, and repaid at once. After the shock it lives on, and pays only its coupon.
    const [row, fixings] = [{ ...NOTE, paymentLag: 0 }, { '2026-04-15': 50 }];
    const scenarios = [{ name: '', spot: { B: -0.1 } }];
    const [{ pnl, errorEstimate }] = ok(
      risk({ book: [row], market: marketOn('2026-07-15', 50, fixings), scenarios }),
    ).scenarios;
    const shocked = ok(risk({ book: [row], market: marketOn('2026-07-15', 45, fixings) }));
    expectWithin(pnl, shocked.value - 100, errorEstimate + shocked.errorEstimate);
  });

  const fixed = { underlying1: 'B', expiry: '2026-08-14', quantity: 1 };
  const dates = '2026-07-13; 2026-07-17; 2026-08-14';

  test.each([
    { ...NOTE, tenor: '9M' },
    { ...fixed, type: 'vanilla', option: 'call', strike: 49, averaging: dates },
    { ...fixed, type: 'variance-swap', notional: 1000, strike: 0.5, dates },
  ])('has a $type worth today the expectation of its aged value and the cash that it pays', (row) => {
    // The horizon passes a coupon, a call and their payment, and two fixings.
    const market = checkMarket(marketOn('2026-07-10', 49.5, { '2026-04-15': 39 }, REGIMES));
    const trade = { market, timeline: readPosition(row, market).timeline };
    const [horizon, count] = [10 / 365, 400];
    const outcomes = outcomesOfPaths(market, { years: horizon, seed: 2, paths: [...new Array(count).keys()] });
    const worths = agedAlong(trade, outcomes).map(({ timeline, payments }, seed) => {
      const left = valueTrade({
        market: outcomes[seed].market,
        timeline,
        method: { paths: 512, seed, tolerance: 1000 },
      }).price;
      return sum(
        [{ time: horizon, amount: left }, ...payments].map(({ time, amount }) => amount * Math.exp(-RATE * time)),
      );
    });
    const mean = sum(worths) / count;
    const error = Math.sqrt(sum(worths.map((one) => (one - mean) ** 2))) / count;
    expectWithin(mean, valueTrade({ ...trade, method: { paths: 32768 } }).price, 3 * error);
  });

  test('lets an issuer call when that is cheaper', () => {
    const terms = { underlying2: '', initialLevels: 100, autocall: '', stepDown: '', issuerCall: 'yes', paymentLag: 0 };
    const [market, scenarios] = [marketOn('2026-01-15'), [{ name: '', days: 200 }]];
    const worthThen = (coupon) => {
      const answer = ok(risk({ book: [{ ...NOTE, ...terms, coupon }], market, scenarios }));
      return answer.value + answer.scenarios[0].pnl;
    };
    expectWithin(worthThen(0.2), 110, 1e-3);
    expect(worthThen(0)).toBeLessThan(100 * Math.exp((-RATE * 165) / 365));
  });

  test('replays a history through its last date', () => {
    const market = marketOn('2027-01-14', 36, { '2026-04-15': 45, '2026-07-15': 45, '2026-10-15': 45 });
    const falling = Array.from({ length: 22 }, (_, k) => 0.9 ** k);
    const history = { names: ['A', 'B'], prices: [falling.map(() => 1), falling] };
    const answer = ok(valueAtRisk({ book, market, method: 'historical', history }));
    const repaid = 64.8 * Math.exp(-RATE * (5 / 365 - 1 / 252));
    expect(answer.value - answer.valueAtRisk).toBeCloseTo(repaid, 9);
  });

  test('has a cega for each pair', () => {
    const market = { ...marketOn('2026-01-15'), model: { ...CONSTANT, vols: [0.2, 0.25, 0.6] } };
    market.underlyings.push({ name: 'C', spot: 10 });
    const terms = {
      type: 'correlation-swap',
      underlying1: 'A',
      underlying2: 'B',
      underlying3: 'C',
      notional: 300,
      strike: 0,
    };
    const row = { ...terms, start: '2026-01-15', expiry: '2026-03-16', frequency: '1D', quantity: 1 };
    const { byPair } = ok(risk({ book: [row], market, greeks: true, tolerance: 1 })).greeks;
    expect(byPair).toHaveLength(3);
    for (const { cega } of byPair) expectWithin(cega, 100, 4);
  });

  const past = { '2026-04-15': 39, '2026-07-15': 45, '2026-10-15': 45 };
  const between = (from, to) => explain({ from: { book, market: from }, to: { book, market: to } });

  test.each([
    ['a coupon', '2026-10-14', '2026-10-20', past, [['2026-10-19', 2, 'coupon']]],
    [
      'a call',
      '2026-10-14',
      '2026-10-20',
      { ...past, '2026-10-15': 47.5 },
      [
        ['2026-10-19', 2, 'coupon'],
        ['2026-10-19', 100, 'redemption'],
      ],
    ],
    ['a fixing that the spot stood in for', '2026-10-15', '2026-10-20', { ...past, '2026-10-15': 39 }, []],
    [
      'a knock-in at expiry',
      '2027-01-14',
      '2027-01-20',
      { ...past, '2027-01-15': 30 },
      [['2027-01-19', 60, 'redemption']],
    ],
  ])('is explained through %s', (_, first, second, fixings, flows) => {
    const known = Object.fromEntries(Object.entries(fixings).filter(([date]) => date < first));
    const { cashFlows, steps, cash, warnings } = ok(between(marketOn(first, 45, known), marketOn(second, 44, fixings)));
    expect(cashFlows.map(({ date, amount, reason }) => [date, amount, reason])).toEqual(
      flows.map(([date, amount, reason]) => [date, expect.closeTo(amount, 9), reason]),
    );
    expect([steps.at(-1).change + cash, warnings]).toEqual([expect.closeTo(0, 6), []]);
  });

  test.each([
    ['2026-10-14', '2026-10-20', '2026-10-15'],
    ['2027-01-14', '2027-01-20', '2027-01-15'],
  ])('is not explained from %s without a fixing that decides a payment', (first, second, date) => {
    const known = Object.fromEntries(Object.entries(past).filter(([day]) => day < first));
    expect(between(marketOn(first, 45, known), marketOn(second, 44, known)).error).toMatchObject({
      field: 'to.market.underlyings[0].fixings',
      message: expect.stringContaining(`of A on ${date}`),
    });
  });
});

test('a simulated path is the same whichever others are drawn, and a long one has the right law', () => {
  const market = checkMarket(marketOn('2026-01-15', 50, {}, REGIMES));
  const times = Array.from({ length: 1101 }, (_, day) => day / 365);
  const all = simulated(market, times, 4, [...new Array(400).keys()]);
  expect(simulated(market, times, 4, [37, 2])).toEqual([all[37], all[2]]);
  // The second regime's long-run share is a quarter, and its chance gets there at the rate 4.
  const share = 0.25 * (1 - 1 / (4 * times[1100]));
  const squares = all.map(({ growth }) => sum(growth.slice(1).map(([next], k) => Math.log(next / growth[k][0]) ** 2)));
  expectWithin(sum(squares) / 400 / times[1100], 0.04 + 0.12 * share, 0.004);
  expectWithin(all.filter(({ regime }) => regime === 2).length / 400, 0.25, 0.065);
});

import { describe, expect, test } from 'vitest';
import { runAnalysis } from '../../src-core/analysis/analysis.ts';
import { Filter } from '../../src-core/calibration/history/filter.ts';
import { calibrateHistory } from '../../src-core/calibration/history/index.ts';
import { valueAtRisk } from '../../src-core/risk/value-at-risk.ts';
import { dated, joined, months, read, weekdays } from '../support/tables.js';

/** Up and down by 1% in turn. */
const zigzag = (i) => 100 * Math.exp(0.01 * (i % 2));
const VOL = 0.01 * Math.sqrt(252);
const DAYS = weekdays('2024-01-01', 101);
const historyOn = (dates) => read(dated('A', dates, zigzag)).history;
const fit = (history, settings) => runAnalysis(calibrateHistory, { history, model: 'constant', ...settings });
const risk = (history, horizonDays) =>
  runAnalysis(valueAtRisk, {
    method: 'historical',
    history,
    horizonDays,
    book: [{ id: 'H', type: 'holding', underlying1: 'A', quantity: 1 }],
    market: {
      valuationDate: '2026-01-15',
      rate: 0,
      underlyings: [{ name: 'A', spot: 100 }],
      model: { type: 'constant', vols: [0.2] },
    },
  });

describe('a hole of six months', () => {
  const dates = [...weekdays('2024-01-01', 41), ...weekdays('2024-09-02', 41)];
  const prices = dates.map((_, i) => (i < 41 ? zigzag(i) : 0.7 * zigzag(i - 41)));
  const { history } = read(dated('A', dates, (i) => prices[i]));

  test('is named with its rows', () => {
    expect(history.gaps).toEqual([41]);
    expect(history.warnings).toEqual([expect.stringMatching(/a\.csv.*2024-02-26 \(row 42\) to 2024-09-02 \(row 43\)/)]);
  });

  describe.each([
    ['read from a file', history],
    ['supplied with dates', { names: ['A'], prices: [prices], dates }],
  ])('%s', (_, history) => {
    const aboutGaps = ({ warnings }) => warnings.filter((warning) => /gap/.test(warning));

    test('is no return in a fit', () => {
      const answer = fit(history);
      expect(answer).toMatchObject({ observations: 80, gaps: [41] });
      expect(answer.model.vols[0]).toBeCloseTo(VOL, 10);
      expect(aboutGaps(answer)).toHaveLength(1);
    });

    test.each([1, 5])('is in no scenario of %i days', (days) => {
      const answer = risk(history, days);
      expect(answer.scenarioCount).toBe(2 * (41 - days));
      expect(answer.expectedShortfall).toBeCloseTo(100 * (1 - Math.exp(-0.01)), 8);
      expect(aboutGaps(answer)).toHaveLength(1);
    });
  });

  test('can be stated without dates', () => {
    expect(fit({ names: ['A'], prices: [prices], gaps: [41] }).model.vols[0]).toBeCloseTo(VOL, 10);
    expect(fit({ names: ['A'], prices: [prices], gaps: [82] }).error.field).toBe('history.gaps[0]');
  });
});

test('regimes are fitted to the same returns, however far the price moved in a hole', () => {
  const dates = [...weekdays('2022-01-03', 100), ...weekdays('2024-01-01', 100)];
  let level = 0;
  const logs = dates.map((_, i) => (level += Math.sin(i * i) * (i % 50 < 25 ? 0.005 : 0.03)));
  const [one, other] = [0, 1].map((jump) => {
    const prices = [logs.map((log, i) => Math.exp(log + (i < 100 ? 0 : jump)))];
    return fit({ names: ['A'], prices, dates }, { model: 'regime-switching', compareUpTo: 2, starts: 2 });
  });
  expect(other.logLikelihood).toBeCloseTo(one.logLikelihood, 6);
  expect(other.regimeProbabilities[0]).toHaveLength(198);
});

test('a hidden chain remembers nothing over a restart', () => {
  const transition = [
    [0.99, 0.01],
    [0.01, 0.99],
  ];
  const filter = new Filter(2, 2, new Set([1]));
  filter.densities.set([0.9, 0.1, 0.2, 0.8].map(Math.log));
  expect(filter.forward(transition, [0.5, 0.5])).toBeCloseTo(Math.log(0.25), 12);
  expect(filter.smooth(transition).flat()).toEqual([0, 0, 0, 0]);
  expect([filter.at(0)[0], filter.at(1)[0]]).toEqual([expect.closeTo(0.9, 12), expect.closeTo(0.2, 12)]);
});

test('a market may be shut for a week, but not for longer', () => {
  const shut = (days) => historyOn(DAYS.toSpliced(50, days));
  expect([4, 5, 6].map((days) => shut(days).gaps)).toEqual([undefined, undefined, [50]]);
  expect(shut(4).warnings).toEqual([expect.stringMatching(/rows are missing from 2024-03-08/)]);
  expect(shut(1).warnings).toBeUndefined();
});

test.each([
  ['monthly', months(2014, 120)],
  ['weekly', weekdays('2021-01-04', 780).filter((_, i) => i % 5 === 0)],
])('%s rows before daily ones give no daily returns', (_, slow) => {
  const history = historyOn([...slow, ...DAYS.slice(20)]);
  expect(history.periodsPerYear).toBe(252);
  expect(fit(history).observations).toBe(80);
});

test('a few daily rows after monthly ones give no monthly returns', () => {
  expect(historyOn([...months(2020, 48), ...DAYS.slice(0, 3)])).toMatchObject({
    periodsPerYear: 12,
    gaps: [48, 49, 50],
  });
  expect(historyOn(months(2020, 48).toSpliced(9, 1)).gaps).toEqual([9]);
});

test('more missing rows than any market has holidays are gaps', () => {
  expect(historyOn(DAYS.filter((_, i) => i % 5 !== 2)).gaps).toHaveLength(20);
  expect(historyOn(DAYS.filter((_, i) => i % 2 === 0)).periodsPerYear).toBe(130);
});

test('a daily file joined to a weekly one is weekly', () => {
  const { history } = joined([
    dated('A', DAYS, zigzag),
    dated(
      'B',
      DAYS.filter((_, i) => i % 5 === 4),
      zigzag,
    ),
  ]);
  expect(history.periodsPerYear).toBe(52);
  expect(history.gaps).toBeUndefined();
  expect(history.warnings.join()).toMatch(/b\.csv, column "B" has 52 prices a year/);
});

test("a program's monthly dates are not taken for days", () => {
  const dates = months(2020, 41);
  const history = { names: ['A'], prices: [dates.map((_, i) => zigzag(i))], dates };
  expect(fit(history).model.vols[0]).toBeCloseTo(0.01 * Math.sqrt(12), 10);
  expect(fit({ ...history, periodsPerYear: 252 }).warnings[0]).toMatch(/dates are monthly/);
});

describe('faults in the values', () => {
  const withCells = (cells, rest = zigzag) => dated('A', DAYS, (i) => cells(i) ?? rest(i));

  test.each([
    [/row 52 .*split/, (i) => (i >= 50 ? zigzag(i) / 2.5 : undefined)],
    [/unchanged for 10 rows from row 52/, (i) => (i >= 50 && i < 60 ? 100.5 : undefined)],
    [/50 of 101 prices are unchanged/, (i) => zigzag(i >> 1)],
    [/row 52 \(2024-03-11\): the value is missing/, (i) => (i === 50 ? 'null' : undefined)],
  ])('%s travels into each result, once', (pattern, cells) => {
    const { history, warnings } = read(withCells(cells));
    for (const said of [warnings, fit(history).warnings, risk(history).warnings])
      expect(said.filter((warning) => pattern.test(warning))).toHaveLength(1);
  });

  test.each([-99.99, -999, -9999, 9999, 99999.99, -1e30])('%d marks a missing price', (mark) => {
    const { history } = read(withCells((i) => (i === 50 ? mark : undefined)));
    expect(history).toMatchObject({ dates: DAYS.toSpliced(50, 1), gaps: [50] });
    expect(history.warnings[0]).toMatch(/column "A", row 52 .*mark for a missing value/);
  });

  test('99.99 may be a price, and 0 is refused as a likely mark', () => {
    expect(read(withCells((i) => (i === 50 ? 99.99 : undefined))).warnings).toEqual([]);
    expect(read(withCells((i) => (i === 50 ? 0 : undefined))).error.message).toMatch(/row 52 .*missing value/);
  });

  test.each([
    [-99.99, 1],
    [-999, 1],
    [-66, 0.01],
    [-0.9999, 0.01],
  ])('%d marks a missing return among those of %d', (mark, size) => {
    const content = withCells(
      (i) => (i === 50 || i === 51 ? mark : undefined),
      (i) => (i % 2 ? size : -size),
    );
    expect(fit(read(content, { areReturns: 'log' }).history).model.vols[0]).toBeCloseTo(VOL, 4);
  });
});

test('a missing row of an undated table is a gap', () => {
  expect(read('A\n100\n101\nNA\n103\n102').history).toMatchObject({ prices: [[100, 101, 103, 102]], gaps: [2] });
});

test('a period of nothing but marks has no returns', () => {
  const content = dated('A', DAYS, (i) => (i < 50 ? -99.99 : (i % 2) - 0.5));
  expect(read(content, { areReturns: 'simple', to: DAYS[40] }).error.message).toMatch(/fewer than two prices/);
});

test('tickers that follow one another are not pooled in silence', () => {
  const content = dated('Ticker,Close', DAYS, (i) => `${i < 50 ? 'AA' : 'BB'},${zigzag(i)}`);
  expect(read(content).history.warnings).toEqual([expect.stringMatching(/AA, BB .* one series/)]);
});

describe('what the numbers are', () => {
  const swing = (size) => (i) => (i % 2 ? size : -size);
  const firstMoves = ({ history }) => history.prices.map(([first, second]) => Number((second / first - 1).toFixed(8)));
  const simple = { areReturns: 'simple' };

  test('every column of a file of returns holds returns, in one unit', () => {
    const content = dated('Return,RF,Cash', DAYS, (i) => `${swing(0.5)(i)},0.001,0.02`);
    expect(firstMoves(read(content, simple))).toEqual([0.005, 0.00001, 0.0002]);
    expect(firstMoves(read(content, { ...simple, columns: ['RF'] }))).toEqual([0.00001]);
    expect(read(content, { columns: ['RF'] }).error.field).toBe('areReturns');
  });

  test.each([
    ['signs', dated('A', DAYS, (i) => `${swing(15)(i)}%`), 0.15],
    ['a name', dated('A (%)', DAYS, swing(0.05)), 0.0005],
    ['their frequency', dated('A', months(2020, 40), swing(0.12)), 0.12],
  ])('the unit of returns shows in %s', (_, content, move) => {
    expect(firstMoves(read(content, simple))).toEqual([move]);
  });

  test('a guess at the unit is said, and can be overruled', () => {
    const content = dated('A', DAYS, swing(0.05));
    expect(read(content, simple).history.warnings[0]).toMatch(/as fractions/);
    expect(firstMoves(read(content, { ...simple, returnsIn: 'percent' }))).toEqual([0.0005]);
  });

  test('prices are never compounded', () => {
    const both = joined([dated('A', DAYS, swing(1)), dated('B', DAYS, zigzag)], simple);
    expect(firstMoves(both)).toEqual([0.01, 0.01005017]);
    expect(both.warnings[0]).toMatch(/"B" .* read as prices/);
    expect(
      read(
        dated('Close,Return', DAYS, (i) => `${zigzag(i)},${swing(1)(i)}`),
        simple,
      ).history.names,
    ).toEqual(['Return']);
    expect(read(dated('A', DAYS, zigzag), simple).error.message).toMatch(/looks like prices/);
    expect(
      read(
        dated('A', DAYS, (i) => 1 + swing(0.01)(i)),
        simple,
      ).error.message,
    ).toMatch(/ratios of prices/);
  });

  test("log prices are known by their name or the user's word, and else suspected", () => {
    const logs = (name, options) =>
      read(
        dated(name, DAYS, (i) => Math.log(zigzag(i))),
        options,
      );
    for (const { history } of [logs('log_price'), logs('ln(SPX)'), logs('A', { areLogPrices: true })]) {
      expect(history.prices[0][0]).toBeCloseTo(100, 9);
      expect(history.warnings).toEqual([expect.stringMatching(/read as log prices/)]);
    }
    expect(logs('VOD LN Equity').warnings).toEqual([expect.stringMatching(/read as prices, but moves as log prices/)]);
    expect(logs('log_price', { areLogPrices: false }).warnings).toEqual([]);
  });
});

// The error bar of a simulated book's P&L.
import { expect, test } from 'vitest';
import { ANALYSES } from '../../src-core/analyses.ts';
import { runAnalysis } from '../../src-core/analysis/analysis.ts';
import { risk } from '../../src-core/index.ts';
import { exampleDesk } from '../../src-core/risk/examples.ts';
import { knownMarket, worstOfNote } from '../support/known-market.js';
import { expectWithin, priced, referenceCases } from '../support/pricing.js';

const market = knownMarket(2, 1);
const SCENARIOS = [-0.1, -0.02, 0.03].map((move) => ({ name: String(move), spot: { '*': move } }));

/** The same note, with its dates stretched. */
function noteOf(stretch) {
  const contract = worstOfNote(market);
  const schedule = contract.payoff.schedule.map((row) => ({ ...row, date: row.date * stretch }));
  return { ...contract, maturity: stretch, payoff: { ...contract.payoff, schedule } };
}

const scenariosOf = (book) => risk({ book, market, scenarios: SCENARIOS, tolerance: 2 }).scenarios;

test('of many notes is far less than the sum of theirs, and holds', () => {
  // Their lives differ so little that the middle one has the mean of their P&Ls.
  const book = Array.from({ length: 33 }, (_, k) => ({
    id: `N${k}`,
    quantity: 1,
    contract: noteOf(1 + (k - 16) / 365),
  }));
  const valueAt = (move) => {
    const underlyings = market.underlyings.map((one) => ({ ...one, spot: one.spot * (1 + move) }));
    return priced({ contract: noteOf(1), market: { ...market, underlyings } }, { tolerance: 0.03 });
  };
  const [today, alone] = [valueAt(0), scenariosOf([book[16]])];
  scenariosOf(book).forEach(({ name, pnl, errorEstimate }, k) => {
    const later = valueAt(Number(name));
    expectWithin(pnl / 33, later.price - today.price, errorEstimate / 33 + later.errorEstimate + today.errorEstimate);
    expect(errorEstimate / 33).toBeLessThan(alone[k].errorEstimate / 2);
  });
});

test('of one note held twice is twice its own, and of a note and its opposite is nothing', () => {
  const rows = (...quantities) => quantities.map((quantity, k) => ({ id: `N${k}`, quantity, contract: noteOf(1) }));
  const [[once], [twice], [hedged]] = [rows(1), rows(1, 1), rows(1, -1)].map(scenariosOf);
  expect(twice.errorEstimate).toBeCloseTo(2 * once.errorEstimate, 10);
  expect([hedged.pnl, hedged.errorEstimate]).toEqual([0, 0]);
});

test.each(['escrowed', 'spot'])(
  'is the same whether scenarios share their paths or not, with %s dividends',
  (dividendModel) => {
    const underlyings = market.underlyings.map((one) => ({ ...one, dividends: [{ date: 0.3, amount: 4 }] }));
    const input = {
      book: [{ quantity: 1, contract: noteOf(1) }],
      market: { ...market, underlyings, dividendModel },
      tolerance: 0.5,
    };
    const scenarios = [
      ...SCENARIOS,
      { name: 'Crisis', regime: 2, spot: -0.05 },
      ...[-0.3, 0.1].map((spot) => ({ name: 'Later', days: 100, spot })),
    ];
    risk({ ...input, scenarios }).scenarios.forEach(({ pnl, errorEstimate }, k) => {
      const [alone] = risk({ ...input, scenarios: [scenarios[k]] }).scenarios;
      expect([pnl, errorEstimate]).toEqual([expect.closeTo(alone.pnl, 8), expect.closeTo(alone.errorEstimate, 8)]);
      expect(errorEstimate).toBeLessThanOrEqual(0.5);
    });
  },
);

test('a spot that falls through its escrowed dividends fails in that scenario alone', () => {
  const underlyings = market.underlyings.map((one) => ({ ...one, dividends: [{ date: 0.3, amount: 20 }] }));
  const { scenarios } = risk({
    book: [{ quantity: 1, contract: noteOf(1) }],
    market: { ...market, underlyings, dividendModel: 'escrowed' },
    scenarios: [-0.1, -0.95, 0.1, -0.95].map((spot) => ({ name: String(spot), spot })),
    tolerance: 2,
  });
  expect(scenarios.map(({ isComplete }) => isComplete)).toEqual([true, false, true, false]);
  expect(scenarios[1].firstFailure.message).toContain('cannot be escrowed');
  expect(scenarios.map(({ pnl }) => Math.sign(pnl))).toEqual([-1, 0, 1, 0]);
});

test("a large book's value has a bar far below the sum of its trades', which holds", () => {
  const notes = referenceCases('notes-book');
  const book = notes.book.filter(({ contract }) => contract.payoff.schedule.length === 3).slice(0, 20);
  const found = risk({ book, market: notes.market, tolerance: 0.4 });
  const apart = book.map(({ contract }, k) =>
    priced({ contract, market: notes.market }, { tolerance: 0.15, seed: 2000 + k }),
  );
  const value = apart.reduce((sum, { price }, k) => sum + book[k].quantity * price, 0);
  const bar = Math.hypot(...apart.map(({ errorEstimate }, k) => book[k].quantity * errorEstimate));
  expectWithin(found.value, value, found.errorEstimate + bar);
  expect(found.errorEstimate).toBeLessThan(found.positions.reduce((sum, one) => sum + one.errorEstimate, 0) / 3);
});

test("a rough P&L of the sample desk holds the refined one, which is the scenario's", () => {
  const scenario = { name: 'Down', spot: -0.12, vol: 0.05, correlation: 0.1 };
  const [rough, refined] = [true, false].map((isRough) =>
    runAnalysis(ANALYSES.whatIf, { ...exampleDesk(), scenario, isRough }),
  );
  expect(refined).toMatchObject(risk({ ...exampleDesk(), scenarios: [scenario] }).scenarios[0]);
  expectWithin(rough.pnl, refined.pnl, rough.errorEstimate + refined.errorEstimate);
  expect(rough.errorEstimate).toBeGreaterThan(refined.errorEstimate);
  expect(rough.errorEstimate).toBeLessThan(Math.abs(rough.pnl));
});

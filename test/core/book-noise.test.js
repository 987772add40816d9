// The error bar of a simulated book's P&L.
import { expect, test } from 'vitest';
import { risk } from '../../src-core/index.ts';
import { knownMarket, worstOfNote } from '../support/known-market.js';
import { expectWithin, priced } from '../support/pricing.js';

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

// Two-asset Americans whose exercise regions are hard to resolve: a slit, and a boundary that crosses the correlation axis.
import { expect, test } from 'vitest';
import { sweep } from '../../src-core/index.ts';
import { jacobi } from '../../src-core/requests/examples.ts';
import { twinLattice } from '../support/lattice.js';
import { expectWithin, priced } from '../support/pricing.js';

const exercise = { style: 'american' };

test.each([
  ['worst-of', 'call', 97, (first, second) => Math.min(first, second) - 97],
  ['best-of', 'put', 103, (first, second) => 103 - Math.max(first, second)],
])('an American %s %s agrees with a lattice', (type, option, strike, paid) => {
  const terms = { rate: 0.05, dividendYield: 0.03, vol: 0.25, maturity: 0.25 };
  const result = priced({
    contract: { payoff: { type, option, strike }, maturity: 0.25, exercise },
    market: { spots: [100, 100], rate: 0.05, dividendYields: [0.03, 0.03] },
    model: { type: 'constant', vols: [0.25, 0.25], correlation: 0 },
  });
  const [coarse, fine] = [0.01, 0.005].map((step) => twinLattice(paid, terms, step));
  expect(result.warnings).toEqual([]);
  expectWithin(result.price, fine + (fine - coarse) / 3, result.errorEstimate + Math.abs(fine - coarse) / 3);
});

test('a spot on the slit is exercised, to the tolerance', () => {
  const result = priced({
    contract: { payoff: { type: 'worst-of', option: 'call', strike: 78 }, maturity: 1, exercise },
    market: { spots: [100, 100], rate: 0.01, dividendYields: [0.06, 0.01] },
    model: { type: 'constant', vols: [0.22, 0.37], correlation: 0.7 },
  });
  expect(result).toMatchObject({ price: 22, warnings: [], earlyExercise: { exerciseNow: true } });
});

test.each([0.01, 0.06])('a spread call under stochastic correlation has no holes in its region: yield %d', (paid) => {
  const count = 19;
  const { points } = sweep({
    request: {
      contract: { payoff: { type: 'spread', option: 'call', strike: 10 }, maturity: 181 / 365, exercise },
      market: { spots: [100, 90], rate: 0.04, dividendYields: [paid, 0] },
      model: jacobi([0.2, 0.3], 0.1, 3, 0.1, 0.5),
      method: { tolerance: 0.3 },
    },
    axes: [
      { field: 'market.spots[0]', from: 80, to: 130, count },
      { field: 'market.spots[1]', from: 45, to: 75, count },
    ],
  });
  const region = points.map(({ earlyExercise }) => earlyExercise.exerciseNow);
  expect(new Set(region).size).toBe(2);
  // Delta is at most 1 in the first asset and at least -1 in the second, so moving into the money never adds time value.
  const holes = [...region.keys()].filter(
    (at) => region[at] && ((at % count < count - 1 && !region[at + 1]) || (at >= count && !region[at - count])),
  );
  expect(holes).toEqual([]);
});

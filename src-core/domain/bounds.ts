// No-arbitrage bounds on a price, which hold under every model.
import { extremeStates, lengthOf } from './dynamics.ts';
import type { Piece } from './payoff.ts';
import { exerciseValueToday, readsOnlyMaturity, type Problem } from './problem.ts';

export function priceBounds(problem: Problem): [lower: number, upper: number] {
  const { payoff, spots, maturity, exercise, drops, escrow, variation, note } = problem;
  if (problem.swap) return [-Infinity, Infinity];
  if (problem.averaging) return [0, Infinity];
  const barrier = problem.barrier ?? problem.discreteBarrier;
  const isEarly = exercise !== 'european';
  const isAverageEnough = variation === 'none' || (variation === 'common' && readsOnlyMaturity(problem));
  const periods = isAverageEnough ? [{ end: maturity, dynamics: problem.dynamics }] : problem.periods();
  const states = periods.map(({ dynamics }) => extremeStates(dynamics));
  /** The least (side -1) or most (side 1) that an asset, or cash, can be worth today for each unit that it is now. */
  const worth = (asset: number | undefined, side: number, mayComeEarly: boolean): number => {
    let exponent = 0;
    for (let k = 0; k < periods.length; k++) {
      let most = mayComeEarly ? 0 : -Infinity;
      for (const { growth, rate } of states[k])
        most = Math.max(most, side * ((asset === undefined ? 0 : growth[asset]) - rate));
      exponent += lengthOf(periods, k) * most;
    }
    return Math.exp(side * exponent);
  };
  if (note) {
    const shares = note.reviews.reduce((sum, { coupon }) => sum + coupon, 1 + note.missed);
    const mostLate = Math.max(...note.reviews.flatMap(({ discounts }) => discounts));
    return [0, note.notional * shares * mostLate * worth(undefined, 1, true)];
  }
  // The escrow grows between dividends, unless it shrinks, so it is largest at the end of a period or beside a dividend.
  const escrows = escrow && [0, ...drops.map(({ time }) => time), ...periods.map(({ end }) => end)];
  const mostEscrow = (i: number): number =>
    Math.max(0, ...(escrows?.map((time) => escrow?.(time, true)[i] ?? 0) ?? []));
  const atMost = ({ weights, constant }: Piece): number =>
    weights.reduce(
      (sum, weight, i) =>
        weight > 0
          ? sum + weight * (spots[i] * worth(i, 1, isEarly) + (escrow ? mostEscrow(i) * worth(undefined, 1, true) : 0))
          : sum,
      constant > 0 ? constant * worth(undefined, 1, isEarly) : 0,
    );
  const atLeast = ({ weights, constant }: Piece): number =>
    weights.reduce(
      (sum, weight, i) => (weight ? sum + weight * spots[i] * worth(i, -Math.sign(weight), false) : sum),
      constant * worth(undefined, -Math.sign(constant), false),
    );

  const pieces = payoff.kind === 'digital' ? [{ weights: [], constant: payoff.cash }] : payoff.pieces;
  const isConvex = payoff.kind === 'pieces' && payoff.combine === 'max';
  const upper = isConvex ? pieces.reduce((sum, piece) => sum + atMost(piece), 0) : Math.min(...pieces.map(atMost));
  const forward = isConvex && !barrier && !escrow && drops.length === 0 ? Math.max(...pieces.map(atLeast)) : 0;
  return [
    Math.max(forward, exerciseValueToday(problem)),
    upper + (barrier?.rebate ? barrier.rebate * worth(undefined, 1, true) : 0),
  ];
}

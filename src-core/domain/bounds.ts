// No-arbitrage bounds on a price, which hold under every model.
import { extremeStates, type State } from './dynamics.ts';
import { payoffValue, type Piece } from './payoff.ts';
import { canExerciseToday, type Problem } from './problem.ts';

export function priceBounds(problem: Problem): [lower: number, upper: number] {
  const { payoff, spots, maturity, barrier, exercise } = problem;
  const states = extremeStates(problem.dynamics);
  /** The least (side -1) or most (side 1) that an amount growing at the given rate can be worth today. */
  const worth = (growth: (state: State) => number, side: number, mayComeEarly: boolean): number =>
    Math.exp(
      side *
        maturity *
        Math.max(mayComeEarly ? 0 : -Infinity, ...states.map((state) => side * (growth(state) - state.rate))),
    );
  const amounts = ({ weights, constant }: Piece): [number, (state: State) => number][] => [
    [constant, () => 0],
    ...weights.map((weight, i): [number, (state: State) => number] => [weight * spots[i], (state) => state.growth[i]]),
  ];
  const isEarly = exercise !== 'european';
  const atMost = (piece: Piece): number =>
    amounts(piece).reduce((sum, [amount, growth]) => sum + Math.max(0, amount) * worth(growth, 1, isEarly), 0);
  const atLeast = (piece: Piece): number =>
    amounts(piece).reduce((sum, [amount, growth]) => sum + amount * worth(growth, -Math.sign(amount), false), 0);

  const pieces = payoff.kind === 'digital' ? [{ weights: [], constant: payoff.cash }] : payoff.pieces;
  const isConvex = payoff.kind === 'pieces' && payoff.combine === 'max';
  const upper = isConvex ? pieces.reduce((sum, piece) => sum + atMost(piece), 0) : Math.min(...pieces.map(atMost));
  const forward = isConvex && !barrier ? Math.max(...pieces.map(atLeast)) : 0;
  return [
    Math.max(0, forward, canExerciseToday(problem) ? payoffValue(payoff, spots) : 0),
    upper + (barrier?.rebate ?? 0) * worth(() => 0, 1, true),
  ];
}

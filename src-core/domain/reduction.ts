// The similarity reduction (Leung, Christara and Dang, section 5.3). A two-asset payoff with no cash term is
// S2 times a payoff in the ratio S1 / S2. With asset 2 as the numeraire it becomes a one-asset problem, whatever the
// exercise style. Switch jumps in the numeraire tilt the transition rates.
import { matrixOf } from '../numerics/matrix.ts';
import { withBalancedRows, type Dynamics, type State } from './dynamics.ts';
import { triggerTimes, withDynamics, type Problem } from './problem.ts';

function ratioState({ rate, growth, covariance: [[first, cross], [, second]] }: State): State {
  return {
    rate: rate - growth[1],
    growth: [growth[0] - growth[1]],
    covariance: [[Math.max(0, first - 2 * cross + second)]],
  };
}

function ratioDynamics(dynamics: Dynamics): Dynamics {
  if (dynamics.kind === 'jacobi')
    return { ...dynamics, stateAt: (correlation) => ratioState(dynamics.stateAt(correlation)) };
  const { states, generator, jumps } = dynamics;
  return {
    kind: 'chain',
    states: states.map(ratioState),
    generator: jumps
      ? withBalancedRows(matrixOf(states.length, (i, j) => generator[i][j] * Math.exp(jumps[i][j][1])))
      : generator,
    jumps: jumps?.map((row) => row.map(([first, second]) => [first - second])),
  };
}

/** The same price as a problem in asset 1 alone, with asset 2 frozen at its spot; undefined where that is not valid. */
export function reduceToOneAsset(problem: Problem): Problem | undefined {
  const { payoff, spots } = problem;
  if (spots.length !== 2 || payoff.kind === 'digital' || payoff.pieces.some(({ constant }) => constant !== 0)) {
    return undefined;
  }
  if (
    problem.drops.length > 0 ||
    problem.escrow ||
    problem.barrier ||
    triggerTimes(problem).length > 0 ||
    problem.averaging ||
    problem.swap
  )
    return undefined;
  const pieces = payoff.pieces.map(({ weights }) => ({ weights: [weights[0]], constant: weights[1] * spots[1] }));
  return { ...withDynamics(problem, ratioDynamics), payoff: { ...payoff, pieces }, spots: [spots[0]] };
}

/** Both assets' delta and gamma from asset 1's, since the price is homogeneous of degree one in the spots. */
export function restoreSecondAsset(
  [first, second]: number[],
  price: number,
  delta: number,
  gamma: number,
): { delta: number[]; gamma: number[][] } {
  const ratio = first / second;
  return {
    delta: [delta, (price - first * delta) / second],
    gamma: [
      [gamma, -ratio * gamma],
      [-ratio * gamma, ratio * ratio * gamma],
    ],
  };
}

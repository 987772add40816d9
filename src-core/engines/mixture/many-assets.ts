// A European basket or spread on three or more assets under constant parameters, where the mixture has one part.
import type { Chain } from '../../domain/dynamics.ts';
import { payoffSize, type Piece, type PiecewisePayoff } from '../../domain/payoff.ts';
import type { Problem } from '../../domain/problem.ts';
import { choleskyInPlace, dot, matrixOf } from '../../numerics/matrix.ts';
import type { Job, RegimeValue } from '../engine.ts';
import { basketMean, type BasketMean } from '../gaussian/basket.ts';
import { lognormalOf, type Lognormal } from '../gaussian/lognormal.ts';
import { errorsFromPrice } from '../greek-errors.ts';
import { differentiate, slopesAlong, type Bumps, type Sensitivities } from '../sensitivities.ts';

/** Of a log price. Beyond it, too much of the value lies outside the nodes. */
const WIDEST = 1.2;
/** Of its variance: the least that an asset may have of its own, given those before it. */
const LEAST_OWN = 1e-4;
/** Of the payoff's size: what the boundary's last digits can leave, and the tolerance at which gammas have settled. */
const [ROUNDING, FOR_GREEKS] = [1e-9, 3e-6];
/** The grid is chosen for the price, and its slopes vary more sharply over the nodes. Set on random baskets. */
const SLOPES_CAUTION = 10;

const lawOf = ({ dynamics, spots, maturity }: Problem): Lognormal =>
  lognormalOf((dynamics as Chain).states[0], spots, maturity);
const pieceOf = ({ payoff }: Problem): Piece => (payoff as PiecewisePayoff).pieces[0];

export function manyAssetsRefusal(problem: Problem): string | undefined {
  const { dynamics, payoff, spots } = problem;
  const isBasket = payoff.kind === 'pieces' && payoff.pieces.length === 1 && payoff.pieces[0].weights.every(Boolean);
  if (!isBasket || dynamics.kind !== 'chain' || dynamics.states.length > 1)
    return 'three or more assets, but for a basket under constant parameters';
  const { covariance } = lawOf(problem);
  const factor = Float64Array.from(covariance.flat());
  choleskyInPlace(factor, spots.length);
  const isSound = covariance.every(
    (row, i) => factor[i * (spots.length + 1)] ** 2 > LEAST_OWN * row[i] && row[i] < WIDEST ** 2,
  );
  return isSound ? undefined : 'a basket with a very high vol, or with an asset that has no risk of its own';
}

/** The slopes in the forwards, the covariance and the strike give the price to first order under any bump. */
function greeksOf(problem: Problem, bumps: Bumps, basket: BasketMean): Sensitivities {
  const [{ slopes, bends, chance }, { spots }] = [basket.slopes(), problem];
  const [law, { constant }] = [lawOf(problem), pieceOf(problem)];
  const reprice = (bumped: Problem): number[] => {
    const { discount, forwards, covariance } = lawOf(bumped);
    const ofForwards = slopes.reduce((sum, slope, i) => sum + slope * (forwards[i] / law.forwards[i] - 1), 0);
    const ofCovariance =
      bends.reduce((sum, row, i) => sum + dot(row, covariance[i]) - dot(row, law.covariance[i]), 0) / 2;
    return [discount * (basket.value + ofForwards + ofCovariance + chance * (pieceOf(bumped).constant - constant))];
  };
  const bumping = { reprice, base: reprice(problem), order: 1, step: 1e-6, rateStep: 1e-6 } as const;
  return {
    delta: slopes.map((slope, i) => (law.discount * slope) / spots[i]),
    gamma: matrixOf(spots.length, (i, j) => (law.discount * bends[i][j]) / (spots[i] * spots[j])),
    theta: differentiate(bumping, { shifted: bumps.later, side: 0 }, Math.min(1e-6, bumps.calm / 2))[0],
    slopes: slopesAlong(bumps.moves, bumping)[0],
  };
}

export function manyAssetsValue({ problem, method, tolerance: accepted, bumps }: Job): RegimeValue {
  // The default on many assets is a simulation's. Quadrature can mostly give the digit that two assets get.
  const tolerance = method.tolerance ?? accepted / 10;
  const [law, size] = [lawOf(problem), payoffSize(problem.payoff, problem.spots)];
  const wanted = Math.max(
    ROUNDING * size,
    Math.min(tolerance, bumps ? FOR_GREEKS * size : Infinity) - 2 * ROUNDING * size,
  );
  const basket = basketMean(pieceOf(problem), law, wanted / law.discount);
  const error = law.discount * basket.error + ROUNDING * size;
  return {
    price: law.discount * basket.value,
    error,
    greeks: bumps && greeksOf(problem, bumps, basket),
    greekErrors: bumps && errorsFromPrice(problem, bumps, SLOPES_CAUTION * (error + wanted)),
  };
}

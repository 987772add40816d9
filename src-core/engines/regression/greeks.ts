// Greeks under a fitted policy. A policy that is best loses nothing to first order by staying as it is, so every bump keeps
// it, and the same random numbers.
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { sizeOf, type Problem } from '../../domain/problem.ts';
import { clamp, matrixOf, solveInPlace, vectorOf } from '../../numerics/matrix.ts';
import {
  differentiate,
  slopesAlong,
  WIDEST_BUMP,
  type Bumping,
  type Bumps,
  type Sensitivities,
} from '../sensitivities.ts';
import { fieldOf, poolsFor, powerOfTwo, walked } from './crowds.ts';
import type { Policy } from './policy.ts';
import { reachOf } from './reach.ts';
import type { Crowd } from './walk.ts';

const TRIES = 4;
/** Of the move for a gamma: a delta is less noisy, so it can have less blur. */
const NEAR = 0.3;
/** From each regime. */
const [FEWEST_PATHS, MOST_PATHS] = [128, 8192];
/** Clear of those that the bounds use. */
const STREAM = 1000;

/** The coefficients with which each row's terms best give its target. */
function leastSquares(rows: number[][], targets: number[]): number[] {
  const size = rows[0].length;
  const system = new Float64Array(size * (size + 1));
  rows.forEach((row, k) => {
    for (let i = 0, at = 0; i < size; i++, at += size + 1) {
      for (let j = 0; j < size; j++) system[at + j] += row[i] * row[j];
      system[at + size] += row[i] * targets[k];
    }
  });
  solveInPlace(system, size);
  return vectorOf(size, (i) => system[i * (size + 1) + size]);
}

/**
 * Each path moves every spot at once, by its own random amounts, and then the other way. The even part of the change is
 * regressed on the products of the moves, and the odd part of a shorter move on the moves: five walks for any number of assets.
 */
function spotGreeks(policy: Policy, crowd: Crowd, regimes: number): Pick<Sensitivities, 'delta' | 'gamma'>[] {
  const { model, legs } = policy;
  const [reach, random, size] = [reachOf(model, legs).spots, xoroshiro128plus(crowd.seed + 1), sizeOf(model)];
  const moves = crowd.starts.map(() => reach.map(() => 2 * uniformFloat64(random) - 1));
  const [up, nearUp, held, nearDown, down] = [1, NEAR, 0, -NEAR, -1].map((sign) => {
    const pricesOf = (path: number): number[] => moves[path].map((move, i) => 1 + sign * move * reach[i]);
    return fieldOf(walked(model, policy, { ...crowd, pricesOf }), 'policy');
  });
  const steps = reach.map((share, i) => share * model.spots[i]);
  return vectorOf(regimes, (start) => {
    const paths = [...moves.keys()].filter((path) => crowd.starts[path] === start);
    const slopes = leastSquares(
      paths.map((path) => moves[path]),
      paths.map((path) => (size * (nearUp[path] - nearDown[path])) / (2 * NEAR)),
    );
    const bends = leastSquares(
      paths.map((path) =>
        moves[path].flatMap((a, i) => vectorOf(i + 1, (j) => a * moves[path][j] * (i === j ? 1 : 2))),
      ),
      paths.map((path) => size * (up[path] - 2 * held[path] + down[path])),
    );
    const bendOf = (i: number, j: number): number => bends[(i * (i + 1)) / 2 + j];
    return {
      delta: slopes.map((slope, i) => slope / steps[i]),
      gamma: matrixOf(steps.length, (i, j) => bendOf(Math.max(i, j), Math.min(i, j)) / (steps[i] * steps[j])),
    };
  });
}

/** For each starting regime, of holding on today. `budget` is in the units of `costsOf`. */
export function greeksOf(policy: Policy, bumps: Bumps, seed: number, budget: number): Sensitivities[] {
  const { model, shape } = policy;
  const regimes = Math.max(1, shape.regimes);
  const crowdWithin = (cost: number, fewest: number): Crowd => {
    const each = poolsFor(policy, 1024, TRIES).cost / 1024;
    const paths = clamp(powerOfTwo(cost / (each * regimes)), fewest, MOST_PATHS);
    const starts = vectorOf(paths * regimes, (path) => path % regimes);
    const { blocks } = poolsFor(policy, starts.length, TRIES);
    return { replicates: 1, starts, tries: TRIES, blocks, seed, stream: STREAM };
  };
  const repricing = (crowd: Crowd): Pick<Bumping, 'reprice' | 'base'> => {
    const reprice = (problem: Problem): number[] => {
      const sums = vectorOf(regimes, () => 0);
      fieldOf(walked(problem, policy, crowd), 'policy').forEach((value, path) => (sums[path % regimes] += value));
      return sums.map((sum) => (sum * sizeOf(model) * regimes) / crowd.starts.length);
    };
    return { reprice, base: reprice(model) };
  };
  const order = bumps.moves.length > 20 ? 1 : 2;
  const forMoves = crowdWithin(budget / (2 * (1 + order * bumps.moves.length)), FEWEST_PATHS);
  const rateStep = WIDEST_BUMP / (Math.max(1, model.maturity) * (order === 1 ? 4 : 1));
  const slopes = slopesAlong(bumps.moves, { ...repricing(forMoves), step: WIDEST_BUMP, rateStep, order });
  // A gamma needs several paths for each pair of assets.
  const crowd = crowdWithin(budget / 12, clamp(powerOfTwo(8 * shape.assets ** 2), 4 * FEWEST_PATHS, MOST_PATHS));
  // Backwards, so that the step need not be short when something is about to happen.
  const timeStep = Math.min(model.maturity / 20, reachOf(model, policy.legs).years / 3);
  const theta = differentiate({ ...repricing(crowd), order: 2 }, { shifted: bumps.later, side: -1 }, timeStep);
  return spotGreeks(policy, crowd, regimes).map((inSpots, k) => ({ ...inSpots, theta: theta[k], slopes: slopes[k] }));
}

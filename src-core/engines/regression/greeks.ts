// Greeks under a fitted policy. A policy that is best loses nothing to first order by staying as it is, so every bump keeps
// it, and the same random numbers.
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { sizeOf, type Problem } from '../../domain/problem.ts';
import { clamp, dot, inverse, matrixOf, powerOfTwo, times, vectorOf } from '../../numerics/matrix.ts';
import { GROUPS, overGroups, type BarredGreeks } from '../greek-errors.ts';
import {
  differentiate,
  slopesAlong,
  WIDEST_BUMP,
  type Bumping,
  type Bumps,
  type Sensitivities,
} from '../sensitivities.ts';
import { fieldOf, poolsFor, walked } from './crowds.ts';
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

/**
 * The coefficients with which each row's terms best give its target, as each group of rows would have them: the fit to all
 * the rows, moved by that group's own residuals.
 */
function leastSquaresByGroup(rows: number[][], targets: number[]): number[][] {
  const [size, length] = [rows[0].length, rows.length / GROUPS];
  const weighted = (amounts: number[], first = 0): number[] =>
    vectorOf(size, (i) => amounts.reduce((sum, amount, k) => sum + amount * rows[first + k][i], 0));
  const columns = vectorOf(size, (i) => Float64Array.from(rows, (row) => row[i]));
  const solver = inverse(matrixOf(size, (i, j) => dot(columns[i], columns[j])));
  const fit = times(solver, weighted(targets));
  const residuals = targets.map((target, k) => GROUPS * (target - dot(rows[k], fit)));
  return vectorOf(GROUPS, (group) => {
    const own = weighted(residuals.slice(group * length, (group + 1) * length), group * length);
    return times(solver, own).map((change, i) => fit[i] + change);
  });
}

/**
 * Each path moves every spot at once, by its own random amounts, and then the other way. The even part of the change is
 * regressed on the products of the moves, and the odd part of a shorter move on the moves: five walks for any number of assets.
 * Gives [starting regime][group of paths].
 */
function spotGreeks(policy: Policy, crowd: Crowd, regimes: number): Pick<Sensitivities, 'delta' | 'gamma'>[][] {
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
    const slopes = leastSquaresByGroup(
      paths.map((path) => moves[path]),
      paths.map((path) => (size * (nearUp[path] - nearDown[path])) / (2 * NEAR)),
    );
    const bends = leastSquaresByGroup(
      paths.map((path) =>
        moves[path].flatMap((a, i) => vectorOf(i + 1, (j) => a * moves[path][j] * (i === j ? 1 : 2))),
      ),
      paths.map((path) => size * (up[path] - 2 * held[path] + down[path])),
    );
    return vectorOf(GROUPS, (group) => {
      const bendOf = (i: number, j: number): number => bends[group][(i * (i + 1)) / 2 + j];
      return {
        delta: slopes[group].map((slope, i) => slope / steps[i]),
        gamma: matrixOf(steps.length, (i, j) => bendOf(Math.max(i, j), Math.min(i, j)) / (steps[i] * steps[j])),
      };
    });
  });
}

/** For each starting regime, of holding on today, with the bars of sampling alone. `budget` is in the units of `costsOf`. */
export function greeksOf(policy: Policy, bumps: Bumps, seed: number, budget: number): BarredGreeks[] {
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
      const [sums, each] = [vectorOf(regimes * GROUPS, () => 0), crowd.starts.length / GROUPS];
      fieldOf(walked(problem, policy, crowd), 'policy').forEach(
        (value, path) => (sums[(path % regimes) * GROUPS + Math.floor(path / each)] += value),
      );
      return sums.map((sum) => (sum * sizeOf(model) * regimes) / each);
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
  return spotGreeks(policy, crowd, regimes).map((groups, k) =>
    overGroups(
      groups.map((inSpots, g) => ({ ...inSpots, theta: theta[k * GROUPS + g], slopes: slopes[k * GROUPS + g] })),
    ),
  );
}

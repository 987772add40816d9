// All Greeks by repricing, for the engines that give a price at one point and are smooth in their inputs.
import { extremeStates } from '../domain/dynamics.ts';
import type { Barrier } from '../domain/path-terms.ts';
import { sizeOf, type Problem } from '../domain/problem.ts';
import { clamp, matrixOf, vectorOf } from '../numerics/matrix.ts';
import type { Job, RegimeValue } from './engine.ts';
import { addedErrors, distanceBetween, errorsFromPrice, featureWidth } from './greek-errors.ts';
import {
  differentiate,
  slopesAlong,
  WIDEST_BUMP,
  type Bumps,
  type Reprice,
  type Sensitivities,
} from './sensitivities.ts';

/** Where the drift outruns the diffusion, the price leaves its value on a barrier within a thin layer, in log price. */
function layerWidth({ dynamics }: Problem): number {
  return Math.min(
    ...extremeStates(dynamics).map(({ covariance, growth }) => covariance[0][0] / Math.abs(growth[0]) || Infinity),
  );
}

function nearestLevel({ lower = -Infinity, upper = Infinity }: Barrier, spot: number): { side: number; level: number } {
  return spot - lower < upper - spot ? { side: -1, level: lower } : { side: 1, level: upper };
}

/** The sizes of the bumps. */
interface Steps {
  spots: number[];
  time: number;
  step: number;
  rateStep: number;
}

const barrierOf = ({ barrier, spots }: Problem): ReturnType<typeof nearestLevel> | undefined =>
  barrier && spots.length === 1 ? nearestLevel(barrier, spots[0]) : undefined;

/** `share` is their size relative to the distance over which the price changes shape, and `scale` shortens them all. */
export function stepsFor(problem: Problem, { calm }: Bumps, share: number, scale = 1): Steps {
  const { spots, maturity } = problem;
  const barrier = barrierOf(problem);
  const layer = barrier ? layerWidth(problem) : Infinity;
  const isInLayer = barrier && Math.abs(Math.log(barrier.level / spots[0])) < 20 * layer;
  const relative = Math.min(
    clamp(share * featureWidth(problem), 1e-5, 0.2 * Math.sqrt(share)),
    isInLayer ? 4 * share * layer : Infinity,
  );
  const vol = clamp(featureWidth(problem) / Math.sqrt(maturity), 1e-3, 0.2);
  const step = scale * Math.min(WIDEST_BUMP, Math.min(share, 0.02) * vol);
  return {
    spots: spots.map((spot) => scale * spot * relative),
    time: scale * Math.min(share * Math.min(maturity, 1), calm / 2),
    step,
    rateStep: step / Math.max(1, maturity),
  };
}

function spotGreeks(
  problem: Problem,
  reprice: Reprice,
  base: number[],
  steps: number[],
): Pick<Sensitivities, 'delta' | 'gamma'>[] {
  const { spots } = problem;
  const barrier = barrierOf(problem);
  const at = (moves: (i: number) => number): number[] =>
    reprice({ ...problem, spots: spots.map((spot, i) => spot + moves(i) * steps[i]) });

  if (barrier && Math.abs(barrier.level - spots[0]) <= steps[0]) {
    const step = -barrier.side * steps[0];
    const [a, b, c] = [1, 2, 3].map((count) => at(() => -barrier.side * count));
    return base.map((value, k) => ({
      delta: [(4 * a[k] - 3 * value - b[k]) / (2 * step)],
      gamma: [[(2 * value - 5 * a[k] + 4 * b[k] - c[k]) / step ** 2]],
    }));
  }

  const both = (i: number, j: number): number[][] => [1, -1].map((sign) => at((k) => (k === i || k === j ? sign : 0)));
  const moved = vectorOf(spots.length, (i) => vectorOf(i + 1, (j) => both(i, j)));
  return base.map((value, k) => {
    const bend = (i: number, j: number): number => moved[i][j][0][k] - 2 * value + moved[i][j][1][k];
    const mixed = (i: number, j: number): number =>
      (bend(Math.max(i, j), Math.min(i, j)) - bend(i, i) - bend(j, j)) / 2;
    return {
      delta: steps.map((step, i) => (moved[i][i][0][k] - moved[i][i][1][k]) / (2 * step)),
      gamma: matrixOf(spots.length, (i, j) => (i === j ? bend(i, i) : mixed(i, j)) / (steps[i] * steps[j])),
    };
  });
}

/** One set for each entry of what `reprice` gives. */
export function bumpedGreeks(problem: Problem, bumps: Bumps, reprice: Reprice, steps: Steps): Sensitivities[] {
  const bumping = { ...steps, reprice, base: reprice(problem), order: 2 } as const;
  const theta = differentiate(bumping, { shifted: bumps.later, side: 0 }, steps.time);
  const slopes = slopesAlong(bumps.moves, bumping);
  return spotGreeks(problem, reprice, bumping.base, steps.spots).map((inSpots, k) => ({
    ...inSpots,
    theta: theta[k],
    slopes: slopes[k],
  }));
}

/** The factors are the sums of the sizes of the weights in the one-sided differences, which are the largest. */
function errorsFromNoise({ moves }: Bumps, { spots, time, step, rateStep }: Steps, noise: number): Sensitivities {
  return {
    delta: spots.map((by) => (4 * noise) / by),
    gamma: matrixOf(spots.length, (i, j) => (12 * noise) / (spots[i] * spots[j])),
    theta: (4 * noise) / time,
    slopes: moves.map(({ kind }) => (4 * noise) / (kind === 'rate' ? rateStep : step)),
  };
}

export interface Repricing {
  reprice: Reprice;
  /** The same prices by a cruder rule. Two rules can agree by chance, so the price's own error then counts too. */
  cruder?: Reprice;
  /** As in `stepsFor`: small for an exact engine, larger for a noisy one. */
  share: number;
  /** Of the payoff's size: how far prices can stray from a smooth curve between one bump and the next. */
  noise: number;
}

/** The change from halving a bump is three times the error that is left, or as large as it where the price has a kink. */
const CAUTION = 1.5;

/** Adds Greeks to the values if the job asks for them. They are found twice, the second time with half the bumps. */
export function withGreeks({ problem, bumps }: Job, values: RegimeValue[], repricing: Repricing): RegimeValue[] {
  if (!bumps) return values;
  const { reprice, cruder = reprice, share, noise } = repricing;
  const steps = stepsFor(problem, bumps, share, 0.5);
  const rough = bumpedGreeks(problem, bumps, cruder, stepsFor(problem, bumps, share));
  return bumpedGreeks(problem, bumps, reprice, steps).map((greeks, k) => ({
    ...values[k],
    greeks,
    greekErrors: addedErrors(
      distanceBetween(greeks, rough[k], CAUTION),
      errorsFromPrice(problem, bumps, repricing.cruder ? values[k].error : 0),
      errorsFromNoise(bumps, steps, noise * Math.max(sizeOf(problem), values[k].price)),
    ),
  }));
}

// All Greeks by repricing, for the engines that give a price at one point and are smooth in their inputs.
import { extremeStates } from '../domain/dynamics.ts';
import type { Barrier } from '../domain/path-terms.ts';
import type { Problem } from '../domain/problem.ts';
import { clamp, matrixOf, vectorOf } from '../numerics/matrix.ts';
import type { Job, RegimeValue } from './engine.ts';
import { differentiate, slopesAlong, WIDEST_BUMP, type Reprice, type Sensitivities } from './sensitivities.ts';

/** The smallest standard deviation of a log price or a log ratio: the width of the price's sharpest feature. */
function featureWidth({ dynamics, maturity }: Problem): number {
  const states =
    dynamics.kind === 'jacobi' ? [dynamics.today, dynamics.longRun].map(dynamics.stateAt) : extremeStates(dynamics);
  const variances = states.flatMap(({ covariance: c }) =>
    c.flatMap((row, i) => row.map((entry, j) => (i === j ? entry : c[i][i] - 2 * entry + c[j][j]))),
  );
  const [least, most] = variances.reduce(
    ([a, b], variance) => [Math.min(a, variance), Math.max(b, variance)],
    [Infinity, 0],
  );
  return Math.sqrt(Math.max(least, most / 400) * maturity);
}

/** Where the drift outruns the diffusion, the price leaves its value on a barrier within a thin layer, in log price. */
function layerWidth({ dynamics }: Problem): number {
  return Math.min(
    ...extremeStates(dynamics).map(({ covariance, growth }) => covariance[0][0] / Math.abs(growth[0]) || Infinity),
  );
}

function nearestLevel({ lower = -Infinity, upper = Infinity }: Barrier, spot: number): { side: number; level: number } {
  return spot - lower < upper - spot ? { side: -1, level: lower } : { side: 1, level: upper };
}

function spotGreeks(
  problem: Problem,
  reprice: Reprice,
  base: number[],
  share: number,
): Pick<Sensitivities, 'delta' | 'gamma'>[] {
  const { spots } = problem;
  const barrier = problem.barrier && spots.length === 1 ? nearestLevel(problem.barrier, spots[0]) : undefined;
  const layer = barrier ? layerWidth(problem) : Infinity;
  const isInLayer = barrier && Math.abs(Math.log(barrier.level / spots[0])) < 20 * layer;
  const relative = Math.min(
    clamp(share * featureWidth(problem), 1e-5, 0.2 * Math.sqrt(share)),
    isInLayer ? 4 * share * layer : Infinity,
  );
  const steps = spots.map((spot) => spot * relative);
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

/**
 * Adds Greeks to the values if the job asks for them. `share` is the size of the bumps, relative to the distance over
 * which the price changes shape: small for an exact engine, larger for a noisy one.
 */
export function withGreeks(job: Job, values: RegimeValue[], reprice: Reprice, share: number): RegimeValue[] {
  const { problem, bumps } = job;
  if (!bumps) return values;
  const { maturity } = problem;
  const base = reprice(problem);
  const width = Math.max(featureWidth(problem), 1e-3 * Math.sqrt(maturity));
  const step = Math.min(WIDEST_BUMP, Math.min(share, 0.02) * Math.min(width / Math.sqrt(maturity), 0.2));
  const bumping = { reprice, base, order: 2, step, rateStep: step / Math.max(1, maturity) } as const;
  const timeStep = Math.min(share * Math.min(maturity, 1), bumps.calm / 2);
  const theta = differentiate(bumping, { shifted: bumps.later, side: 0 }, timeStep);
  const inSpots = spotGreeks(problem, reprice, base, share);
  const slopes = slopesAlong(bumps.moves, bumping);
  return values.map((value, k) => ({ ...value, greeks: { ...inSpots[k], theta: theta[k], slopes: slopes[k] } }));
}

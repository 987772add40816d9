// The finite-difference engine: one or two assets, times a chain of states.
import { extremeStates } from '../../domain/dynamics.ts';
import { RhoscopeError } from '../../domain/failure.ts';
import { LIMITS } from '../../domain/limits.ts';
import type { Grid } from '../../domain/method.ts';
import { awaitsKnockIn, largestAmountOf, type Problem } from '../../domain/problem.ts';
import { clamp } from '../../numerics/matrix.ts';
import type { Engine, Job, RegimeValue, ReportProgress, Valuation } from '../engine.ts';
import { distanceBetween } from '../greek-errors.ts';
import { greeksOnGrid } from '../grid/greeks.ts';
import { nextLevel, type PointValue } from '../grid/ladder.ts';
import { refine } from '../grid/refinement.ts';
import type { Sensitivities } from '../sensitivities.ts';
import { outrunsDiffusion } from './bands.ts';
import { MeshSeries, isUpwind, type Resolution } from './mesh-series.ts';
import { escrowRange, heldLevel } from './motion.ts';
import { layerTops } from './schedule.ts';

/** Node steps in the largest solve that refinement will try: several seconds. */
const WORK_LIMIT = 1.5e9;
const SPECTRAL_NODES = [3, 5, 7, 9, 12, 16, 21];

function refusal(problem: Problem): string | undefined {
  const { spots, exercise, barrier, payoff, escrow } = problem;
  if (spots.length === 2 && exercise === 'american' && payoff.kind === 'digital')
    return 'an American digital on two assets';
  if (escrow && escrowRange(problem)[1] > 0.95 * (heldLevel(problem) ?? Infinity))
    return 'a barrier or a digital strike that is no higher than the escrowed dividends';
  if (escrow && barrier?.lower !== undefined && barrier.upper !== undefined)
    return 'a continuous double barrier with escrowed dividends';
  if (escrow && barrier && exercise === 'american' && payoff.kind === 'digital')
    return 'an American digital with a continuous barrier and escrowed dividends';
  return undefined;
}

function readSpots(
  meshes: MeshSeries,
  problem: Problem,
  resolution: Resolution,
  report?: ReportProgress,
): PointValue[] {
  const observe: Parameters<MeshSeries['read']>[3] =
    report &&
    ((_read, { timeLeft }) => report({ fraction: timeLeft / problem.maturity, message: 'Solving on the grid' }));
  return meshes.read(problem, resolution, [problem.spots], observe)[0];
}

/** Adds spectral nodes until the price on a coarse mesh has stopped moving twice over. */
function chooseCorrelationNodes(meshes: MeshSeries, job: Job, level: number): { nodes: number; error: number } {
  let [previous, change, nodes, error] = [NaN, NaN, 0, NaN];
  for (nodes of SPECTRAL_NODES) {
    const [{ price }] = readSpots(meshes, job.problem, { level, correlationNodes: nodes });
    // Spectral changes fall at least three-fold. The last counts twice, as a finer mesh shows more of the correlation.
    error = Math.max(2 * Math.abs(price - previous), change / 3);
    [change, previous] = [Math.abs(price - previous), price];
    if (error <= job.tolerance / 4) break;
  }
  return { nodes, error };
}

/**
 * A kink that has had little time to spread before the next event is as sharp as its layer is thin. Meshes that do not
 * see it can agree with each other and all be wrong, so refinement starts where a cell is within two of its deviations.
 */
function firstLevelOf(problem: Problem, coarsest: number): number {
  const tops = layerTops(problem);
  const thinnest = tops.reduce((least, top, k) => Math.min(least, top - (tops[k + 1] ?? -Infinity)), Infinity);
  const wanted = Math.min(0.5 * Math.sqrt(problem.maturity / thinnest), problem.spots.length === 1 ? 48 : 6);
  let level = coarsest;
  while (level < wanted) level = nextLevel(level);
  return level;
}

function valueToTolerance(job: Job, points: number[][]): RegimeValue[] {
  const { meshes, truncationError } = planFor(job, points);
  const { dynamics, spots, exercise, maturity } = meshes.problem;
  const isAmerican = exercise === 'american';
  const isHeld = heldLevel(job.problem) !== undefined;
  // A mesh that must stay on a level then adds diffusion where its cells are wide, which fades with no trend.
  const isSmeared =
    isHeld &&
    extremeStates(dynamics).some(({ growth, covariance: [[variance]] }) =>
      outrunsDiffusion(growth[0] - variance / 2, variance, maturity),
    );
  const forOneAsset = isSmeared || (isAmerican && job.bumps) ? 16 : isAmerican ? 8 : 4;
  const coarsest = spots.length === 1 ? forOneAsset : meshes.hasSlit ? 4 : isAmerican ? 3 : 2;
  const firstLevel = firstLevelOf(meshes.problem, coarsest);
  let nodesAt: (level: number) => number = () => 0;
  let correlationError = 0;
  if (isUpwind(job.method)) nodesAt = (level) => 5 * level + 1;
  else if (isAmerican) {
    // The price is less smooth in the correlation near a free boundary, so this axis is refined with the others.
    nodesAt = (level) => 5 + Math.round((spots.length === 1 ? 4 : 2) * Math.log2(level / firstLevel));
  } else if (dynamics.kind === 'jacobi') {
    const { nodes, error } = chooseCorrelationNodes(meshes, job, nextLevel(firstLevel));
    // A price that needs many nodes has a sharp feature in the correlation, which finer meshes show more of.
    nodesAt = (level) => nodes + Math.round((Math.max(0, nodes - 7) / 3) * Math.log2(level / firstLevel));
    correlationError = error;
  }
  const resolutionAt = (level: number): Exclude<Resolution, Grid> => ({ level, correlationNodes: nodesAt(level) });
  const effort = (level: number): number => {
    const { nodes, work } = meshes.cost(resolutionAt(level));
    return nodes > LIMITS.gridNodes ? Infinity : (work * (spots.length === 1 ? 4 : isAmerican ? 2 : 1)) / WORK_LIMIT;
  };
  if (effort(3 * firstLevel) > 4) {
    throw new RhoscopeError(
      'limit-exceeded',
      'model',
      'The PDE would need too many time steps or nodes for this model.',
    );
  }
  const hasJumps = dynamics.kind === 'chain' && dynamics.jumps !== undefined;
  // A bump that changes the dividends, or their present value, moves the modelled spots.
  const { problem: base } = job;
  const pointsIn = ({ spots: moved, units }: Problem): number[][] =>
    moved.every((spot, i) => spot === base.spots[i])
      ? points
      : points.map((point) => point.map((spot, i) => moved[i] + ((spot - base.spots[i]) * units[i]) / base.units[i]));
  return refine(job, {
    read: (problem, level) => meshes.read(problem, resolutionAt(level), pointsIn(problem)).flat(),
    hasManyPoints: points.length > 1,
    firstLevel,
    order: job.method.scheme === 'splitting' ? 1 : 2,
    effort,
    isRegular:
      !isAmerican &&
      extremeStates(dynamics).every(
        ({ covariance }) => covariance.flat().some(Boolean) || dynamics.kind === 'jacobi',
      ) &&
      !(isHeld && (hasJumps || isSmeared || awaitsKnockIn(base) || base.drops.length > 0)) &&
      !isUpwind(job.method) &&
      (job.method.smoothing ?? 'auto') === 'auto',
    // The price goes as a root at the slit's tip. Its error then falls so slowly that the usual bar misses; 4 is set by trial.
    caution: meshes.hasSlit ? 4 : 1,
    fixedError: truncationError + correlationError,
  });
}

/** The grid's raw value. Its distance from the value on a grid half as fine is given as an indication of the error. */
function valueOnGrid(job: Job, grid: Grid): Valuation {
  const halve = (count: number): number => (count < 4 ? 2 * count : Math.round(count / 2));
  const { prices, greeks } = rawValues(job, grid);
  const others = rawValues(job, { ...grid, intervals: grid.intervals.map(halve), timeSteps: halve(grid.timeSteps) });
  return {
    regimes: prices.map((price, k) => ({
      price,
      error: Math.abs(price - others.prices[k]),
      greeks: greeks[k],
      greekErrors: greeks[k] && distanceBetween(greeks[k], others.greeks[k]),
    })),
    unbounded: { code: 'fixed-grid' },
  };
}

/** Plans meshes wide enough to be read at the points, and bounds the error of cutting the domain off there. */
function planFor(
  { problem, method, tolerance }: Job,
  points: number[][],
): { meshes: MeshSeries; truncationError: number } {
  const size = largestAmountOf(problem);
  const tailProbability = clamp((0.03 * tolerance) / size, 1e-12, 1e-6);
  const window = problem.spots.map((spot, i) =>
    points.reduce((widest, point) => Math.max(widest, Math.abs(Math.log(point[i] / spot))), 0),
  );
  return { meshes: new MeshSeries(problem, method, tailProbability, window), truncationError: tailProbability * size };
}

/** The raw values of one solve, with no extrapolation, and the grid that they came from. */
export function rawValues(
  job: Job,
  resolution: Resolution,
): { prices: number[]; greeks: Sensitivities[]; grid: Pick<Grid, 'intervals' | 'timeSteps'> } {
  const { meshes } = planFor(job, [job.problem.spots]);
  const pointValues = readSpots(meshes, job.problem, resolution, job.report);
  const greeks = job.bumps
    ? greeksOnGrid(job.bumps, pointValues, (bumped) => readSpots(meshes, bumped, resolution, job.report))
    : [];
  return { prices: pointValues.map(({ price }) => price), greeks, grid: meshes.gridOf(resolution) };
}

export const pde: Engine = {
  features: [
    'two-assets',
    'american',
    'bermudan',
    'late-start',
    'barrier',
    'double-barrier',
    'discrete-barrier',
    'early-knock-in',
    'note',
    'issuer-call',
    'digital',
    'stochastic-correlation',
    'regimes',
    'jumps',
    'dividends',
    'term-structure',
  ],
  refusal,
  value(job) {
    if (job.method.grid) return valueOnGrid(job, job.method.grid);
    return { regimes: valueToTolerance(job, [job.problem.spots]) };
  },
  valueAtSpots(job, points) {
    const values = valueToTolerance(job, points);
    const regimes = values.length / points.length;
    return points.map((_, p) => values.slice(p * regimes, (p + 1) * regimes));
  },
};

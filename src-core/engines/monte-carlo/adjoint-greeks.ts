// Greeks from the adjoints of one run. There are none where a covariance is singular, or a trigger is not smoothed.
import { fastestSwitching, type Chain } from '../../domain/dynamics.ts';
import { pricesToday, sizeOf, type Problem } from '../../domain/problem.ts';
import {
  dot,
  isPositiveSemiDefinite,
  mapCovariance,
  matrixOf,
  meanOf,
  powerOfTwo,
  transpose,
  vectorOf,
  type Matrix,
} from '../../numerics/matrix.ts';
import { GROUPS, halfWidthOf, overGroups, type BarredGreeks } from '../greek-errors.ts';
import { thetaFromEquation } from '../grid/equation.ts';
import { differentiate, thetaAtQuotedSpots, WIDEST_BUMP, type Bumps, type Sensitivities } from '../sensitivities.ts';
import { designForGreeks } from './design.ts';
import { hasBareTrigger, isBridged } from './nodes.ts';
import { covarianceAt, recordSize } from './parameters.ts';
import { programOf, type Program } from './program.ts';
import { adjointsOf, type Run } from './simulation.ts';

/** Only the parameters are differenced, and they are smooth. */
const NUDGE = 1e-7;
/** Switches a year beyond which the pricing equation would magnify the noise in the regimes' prices. */
const FASTEST_FOR_EQUATION = 20;
/** Over all the bumps of a gamma, unless the price itself took more. */
const PATHS_FOR_BUMPS = 2 ** 18;

export function hasAdjoints(problem: Problem): boolean {
  if (hasBareTrigger(problem)) return false;
  return problem.periods().every(({ dynamics }) => {
    const states =
      dynamics.kind === 'chain' ? dynamics.states : [dynamics.today, dynamics.longRun].map(dynamics.stateAt);
    return states.every(({ covariance }) => {
      const floor = 1e-4 * Math.max(1e-4, ...covariance.map((row, i) => row[i]));
      return isPositiveSemiDefinite(matrixOf(covariance.length, (i, j) => covariance[i][j] / floor - Number(i === j)));
    });
  });
}

function logSlopesOf({ places, problem }: Program, adjoints: Float64Array): number[] {
  return problem.spots.map((_, i) => adjoints[places.logSpots + 2 * i] + adjoints[places.logSpots + 2 * i + 1]);
}

/** The quiet steps are Gaussian, so the second derivatives in the log spots are twice the slopes in their covariance. */
function bendsByQuietSteps(
  { problem, design, places, nodes }: Program,
  adjoints: Float64Array,
  states: number,
): Matrix {
  const count = problem.spots.length;
  const records = places.firstCoefficients.flatMap((first) =>
    vectorOf(states, (k) => first + k * recordSize(count) + covarianceAt(count)),
  );
  const rotated = matrixOf(count, (i, j) => {
    const entry = (Math.max(i, j) * (Math.max(i, j) + 1)) / 2 + Math.min(i, j);
    return (
      (records.reduce((sum, at) => sum + adjoints[at + entry], 0) * (i === j ? 2 : 1)) /
      nodes[design.quietSteps - 1].time
    );
  });
  return mapCovariance(transpose(design.coordinates), rotated);
}

/** For each group of paths. By differences of the adjoints, over a share of the first step's deviation. */
function bendsByBumps(run: Run, paths: number): Matrix[] {
  const { problem, design, nodes } = run.program;
  const { dynamics, spots } = problem;
  const { covariance } = dynamics.kind === 'chain' ? dynamics.states[run.start] : dynamics.stateAt(dynamics.today);
  const { barrier, note } = problem;
  const firstSharp = nodes.find(({ isSharp, time }) => isSharp && time > 0)?.time ?? problem.maturity;
  const watchedLevels = barrier ? [barrier.lower, barrier.upper] : note?.isWatchedAlways ? [note.knockIn] : [];
  const prices = pricesToday(problem);
  const rows = spots.map((spot, i) => {
    const room = Math.min(...watchedLevels.map((level) => (level ? Math.abs(Math.log(level / prices[i])) : Infinity)));
    const step = Math.min(0.1 * Math.sqrt(covariance[i][i] * firstSharp), Math.max(1e-6, room / 2));
    const [up, down] = [step, -step].map((by) => {
      const program = programOf({ ...problem, spots: spots.with(i, spot * Math.exp(by)) }, design);
      return adjointsOf({ ...run, program }, paths).map((adjoints) => logSlopesOf(program, adjoints));
    });
    return up.map((slopes, group) => slopes.map((slope, j) => (slope - down[group][j]) / (2 * step)));
  });
  return vectorOf(GROUPS, (group) => matrixOf(spots.length, (i, j) => (rows[i][group][j] + rows[j][group][i]) / 2));
}

/** Its noise grows as the step shortens, while that of bumps grows as the later triggers sharpen. An average has none. */
function areQuietStepsEnough({ problem, nodes, design: { quietSteps } }: Program): boolean {
  if (quietSteps === 0 || (nodes.length > 1 && (problem.averaging || problem.swap))) return false;
  const sharpness = nodes.filter(({ isSharp }) => isSharp || isBridged(problem)).length;
  return nodes[quietSteps - 1].time * sharpness >= problem.maturity / 16;
}

/** For each group of paths. */
function spotGreeks(
  run: Run,
  groups: Float64Array[],
  paths: number,
  sharing: number,
): Pick<Sensitivities, 'delta' | 'gamma'>[] {
  const { program } = run;
  const { spots, dynamics } = program.problem;
  const forEachBump = Math.max(paths, Math.min(8 * paths, PATHS_FOR_BUMPS / sharing)) / (2 * spots.length);
  const bends = areQuietStepsEnough(program)
    ? groups.map((one) => bendsByQuietSteps(program, one, dynamics.kind === 'chain' ? dynamics.states.length : 2))
    : bendsByBumps(run, powerOfTwo(forEachBump));
  return groups.map((adjoints, group) => {
    const logSlopes = logSlopesOf(program, adjoints);
    const gammaOf = (i: number, j: number): number =>
      (bends[group][i][j] - (i === j ? logSlopes[i] : 0)) / (spots[i] * spots[j]);
    return { delta: logSlopes.map((slope, i) => slope / spots[i]), gamma: matrixOf(spots.length, gammaOf) };
  });
}

export interface Sampling {
  program: Program;
  seed: number;
  /** As in `Job`. */
  sharing?: number;
  /** For each starting regime: its price, and the paths to spend on its adjoints. With none, it gets no Greeks. */
  regimes: { price: number; error: number; paths: number }[];
  /** For each group of paths, with the same points every time. */
  reprice(problem: Problem, start: number): number[];
}

/** What the errors of the regimes' prices do to a theta that comes from the pricing equation. */
function thetaErrorOf({ states, generator }: Chain, start: number, regimes: Sampling['regimes']): number {
  return generator[start].reduce(
    (sum, intensity, to) => sum + Math.abs(intensity) * regimes[to].error,
    Math.abs(states[start].rate) * regimes[start].error,
  );
}

interface Theta {
  groups: number[];
  /** The part of its bar that the groups do not show. */
  fromPrices: number;
}

/** Repricing is tried too where the regimes' prices blur the equation's theta by over a tenth of it, or of a usual one. */
function betterTheta(byEquation: Theta | undefined, byRepricing: () => number[], size: number): Theta {
  const usual = size / 20;
  if (byEquation && byEquation.fromPrices <= Math.max(Math.abs(meanOf(byEquation.groups)), usual) / 10)
    return byEquation;
  const repriced = { groups: byRepricing(), fromPrices: 0 };
  const barOf = ({ groups, fromPrices }: Theta): number => halfWidthOf(groups) + fromPrices;
  return byEquation && barOf(byEquation) < barOf(repriced) ? byEquation : repriced;
}

/** The bars are those of sampling alone. */
export function adjointGreeks(
  { program, seed, regimes, reprice, sharing = 1 }: Sampling,
  { moves, later, calm, unfixed }: Bumps,
): (BarredGreeks | undefined)[] {
  const { problem, design, parameters } = program;
  const { spots, maturity } = problem;
  const changes = moves.map(({ kind, side, shifted }) => {
    if (kind === 'correlation-today') return undefined;
    const by = (side || 1) * NUDGE;
    return programOf(shifted(by), design).parameters.map((value, k) => (value - parameters[k]) / by);
  });
  const { dynamics: today } = problem.periods()[0];
  const chain = today.kind === 'chain' && fastestSwitching(today) <= FASTEST_FOR_EQUATION ? today : undefined;

  return regimes.map(({ price, paths }, start) => {
    if (paths === 0) return undefined;
    const run = { program, start, seed };
    const groups = adjointsOf(run, paths);
    const inSpots = spotGreeks(run, groups, paths, sharing);
    const byRepricing = (move: Parameters<typeof differentiate>[1], step: number): number[] => {
      const base = move.side === 0 ? [] : reprice(problem, start);
      return differentiate({ reprice: (bumped) => reprice(bumped, start), base, order: 2 }, move, step);
    };
    const landed: number[][] = [];
    const byEquation = (own: Chain): number[] =>
      inSpots.map(({ delta, gamma }, group) => {
        const valueIn = (state: number, at: number[]): number =>
          at.every((spot, i) => spot === spots[i])
            ? regimes[state].price
            : (landed[state] ??= reprice({ ...problem, spots: at }, state))[group];
        const theta = thetaFromEquation(own, start, spots, { price, delta, gamma }, valueIn);
        return thetaAtQuotedSpots(problem, { delta, theta });
      });
    const theta = betterTheta(
      chain && { groups: byEquation(chain), fromPrices: thetaErrorOf(chain, start, regimes) },
      () => byRepricing({ shifted: later, side: 0 }, Math.min(0.05 * maturity, calm / 2)),
      sizeOf(problem),
    );
    const slopes = changes.map((change, k) =>
      change ? groups.map((adjoints) => dot(adjoints, change)) : byRepricing(moves[k], WIDEST_BUMP),
    );
    // Time passes with today's fixing held, but a move of the spot takes it along.
    const floating = unfixed && { ...run, program: programOf(unfixed, designForGreeks(unfixed)) };
    const { greeks, greekErrors } = overGroups(
      (floating ? spotGreeks(floating, adjointsOf(floating, paths), paths, sharing) : inSpots).map((own, group) => ({
        ...own,
        theta: theta.groups[group],
        slopes: slopes.map((byGroup) => byGroup[group]),
      })),
    );
    return { greeks, greekErrors: { ...greekErrors, theta: greekErrors.theta + theta.fromPrices } };
  });
}

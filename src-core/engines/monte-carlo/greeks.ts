// Greeks from the adjoints of one run. Where a covariance is singular there are none, and Greeks come by repricing.
import { fastestSwitching, singleState } from '../../domain/dynamics.ts';
import { pricesToday, type Problem } from '../../domain/problem.ts';
import {
  dot,
  isPositiveSemiDefinite,
  mapCovariance,
  matrixOf,
  transpose,
  vectorOf,
  type Matrix,
} from '../../numerics/matrix.ts';
import { thetaFromEquation } from '../grid/equation.ts';
import { differentiate, thetaAtQuotedSpots, WIDEST_BUMP, type Bumps, type Sensitivities } from '../sensitivities.ts';
import { designForGreeks } from './design.ts';
import { isBridged } from './nodes.ts';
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

/** By differences of the adjoints, over a share of the first step's deviation. */
function bendsByBumps(run: Run, paths: number): Matrix {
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
      return logSlopesOf(program, adjointsOf({ ...run, program }, paths));
    });
    return up.map((slope, j) => (slope - down[j]) / (2 * step));
  });
  return matrixOf(spots.length, (i, j) => (rows[i][j] + rows[j][i]) / 2);
}

/** Its noise grows as the step shortens, while that of bumps grows as the later triggers sharpen. An average has none. */
function areQuietStepsEnough({ problem, nodes, design: { quietSteps } }: Program): boolean {
  if (quietSteps === 0 || (nodes.length > 1 && (problem.averaging || problem.swap))) return false;
  const sharpness = nodes.filter(({ isSharp }) => isSharp || isBridged(problem)).length;
  return nodes[quietSteps - 1].time * sharpness >= problem.maturity / 16;
}

function spotGreeks(
  run: Run,
  adjoints: Float64Array,
  paths: number,
  sharing: number,
): Pick<Sensitivities, 'delta' | 'gamma'> {
  const { program } = run;
  const { spots, dynamics } = program.problem;
  const logSlopes = logSlopesOf(program, adjoints);
  const bends = areQuietStepsEnough(program)
    ? bendsByQuietSteps(program, adjoints, dynamics.kind === 'chain' ? dynamics.states.length : 2)
    : bendsByBumps(
        run,
        2 **
          Math.floor(Math.log2(Math.max(paths, Math.min(8 * paths, PATHS_FOR_BUMPS / sharing)) / (2 * spots.length))),
      );
  return {
    delta: logSlopes.map((slope, i) => slope / spots[i]),
    gamma: matrixOf(spots.length, (i, j) => (bends[i][j] - (i === j ? logSlopes[i] : 0)) / (spots[i] * spots[j])),
  };
}

export interface Sampling {
  program: Program;
  seed: number;
  /** As in `Job`. */
  sharing?: number;
  /** For each starting regime: its price, and the paths to spend on its adjoints. With none, it gets no Greeks. */
  regimes: { price: number; paths: number }[];
  /** With the same points every time. */
  reprice(problem: Problem, start: number): number;
}

export function adjointGreeks(
  { program, seed, regimes, reprice, sharing = 1 }: Sampling,
  { moves, later, calm, unfixed }: Bumps,
): (Sensitivities | undefined)[] {
  const { problem, design, parameters } = program;
  const { spots, maturity } = problem;
  const changes = moves.map(({ kind, side, shifted }) => {
    if (kind === 'correlation-today') return undefined;
    const by = (side || 1) * NUDGE;
    return programOf(shifted(by), design).parameters.map((value, k) => (value - parameters[k]) / by);
  });
  const { dynamics: today } = problem.periods()[0];
  const chain = today.kind === 'chain' ? today : singleState(today.stateAt(today.today));

  return regimes.map(({ price, paths }, start) => {
    if (paths === 0) return undefined;
    const run = { program, start, seed };
    const adjoints = adjointsOf(run, paths);
    const { delta, gamma } = spotGreeks(run, adjoints, paths, sharing);
    const byRepricing = (move: Parameters<typeof differentiate>[1], step: number): number => {
      const base = move.side === 0 ? NaN : reprice(problem, start);
      return differentiate({ reprice: (bumped) => [reprice(bumped, start)], base: [base], order: 2 }, move, step)[0];
    };
    const valueIn = (state: number, at: number[]): number =>
      at.every((spot, i) => spot === spots[i]) ? regimes[state].price : reprice({ ...problem, spots: at }, state);
    const theta =
      today.kind === 'chain' && fastestSwitching(chain) <= FASTEST_FOR_EQUATION
        ? thetaAtQuotedSpots(problem, {
            delta,
            theta: thetaFromEquation(chain, start, spots, { price, delta, gamma }, valueIn),
          })
        : byRepricing({ shifted: later, side: 0 }, Math.min(0.05 * maturity, calm / 2));
    const slopes = changes.map((change, k) => (change ? dot(adjoints, change) : byRepricing(moves[k], WIDEST_BUMP)));
    if (!unfixed) return { delta, gamma, theta, slopes };
    // Time passes with today's fixing held, but a move of the spot takes it along.
    const floating = { ...run, program: programOf(unfixed, designForGreeks(unfixed)) };
    return { ...spotGreeks(floating, adjointsOf(floating, paths), paths, sharing), theta, slopes };
  });
}

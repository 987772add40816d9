// American puts, calls and exchange options under constant parameters, from the integral equation of the exercise boundary.
import { RhoscopeError } from '../../domain/failure.ts';
import type { Problem } from '../../domain/problem.ts';
import { reduceToOneAsset, restoreSecondAsset } from '../../domain/reduction.ts';
import type { ExerciseBoundary } from '../../domain/result.ts';
import type { Engine, Job, RegimeValue } from '../engine.ts';
import { addedErrors, distanceBetween, errorsFromPrice, shareOf, type BarredGreeks } from '../greek-errors.ts';
import { thetaFromEquation } from '../grid/equation.ts';
import { nextLevel } from '../grid/ladder.ts';
import { slopesAlong, type Bumps, type Sensitivities } from '../sensitivities.ts';
import { hasOneBoundary, requireVanilla, TWO_BOUNDARIES, vanillaOf, type Vanilla } from '../vanilla.ts';
import { depthAt, MOST_NODES, solveBoundary, type Boundary } from './boundary.ts';
import { isEverExercised, putOf, type Put } from './put.ts';
import { isExercised, putSlopes, putValue } from './value.ts';

const FIRST_NODES = 4;
/** Each level starts from the last one's boundary, so that one round of Newton's method is mostly enough. */
const LAST_STEP = 0.03;
/** The most deviations that the drift may carry the spot. Beyond it the boundary settles too soon for the nodes to see. */
const STRONGEST_DRIFT = 25;
const BOUNDARY_POINTS = 20;

interface Option {
  vanilla: Vanilla;
  put: Put;
  /** The option is worth this many of the put. */
  scale: number;
}

function oneAsset(problem: Problem): Problem {
  return reduceToOneAsset(problem) ?? problem;
}

function optionOf(problem: Problem): Option {
  const vanilla = requireVanilla(oneAsset(problem));
  const { direction, strike, count } = vanilla;
  return { vanilla, put: putOf(vanilla, problem.maturity), scale: count * (direction > 0 ? strike : problem.spots[0]) };
}

interface Refined {
  value: number;
  error: number;
  boundary?: Boundary;
  /** On the nodes of the two levels before. */
  cruder?: Refined[];
}

/** Under a strong drift the equations on a few nodes may have no solution. More nodes are then tried, up to the most. */
function boundaryOf(put: Put, fewestNodes: number, lastStep: number, near?: Boundary): Boundary | undefined {
  if (!isEverExercised(put)) return undefined;
  for (let nodes = fewestNodes; nodes <= MOST_NODES; nodes = nextLevel(nodes)) {
    const boundary = solveBoundary(put, nodes, lastStep, near) ?? (near && solveBoundary(put, nodes, lastStep));
    if (boundary) return boundary;
  }
  throw new RhoscopeError('not-converged', 'method.engine', 'The integral engine did not find the exercise boundary.');
}

/** Adds nodes until the price has settled twice over. The tolerance, the value and its error are in units of the put. */
function refine({ put, vanilla: { position } }: Option, tolerance: number, fewestNodes: number): Refined {
  let boundary = boundaryOf(put, FIRST_NODES, LAST_STEP);
  // A boundary that starts just below the strike changes its shape part-way, and converges less evenly.
  const caution = put.limit < 0 && put.limit > -put.deviation ? 3 : 1;
  const cruder: Refined[] = [];
  const distances: number[] = [];
  for (; boundary; boundary = boundaryOf(put, nextLevel(boundary.nodes.size), LAST_STEP, boundary)) {
    const { value, error: fromIntegral } = putValue(put, boundary, position, tolerance / 4);
    const distance = position - put.limit + depthAt(boundary, 1);
    distances.unshift(distance);
    // While the spot may be on either side of the boundary, prices that agree prove little. The time value
    // there is about the rates times the square of the distance, in deviations.
    const doubt = Math.max(3 * Math.abs(distance - distances[1]), Math.abs(distance - distances[2]));
    const blur =
      Math.abs(distance) > doubt ? 0 : (Math.abs(put.rate) + Math.abs(put.yield)) * (doubt / put.deviation) ** 2;
    // The last change can be small by chance, or a third of the error where the boundary is steep.
    const change = Math.max(3 * Math.abs(value - cruder[0]?.value), Math.abs(cruder[0]?.value - cruder[1]?.value));
    const error = caution * change + fromIntegral + blur;
    const { size } = boundary.nodes;
    if ((error <= tolerance && blur === 0 && size >= fewestNodes) || size === MOST_NODES)
      return { value, error, boundary, cruder: cruder.slice(0, 2) };
    cruder.unshift({ value, error, boundary });
  }
  return putValue(put, undefined, position, tolerance);
}

function greeksOf(
  problem: Problem,
  { moves }: Bumps,
  { vanilla, put, scale }: Option,
  { value, boundary }: Refined,
): Sensitivities {
  const { spots, maturity } = problem;
  const { chain, direction, position } = vanilla;
  const price = scale * value;
  const [slope, bend] = putSlopes(put, boundary, position);
  const delta = (scale * (direction > 0 ? slope : value - slope)) / spots[0];
  const gamma = (scale * bend) / spots[0] ** 2;
  const local = { price, delta: [delta], gamma: [[gamma]] };
  const isPaid = isExercised(put, boundary, position);
  const reprice = (bumped: Problem): number[] => {
    if (isPaid) return [price];
    const other = optionOf(bumped);
    const moved = boundaryOf(other.put, boundary?.nodes.size ?? 8, 1e-6, boundary);
    return [other.scale * putValue(other.put, moved, position, 1e-10).value];
  };
  const step = (1e-4 * put.deviation) / Math.sqrt(maturity);
  // The boundary moves with the log of a small rate.
  const rateStep = Math.max(1e-9, 1e-4 * Math.min(put.deviation, Math.abs(put.rate) || Math.abs(put.yield))) / maturity;
  return {
    ...(spots.length === 2 ? restoreSecondAsset(spots, price, delta, gamma) : { delta: [delta], gamma: [[gamma]] }),
    theta: isPaid ? 0 : thetaFromEquation(chain, 0, [spots[0]], local, () => price),
    slopes: slopesAlong(moves, { reprice, base: reprice(problem), order: 2, step, rateStep })[0],
  };
}

/** The bumps leave an error of about their square, 1e-8, and the boundary's last digits a little more. */
const FROM_BUMPS = 1e-6;

function barredGreeks(problem: Problem, bumps: Bumps, option: Option, refined: Refined): BarredGreeks {
  const [greeks, ...others] = [refined, ...(refined.cruder ?? [])].map((one) => greeksOf(problem, bumps, option, one));
  const greekErrors = addedErrors(
    ...others.map((other) => distanceBetween(greeks, other)),
    shareOf(greeks, FROM_BUMPS),
    errorsFromPrice(problem, bumps, option.scale * (refined.error + FROM_BUMPS)),
  );
  return { greeks, greekErrors };
}

function exerciseBoundaryOf({ vanilla, put }: Option, maturity: number, boundary?: Boundary): ExerciseBoundary {
  const drawn: ExerciseBoundary = { times: [], spots: [] };
  for (let k = BOUNDARY_POINTS; k > 0; k--) {
    const root = k / BOUNDARY_POINTS;
    drawn.times.push(maturity * (1 - root * root));
    drawn.spots.push(
      boundary ? vanilla.strike * Math.exp(vanilla.direction * (put.limit - depthAt(boundary, root))) : null,
    );
  }
  return drawn;
}

function valueOf(job: Job): RegimeValue {
  const { spots, maturity } = job.problem;
  const option = optionOf(job.problem);
  const refined = refine(option, job.tolerance / option.scale, job.bumps ? 12 : 0);
  return {
    price: option.scale * refined.value,
    error: option.scale * refined.error,
    ...(job.bumps && barredGreeks(job.problem, job.bumps, option, refined)),
    exerciseBoundary: spots.length === 1 ? exerciseBoundaryOf(option, maturity, refined.boundary) : undefined,
  };
}

export const integral: Engine = {
  features: ['two-assets', 'american'],
  refusal(problem) {
    const { exercise, payoff, maturity } = problem;
    const isPlain = exercise === 'american' && payoff.kind === 'pieces' && payoff.pieces.length === 1;
    const vanilla = isPlain ? vanillaOf(oneAsset(problem)) : undefined;
    if (!vanilla) return 'anything but an American put, call or exchange option under constant parameters';
    if (!hasOneBoundary(vanilla)) return TWO_BOUNDARIES;
    const put = putOf(vanilla, maturity);
    const isSpread = put.deviation > 1e-7 && Math.abs(put.rate - put.yield) < STRONGEST_DRIFT * put.deviation;
    return maturity === 0 || isSpread ? undefined : 'a vol at or near zero';
  },
  value: (job) => ({ regimes: [valueOf(job)] }),
};

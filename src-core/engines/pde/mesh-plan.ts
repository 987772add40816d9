// Chooses a family of meshes from the problem. Each axis is width sinh(u) with u evenly spaced: densest at the spot,
// and ending where the chance of getting further is negligible. Every member has the same shape, as Richardson needs.
import { extremeStates, singleState, type Chain, type Period } from '../../domain/dynamics.ts';
import { averageCorrelation } from '../../domain/jacobi.ts';
import { activePiece, type PiecewisePayoff } from '../../domain/payoff.ts';
import { awaitsKnockIn, payoffAt, pricesToday, type Problem } from '../../domain/problem.ts';
import { dot } from '../../numerics/matrix.ts';
import { reach } from '../tails.ts';
import { axisMoments, chooseFrame, type Frame } from './frame.ts';
import type { Mesh } from './mesh.ts';
import { heldLevel, originAfter, roomForDividends } from './motion.ts';

/** The spacing of u at level 1. */
const BASE_SPACING = 0.47;
/** The width of the dense part, in standard deviations. */
const DENSE_WIDTH = 1.8;
/** The same for one asset with American exercise, where the error gathers at the boundary. */
const DENSE_WIDTH_FOR_BOUNDARY = 1;
/** Payoffs curve over about one unit of log price, however large the variance. */
const WIDEST = 2;
/** With no diffusion an axis still needs some width to take differences over. */
const LEAST_DEVIATION = 3e-5;

interface AxisPlan {
  width: number;
  /** A value of u that is always a node, and the lengths in u on each side of it. */
  anchor: number;
  below: number;
  above: number;
}

export interface MeshPlan {
  frame: Frame;
  axes: AxisPlan[];
  isPinned: boolean;
  /** Intervals along each axis at level 1. */
  baseIntervals: number[];
  floors?: number[];
}

/**
 * The value of the first axis that must be a node: a barrier, or a corner that lasts because the holder exercises on
 * it (an American digital's strike, or where the pieces of an American on the smaller of two meet).
 */
function pinnedLevel(problem: Problem): number | undefined {
  const { exercise, payoff, spots, escrow } = problem;
  const level = heldLevel(problem);
  if (level !== undefined) return Math.log((level - (escrow?.(0)[0] ?? 0)) / spots[0]);
  // An escrow bends the line on which two prices are equal.
  if (exercise !== 'american' || payoff.kind === 'digital' || escrow) return undefined;
  if (payoff.combine === 'max' || payoff.pieces.length < 2) return undefined;
  if (spots.length === 2) return Math.log(spots[1] / spots[0]);
  return kinkLevel(payoff, spots[0]);
}

/** Where a one-asset payoff's two pieces meet, or its only piece meets zero. */
function kinkLevel({ pieces }: PiecewisePayoff, spot: number): number | undefined {
  const [first, second = { weights: [0], constant: 0 }] = pieces;
  const meeting = (second.constant - first.constant) / (first.weights[0] - second.weights[0]);
  return meeting > 0 ? Math.log(meeting / spot) : undefined;
}

/**
 * American exercise cuts off the part of a smoothed kink that dips below the payoff, by an amount that depends on where
 * the kink falls between nodes. With two assets that averages out along the kink. With one, it must start on a node.
 */
function startingKink(problem: Problem, { drift }: Frame): number | undefined {
  const { exercise, spots, maturity } = problem;
  const payoff = payoffAt(problem, maturity);
  if (exercise !== 'american' || payoff.kind === 'digital' || spots.length > 1) return undefined;
  return kinkLevel(payoff, originAfter(problem, drift, maturity)[0] * Math.exp(drift[0] * maturity));
}

/** For American exercise, the direction in which the leading piece of the payoff rises fastest. */
function boundaryCrossing({ exercise, payoff, spots }: Problem): number[] | undefined {
  if (exercise !== 'american' || payoff.kind === 'digital') return undefined;
  const slopes = activePiece(payoff, spots).weights.map((weight, i) => weight * spots[i]);
  return slopes.map((slope) => slope / Math.max(...slopes.map(Math.abs)));
}

/** The standard deviation that the mesh must resolve: that of the quietest start, allowing for its switching away. */
function finestDeviation({ dynamics }: Problem, direction: number[], horizon: number): number {
  const chain: Chain =
    dynamics.kind === 'chain' ? dynamics : singleState(dynamics.stateAt(averageCorrelation(dynamics, horizon)));
  const moments = axisMoments(chain, direction);
  const [variances, drifts] = [moments.map(({ variance }) => variance), moments.map(({ mean }) => mean)];
  const mean = variances.reduce((sum, variance) => sum + variance, 0) / variances.length;
  const effective = variances.map((variance, i) => {
    const stay = Math.exp((chain.generator[i][i] * horizon) / 4);
    return Math.min(mean, stay * variance + (1 - stay) * mean);
  });
  // Where there is next to no diffusion, the states' different drifts do the spreading.
  const spread = (horizon * (Math.max(...drifts) - Math.min(...drifts))) / 6;
  return Math.max(spread, Math.sqrt(horizon * Math.max(Math.min(...effective), mean / 50)));
}

/**
 * An exercise boundary that lingers in one cell leaves an error that depends on where in the cell it is, and has no trend.
 * So with one asset the mesh moves against the boundary by at least 0.3 deviations, unless it outruns it the other way.
 */
function sweepingFrame(problem: Problem, frame: Frame, [side]: number[]): Frame {
  const speed = (side * finestDeviation(problem, [1], problem.maturity)) / problem.maturity;
  const moved = frame.drift[0] / speed;
  return moved > -1.5 && moved < 0.3 ? { ...frame, drift: [0.3 * speed] } : frame;
}

/** The first date whose kink or step the spot can feel. A level that is only watched must be within a deviation. */
function firstFelt(problem: Problem, { states }: Chain): number {
  const { maturity, exerciseDates, discreteBarrier, note } = problem;
  const levels = [discreteBarrier?.lower, discreteBarrier?.upper, note?.knockIn].flatMap((level) => level ?? []);
  const distance = Math.min(
    ...pricesToday(problem).flatMap((price) => levels.map((level) => Math.abs(Math.log(level / price)))),
  );
  const variance = Math.max(...states.flatMap(({ covariance }) => covariance.map((row, i) => row[i])));
  const watched = (discreteBarrier?.times ?? note?.watches ?? []).filter((time) => distance ** 2 < variance * time);
  const dates = [...exerciseDates, ...watched.slice(0, 1), ...(note?.reviews.map(({ time }) => time) ?? [])];
  return dates.reduce((first, date) => (date > 0 ? Math.min(first, date) : first), maturity);
}

function sideIntervals({ below, above }: AxisPlan, total?: number): [number, number] {
  const longer = Math.max(below, above);
  if (total !== undefined) {
    const count = Math.min(
      total - Number(above > 0),
      Math.max(Number(below > 0), Math.round((total * below) / (below + above))),
    );
    return [count, total - count];
  }
  const spacing = longer / Math.max(2, Math.round(longer / BASE_SPACING));
  const count = (length: number): number => (length > 0 ? Math.max(1, Math.ceil(length / spacing - 0.1)) : 0);
  return [count(below), count(above)];
}

/**
 * `chain` is the average of the periods. `tailProbability` is the chance allowed of reaching each edge. `window` is how far from each spot, in log price,
 * the solution will be read.
 */
export function planMesh(
  problem: Problem,
  chain: Chain,
  periods: Period<Chain>[],
  tailProbability: number,
  window?: number[],
  mayPin = true,
): MeshPlan {
  const { maturity, spots, barrier } = problem;
  const pin = mayPin ? pinnedLevel(problem) : undefined;
  const crossing = boundaryCrossing(problem);
  const isLineWithBoundary = crossing?.length === 1 && pin === undefined;
  const natural = chooseFrame(chain, pin !== undefined, crossing);
  const frame = isLineWithBoundary ? sweepingFrame(problem, natural, crossing) : natural;
  const denseWidth = isLineWithBoundary ? DENSE_WIDTH_FOR_BOUNDARY : DENSE_WIDTH;
  const horizon = Math.max(maturity / 50, Math.min(maturity, 3 * firstFelt(problem, chain)));
  const deviations = frame.inverseBasis.map((direction) => finestDeviation(problem, direction, horizon));
  const least = Math.max(LEAST_DEVIATION, 1e-3 * Math.max(...deviations));
  const numeraires = [undefined, ...spots.keys()];
  const reachAlong = (towards: number[]): number =>
    Math.max(...numeraires.map((asset) => reach(periods, towards, frame.drift, tailProbability, asset)));
  const rooms =
    problem.drops.length > 0 || problem.escrow
      ? spots.map((_, asset) => {
          const reaches = [-1, 1].map(
            (sign) => least + (window?.[asset] ?? 0) + reachAlong(spots.map((_, i) => (i === asset ? sign : 0))),
          );
          return roomForDividends(problem, asset, frame.drift, pin !== undefined, reaches, tailProbability);
        })
      : undefined;

  let isPinInReach = true;
  const axes = frame.inverseBasis.map((direction, axis): AxisPlan => {
    const margin = window ? dot(direction.map(Math.abs), window) : 0;
    const [down, up] = [-1, 1].map((sign) => {
      const towards = direction.map((entry) => sign * entry);
      const room = rooms?.reduce(
        (sum, { below, above }, i) => sum + Math.max(towards[i] * above, -towards[i] * below),
        0,
      );
      return margin + (room ?? 0) + Math.max(5.5 * least, reachAlong(towards));
    });
    const width = Math.max(margin, Math.min(WIDEST, denseWidth * Math.max(deviations[axis], least)));
    const [low, high] = [-Math.asinh(down / width), Math.asinh(up / width)];
    if (pin === undefined || axis > 0) {
      const kink = Math.asinh((startingKink(problem, frame) ?? 0) / width);
      const anchor = low < kink && kink < high ? kink : 0;
      return { width, anchor, below: anchor - low, above: high - anchor };
    }
    const anchor = Math.asinh(pin / width);
    if (barrier?.lower !== undefined && barrier.upper !== undefined) {
      // A level that is out of reach may as well be at the end of the reach.
      const [first, last] = [
        Math.max(low, anchor),
        Math.min(high, Math.asinh(Math.log(barrier.upper / spots[0]) / width)),
      ];
      return { width, anchor: first, below: 0, above: last - first };
    }
    isPinInReach = low < anchor && anchor < high;
    const edge = awaitsKnockIn(problem) ? undefined : barrier;
    return {
      width,
      anchor,
      below: edge?.lower !== undefined ? 0 : anchor - low,
      above: edge?.upper !== undefined ? 0 : high - anchor,
    };
  });
  if (!isPinInReach) return planMesh(problem, chain, periods, tailProbability, window, false);
  const baseIntervals = axes.map((axis) => sideIntervals(axis).reduce((a, b) => a + b));
  return { frame, axes, isPinned: pin !== undefined, baseIntervals, floors: rooms?.map(({ floor }) => floor) };
}

/**
 * The level at which the cell beside a continuous barrier fits twice into the thinnest thing there: the gap to the
 * payoff's strike, or the layer that is left where the drift leads away faster than the diffusion can follow.
 */
export function levelForBarrier(problem: Problem, { axes: [{ width }], isPinned }: MeshPlan): number {
  const { barrier, note, payoff, spots, dynamics } = problem;
  const [lower, upper] = note ? [heldLevel(problem)] : [barrier?.lower, barrier?.upper];
  if (!isPinned) return 0;
  const strike = payoff.kind === 'digital' ? Math.log(payoff.strikes[0] / spots[0]) : kinkLevel(payoff, spots[0]);
  const wanted = [lower, upper].map((level, k) => {
    if (level === undefined) return 0;
    const [at, inwards] = [Math.log(level / spots[0]), k === 0 ? 1 : -1];
    const layers = extremeStates(dynamics).map(
      ({ covariance: [[variance]], growth }) => variance / (2 * inwards * (growth[0] - variance / 2)),
    );
    const thinnest = Math.min(...[inwards * ((strike ?? at) - at), ...layers].filter((length) => length > 1e-9));
    return (2 * BASE_SPACING * Math.hypot(width, at)) / thinnest;
  });
  return Math.max(...wanted);
}

/** The member at a level, or with the given number of intervals on each axis. */
export function plannedMesh(problem: Problem, plan: MeshPlan, size: number | number[]): Mesh {
  const counts = plan.axes.map((axis, i) =>
    typeof size === 'number' ? sideIntervals(axis).map((count) => count * size) : sideIntervals(axis, size[i]),
  );
  const [first, second = Float64Array.of(0)] = plan.axes.map(({ width, anchor, below, above }, i) => {
    const [countBelow, countAbove] = counts[i];
    const spacing = Math.max(countBelow && below / countBelow, countAbove && above / countAbove);
    return new Float64Array(countBelow + countAbove + 1).map(
      (_, k) => width * Math.sinh(anchor + (k - countBelow) * spacing),
    );
  });
  return {
    ...plan.frame,
    axes: [first, second],
    coordinates: 'fitted',
    origin: problem.spots,
    maturity: problem.maturity,
    pin: plan.isPinned ? counts[0][0] : undefined,
    floors: plan.floors,
  };
}

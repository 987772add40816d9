// Chooses a family of meshes from the problem. Each axis is densest at the spot and at whatever is sharp, and ends where
// the chance of getting further is negligible. Every member has the same shape, as Richardson needs.
import { extremeStates, singleState, type Chain, type Period } from '../../domain/dynamics.ts';
import { averageCorrelation } from '../../domain/jacobi.ts';
import { activePiece, type PiecewisePayoff } from '../../domain/payoff.ts';
import { awaitsKnockIn, payoffAt, pricesToday, type Problem } from '../../domain/problem.ts';
import { clamp, dot } from '../../numerics/matrix.ts';
import { reach } from '../tails.ts';
import { BASE_SPACING, intervalsOf, nodesOf, type AxisPlan, type Focus } from './axis-plan.ts';
import { axisMoments, chooseFrame, type Frame } from './frame.ts';
import type { Mesh, Pins } from './mesh.ts';
import { heldLevels, originAfter, roomForDividends } from './motion.ts';

/** The width of the dense part, in standard deviations. */
const DENSE_WIDTH = 1.8;
/** The same for one asset with American exercise, where the error gathers at the boundary. */
const DENSE_WIDTH_FOR_BOUNDARY = 1;
/** What is left of that width about a slit: across it at the line itself, and along it at the spot. */
const SLIT_SHARE = 0.2;
/** Payoffs curve over about one unit of log price, however large the variance. */
const WIDEST = 2;
/** With no diffusion an axis still needs some width to take differences over. */
const LEAST_DEVIATION = 3e-5;
/** Levels that are closer than this, in log price, share a node. */
const SAME_LEVEL = 1e-9;

type Pin = [name: keyof Pins, at: number];

export interface MeshPlan {
  frame: Frame;
  axes: AxisPlan[];
  /** One for each of the first axis's inner knots, if it is pinned. */
  pins: Pin[];
  /**
   * An American on the smaller of two pieces is exercised in a wedge that narrows to a slit along the line where they
   * meet. The value is singular at the slit's tip, which needs finer cells and shorter steps.
   */
  hasSlit: boolean;
  /** Intervals along each axis at level 1. */
  baseIntervals: number[];
  floors?: number[];
}

/**
 * The values of the first axis that must be nodes, rising: a barrier's levels, and a corner that lasts because the holder
 * exercises on it (an American digital's strike, or where the pieces of an American on the smaller of two meet).
 */
function pinsOf(problem: Problem): Pin[] {
  const { exercise, payoff, spots, escrow } = problem;
  const levels = heldLevels(problem);
  const held = (['lower', 'corner', 'upper'] as const).flatMap((name): Pin[] => {
    const level = levels[name];
    return level === undefined ? [] : [[name, Math.log((level - (escrow?.(0)[0] ?? 0)) / spots[0])]];
  });
  if (held.length > 0) return held.sort(([, first], [, second]) => first - second);
  // An escrow bends the line on which two prices are equal.
  if (exercise !== 'american' || payoff.kind === 'digital' || escrow) return [];
  if (payoff.combine === 'max' || payoff.pieces.length < 2) return [];
  const corner = spots.length === 2 ? Math.log(spots[1] / spots[0]) : kinkLevel(payoff, spots[0]);
  return corner === undefined ? [] : [['corner', corner]];
}

/** The pins that matter on an axis that reaches from `low` to `high`, and its knots. A knock-out's levels are its ends. */
function pinnedKnots(problem: Problem, all: Pin[], low: number, high: number): { pins: Pin[]; knots: number[] } {
  const isEdge = ([name]: Pin): boolean =>
    name !== 'corner' && problem.barrier !== undefined && !awaitsKnockIn(problem);
  // Of two levels, one that is out of reach may as well be at the end of the reach.
  const edges = all
    .filter(isEdge)
    .filter(([, at], _, { length }) => length === 2 || (low < at && at < high))
    .map(([name, at]): Pin => [name, clamp(at, low, high)]);
  const { lower: first = low, upper: last = high } = Object.fromEntries(edges);
  const inner = all.filter((pin) => !isEdge(pin) && first + SAME_LEVEL < pin[1] && pin[1] < last - SAME_LEVEL);
  const pins = [...edges, ...inner].sort(([, one], [, other]) => one - other);
  const places = pins.map(([, at], k) => (k > 0 && at - pins[k - 1][1] < SAME_LEVEL ? pins[k - 1][1] : at));
  return { pins, knots: [first, ...places, last] };
}

/**
 * A focus on a barrier that has something thin beside it: the gap to the payoff's strike, or the layer that is left where
 * the drift leads away faster than the diffusion can follow.
 */
function barrierFocus(problem: Problem, [name, at]: Pin, width: number): Focus[] {
  const { payoff, spots, dynamics } = problem;
  if (name === 'corner') return [];
  const inwards = name === 'lower' ? 1 : -1;
  const strike = payoff.kind === 'digital' ? Math.log(payoff.strikes[0] / spots[0]) : kinkLevel(payoff, spots[0]);
  const layers = extremeStates(dynamics).map(
    ({ covariance: [[variance]], growth }) => variance / (2 * inwards * (growth[0] - variance / 2)),
  );
  const thinnest = Math.min(...[inwards * ((strike ?? at) - at), ...layers].filter((length) => length > SAME_LEVEL));
  const coarsestCell = (BASE_SPACING * Math.hypot(width, at)) / 4;
  return thinnest < coarsestCell ? [{ at, width: Math.max(2 * thinnest, 1e-4 * width) }] : [];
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
  const { maturity, spots } = problem;
  const wanted = mayPin ? pinsOf(problem) : [];
  const isPinned = wanted.length > 0;
  // A picture needs its nodes spread out, and a watched barrier needs them at its own step.
  const hasSlit = isPinned && spots.length === 2 && !window?.some(Boolean) && !problem.discreteBarrier;
  const crossing = boundaryCrossing(problem);
  const isLineWithBoundary = crossing?.length === 1 && !isPinned;
  const natural = chooseFrame(chain, isPinned, crossing);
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
          return roomForDividends(problem, asset, frame.drift, isPinned, reaches, tailProbability);
        })
      : undefined;

  let pins: Pin[] = [];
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
    if (!isPinned || axis > 0) {
      const kink = startingKink(problem, frame) ?? 0;
      return {
        width: hasSlit ? SLIT_SHARE * width : width,
        foci: [],
        knots: [-down, -down < kink && kink < up ? kink : 0, up],
      };
    }
    const pinned = pinnedKnots(problem, wanted, -down, up);
    pins = pinned.pins;
    const foci = pins.flatMap((pin) =>
      hasSlit ? { at: pin[1], width: SLIT_SHARE * width } : barrierFocus(problem, pin, width),
    );
    return { width, foci, knots: pinned.knots };
  });
  if (isPinned && pins.length === 0) return planMesh(problem, chain, periods, tailProbability, window, false);
  const baseIntervals = axes.map((axis) => intervalsOf(axis).reduce((a, b) => a + b));
  return { frame, axes, pins, hasSlit, baseIntervals, floors: rooms?.map(({ floor }) => floor) };
}

/** The member at a level, or with the given number of intervals on each axis. */
export function plannedMesh(problem: Problem, plan: MeshPlan, size: number | number[]): Mesh {
  const counts = plan.axes.map((axis, i) =>
    typeof size === 'number' ? intervalsOf(axis).map((count) => count * size) : intervalsOf(axis, size[i]),
  );
  const [first, second = Float64Array.of(0)] = plan.axes.map((axis, i) => nodesOf(axis, counts[i]));
  const pins = plan.pins.map(([name], k) => [name, counts[0].slice(0, k + 1).reduce((a, b) => a + b)]);
  return {
    ...plan.frame,
    axes: [first, second],
    coordinates: 'fitted',
    origin: problem.spots,
    maturity: problem.maturity,
    pins: pins.length > 0 ? Object.fromEntries(pins) : undefined,
    floors: plan.floors,
  };
}

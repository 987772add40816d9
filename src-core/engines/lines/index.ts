// The method of lines, for American puts and calls on one asset under any number of regimes.
import { logDrifts, type Chain } from '../../domain/dynamics.ts';
import { payoffSize } from '../../domain/payoff.ts';
import { problemOf, type Problem } from '../../domain/problem.ts';
import type { ExerciseBoundary } from '../../domain/result.ts';
import { clamp, evenlySpaced } from '../../numerics/matrix.ts';
import type { Engine, Job, Valuation } from '../engine.ts';
import type { Reading } from '../grid/ladder.ts';
import { refine } from '../grid/refinement.ts';
import { reach } from '../tails.ts';
import { axisOf, march, type March, type Marched } from './march.ts';
import { endsOf, hermite, type Curve, type Ends } from './riccati.ts';

/** Node sweeps in the largest solve that refinement will try: a few seconds. */
const WORK_LIMIT = 4e8;
const MOST_BASE_NODES = 1500;
const BOUNDARY_POINTS = 40;

interface Vanilla {
  chain: Chain;
  /** 1 for a put, -1 for a call. */
  direction: number;
  strike: number;
  /** The payoff is this many options. */
  count: number;
  /** Today's z. */
  position: number;
}

function vanillaOf({ payoff, dynamics, spots }: Problem): Vanilla | undefined {
  if (spots.length > 1 || payoff.kind === 'digital' || dynamics.kind === 'jacobi') return undefined;
  const [
    {
      weights: [weight],
      constant,
    },
  ] = payoff.pieces;
  const [direction, strike] = [-Math.sign(weight), -constant / weight];
  return strike > 0
    ? { chain: dynamics, direction, strike, count: Math.abs(weight), position: direction * Math.log(spots[0] / strike) }
    : undefined;
}

/** The range of z, and the node spacing at level 1. The strike is taken in when it is near, to show the whole boundary. */
function extent(
  { chain, direction, position }: Vanilla,
  maturity: number,
  tailProbability: number,
): { low: number; high: number; spacing: number } {
  const [down, up] = [-direction, direction].map((side) =>
    Math.max(...[undefined, 0].map((numeraire) => reach(chain, [side], [0], maturity, tailProbability, numeraire))),
  );
  const other = Math.abs(position) < down + up ? 0 : position;
  // Where drift outweighs diffusion, the value turns within variance / drift of the boundary.
  const widths = chain.states.map(({ covariance: [[variance]] }, i) =>
    Math.min(Math.sqrt(variance * maturity), (2 * variance) / Math.abs(logDrifts(chain, i)[0])),
  );
  const spacing = 1.2 * Math.min(1, ...widths);
  return { low: Math.min(position, other) - down, high: Math.max(position, other) + up, spacing };
}

/** The exercise region reaches all the way out unless a rate and a yield are both negative. */
function hasOneBoundary({ chain: { states }, direction }: Vanilla): boolean {
  const yields = states.map(({ rate, growth }) => rate - growth[0]);
  const rates = states.map(({ rate }) => rate);
  const [earned, given] = direction > 0 ? [rates, yields] : [yields, rates];
  const isNever = earned.every((value, i) => value <= 0 && value <= given[i] + 1e-15);
  return isNever || [rates, yields].some((list) => list.every((value) => value >= -1e-15));
}

function boundaryOf(
  { timesLeft, boundaries }: Marched,
  regime: number,
  { strike, direction }: Vanilla,
): ExerciseBoundary {
  const last = timesLeft.length - 1;
  const steps = [...new Set(evenlySpaced(last, 0, BOUNDARY_POINTS).map(Math.round))];
  return {
    times: steps.map((step) => timesLeft[last] - timesLeft[step]),
    spots: steps.map((step) =>
      Number.isFinite(boundaries[regime][step]) ? strike * Math.exp(direction * boundaries[regime][step]) : null,
    ),
  };
}

/** Delta is the solve's own second unknown, and gamma follows from the equation. */
function read({ axis }: March, marched: Marched, vanilla: Vanilla, spot: number): Reading[] {
  const { chain, direction, position, strike, count } = vanilla;
  const cell = Math.floor((position - axis.first) / axis.spacing);
  const end = axis.first + (cell + 1) * axis.spacing;
  const edges = marched.boundaries.map((boundary) => boundary[boundary.length - 1]);
  const interpolate = (curve: Curve, edge: number, atEdge: (ends: Ends, length: number) => number[]): number[] => {
    const ends = endsOf(curve, cell);
    const length = Math.min(axis.spacing, end - edge);
    if (length < axis.spacing) [ends[0], ends[1]] = atEdge(ends, length);
    return hermite(ends, length, 1 - (end - position) / length);
  };
  const points = edges.map((edge, i) =>
    position <= edge ? axis.exerciseAt(position) : interpolate(marched.solutions[i], edge, () => axis.exerciseAt(edge)),
  );
  const scale = strike * count;
  return points.map(([value, slope], i) => {
    const common = {
      price: scale * value,
      delta: [(scale * direction * slope) / spot],
      exerciseBoundary: boundaryOf(marched, i, vanilla),
    };
    if (position <= edges[i]) {
      const inward = Math.max(0, position + axis.spacing / 4 - edges[i]);
      const { rate, covariance } = chain.states[i];
      const bend =
        (2 * (Math.abs(rate) + Math.abs(rate - chain.states[i].growth[0]) * Math.abs(slope))) / covariance[0][0];
      const paid = { price: count * direction * (strike - spot), delta: [-direction * count] };
      return {
        ...common,
        ...paid,
        gamma: [[0]],
        theta: 0,
        isExercised: true,
        blur: (scale * bend * inward * inward) / 2,
      };
    }
    const {
      rate,
      growth,
      covariance: [[variance]],
    } = chain.states[i];
    const [timeSlope] = interpolate(marched.timeSlopes[i], edges[i], (ends, length) => [0, ends[2] / length]);
    const switching = chain.generator[i].reduce((sum, intensity, j) => sum + intensity * points[j][0], 0);
    const convexity = timeSlope + rate * value - growth[0] * direction * slope - switching;
    return { ...common, gamma: [[(2 * scale * convexity) / (variance * spot * spot)]], theta: -scale * timeSlope };
  });
}

function requireVanilla(problem: Problem): Vanilla {
  const vanilla = vanillaOf(problem);
  if (!vanilla) throw new Error('The method of lines needs a put or a call on one asset.');
  return vanilla;
}

function value(job: Job): Valuation {
  const { maturity, payoff, spots } = job.problem;
  const base = requireVanilla(job.problem);
  const size = payoffSize(payoff, spots);
  const tailProbability = clamp((0.03 * job.tolerance) / size, 1e-12, 1e-6);
  const { low, high, spacing } = extent(base, maturity, tailProbability);
  const iterationError = job.tolerance / 30;
  const stepsAt = (level: number): number => 3 * level;
  const iterations = new Map<number, number[]>();
  const { generator } = base.chain;
  const switches = -maturity * Math.min(...generator.map((row, i) => row[i]));

  const regimes = refine(job, {
    read(trade, level) {
      const vanilla = requireVanilla(problemOf(trade));
      const firstNode = (Math.floor(low / spacing) - 1) * level;
      const axis = axisOf(
        vanilla.direction,
        firstNode,
        (Math.ceil(high / spacing) + 1) * level - firstNode + 1,
        spacing / level,
      );
      const steps = stepsAt(level);
      const until = iterations.get(level) ?? iterationError / (3 * steps * base.strike * base.count);
      const settings = { ...vanilla, axis, maturity, steps, until };
      const marched = march(settings);
      iterations.set(level, marched.iterations);
      return read(settings, marched, vanilla, spots[0]);
    },
    firstLevel: 4,
    effort(level) {
      const sweeps =
        (switches ? 3 + (6 * switches) / stepsAt(level) : 1) * generator.length * (1 + generator.length / 4);
      return (((high - low) / spacing) * level * stepsAt(level) * sweeps) / WORK_LIMIT;
    },
    isRegular: false,
    fixedError: tailProbability * size + (switches ? iterationError : 0),
  });
  return { regimes };
}

export const lines: Engine = {
  refusal(problem) {
    const vanilla = vanillaOf(problem);
    if (problem.exercise !== 'american' || problem.barrier || !vanilla)
      return 'anything but an American put or call on one asset under regimes or constant parameters';
    if (vanilla.chain.jumps) return 'switch jumps';
    if (!hasOneBoundary(vanilla))
      return 'an option that may have two exercise boundaries, as when both the rate and the yield are negative';
    if (problem.maturity === 0) return undefined;
    const { low, high, spacing } = extent(vanilla, problem.maturity, 1e-6);
    return spacing > 0 && high - low < MOST_BASE_NODES * spacing ? undefined : 'a vol at or near zero';
  },
  value,
};

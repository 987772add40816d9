// Reads prices, Greeks and exercise boundaries off the last time line.
import type { ExerciseBoundary } from '../../domain/result.ts';
import { evenlySpaced } from '../../numerics/matrix.ts';
import type { PointValue } from '../grid/ladder.ts';
import type { Marched } from './march.ts';
import { endsOf, hermite, type Axis, type Curve, type Ends } from './riccati.ts';
import type { Vanilla } from '../vanilla.ts';

const BOUNDARY_POINTS = 40;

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
export function readLines(axis: Axis, marched: Marched, vanilla: Vanilla, spot: number): PointValue[] {
  const { chain, direction, strike, count } = vanilla;
  const position = direction * Math.log(spot / strike);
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

// The time stepping of Chiarella, Nikitopoulos, Schloegl and Yang: two-level differences for two steps and three-level
// ones after, with Gauss-Seidel iteration over the regimes on each time line. Exercise is always on the left.
import type { Chain } from '../../domain/dynamics.ts';
import { RhoscopeError } from '../../domain/failure.ts';
import { vectorOf } from '../../numerics/matrix.ts';
import { Line, newCurve, type Axis, type Curve } from './riccati.ts';

const MOST_ITERATIONS = 2000;

export interface Marched {
  /** Today's value in each regime, and its derivative in the time to maturity. */
  solutions: Curve[];
  timeSlopes: Curve[];
  timesLeft: number[];
  /** [regime][step] */
  boundaries: number[][];
  /** The sweeps made at each step. */
  iterations: number[];
}

export interface March {
  chain: Chain;
  axis: Axis;
  /** 1 for a put, -1 for a call. */
  direction: number;
  /** The time lines, from 0 at maturity. */
  timesLeft: number[];
  /** When to stop iterating: at this change, or, for a bumped trade, after exactly the sweeps that the base made. */
  until: number | number[];
}

/** The strike is a node. Its value is raised so that the cubics on each side of it hold the kink's true area. */
function payoffCurve({ exercise, spacing }: Axis): Curve {
  const { values, slopes } = exercise;
  return {
    values: values.map((value) => (value === 0 ? spacing / 12 : Math.max(0, value))),
    slopes: slopes.map((slope, i) => (values[i] > 0 ? slope : values[i] === 0 ? slope / 2 : 0)),
  };
}

/** target = a first + b second */
function blend(target: Curve, a: number, first: Curve, b: number, second: Curve): void {
  const [{ values, slopes }, x, dx, y, dy] = [target, first.values, first.slopes, second.values, second.slopes];
  for (let i = 0; i < values.length; i++) {
    values[i] = a * x[i] + b * y[i];
    slopes[i] = a * dx[i] + b * dy[i];
  }
}

export function march({ chain: { states, generator }, axis, direction, timesLeft, until }: March): Marched {
  const nodes = axis.exercise.values.length;
  let [current, previous, older] = vectorOf(3, () => states.map(() => payoffCurve(axis)));
  const histories = states.map(() => newCurve(nodes));
  const [source, work] = [newCurve(nodes), newCurve(nodes)];
  // Exercise needs a positive payoff, and a payoff that loses value with time.
  const highestBoundaries = states.map(({ rate, growth }) =>
    axis.exercise.values.findLastIndex(
      (value, i) => value > 0 && rate * value - direction * growth[0] * axis.exercise.slopes[i] > 1e-14,
    ),
  );
  const isCoupled = generator.some((row) => row.some(Boolean));
  const boundaries = states.map((): number[] => []);
  const iterations: number[] = [];

  let lead = 0;
  for (let step = 0; step < timesLeft.length - 1; step++) {
    [current, previous, older] = [older, current, previous];
    const length = timesLeft[step + 1] - timesLeft[step];
    const ratio = step < 2 ? 0 : length / (timesLeft[step] - timesLeft[step - 1]);
    lead = (1 + 2 * ratio) / ((1 + ratio) * length);
    const lines = states.map(({ rate, growth, covariance: [[variance]] }, i) => {
      blend(histories[i], (1 + ratio) / length, previous[i], -(ratio * ratio) / ((1 + ratio) * length), older[i]);
      if (isCoupled) blend(current[i], 1 + ratio, previous[i], -ratio, older[i]);
      return new Line(axis, variance / 2, direction * (growth[0] - variance / 2), rate - generator[i][i] + lead);
    });
    // What is left after a sweep is at most this many times its change.
    const slowness = Math.max(...generator.map((row, i) => -row[i] / lead));
    for (let sweep = 1; ; sweep++) {
      let change = 0;
      lines.forEach((line, i) => {
        let total = histories[i];
        generator[i].forEach((rate, j) => {
          if (rate <= 0) return;
          blend(source, 1, total, rate, current[j]);
          total = source;
        });
        const solved = line.solve(total, current[i], work, highestBoundaries[i]);
        boundaries[i][step] = solved.boundary;
        change = Math.max(change, solved.change);
      });
      iterations[step] = sweep;
      if (typeof until !== 'number' ? sweep >= until[step] : !(change * slowness > until)) break;
      if (sweep === MOST_ITERATIONS)
        throw new RhoscopeError(
          'not-converged',
          'model.generator',
          'The method of lines did not settle over the regimes.',
        );
    }
  }
  histories.forEach((history, i) => blend(history, lead, current[i], -1, history));
  return { solutions: current, timeSlopes: histories, timesLeft: timesLeft.slice(1), boundaries, iterations };
}

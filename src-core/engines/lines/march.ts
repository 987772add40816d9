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
  const { values, slopes } = target;
  const { values: x, slopes: dx } = first;
  const { values: y, slopes: dy } = second;
  for (let i = 0; i < values.length; i++) {
    values[i] = a * x[i] + b * y[i];
    slopes[i] = a * dx[i] + b * dy[i];
  }
}

export function march({ chain: { states, generator }, axis, direction, timesLeft, until }: March): Marched {
  const nodes = axis.exercise.values.length;
  const payoff = payoffCurve(axis);
  let [current, previous, older] = vectorOf(3, () =>
    states.map((): Curve => ({ values: payoff.values.slice(), slopes: payoff.slopes.slice() })),
  );
  const histories = states.map(() => newCurve(nodes));
  const [source, work] = [newCurve(nodes), newCurve(nodes)];
  // Exercise needs a positive payoff, and a payoff that loses value with time.
  const highestBoundaries = states.map(({ rate, growth }) =>
    axis.exercise.values.findLastIndex(
      (value, i) => value > 0 && rate * value - direction * growth[0] * axis.exercise.slopes[i] > 1e-14,
    ),
  );
  const destinations = generator.map((row) => [...row.keys()].filter((j) => row[j] > 0));
  // A sweep takes a later regime's values from the sweep before, so those need a first guess, and decide when to stop.
  const lagging = states.map((_, j) =>
    Math.max(0, ...generator.slice(0, j).map((row, i) => (row[j] > 0 ? -row[i] : 0))),
  );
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
      if (lagging[i] > 0) blend(current[i], 1 + ratio, previous[i], -ratio, older[i]);
      return new Line(axis, variance / 2, direction * (growth[0] - variance / 2), rate - generator[i][i] + lead);
    });
    for (let sweep = 1; ; sweep++) {
      // What is left to correct after this sweep, at most.
      let left = 0;
      for (let i = 0; i < lines.length; i++) {
        const others = destinations[i];
        let own = histories[i];
        for (let k = 1; k < others.length; k++, own = source)
          blend(source, 1, own, generator[i][others[k]], current[others[k]]);
        const rate = others.length > 0 ? generator[i][others[0]] : 0;
        const change = lines[i].solve(
          own,
          rate,
          others.length > 0 ? current[others[0]] : own,
          current[i],
          work,
          highestBoundaries[i],
        );
        boundaries[i][step] = lines[i].boundary;
        if (lagging[i] > 0) left = Math.max(left, (change * lagging[i]) / lead);
      }
      iterations[step] = sweep;
      if (typeof until !== 'number' ? sweep >= until[step] : !(left > until)) break;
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

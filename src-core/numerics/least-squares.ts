// Least squares within bounds, by Levenberg and Marquardt's method. The damping is the same in every direction, so the
// caller scales its variables to make a step of one a large one.
import { clamp, dot, inverse, matrixOf, times } from './matrix.ts';

export interface LeastSquares {
  lower: number[];
  upper: number[];
  /** A residual this small is within the error of its own calculation. */
  resolution: number;
  residuals(point: number[]): Float64Array;
  /** One column for each variable. */
  jacobian(point: number[], residuals: Float64Array): Float64Array[];
}

export interface Minimum {
  point: number[];
  sumOfSquares: number;
  hasConverged: boolean;
}

interface Trial {
  point: number[];
  residuals: Float64Array;
  sumOfSquares: number;
}

const DIFFERENCE_STEP = 1e-5;
const SHORTEST_STEP = 1e-8;
const LONGEST_STEP = 1;
/** The search ends when this many steps together gain less than this share of the sum of squares. */
const STALL = { steps: 5, gain: 1e-4 };
const MOST_REFUSALS = 24;

/** A Jacobian by one-sided differences that stay below the upper bounds. */
export function differenceJacobian(residualsAt: LeastSquares['residuals'], upper: number[]): LeastSquares['jacobian'] {
  return (point, residuals) =>
    point.map((value, i) => {
      const step = value + DIFFERENCE_STEP > upper[i] ? -DIFFERENCE_STEP : DIFFERENCE_STEP;
      return residualsAt(point.with(i, value + step)).map((moved, k) => (moved - residuals[k]) / step);
    });
}

function trialAt(problem: LeastSquares, point: number[]): Trial {
  const residuals = problem.residuals(point);
  const sumOfSquares = dot(residuals, residuals);
  return { point, residuals, sumOfSquares: Number.isNaN(sumOfSquares) ? Infinity : sumOfSquares };
}

function gram(columns: Float64Array[]): number[][] {
  const half = columns.map((column, i) => columns.slice(0, i + 1).map((other) => dot(column, other)));
  return matrixOf(columns.length, (i, j) => (j <= i ? half[i][j] : half[j][i]));
}

/** A better point and the damping to go on with, or nothing where no step helps. */
function descend(problem: LeastSquares, from: Trial, firstDamping?: number): [Trial, number] | undefined {
  const { lower, upper } = problem;
  const jacobian = problem.jacobian(from.point, from.residuals);
  const free = [...jacobian.keys()].filter((i) => {
    const slope = dot(jacobian[i], from.residuals);
    return slope > 0 ? from.point[i] > lower[i] : slope < 0 && from.point[i] < upper[i];
  });
  if (free.length === 0) return undefined;
  const columns = free.map((i) => jacobian[i]);
  const curvature = gram(columns);
  const steepest = Math.max(...curvature.map((row, i) => row[i]));
  let damping = Math.max(firstDamping ?? 1e-2 * steepest, 1e-13 * steepest);

  for (let refusals = 0; refusals < MOST_REFUSALS; refusals++, damping *= 2 + refusals) {
    const solver = inverse(curvature.map((row, i) => row.with(i, row[i] + damping)));
    const stepAgainst = (residuals: Float64Array): number[] =>
      times(
        solver,
        columns.map((column) => -dot(column, residuals)),
      );
    const moved = (point: number[], step: number[]): Trial => {
      const next = [...point];
      free.forEach((i, k) => (next[i] = clamp(point[i] + step[k], lower[i], upper[i])));
      return trialAt(problem, next);
    };
    const step = stepAgainst(from.residuals);
    const length = Math.hypot(...step);
    if (length < SHORTEST_STEP) break;
    if (!(Math.max(...step.map(Math.abs)) <= LONGEST_STEP)) continue;

    let trial = moved(from.point, step);
    const predicted = from.residuals.slice();
    for (const i of free) {
      const [column, change] = [jacobian[i], trial.point[i] - from.point[i]];
      for (let k = 0; k < predicted.length; k++) predicted[k] += change * column[k];
    }
    const promised = from.sumOfSquares - dot(predicted, predicted);
    const isAsPromised = (share: number): boolean =>
      from.sumOfSquares - trial.sumOfSquares > share * Math.abs(promised);
    if (!isAsPromised(0.75)) {
      // A straight step leaves a curved valley. Undoing what the linear model missed bends it back.
      const bend = stepAgainst(trial.residuals.map((residual, k) => residual - predicted[k]));
      const bent = Math.hypot(...bend) < length ? moved(trial.point, bend) : trial;
      if (bent.sumOfSquares < trial.sumOfSquares) trial = bent;
    }
    if (isAsPromised(0)) return [trial, damping * (isAsPromised(0.6) ? 0.25 : isAsPromised(0.25) ? 1 : 2)];
  }
  return undefined;
}

export function minimise(
  problem: LeastSquares,
  start: number[],
  mostSteps: number,
  onStep: (step: number) => void = () => {},
): Minimum {
  let best = trialAt(
    problem,
    start.map((value, i) => clamp(value, problem.lower[i], problem.upper[i])),
  );
  const negligible = best.residuals.length * problem.resolution ** 2;
  const history: number[] = [];
  let damping: number | undefined;
  let hasConverged = false;
  while (!hasConverged && history.length < mostSteps && best.sumOfSquares < Infinity) {
    onStep(history.length);
    history.push(best.sumOfSquares);
    const next = descend(problem, best, damping);
    if (next) [best, damping] = next;
    const gain = (history.at(-STALL.steps) ?? Infinity) - best.sumOfSquares;
    hasConverged = !next || gain < STALL.gain * best.sumOfSquares + negligible;
  }
  return { point: best.point, sumOfSquares: best.sumOfSquares, hasConverged };
}

/**
 * The standard error of each variable at a minimum: the larger of the classical one and the jackknife's, which allows for
 * residuals of unequal size. It is huge or infinite for a variable that the residuals do not determine.
 */
export function standardErrors(jacobian: Float64Array[], residuals: Float64Array, leastNoise: number): number[] {
  const freedom = residuals.length - jacobian.length;
  if (freedom <= 0) return jacobian.map(() => Infinity);
  const norms = jacobian.map((column) => Math.sqrt(dot(column, column)));
  const columns = jacobian.map((column, i) => column.map((entry) => (norms[i] > 0 ? entry / norms[i] : 0)));
  const covariance = inverse(gram(columns).map((row, i) => row.with(i, row[i] + 1e-13)));
  const variance = Math.max(leastNoise ** 2, dot(residuals, residuals) / freedom);
  const influences = covariance.map((row) =>
    residuals.map((_, k) => row.reduce((sum, entry, j) => sum + entry * columns[j][k], 0)),
  );
  // A point that pulls the fit to itself hides its own error: this is its residual had it been left out.
  const leftOut = residuals.map((residual, k) => {
    const leverage = columns.reduce((sum, column, i) => sum + column[k] * influences[i][k], 0);
    return residual / Math.max(1e-3, 1 - leverage);
  });
  return influences.map((influence, i) => {
    const shifts = influence.map((share, k) => share * leftOut[k]);
    return Math.sqrt(Math.max(variance * Math.abs(covariance[i][i]), dot(shifts, shifts))) / norms[i];
  });
}

// The model problem of Leung's thesis, chapter 2: v_t + a v_x = v_xx up to t = 1, by Crank-Nicolson with two Rannacher
// steps, from data with a singularity at x = 0 that lies `position` of a cell above a node. It is the Black-Scholes
// equation in log price with variance 2 and no discounting, and runs on the engine's own operator.
import { singleState, type State } from '../domain/dynamics.ts';
import type { Payoff } from '../domain/payoff.ts';
import { plainProblem } from '../domain/problem.ts';
import { boundedMesh } from '../engines/pde/bounded-mesh.ts';
import { planeSize } from '../engines/pde/mesh.ts';
import { solve } from '../engines/pde/solve.ts';
import { dot, vectorOf } from '../numerics/matrix.ts';
import { normalCdf, normalDensity } from '../numerics/normal.ts';
import { splineAt } from '../numerics/spline.ts';
import { boxSmoothed } from '../numerics/truncated-powers.ts';

export const INITIAL_DATA = ['dirac', 'digital', 'call', 'put'] as const;
export const SMOOTHINGS = ['none', 'first-order', 'second-order'] as const;
export type InitialData = (typeof INITIAL_DATA)[number] | 'exponential-put' | 'exponential-forward';
export type Smoothing = (typeof SMOOTHINGS)[number];

export interface Experiment {
  data: InitialData;
  smoothing: Smoothing;
  /** a */
  speed: number;
  spacing: number;
  steps: number;
  /** The thesis's alpha, above 0 and up to 1. */
  position: number;
  /** Where the solution is read. */
  at: number;
}

const DAMPING_STEPS = 2;
const DEVIATION = Math.SQRT2;

/** A Dirac mass has no unsmoothed form: the thesis's is the second-order one. */
function initialValue({ data, smoothing, spacing }: Experiment, x: number): number {
  const boxes = vectorOf(SMOOTHINGS.indexOf(smoothing), () => spacing);
  const near = (degree: number, y: number): number => boxSmoothed(y, degree, Math.abs(y) < 2 * spacing ? boxes : []);
  switch (data) {
    case 'dirac':
      return (
        (smoothing === 'first-order'
          ? Number(-spacing / 2 <= x && x < spacing / 2)
          : Math.max(0, 1 - Math.abs(x) / spacing)) / spacing
      );
    case 'digital':
      return smoothing === 'none' ? Number(x >= 0) : near(0, x);
    case 'call':
      return near(1, x);
    case 'put':
      return near(1, -x);
    case 'exponential-put':
      return Math.max(0, -Math.expm1(x));
    case 'exponential-forward':
      return Math.expm1(x);
  }
}

/** The fundamental solution at t = 1 and its first six derivatives. */
function kernelDerivatives({ speed, at }: Experiment): number[] {
  const z = (at - speed) / DEVIATION;
  const derivatives = [normalDensity(z) / DEVIATION, (-z * normalDensity(z)) / DEVIATION ** 2];
  for (let n = 1; n < 6; n++)
    derivatives.push(-(z * derivatives[n] + (n * derivatives[n - 1]) / DEVIATION) / DEVIATION);
  return derivatives;
}

/** The exact solution and at least its first six derivatives. */
function exactDerivatives(experiment: Experiment): number[] {
  const { data, speed, at } = experiment;
  const kernel = kernelDerivatives(experiment);
  const [mean, growth] = [at - speed, Math.exp(at - speed + 1)];
  const above = normalCdf(mean / DEVIATION);
  if (data === 'dirac') return kernel;
  if (data === 'digital') return [above, ...kernel];
  if (data === 'exponential-forward') return [growth - 1, ...kernel.map(() => growth)];
  const call = mean * above + 2 * kernel[0];
  if (data !== 'exponential-put')
    return data === 'call' ? [call, above, ...kernel] : [call - mean, above - 1, ...kernel];
  const slope = -growth * normalCdf(-(mean + 2) / DEVIATION);
  return kernel.reduce((list, term) => [...list, list[list.length - 1] + term], [1 - above + slope, slope]);
}

/** Solves on nodes at (j + 1 - position) spacing, out to `reach` each way, and reads the result by a cubic spline. */
export function solveOnLine(state: State, experiment: Omit<Experiment, 'speed'>, reach: number): number {
  const { spacing, steps, position, at } = experiment;
  const count = Math.ceil(reach / spacing);
  const nodes = vectorOf(2 * count + 1, (j) => (j - count + 1 - position) * spacing);
  const chain = singleState(state);
  // The payoff is only what the far edges hold.
  const payoff = {
    kind: 'digital',
    sign: 1,
    strikes: [1],
    cash: Number(experiment.data === 'digital'),
  } satisfies Payoff;
  const problem = plainProblem(payoff, 1, [1], chain);
  const mesh = boundedMesh(problem, [[nodes[0], nodes[2 * count]]], {
    coordinates: 'log',
    intervals: [2 * count],
    timeSteps: steps,
  });
  const initial = new Float64Array(planeSize(mesh));
  initial.set(nodes.map((x) => initialValue({ ...experiment, speed: 0 }, x)));
  const timing = { stepsFor: () => steps, dampingSteps: DAMPING_STEPS, isGraded: false };
  const { planes } = solve(problem, {
    mesh,
    periods: [{ end: 1, dynamics: chain }],
    timing,
    method: { scheme: 'crank-nicolson' },
    initial,
  });
  return splineAt(nodes[0], spacing, planes[0].subarray(0, nodes.length), at);
}

export function measuredError(experiment: Experiment): number {
  const state = { rate: 0, growth: [1 - experiment.speed], covariance: [[2]] };
  return solveOnLine(state, experiment, 16) - exactDerivatives(experiment)[0];
}

/** The part of the error that does not depend on the position: from the differences in space, and in time. */
export function discretisationError(experiment: Experiment): number {
  const { speed: a, spacing, steps } = experiment;
  const inSpace = [0, 0, 0, -a / 6, 1 / 12];
  // The operator D^2 - a D, squared and cubed.
  const [squared, cubed] = [
    [0, 0, a * a, -2 * a, 1],
    [0, 0, 0, -(a ** 3), 3 * a * a, -3 * a, 1],
  ];
  const derivatives = exactDerivatives(experiment);
  return (
    spacing ** 2 * dot(inSpace, derivatives) +
    (dot(cubed, derivatives) / 12 + (DAMPING_STEPS * dot(squared, derivatives)) / 4) / steps ** 2
  );
}

/** The part that comes from sampling the singularity, to second order. */
export function quantisationError(experiment: Experiment): number {
  const { data, smoothing, spacing: h, position: alpha } = experiment;
  const [kernel, slope, bend] = kernelDerivatives(experiment);
  const bernoulli = alpha * alpha - alpha + 1 / 6;
  /** From the singularity to the nearest node, in cells. */
  const nearest = alpha <= 0.5 ? -alpha : 1 - alpha;
  if (data === 'exponential-forward') return 0;
  if (data === 'dirac')
    return smoothing === 'first-order'
      ? -nearest * h * slope + ((nearest * h) ** 2 * bend) / 2
      : (h * h * alpha * (1 - alpha) * bend) / 2;
  if (data !== 'digital')
    return h * h * kernel * { none: -bernoulli / 2, 'first-order': 1 / 24, 'second-order': 1 / 12 }[smoothing];
  if (smoothing === 'none') return h * (alpha - 0.5) * kernel + (h * h * bernoulli * slope) / 2;
  return h * h * slope * (smoothing === 'first-order' ? 1 / 12 - nearest ** 2 / 2 : 1 / 12);
}

// One smile's time values under a chain of regimes, and their slopes in its parameters, by Lewis's (2001) integral of
// the transform along z = 1/2 + i u. Taking Black's transform away removes the integrand's poles, and the midpoint rule
// is then exact but for the time value one period away in log strike. The forward is one, and nothing is discounted.
import type { Chain } from '../../domain/dynamics.ts';
import type { RegimeModel } from '../../domain/model-schema.ts';
import { startWeights } from '../../domain/model.ts';
import { exponentOf } from '../../engines/fourier/transform.ts';
import { dynamicsOf } from '../../market/dynamics.ts';
import { exponentialRowSums, rowSumGradient } from '../../numerics/matrix-exponential.ts';
import { switchesOf, vectorOf } from '../../numerics/matrix.ts';
import { blackTimeValue } from './black.ts';
import { atTheMoneyVol, type Smile } from './smiles.ts';

export interface Accuracy {
  /** A bound on what the rule leaves out, as a share of the forward. */
  tolerance: number;
  taylorDegree: number;
}

export const FINE: Accuracy = { tolerance: 1e-8, taylorDegree: 10 };
export const ROUGH: Accuracy = { tolerance: 1e-6, taylorDegree: 7 };

/** Slopes only steer the search and size its errors, so their series stops this many degrees sooner. */
const SLOPE_SAVING = 2;
const MOST_NODES = 4000;

interface Integral {
  exponentAt: ReturnType<typeof exponentOf>;
  start: number;
  /** Of the Black model that is taken away. */
  deviation: number;
  step: number;
  nodes: number;
}

/** Chernoff's bound on the log strike past which time values are negligible, given the moments E[S^power]. */
function tailReach(moment: (power: number) => number, side: number, tolerance: number): number {
  let best = Infinity;
  for (let tilt = 1; tilt < 1e4; tilt *= 2) {
    const distance = Math.log(moment(0.5 + side * tilt) / tolerance) / tilt;
    if (!(distance > 0 && distance < best)) break;
    best = distance;
  }
  return best;
}

function integralFor(model: RegimeModel, smile: Smile, { tolerance, taylorDegree }: Accuracy): Integral {
  const { maturity } = smile.expiry;
  const exponentAt = exponentOf(dynamicsOf(model) as Chain, maturity);
  const rowSums = exponentialRowSums(model.regimes.length, taylorDegree);
  const start = startWeights(model).indexOf(1);
  const deviation = atTheMoneyVol(smile) * Math.sqrt(maturity);
  const sizeAt = (x: number, y: number): number =>
    rowSums(exponentAt(x, y, 0)).real[start] + Math.exp((deviation ** 2 * (x * x - x - y * y)) / 2);

  const [down, up] = [-1, 1].map((side) => tailReach((power) => sizeAt(power, 0), side, tolerance));
  const { points } = smile;
  const period = Math.max(down + Math.log(points[points.length - 1].ratio), up - Math.log(points[0].ratio), down, up);
  const step = (2 * Math.PI) / period;
  let cutoff = 4 / deviation;
  while (cutoff < MOST_NODES * step && sizeAt(0.5, cutoff) > tolerance * Math.PI * cutoff) cutoff *= 1.2;
  return { exponentAt, start, deviation, step, nodes: Math.min(MOST_NODES, Math.ceil(cutoff / step)) };
}

/** Integrates each transform, given as real and imaginary parts in turn at the nodes, at every strike of the smile. */
function invert(transforms: Float64Array[], { step, nodes }: Integral, { points }: Smile): Float64Array[] {
  const results = transforms.map(() => new Float64Array(points.length));
  const weights = new Float64Array(2 * nodes);
  for (let at = 0; at < points.length; at++) {
    const angle = step * Math.log(points[at].ratio);
    const turnCosine = Math.cos(angle);
    const turnSine = Math.sin(angle);
    const scale = (-step * Math.sqrt(points[at].ratio)) / Math.PI;
    for (let n = 0, cosine = Math.cos(angle / 2), sine = Math.sin(angle / 2); n < nodes; n++) {
      const weight = scale / (((n + 0.5) * step) ** 2 + 0.25);
      weights[2 * n] = weight * cosine;
      weights[2 * n + 1] = weight * sine;
      const turned = cosine * turnCosine - sine * turnSine;
      sine = sine * turnCosine + cosine * turnSine;
      cosine = turned;
    }
    for (let k = 0; k < transforms.length; k++) {
      const transform = transforms[k];
      let sum = 0;
      for (let n = 0; n < 2 * nodes; n++) sum += weights[n] * transform[n];
      results[k][at] = sum;
    }
  }
  return results;
}

export function timeValues(model: RegimeModel, smile: Smile, accuracy: Accuracy): Float64Array {
  const integral = integralFor(model, smile, accuracy);
  const { exponentAt, start, deviation, step, nodes } = integral;
  const rowSums = exponentialRowSums(model.regimes.length, accuracy.taylorDegree);
  const transform = new Float64Array(2 * nodes);
  for (let n = 0; n < nodes; n++) {
    const u = (n + 0.5) * step;
    const { real, imaginary } = rowSums(exponentAt(0.5, u, 1));
    transform[2 * n] = real[start] - Math.exp((-deviation * deviation * (u * u + 0.25)) / 2);
    transform[2 * n + 1] = imaginary[start];
  }
  const [excess] = invert([transform], integral, smile);
  return excess.map((value, at) => value + blackTimeValue(smile.points[at].ratio, deviation));
}

/** [parameter][strike]: the vols, then the transition rates, then any jumps. */
export function timeValueSlopes(model: RegimeModel, smile: Smile, accuracy: Accuracy): Float64Array[] {
  const { regimes, generator, switchJumps } = model;
  const { maturity } = smile.expiry;
  const size = regimes.length;
  const switches = switchesOf(size);
  const integral = integralFor(model, smile, accuracy);
  const { exponentAt, start, step, nodes } = integral;
  const gradientOf = rowSumGradient(size, start, accuracy.taylorDegree - SLOPE_SAVING);
  const slopes = vectorOf(size + switches.length * (switchJumps ? 2 : 1), () => new Float64Array(2 * nodes));
  for (let n = 0; n < nodes; n++) {
    const u = (n + 0.5) * step;
    const { real, imaginary } = gradientOf(exponentAt(0.5, u, 1));
    for (let i = 0; i < size; i++) {
      const factor = -maturity * regimes[i].vols[0] * (u * u + 0.25);
      slopes[i][2 * n] = factor * real[i * (size + 1)];
      slopes[i][2 * n + 1] = factor * imaginary[i * (size + 1)];
    }
    // A switch enters its own entry as rate exp(z jump), and its row's diagonal as -rate (1 + z (exp(jump) - 1)).
    for (let k = 0; k < switches.length; k++) {
      const { from, to } = switches[k];
      const jump = switchJumps ? switchJumps[from][to][0] : 0;
      const growth = Math.exp(jump);
      const cosine = Math.sqrt(growth) * Math.cos(u * jump);
      const sine = Math.sqrt(growth) * Math.sin(u * jump);
      const ownReal = real[to * size + from] * cosine - imaginary[to * size + from] * sine;
      const ownImaginary = real[to * size + from] * sine + imaginary[to * size + from] * cosine;
      const stayReal = real[from * (size + 1)];
      const stayImaginary = imaginary[from * (size + 1)];
      const byRate = slopes[size + k];
      byRate[2 * n] = maturity * (ownReal - (stayReal * (1 + growth)) / 2 + stayImaginary * u * (growth - 1));
      byRate[2 * n + 1] = maturity * (ownImaginary - (stayImaginary * (1 + growth)) / 2 - stayReal * u * (growth - 1));
      if (!switchJumps) continue;
      const netReal = maturity * generator[from][to] * (ownReal - growth * stayReal);
      const netImaginary = maturity * generator[from][to] * (ownImaginary - growth * stayImaginary);
      const byJump = slopes[size + switches.length + k];
      byJump[2 * n] = netReal / 2 - u * netImaginary;
      byJump[2 * n + 1] = netImaginary / 2 + u * netReal;
    }
  }
  return invert(slopes, integral, smile);
}

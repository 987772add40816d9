// Under a Jacobi correlation only its time average matters, and the moments of that are exact. With z the centred and
// scaled correlation and Y its running average, the expectations of Y^k z^j obey a triangular linear system. Its Laplace
// transform is a back substitution, and a parabolic contour (Weideman and Trefethen, 2007) inverts that at a cost that
// does not depend on how stiff the system is.
import { averageCorrelation } from '../../domain/jacobi.ts';
import type { Jacobi, JacobiProcess } from '../../domain/dynamics.ts';
import { clamp, vectorOf } from '../../numerics/matrix.ts';
import { MOMENT_RULE_SIZES, rulesFromMoments, type Distribution } from './distribution.ts';

const CONTOUR_CROSSING = 7;
const CONTOUR_STEP = 0.07;
const CONTOUR_POINTS = 35;

/** The moments of (average correlation - centre) / scale. */
export function averageMoments(
  process: JacobiProcess,
  maturity: number,
  centre: number,
  scale: number,
  order: number,
): number[] {
  const [today, longRun, lower, upper] = [process.today, process.longRun, process.lower, process.upper].map(
    (rho) => (rho - centre) / scale,
  );
  const [pull, spread] = [process.meanReversion * maturity, (process.vol ** 2 * maturity) / 2];
  // The generator takes z^j to -decay z^j + once z^(j-1) + twice z^(j-2).
  const decay = vectorOf(order + 1, (j) => j * (pull + spread * (j - 1)));
  const once = decay.map((_, j) => j * (pull * longRun + spread * (j - 1) * (lower + upper)));
  const twice = decay.map((_, j) => -j * (j - 1) * spread * lower * upper);
  const powers = decay.map((_, j) => today ** j);

  const moments = decay.map(() => 0);
  // The transforms for the current k, stored two places up so that j - 1 and j - 2 exist.
  const [real, imaginary, inverseReal, inverseImaginary] = vectorOf(4, () => new Float64Array(order + 4));
  for (let point = 0; point < CONTOUR_POINTS; point++) {
    const u = (point + 0.5) * CONTOUR_STEP;
    const [x, y] = [CONTOUR_CROSSING * (1 - u * u), 2 * CONTOUR_CROSSING * u];
    const size = (2 * CONTOUR_CROSSING * CONTOUR_STEP * Math.exp(x)) / Math.PI;
    const [weightReal, weightImaginary] = [
      size * (Math.cos(y) - u * Math.sin(y)),
      size * (Math.sin(y) + u * Math.cos(y)),
    ];
    for (let j = 0; j <= order; j++) {
      const norm = (x + decay[j]) ** 2 + y * y;
      inverseReal[j] = (x + decay[j]) / norm;
      inverseImaginary[j] = -y / norm;
    }
    for (let k = 0; k <= order; k++) {
      for (let j = 0; j <= order - k; j++) {
        const a = (k ? k * real[j + 3] : powers[j]) + once[j] * real[j + 1] + twice[j] * real[j];
        const b = k * imaginary[j + 3] + once[j] * imaginary[j + 1] + twice[j] * imaginary[j];
        real[j + 2] = a * inverseReal[j] - b * inverseImaginary[j];
        imaginary[j + 2] = a * inverseImaginary[j] + b * inverseReal[j];
      }
      moments[k] += weightReal * real[2] - weightImaginary * imaginary[2];
    }
  }
  return moments;
}

export function jacobiDistribution(process: Jacobi, maturity: number): Distribution {
  const { today, meanReversion, vol, lower, upper } = process;
  const centre = averageCorrelation(process, maturity);
  const wander =
    ((vol * (upper - lower)) / 2) * Math.sqrt(Math.min(maturity, 1 / (2 * meanReversion + vol * vol + 1e-12)));
  const scale = Math.max(1e-3, Math.abs(today - centre), wander);
  return {
    stateAt: (point) => process.stateAt(clamp(centre + scale * point, lower, upper)),
    sizes: MOMENT_RULE_SIZES,
    rule: rulesFromMoments((order) => averageMoments(process, maturity, centre, scale, order), 1e-13),
  };
}

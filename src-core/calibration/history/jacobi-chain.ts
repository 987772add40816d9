// A Jacobi correlation on [-1, 1] as a birth and death chain, by finite volumes in the angle whose cosine is minus the
// correlation. The diffusion is constant in that angle, and the chain keeps the stationary law.
import { withBalancedRows, type JacobiProcess } from '../../domain/dynamics.ts';
import { stationaryShapes, stationaryVariance } from '../../domain/jacobi.ts';
import { matrixOf, vectorOf, type Matrix } from '../../numerics/matrix.ts';

export interface JacobiChain {
  correlations: number[];
  generator: Matrix;
  stationary: number[];
}

export function jacobiChain(process: JacobiProcess, cells: number): JacobiChain {
  const [a, b] = stationaryShapes(process);
  const centre = Math.acos(-process.longRun);
  const reach = (5 * Math.sqrt(stationaryVariance(process))) / Math.sin(centre);
  const [low, high] = [Math.max(0, centre - reach), Math.min(Math.PI, centre + reach)];
  const width = (high - low) / cells;
  const logDensity = (position: number): number => {
    const half = (low + position * width) / 2;
    return (2 * a - 1) * Math.log(Math.sin(half)) + (2 * b - 1) * Math.log(Math.cos(half));
  };
  // A cell at a bound holds a singularity when the shape there is below a half; its power is integrated exactly.
  const singular = (shape: number): number => (shape < 0.5 ? (2 * shape - 1) * Math.LN2 - Math.log(2 * shape) : 0);
  const logMasses = vectorOf(cells, (k) => logDensity(k + 0.5));
  if (low === 0) logMasses[0] += singular(a);
  if (high === Math.PI) logMasses[cells - 1] += singular(b);

  const diffusion = (process.vol / width) ** 2 / 2;
  const rates = matrixOf(cells, (i, j) =>
    Math.abs(i - j) === 1 ? diffusion * Math.exp(logDensity(Math.max(i, j)) - logMasses[i]) : 0,
  );
  const peak = Math.max(...logMasses);
  const masses = logMasses.map((logMass) => Math.exp(logMass - peak));
  const total = masses.reduce((sum, mass) => sum + mass);
  return {
    correlations: vectorOf(cells, (k) => -Math.cos(low + (k + 0.5) * width)),
    generator: withBalancedRows(rates),
    stationary: masses.map((mass) => mass / total),
  };
}

// Closed-form facts about a Jacobi correlation (Leung, Christara and Dang, appendix C; Leung's thesis, section 4.3).
import type { JacobiProcess } from './dynamics.ts';

/** The expected time average over the given horizon. */
export function averageCorrelation({ today, longRun, meanReversion }: JacobiProcess, horizon: number): number {
  const pull = meanReversion * horizon;
  return longRun + (today - longRun) * (pull > 0 ? -Math.expm1(-pull) / pull : 1);
}

export function stationaryVariance({ longRun, meanReversion, vol, lower, upper }: JacobiProcess): number {
  return vol > 0 ? (vol * vol * (longRun - lower) * (upper - longRun)) / (2 * meanReversion + vol * vol) : 0;
}

/**
 * The stationary law is a beta distribution with these shapes at the lower and the upper bound. The Feller condition
 * is that both are at least 1, and the correlation then never touches a bound.
 */
export function stationaryShapes({ longRun, meanReversion, vol, lower, upper }: JacobiProcess): [number, number] {
  if (vol === 0) return [Infinity, Infinity];
  const scale = (2 * meanReversion) / (vol * vol * (upper - lower));
  return [scale * (longRun - lower), scale * (upper - longRun)];
}

/** The stationary density averaged over equal cells between the bounds; empty when the correlation does not settle. */
export function stationaryDensity(process: JacobiProcess, cells: number): { correlation: number; density: number }[] {
  const [a, b] = stationaryShapes(process);
  if (!(a > 0 && b > 0 && a < Infinity)) return [];
  // In the two end cells, which may hold a singularity, the power is integrated exactly.
  const logPower = (cell: number, shape: number): number =>
    cell === 0 && shape < 2 ? -Math.log(shape) : (shape - 1) * Math.log(cell + 0.5);
  const logs = Array.from({ length: cells }, (_, cell) => logPower(cell, a) + logPower(cells - 1 - cell, b));
  const peak = Math.max(...logs);
  const heights = logs.map((log) => Math.exp(log - peak));
  const width = (process.upper - process.lower) / cells;
  const area = width * heights.reduce((sum, height) => sum + height, 0);
  return heights.map((height, cell) => ({ correlation: process.lower + (cell + 0.5) * width, density: height / area }));
}

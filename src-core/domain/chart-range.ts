import { extremeStates } from './dynamics.ts';
import type { Problem } from './problem.ts';

/** The spots worth drawing for an asset: about two standard deviations each way. */
export function spotRange({ dynamics, maturity, spots }: Problem, asset: number): [number, number] {
  const variance = Math.max(...extremeStates(dynamics).map(({ covariance }) => covariance[asset][asset]));
  const width = Math.min(0.6, Math.max(0.02, 2 * Math.sqrt(variance * maturity)));
  return [spots[asset] * (1 - width), spots[asset] * (1 + width)];
}

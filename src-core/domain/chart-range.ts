import { extremeStates } from './dynamics.ts';
import type { Problem } from './problem.ts';

/** The quoted spots worth drawing for an asset: about two standard deviations each way. */
export function spotRange(
  { dynamics, maturity, spots, quotedSpots = spots }: Problem,
  asset: number,
): [number, number] {
  const variance = Math.max(...extremeStates(dynamics).map(({ covariance }) => covariance[asset][asset]));
  const width = Math.min(0.6, Math.max(0.02, 2 * Math.sqrt(variance * maturity)));
  return [quotedSpots[asset] * (1 - width), quotedSpots[asset] * (1 + width)];
}

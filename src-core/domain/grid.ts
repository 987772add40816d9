import type { Grid } from './method.ts';

/** An axis's bounds as prices. On a log grid they may be given as log prices, which is plain when the spot is outside. */
export function boundPrices(range: number[], coordinates: Grid['coordinates'], spot: number): number[] {
  const encloses = ([lower, upper]: number[]): boolean => lower > 0 && lower < spot && spot < upper && upper < Infinity;
  return coordinates === 'log' && !encloses(range) && encloses(range.map(Math.exp)) ? range.map(Math.exp) : range;
}

// Values that are to be compared are simulated with one seed and one number of paths, so that most of their noise cancels.
import type { Timeline } from '../contracts/timeline.ts';
import { powerOfTwo } from '../numerics/matrix.ts';

const FEWEST_PATHS = 2 ** 11;
/** A short path is dearer than its prices alone. */
const FEWEST_PRICES = 32;
/** About as many as the bridges of a continuous barrier take. */
const BRIDGE_STEPS = 64;

/** As many as draw about `work` prices in all. */
export function fixedPaths({ events, exposure, isWatchedAlways }: Timeline, work: number): number {
  const prices = (events.length + (isWatchedAlways ? BRIDGE_STEPS : 0)) * exposure.assets.length;
  return Math.max(FEWEST_PATHS, powerOfTwo(work / Math.max(prices, FEWEST_PRICES)));
}

// Values that are to be compared are simulated with one seed and one number of paths, so that most of their noise cancels.
import type { Timeline } from '../contracts/timeline.ts';
import { clamp } from '../numerics/matrix.ts';

const [FEWEST_PATHS, MOST_PATHS] = [2 ** 12, 2 ** 16];
/** About as many as the bridges of a continuous barrier take. */
const BRIDGE_STEPS = 64;

/** As many as draw about `work` prices in all. */
export function fixedPaths({ events, exposure, isWatchedAlways }: Timeline, work: number): number {
  const prices = (events.length + (isWatchedAlways ? BRIDGE_STEPS : 0)) * exposure.assets.length;
  return clamp(2 ** Math.floor(Math.log2(work / prices)), FEWEST_PATHS, MOST_PATHS);
}

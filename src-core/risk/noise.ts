// The sampling error of a simulated amount, in a form that adds up over a book: trades with different seeds partly cancel.
import { overReplicates, REPLICATES } from '../engines/monte-carlo/simulation.ts';
import { vectorOf } from '../numerics/matrix.ts';
import type { Estimate } from '../numerics/quadrature.ts';

export interface Noise {
  /** The amount as each replicate finds it. */
  replicates: number[];
  /** By seed: what events too rare for any replicate to have met could add. */
  unseen: Record<number, number>;
}

/** `error` is the part of its bar that no other amount can cancel. */
export interface Sampled extends Estimate {
  noise?: Noise;
}

export const noNoise = (): Noise => ({ replicates: vectorOf(REPLICATES, () => 0), unseen: {} });

export function addNoise(total: Noise, { replicates, unseen }: Noise, weight = 1): Noise {
  replicates.forEach((value, k) => (total.replicates[k] += weight * value));
  for (const [seed, amount] of Object.entries(unseen))
    total.unseen[+seed] = (total.unseen[+seed] ?? 0) + weight * amount;
  return total;
}

export function barOf({ replicates, unseen }: Noise = noNoise()): number {
  return overReplicates(replicates).error + Math.hypot(...Object.values(unseen));
}

/** The weighted sum of some amounts. */
export function summed(...terms: [weight: number, amount: Sampled][]): Sampled {
  const total: Sampled = { value: 0, error: 0 };
  for (const [weight, { value, error, noise }] of terms) {
    total.value += weight * value;
    total.error += Math.abs(weight) * error;
    if (noise) total.noise = addNoise(total.noise ?? noNoise(), noise, weight);
  }
  return total;
}

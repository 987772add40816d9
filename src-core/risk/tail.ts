// Statistics of a sample of losses, sorted with the worst first.
import { clamp, evenlySpaced } from '../numerics/matrix.ts';
import type { ValueAtRisk } from './answers.ts';

export interface Tail {
  /** The place of the loss that is the value at risk. */
  place: number;
  /** Of the worst losses in the expected shortfall. The last counts in part where the tail is not a whole number. */
  weights: number[];
  /** The places within one standard error of `place`. */
  neighbours: [from: number, to: number];
}

export function tailOf(count: number, level: number): Tail {
  const size = count * (1 - level);
  const place = Math.max(0, Math.ceil(size - 1e-9) - 1);
  const reach = Math.max(1, Math.round(Math.sqrt(size * level)));
  return {
    place,
    weights: Array.from({ length: place + 1 }, (_, i) => Math.min(1, size - i) / size),
    neighbours: [Math.max(0, place - reach), Math.min(count - 1, place + reach)],
  };
}

export function histogramOf(losses: number[]): ValueAtRisk['histogram'] {
  const [lowest, highest] = [0 - losses[0], 0 - losses[losses.length - 1]];
  if (highest === lowest) return { edges: [lowest - 0.5, lowest + 0.5], counts: [losses.length] };
  const bins = clamp(Math.round(Math.sqrt(losses.length)), 10, 60);
  const counts = new Array<number>(bins).fill(0);
  for (const loss of losses) counts[Math.min(bins - 1, Math.floor((bins * (-loss - lowest)) / (highest - lowest)))]++;
  return { edges: evenlySpaced(lowest, highest, bins + 1), counts };
}

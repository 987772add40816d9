// The mean of a smooth function of several standard normals, on a sparse grid that grows where the function needs it
// (Gerstner and Griebel, 2003). An index has a level for each dimension, and stands for that product of Gauss-Hermite rules.
import { vectorOf } from './matrix.ts';
import type { Estimate } from './quadrature.ts';

export type Index = number[];

/** The rule of a level has twice as many nodes, and one more. */
export const TOP_LEVEL = 15;
/** Every index whose levels sum to this is taken, as low ones can agree by chance. */
const FORCED_LEVELS = 2;
/** A change can be small by chance, and hide those beyond it. So it counts for at least this share of the least before it. */
const FASTEST_FALL = 0.05;

interface Entry {
  index: Index;
  mean: number;
  /** What it adds to the grid's mean. */
  change: number;
  /** How much is taken to lie beyond it. */
  size: number;
  isInner: boolean;
  /** By dimension: the entries that are one level lower, and one higher. */
  below: (Entry | undefined)[];
  above: (Entry | undefined)[];
  /** Of its own mean in the grid's. */
  weight: number;
}

/** Its error is the sum of the changes at the grid's edge, which understates what lies beyond when they fall slowly. */
export interface SparseMean extends Estimate {
  /** The mean is the weighted sum of those of these products. */
  terms: { index: Index; weight: number }[];
}

/** The alternating sum of the means at the corners of the unit box below an entry. It adds each sign to that mean's weight. */
function gather(entry: Entry, from: number, sign: number): number {
  let sum = sign * entry.mean;
  entry.weight += sign;
  for (let k = from; k < entry.below.length; k++) {
    const lower = entry.below[k];
    if (lower) sum += gather(lower, k + 1, -sign);
  }
  return sum;
}

/** `meanOn` applies one product rule. It stops at the tolerance, or after about `mostNodes`. */
export function sparseMean(
  dimensions: number,
  meanOn: (index: Index) => number,
  tolerance: number,
  mostNodes: number,
): SparseMean {
  const [entries, edge]: Entry[][] = [[], []];
  let nodes = 0;
  const add = (index: Index, below: Entry['below']): void => {
    const above = below.map(() => undefined);
    const entry: Entry = { index, mean: meanOn(index), change: 0, size: 0, isInner: false, below, above, weight: 0 };
    entry.change = gather(entry, 0, 1);
    let least = Infinity;
    below.forEach((lower, k) => {
      if (!lower) return;
      lower.above[k] = entry;
      least = Math.min(least, Math.abs(lower.change));
    });
    entry.size = Math.max(Math.abs(entry.change), FASTEST_FALL * least);
    nodes += index.reduce((count, level) => count * (2 * level + 1), 1);
    entries.push(entry);
    edge.push(entry);
  };
  const open = (entry: Entry): void => {
    entry.isInner = true;
    edge.splice(edge.indexOf(entry), 1);
    entry.index.forEach((level, k) => {
      if (!entry.below.every((lower, j) => !lower || j === k || lower.above[k]?.isInner)) return;
      add(
        entry.index.with(k, level + 1),
        entry.below.map((lower, j) => (j === k ? entry : lower?.above[k])),
      );
    });
  };
  add(
    vectorOf(dimensions, () => 0),
    vectorOf(dimensions, () => undefined),
  );
  for (let level = 0; level < FORCED_LEVELS; level++) [...edge].forEach(open);
  for (;;) {
    let error = 0;
    let largest = edge[0];
    for (const entry of edge) {
      error += entry.size;
      if (entry.size > largest.size) largest = entry;
    }
    if (!(error > tolerance) || nodes > mostNodes || largest.index.includes(TOP_LEVEL)) {
      const terms = entries.filter(({ weight }) => weight !== 0);
      return { value: terms.reduce((sum, { weight, mean }) => sum + weight * mean, 0), error, terms };
    }
    open(largest);
  }
}

// The mean of a smooth function of several standard normals, on a sparse grid that grows where the function needs it
// (Gerstner and Griebel, 2003). An index has a level for each dimension, and stands for that product of Gauss-Hermite rules.
import { gaussRule, type Rule } from './gauss-rule.ts';
import { vectorOf } from './matrix.ts';
import type { Estimate } from './quadrature.ts';

export type Index = number[];

const TOP_LEVEL = 15;
/** Every index whose levels sum to this is taken, as low ones can agree by chance. */
const FORCED_LEVELS = 2;
/** A change can be small by chance, and hide those beyond it. So it counts for at least this share of the least before it. */
const FASTEST_FALL = 0.05;

const rules: Rule[] = [];

export function hermiteRule(level: number): Rule {
  const size = 2 * level + 1;
  return (rules[level] ??= gaussRule(
    { alpha: vectorOf(size, () => 0), beta: vectorOf(size, (k) => Math.max(1, k)) },
    size,
  ));
}

interface Entry {
  index: Index;
  mean: number;
  /** What it adds to the grid's mean. */
  change: number;
  /** How much is taken to lie beyond it. */
  size: number;
  isInner: boolean;
  /** Of its own mean in the grid's. */
  weight: number;
}

/** Its error is the sum of the changes at the grid's edge, which understates what lies beyond when they fall slowly. */
export interface SparseMean extends Estimate {
  /** The mean is the weighted sum of those of these products. */
  terms: { index: Index; weight: number }[];
}

/** `meanOn` applies one product rule. It stops at the tolerance, or after about `mostNodes`. */
export function sparseMean(
  dimensions: number,
  meanOn: (index: Index) => number,
  tolerance: number,
  mostNodes: number,
): SparseMean {
  const entries = new Map<string, Entry>();
  const find = (index: Index): Entry | undefined => entries.get(String.fromCharCode(...index));
  const edge: Entry[] = [];
  let nodes = 0;
  const add = (index: Index): void => {
    const entry = { index, mean: meanOn(index), change: 0, size: 0, isInner: false, weight: 0 };
    entries.set(String.fromCharCode(...index), entry);
    const gather = (lower: Index, from: number, sign: number): void => {
      const other = find(lower) as Entry;
      entry.change += sign * other.mean;
      other.weight += sign;
      for (let k = from; k < dimensions; k++) if (index[k] > 0) gather(lower.with(k, index[k] - 1), k + 1, -sign);
    };
    gather(index, 0, 1);
    const before = index.flatMap((level, k) =>
      level > 0 ? Math.abs(find(index.with(k, level - 1))?.change ?? 0) : [],
    );
    entry.size = Math.max(Math.abs(entry.change), FASTEST_FALL * Math.min(...before));
    nodes += index.reduce((count, level) => count * (2 * level + 1), 1);
    edge.push(entry);
  };
  const open = (entry: Entry): void => {
    entry.isInner = true;
    edge.splice(edge.indexOf(entry), 1);
    entry.index.forEach((level, k) => {
      const next = entry.index.with(k, level + 1);
      if (next.every((own, j) => own === 0 || find(next.with(j, own - 1))?.isInner)) add(next);
    });
  };
  add(vectorOf(dimensions, () => 0));
  for (let level = 0; level < FORCED_LEVELS; level++) [...edge].forEach(open);
  for (;;) {
    let [error, largest] = [0, edge[0]];
    for (const entry of edge) {
      error += entry.size;
      if (entry.size > largest.size) largest = entry;
    }
    if (!(error > tolerance) || nodes > mostNodes || largest.index.includes(TOP_LEVEL)) {
      const terms = [...entries.values()].filter(({ weight }) => weight !== 0);
      return { value: terms.reduce((sum, { weight, mean }) => sum + weight * mean, 0), error, terms };
    }
    open(largest);
  }
}

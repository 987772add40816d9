export function median(values: readonly number[]): number {
  return Float64Array.from(values).sort()[values.length >> 1];
}

export function countOf<T>(items: readonly T[], test: (item: T, index: number) => boolean): number {
  return items.reduce((count, item, i) => count + Number(test(item, i)), 0);
}

/** The first of the items with the highest score. */
export function bestOf<T>(items: readonly T[], score: (item: T) => number): T | undefined {
  const scores = items.map(score);
  return items[scores.indexOf(scores.reduce((a, b) => Math.max(a, b), -Infinity))];
}

export function groupBy<T, Key>(items: readonly T[], keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function steps(values: readonly number[]): number[] {
  return values.slice(1).map((value, i) => value - values[i]);
}

export function isMonotone(values: readonly number[]): boolean {
  const changes = steps(values);
  return changes.every((change) => change >= 0) || changes.every((change) => change <= 0);
}

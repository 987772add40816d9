// Nested data as a flat list of paths and values.

export type Leaf = string | number | boolean | null;

function idsOf(list: unknown[]): string[] | undefined {
  const ids = list.map((item) => (item as { id?: unknown } | null)?.id);
  return ids.every((id) => typeof id === 'string') && new Set(ids).size === ids.length ? ids : undefined;
}

/** Items that each have an id of their own, such as trades, go by it, so that adding one does not move the others. */
export function leavesOf(value: unknown, path = '', leaves = new Map<string, Leaf>()): Map<string, Leaf> {
  if (Array.isArray(value)) {
    const ids = idsOf(value);
    value.forEach((item, i) => leavesOf(item, `${path}[${ids?.[i] ?? i}]`, leaves));
  } else if (typeof value === 'object' && value !== null) {
    for (const [key, item] of Object.entries(value)) leavesOf(item, path ? `${path}.${key}` : key, leaves);
  } else if (value !== undefined) leaves.set(path, value as Leaf);
  return leaves;
}

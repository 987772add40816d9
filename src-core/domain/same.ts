/** Deep equality of plain data, where a key that is left out equals one that is undefined. Numbers may be `within` apart. */
export function isSame(a: unknown, b: unknown, within = 0): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (typeof a === 'number' && typeof b === 'number') return Math.abs(a - b) <= within;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return false;
  if (Array.isArray(a))
    return Array.isArray(b) && a.length === b.length && a.every((item, i) => isSame(item, b[i], within));
  const [first, second] = [a, b] as Record<string, unknown>[];
  for (const key in first) if (!isSame(first[key], second[key], within)) return false;
  for (const key in second) if (first[key] === undefined && second[key] !== undefined) return false;
  return true;
}

/** The natural cubic spline through values on evenly spaced nodes, at a point inside them. */
export function splineAt(first: number, spacing: number, values: ArrayLike<number>, x: number): number {
  const last = values.length - 1;
  // Second derivatives times spacing^2 / 6, from a tridiagonal system with rows (1, 4, 1).
  const [bends, uppers] = [new Float64Array(last + 1), new Float64Array(last + 1)];
  for (let i = 1; i < last; i++) {
    uppers[i] = 1 / (4 - uppers[i - 1]);
    bends[i] = (values[i - 1] - 2 * values[i] + values[i + 1] - bends[i - 1]) * uppers[i];
  }
  for (let i = last - 1; i > 0; i--) bends[i] -= uppers[i] * bends[i + 1];
  const cell = Math.min(last - 1, Math.floor((x - first) / spacing));
  const after = (x - first) / spacing - cell;
  const before = 1 - after;
  return (
    before * values[cell] +
    after * values[cell + 1] +
    (before ** 3 - before) * bends[cell] +
    (after ** 3 - after) * bends[cell + 1]
  );
}

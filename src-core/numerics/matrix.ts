// Small dense helpers on plain arrays, for code that runs once for each price, time step or path.

export type Matrix = number[][];

export function vectorOf<T>(length: number, entry: (i: number) => T): T[] {
  const vector: T[] = [];
  for (let i = 0; i < length; i++) vector.push(entry(i));
  return vector;
}

export function matrixOf(size: number, entry: (i: number, j: number) => number): Matrix {
  return vectorOf(size, (i) => vectorOf(size, (j) => entry(i, j)));
}

/** `count` evenly spaced values from `first` to `last`. */
export function evenlySpaced(first: number, last: number, count: number): number[] {
  return vectorOf(count, (i) => (i === count - 1 ? last : first + ((last - first) * i) / (count - 1)));
}

export function clamp(value: number, lower: number, upper: number): number {
  return Math.min(upper, Math.max(lower, value));
}

/** The largest that is no more than the count, and at least 1. */
export const powerOfTwo = (count: number): number => 2 ** Math.floor(Math.log2(Math.max(1, count)));

export const meanOf = (numbers: number[]): number => numbers.reduce((sum, value) => sum + value, 0) / numbers.length;

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function times(matrix: Matrix, vector: ArrayLike<number>): number[] {
  return matrix.map((row) => dot(row, vector));
}

export function transpose<T>(matrix: T[][]): T[][] {
  return matrix[0].map((_, j) => matrix.map((row) => row[j]));
}

/** The covariance of `map` x, given that of x. */
export function mapCovariance(map: Matrix, covariance: Matrix): Matrix {
  const half = map.map((row) => times(covariance, row));
  return matrixOf(map.length, (i, j) => dot(map[i], half[j]));
}

/** Gauss-Jordan elimination with row pivoting. */
export function inverse(matrix: Matrix): Matrix {
  const size = matrix.length;
  const rows = matrix.map((row, i) => Float64Array.from([...row, ...row.map((_, j) => (i === j ? 1 : 0))]));
  for (let column = 0; column < size; column++) {
    let best = column;
    for (let i = column + 1; i < size; i++) if (Math.abs(rows[i][column]) > Math.abs(rows[best][column])) best = i;
    [rows[column], rows[best]] = [rows[best], rows[column]];
    const pivotRow = rows[column];
    const scale = 1 / pivotRow[column];
    for (let j = column; j < 2 * size; j++) pivotRow[j] *= scale;
    for (const row of rows) {
      const factor = row[column];
      if (row !== pivotRow && factor !== 0) for (let j = column; j < 2 * size; j++) row[j] -= factor * pivotRow[j];
    }
  }
  return rows.map((row) => vectorOf(size, (j) => row[size + j]));
}

/** Gaussian elimination with row pivoting, on rows of `size` entries and a right-hand side, which becomes the solution. */
export function solveInPlace(rows: Float64Array, size: number): void {
  const pitch = size + 1;
  for (let column = 0, top = 0; column < size; column++, top += pitch) {
    let best = top;
    for (let row = top + pitch; row < size * pitch; row += pitch)
      if (Math.abs(rows[row + column]) > Math.abs(rows[best + column])) best = row;
    const scale = 1 / rows[best + column];
    for (let j = column; j <= size; j++) {
      const entry = rows[best + j];
      rows[best + j] = rows[top + j];
      rows[top + j] = entry * scale;
    }
    for (let row = top + pitch; row < size * pitch; row += pitch) {
      const factor = rows[row + column];
      for (let j = column + 1; j <= size; j++) rows[row + j] -= factor * rows[top + j];
    }
  }
  for (let i = size - 2; i >= 0; i--)
    for (let j = i + 1; j < size; j++) rows[i * pitch + size] -= rows[i * pitch + j] * rows[j * pitch + size];
}

/**
 * Overwrites the lower triangle of a row-major covariance with its Cholesky factor. A direction with no variance left
 * gets a zero column, so singular matrices are fine. Returns the most negative pivot met, or 0.
 */
export function choleskyInPlace(a: Float64Array, size: number): number {
  let largest = 0;
  for (let i = 0; i < size; i++) largest = Math.max(largest, a[i * size + i]);
  let worst = 0;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = a[i * size + j];
      for (let k = 0; k < j; k++) sum -= a[i * size + k] * a[j * size + k];
      if (j < i) a[i * size + j] = a[j * size + j] > 0 ? sum / a[j * size + j] : 0;
      else {
        worst = Math.min(worst, sum);
        a[i * size + i] = sum > 1e-14 * largest ? Math.sqrt(sum) : 0;
      }
    }
  }
  return worst;
}

/** For a symmetric matrix with entries of order one: no eigenvalue is below -1e-9. */
export function isPositiveSemiDefinite(matrix: Matrix): boolean {
  const size = matrix.length;
  const lifted = Float64Array.from(matrix.flat());
  for (let i = 0; i < size; i++) lifted[i * size + i] += 1e-9;
  return choleskyInPlace(lifted, size) === 0;
}

/** Every two of the items, in the order of a matrix's upper triangle. */
export function pairsOf<T>(items: T[]): [T, T][] {
  return items.flatMap((first, i) => items.slice(i + 1).map((second): [T, T] => [first, second]));
}

/** The entries of a generator that are off its diagonal, row by row. */
export function switchesOf(regimes: number): { from: number; to: number }[] {
  return vectorOf(regimes, (from) => vectorOf(regimes, (to) => ({ from, to })))
    .flat()
    .filter(({ from, to }) => from !== to);
}

/** A point's place on each of two axes, where the first runs fastest. */
export function placesOf([first]: { values: unknown[] }[], index: number): number[] {
  return [index % first.values.length, Math.floor(index / first.values.length)];
}

// The nearest correlation matrix in the Frobenius norm, by alternating projections with Dykstra's correction (Higham, 2002).
import { clamp, isPositiveSemiDefinite, matrixOf, type Matrix } from './matrix.ts';

const MOST_PROJECTIONS = 500;
const SETTLED = 1e-9;

/**
 * Turns the rows of `vectors` into the eigenvectors of a symmetric matrix, by Jacobi's rotations, and returns the
 * eigenvalues. Starting from those of the previous projection leaves a sweep or two to do.
 */
function diagonalise(matrix: Matrix, vectors: Matrix): number[] {
  const size = matrix.length;
  const inner = (a: number[], b: number[]): number => {
    let sum = 0;
    for (let k = 0; k < size; k++) sum += a[k] * b[k];
    return sum;
  };
  const images = vectors.map((vector) => matrix.map((row) => inner(row, vector)));
  const values = vectors.map((vector, i) => inner(vector, images[i]));
  const rotate = (a: number[], b: number[], cosine: number, sine: number): void => {
    for (let k = 0; k < size; k++) {
      const first = a[k];
      a[k] = cosine * first - sine * b[k];
      b[k] = sine * first + cosine * b[k];
    }
  };
  for (let sweep = 0, largest = Infinity; sweep < 50 && largest > 1e-7; sweep++) {
    largest = 0;
    for (let p = 0; p < size; p++) {
      for (let q = p + 1; q < size; q++) {
        const off = inner(vectors[p], images[q]);
        if (Math.abs(off) < 1e-13) continue;
        largest = Math.max(largest, Math.abs(off));
        const gap = (values[q] - values[p]) / (2 * off);
        const tangent = (gap < 0 ? -1 : 1) / (Math.abs(gap) + Math.sqrt(gap * gap + 1));
        const cosine = 1 / Math.sqrt(tangent * tangent + 1);
        rotate(vectors[p], vectors[q], cosine, tangent * cosine);
        rotate(images[p], images[q], cosine, tangent * cosine);
        values[p] -= tangent * off;
        values[q] += tangent * off;
      }
    }
  }
  return values;
}

function withoutNegativeDirections(matrix: Matrix, vectors: Matrix): Matrix {
  const size = matrix.length;
  const kept = matrixOf(size, () => 0);
  diagonalise(matrix, vectors).forEach((value, k) => {
    if (value <= 0) return;
    const vector = vectors[k];
    for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) kept[i][j] += value * (vector[i] * vector[j]);
  });
  return kept;
}

/** For a symmetric matrix with ones on its diagonal. One that is already valid is returned itself. */
export function nearestCorrelation(matrix: Matrix): Matrix {
  const size = matrix.length;
  const isInRange = matrix.every((row) => row.every((entry) => Math.abs(entry) <= 1));
  const clamped = isInRange ? matrix : matrix.map((row) => row.map((entry) => clamp(entry, -1, 1)));
  if (isPositiveSemiDefinite(clamped)) return clamped;

  // With the correction, each round only moves the diagonal of the matrix that is projected.
  const corrected = matrix.map((row) => [...row]);
  const vectors = matrixOf(size, (i, j) => Number(i === j));
  let valid = matrix;
  for (let round = 0, gap = Infinity; round < MOST_PROJECTIONS && gap > SETTLED; round++) {
    valid = withoutNegativeDirections(corrected, vectors);
    gap = Math.max(...valid.map((row, i) => Math.abs(1 - row[i])));
    for (let i = 0; i < size; i++) corrected[i][i] += 1 - valid[i][i];
  }
  // Scaling to a unit diagonal keeps it positive semi-definite, where overwriting the diagonal would not.
  return matrixOf(size, (i, j) => (i === j ? 1 : clamp(valid[i][j] / Math.sqrt(valid[i][i] * valid[j][j]), -1, 1)));
}

// Two ways to spread independent normals over the steps so that the first few carry most of a path. Each is a series of
// rotations of the steps' rows.
import { EigenvalueDecomposition } from 'ml-matrix';

/** Row one becomes cosine one + sine two, and row two becomes sine one - cosine two. */
export type Rotation = [first: number, second: number, cosine: number, sine: number];

export interface Spreading {
  /** How much the normal that starts in each row moves the path. */
  weights: number[];
  rotations: Rotation[];
}

/** The first row starts with the shock over all the steps, and each rotation shares a shock between two halves. */
export function brownianBridge(ends: number[]): Spreading {
  const times = [0, ...ends];
  const weights = [ends[ends.length - 1] ** 2];
  const rotations: Rotation[] = [];
  const spans = [[0, ends.length]];
  for (const [from, to] of spans) {
    if (to - from < 2) continue;
    let middle = from + 1;
    while (middle < to - 1 && times[middle] + times[middle + 1] < times[from] + times[to]) middle++;
    const [left, right] = [times[middle] - times[from], times[to] - times[middle]];
    const share = left + right > 0 ? left / (left + right) : 1;
    rotations.push([from, middle, Math.sqrt(share), Math.sqrt(1 - share)]);
    weights[middle] = (left * right) / 2;
    spans.push([from, middle], [middle, to]);
  }
  return { weights, rotations };
}

/** Of the path at the steps' ends, where the last counts `lastWeight` times. It takes a rotation for every two steps. */
export function principalComponents(ends: number[], lastWeight: number): Spreading {
  const count = ends.length;
  const roots = ends.map((end, j) => Math.sqrt(end - (ends[j - 1] ?? 0)));
  const influence = roots.map((a, i) => roots.map((b, j) => a * b * (count - 1 - Math.max(i, j) + lastWeight)));
  const { eigenvectorMatrix, realEigenvalues } = new EigenvalueDecomposition(influence, { assumeSymmetric: true });
  const rows = eigenvectorMatrix.to2DArray().map((row) => row.reverse());
  const rotations: Rotation[] = [];
  for (let column = 0; column < count; column++) {
    for (let row = count - 1; row > column; row--) {
      const [upper, lower] = [rows[column], rows[row]];
      const length = Math.hypot(upper[column], lower[column]);
      if (length === 0) continue;
      const [cosine, sine] = [upper[column] / length, lower[column] / length];
      rows[column] = upper.map((entry, k) => cosine * entry + sine * lower[k]);
      rows[row] = upper.map((entry, k) => sine * entry - cosine * lower[k]);
      rotations.unshift([column, row, cosine, sine]);
    }
  }
  return { weights: realEigenvalues.reverse(), rotations };
}

// Three-point differences along one axis, as bands: lower, diagonal and upper weights, `pitch` apart. They stand for
// derivatives in log price whatever the coordinates, and are zero at the two ends, where the price is held still.
import type { Mesh } from './mesh.ts';

export type Band = Float64Array;

export interface Differences {
  first: Band;
  second: Band;
}

/** The divided differences of exp(z offset) over z = (0, a) and z = (0, a, b); offset and offset^2 / 2 when both are 0. */
function fittedBasis(offset: number, a: number, b: number): [number, number] {
  let term = (offset * offset) / 2;
  let symmetric = 1;
  let power = 1;
  let sum = 0;
  const size = Math.max(Math.abs(a), Math.abs(b)) * Math.abs(offset);
  for (let k = 2, bound = 1; bound > 1e-17; k++) {
    sum += term * symmetric;
    term *= offset / (k + 1);
    power *= b;
    symmetric = a * symmetric + power;
    bound *= size / (k - 1);
  }
  return [a === 0 ? offset : Math.expm1(a * offset) / a, sum];
}

/** On a `fitted` mesh the differences are exact for cash and for each asset, so the far field carries no error. */
export function centralDifferences(mesh: Mesh, axis: number, pitch: number): Differences {
  const nodes = mesh.axes[axis];
  const [a = 0, b = 0] = mesh.coordinates === 'fitted' ? mesh.basis.map((row) => row[axis]) : [];
  const [first, second] = [new Float64Array(3 * pitch), new Float64Array(3 * pitch)];
  const put = (band: Band, i: number, lower: number, upper: number): void => {
    band[i] = lower;
    band[pitch + i] = -lower - upper;
    band[2 * pitch + i] = upper;
  };
  for (let i = 1; i < nodes.length - 1; i++) {
    const [slopeDown, bendDown] = fittedBasis(nodes[i - 1] - nodes[i], a, b);
    const [slopeUp, bendUp] = fittedBasis(nodes[i + 1] - nodes[i], a, b);
    const determinant = slopeDown * bendUp - slopeUp * bendDown;
    // In price coordinates d/dx = S d/dS, and d2/dx2 = S^2 d2/dS2 + S d/dS.
    const [scale, slopeShare] = mesh.coordinates === 'price' ? [nodes[i], 1] : [1, a];
    const [lower, upper] = [(scale * bendUp) / determinant, (-scale * bendDown) / determinant];
    put(first, i, lower, upper);
    put(
      second,
      i,
      slopeShare * lower - (scale * scale * slopeUp) / determinant,
      slopeShare * upper + (scale * scale * slopeDown) / determinant,
    );
  }
  return { first, second };
}

/** `side` is 1 for forward differences and -1 for backward. */
export function oneSidedDifferences(mesh: Mesh, axis: number, pitch: number, side: number): Band {
  const nodes = mesh.axes[axis];
  const band = new Float64Array(3 * pitch);
  for (let i = 1; i < nodes.length - 1; i++) {
    const weight = (mesh.coordinates === 'price' ? nodes[i] : 1) / (nodes[i + side] - nodes[i]);
    band[(1 + side) * pitch + i] = weight;
    band[pitch + i] = -weight;
  }
  return band;
}

/** diffusion d2/dx2 + drift d/dx - decay */
export function assembleBand({ first, second }: Differences, diffusion: number, drift: number, decay: number): Band {
  const pitch = first.length / 3;
  const band = new Float64Array(first.length);
  for (let i = 0; i < pitch; i++) {
    const up = 2 * pitch + i;
    band[i] = diffusion * second[i] + drift * first[i];
    band[up] = diffusion * second[up] + drift * first[up];
    band[pitch + i] = -band[i] - band[up] - decay;
  }
  return band;
}

/** Adds just enough of d2/dx2 - loading d/dx to keep the outer weights positive. That leaves exp(loading x) alone. */
export function makeMonotone(band: Band, { first, second }: Differences, loading: number): void {
  const pitch = band.length / 3;
  for (let i = 0; i < pitch; i++) {
    const up = 2 * pitch + i;
    const [below, above] = [second[i] - loading * first[i], second[up] - loading * first[up]];
    const added = below > 0 && above > 0 ? Math.max(0, -band[i] / below, -band[up] / above) : 0;
    band[i] += added * below;
    band[up] += added * above;
    band[pitch + i] -= added * (below + above);
  }
}

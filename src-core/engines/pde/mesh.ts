// A mesh, and the translation between its nodes and asset prices. One asset is a mesh with a single row.
import { times } from '../../numerics/matrix.ts';
import type { Frame } from './frame.ts';

/** What can lie on a node of the first axis: a barrier's levels, and a line along which the value has a corner. */
export type Pins = Partial<Record<'lower' | 'upper' | 'corner', number>>;

export interface Mesh extends Frame {
  /** The nodes of the first axis (along a row) and of the second. */
  axes: [Float64Array, Float64Array];
  /** `fitted` is log coordinates with differences that are exact for the assets themselves. */
  coordinates: 'fitted' | 'log' | 'price';
  /** The prices at zero in log coordinates, were the mesh to drift back to today. */
  origin: number[];
  maturity: number;
  /** Nodes of the first axis, which then does not drift. */
  pins?: Pins;
  /** For each asset, as a share of its level: a dividend takes its price no lower. */
  floors?: number[];
}

/** Doubles in a row; the kernels need an even number. */
export function rowWidth({ axes }: Mesh): number {
  return axes[0].length + (axes[0].length % 2);
}

/** Doubles in one state's plane; the kernels need a multiple of 8. */
export function planeSize(mesh: Mesh): number {
  return Math.ceil((rowWidth(mesh) * mesh.axes[1].length) / 8) * 8;
}

/** An asset's price at a node is `assetLevel` times its factor on each axis. */
export function assetFactors(mesh: Mesh, asset: number, axis: number): Float64Array {
  const loading = mesh.basis[asset]?.[axis] ?? 0;
  return mesh.axes[axis].map((node) => {
    if (loading === 0) return 1;
    return mesh.coordinates === 'price' ? node / mesh.origin[asset] : Math.exp(loading * node);
  });
}

export function assetLevel(mesh: Mesh, asset: number, timeLeft: number): number {
  return mesh.origin[asset] * Math.exp(mesh.drift[asset] * (mesh.maturity - timeLeft));
}

/** Where the spots lie on each axis. */
export function locate(mesh: Mesh, spots: number[], timeLeft: number): number[] {
  if (mesh.coordinates === 'price') return spots;
  return times(
    mesh.inverseBasis,
    spots.map((spot, asset) => Math.log(spot / assetLevel(mesh, asset, timeLeft))),
  );
}

export function pinnedNodes({ pins = {} }: Mesh): number[] {
  return Object.values(pins);
}

/** The first and last of the nodes around a cell of the first axis that no pin divides. */
export function smoothSpan(mesh: Mesh, cell: number): [number, number] {
  const [pins, last] = [pinnedNodes(mesh), mesh.axes[0].length - 1];
  return [
    Math.max(0, ...pins.filter((pin) => pin <= cell && pin < last)),
    Math.min(last, ...pins.filter((pin) => pin > cell)),
  ];
}

/** The nodes of a plane that lie on the mesh's edges. */
export function edgeNodes(mesh: Mesh): number[] {
  const [columns, rows] = mesh.axes.map((nodes) => nodes.length);
  const edges: number[] = [];
  for (let row = 0; row < rows; row++) {
    const stride = rows > 1 && (row === 0 || row === rows - 1) ? 1 : columns - 1;
    for (let column = 0; column < columns; column += stride) edges.push(row * rowWidth(mesh) + column);
  }
  return edges;
}

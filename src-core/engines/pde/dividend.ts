// A dividend as a condition between two stretches: the value just before it is the value just after, at the price less
// the dividend. That price is off the nodes, so the value there is interpolated.
import type { Drop } from '../../domain/problem.ts';
import { findInterval } from '../../numerics/lagrange.ts';
import { clamp } from '../../numerics/matrix.ts';
import { assetFactors, assetLevel, planeSize, rowWidth, smoothSpan, type Mesh } from './mesh.ts';
import type { Smoother } from './smoothing.ts';

const POINTS = 6;

/** For each node of `before`, where on each axis of `after` its prices land. */
function landings(before: Mesh, after: Mesh, drops: Drop[], timeLeft: number): Float64Array[] {
  const width = rowWidth(before);
  const places = after.inverseBasis.map(() => new Float64Array(planeSize(before)));
  before.origin.forEach((_, asset) => {
    const own = drops.filter((drop) => drop.asset === asset);
    const [level, next] = [before, after].map((mesh) => assetLevel(mesh, asset, timeLeft));
    const [along, across] = [0, 1].map((axis) => assetFactors(before, asset, axis));
    const floor = after.floors?.[asset] ?? 0;
    for (let row = 0; row < across.length; row++) {
      for (let column = 0; column < along.length; column++) {
        const start = level * across[row] * along[column];
        let price = start;
        for (const { proportion, amount } of own) price = price * (1 - proportion) - amount;
        const moved = Math.log(price === start ? price / next : Math.max(floor, price / next));
        for (let axis = 0; axis < places.length; axis++)
          places[axis][row * width + column] += after.inverseBasis[axis][asset] * moved;
      }
    }
  });
  return places;
}

/** Makes a function that writes the Lagrange weights at a point, and gives their first node. They never straddle a pin. */
function interpolator(mesh: Mesh, axis: number, weights: Float64Array): (point: number) => number {
  const nodes = mesh.axes[axis];
  const last = nodes.length - 1;
  const spans = Array.from(nodes, (_, cell) => (axis === 0 ? smoothSpan(mesh, cell) : [0, last]));
  return (point) => {
    const x = clamp(point, nodes[0], nodes[last]);
    const cell = last > 0 ? findInterval(nodes, x) : 0;
    const [low, high] = spans[cell];
    const count = Math.min(POINTS, high - low + 1);
    const first = clamp(cell - POINTS / 2 + 1, low, high - count + 1);
    weights.fill(0);
    for (let i = 0; i < count; i++) {
      let top = 1;
      let bottom = 1;
      for (let j = 0; j < count; j++) {
        if (j === i) continue;
        top *= x - nodes[first + j];
        bottom *= nodes[first + i] - nodes[first + j];
      }
      weights[i] = top / bottom;
    }
    return first;
  };
}

function interpolate(planes: Float64Array[], mesh: Mesh, [xs, ys]: Float64Array[]): void {
  const [columns, rows, width] = [mesh.axes[0].length, mesh.axes[1].length, rowWidth(mesh)];
  const [along, across] = [new Float64Array(POINTS), new Float64Array(POINTS)];
  const [firstColumn, firstRow] = [interpolator(mesh, 0, along), interpolator(mesh, 1, across)];
  const sources = planes.map((plane) => plane.slice());
  for (let row = 0; row < rows; row++) {
    for (let at = row * width; at < row * width + columns; at++) {
      const corner = firstRow(ys ? ys[at] : 0) * width + firstColumn(xs[at]);
      for (let k = 0; k < planes.length; k++) {
        const source = sources[k];
        let value = 0;
        for (let j = 0; j < POINTS; j++) {
          if (across[j] === 0) continue;
          let inRow = 0;
          for (let i = 0; i < POINTS; i++) if (along[i] !== 0) inRow += along[i] * source[corner + j * width + i];
          value += across[j] * inRow;
        }
        planes[k][at] = value;
      }
    }
  }
}

/** A down barrier at the mesh's pinned node, and the value of falling through it. */
export interface Trapdoor {
  value: number;
  smoother: Smoother;
  /** The values with the right to exercise just before the drop, where there is one. */
  withExercise?(plane: Float64Array): Float64Array;
}

/** Takes the planes, one for each state, from the mesh after the drops to the mesh before them. */
export function takeBackOverDrops(
  planes: Float64Array[],
  [before, after]: Mesh[],
  drops: Drop[],
  timeLeft: number,
  trapdoor?: Trapdoor,
): void {
  // A free mesh moves exactly with any dividend but a cash one.
  if (!before.pins && drops.every(({ amount }) => amount === 0)) return;
  const places = landings(before, after, drops, timeLeft);
  if (!trapdoor) return interpolate(planes, after, places);

  // The values are reflected in the barrier, so that the kink where a drop just reaches it can be smoothed like any other.
  const pin = after.pins?.lower ?? 0;
  const [barrier, onBarrier] = [after.axes[0][pin], planes.map((plane) => plane[pin])];
  const gaps = places[0].map((place) => place - barrier);
  const alive = trapdoor.smoother.indicator(gaps);
  interpolate(planes, after, [gaps.map((gap) => barrier + Math.abs(gap))]);
  const { value, withExercise = (plane: Float64Array) => plane } = trapdoor;
  const fallen = withExercise(gaps.map(() => value));
  planes.forEach((plane, k) => {
    const kept = withExercise(plane.map((reflected, at) => (gaps[at] < 0 ? 2 * onBarrier[k] - reflected : reflected)));
    for (let at = 0; at < after.axes[0].length; at++) plane[at] = fallen[at] + alive[at] * (kept[at] - fallen[at]);
  });
}

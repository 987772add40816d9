// Where the exercise boundary of two assets lies within a cell. Which nodes are exercised is right only to a cell, and would
// give the region a frayed edge. The root of the time value is linear beside the boundary, and places it more finely.
import { clamp } from '../../numerics/matrix.ts';

/** In nodes: how far along a row the boundary is looked for. */
const REACH = 6;

/**
 * The root of the time value at `x`, continued as a straight line to below zero where the holder exercises. Undefined if
 * the row has no boundary near the column.
 */
export function signedRoot(
  nodes: Float64Array,
  column: number,
  x: number,
  isExercised: (column: number) => boolean,
  timeValue: (column: number) => number,
): number | undefined {
  for (let away = 0; away <= REACH; away++) {
    for (const left of [column - away, column + away]) {
      if (left < 2 || left > nodes.length - 4 || isExercised(left) === isExercised(left + 1)) continue;
      const [last, outwards] = isExercised(left) ? [left, 1] : [left + 1, -1];
      const [inside, near, far] = [-1, 1, 2].map((on) => nodes[last + on * outwards]);
      const [nearRoot, farRoot] = [1, 2].map((on) => Math.sqrt(timeValue(last + on * outwards)));
      if (!(farRoot > nearRoot)) return undefined;
      const slope = (farRoot - nearRoot) / (far - near);
      return slope * (x - clamp(near - nearRoot / slope, Math.min(inside, near), Math.max(inside, near)));
    }
  }
  return undefined;
}

// One axis of a family of meshes. Its nodes are evenly spaced in u, a sum of inverse hyperbolic sines: one centred on the
// spot, and one on each focus. Some values of u are always nodes.
import { findRoot } from '../../numerics/roots.ts';

/** The spacing of u at level 1. */
export const BASE_SPACING = 0.47;

/** A place where the nodes are dense, and the width of the dense part. */
export interface Focus {
  at: number;
  width: number;
}

export interface AxisPlan {
  /** Of the dense part about the spot, which is at zero. */
  width: number;
  foci: Focus[];
  /** Rising: the lower end, the places that are always nodes, and the upper end. An end may be such a place itself. */
  knots: number[];
}

function stretched({ width, foci }: AxisPlan, x: number): number {
  return foci.reduce((u, focus) => u + Math.asinh((x - focus.at) / focus.width), Math.asinh(x / width));
}

function placeOf(plan: AxisPlan, u: number): number {
  const { width, foci } = plan;
  if (foci.length === 0) return width * Math.sinh(u);
  // Where every term is beyond its equal share of u, so is their sum.
  const share = Math.sinh(u / (foci.length + 1));
  const places = [width * share, ...foci.map((focus) => focus.at + focus.width * share)];
  const [low, high] = [Math.min(...places) - width, Math.max(...places) + width];
  return findRoot((x) => stretched(plan, x) - u, low, high, 1e-15 * width) ?? NaN;
}

function lengthsOf(plan: AxisPlan): number[] {
  return plan.knots.slice(1).map((knot, k) => stretched(plan, knot) - stretched(plan, plan.knots[k]));
}

/** The intervals from each knot to the next: at level 1, or when there are `total` in all. */
export function intervalsOf(plan: AxisPlan, total?: number): number[] {
  const lengths = lengthsOf(plan);
  if (total === undefined) {
    const longest = Math.max(...lengths);
    const spacing = longest / Math.max(2, Math.round(longest / BASE_SPACING));
    return lengths.map((length) => (length > 0 ? Math.max(1, Math.ceil(length / spacing - 0.1)) : 0));
  }
  let left = total;
  return lengths.map((length, k) => {
    const later = lengths.slice(k + 1).filter((other) => other > 0);
    const share = Math.round((left * length) / later.reduce((sum, other) => sum + other, length));
    const count = length > 0 ? Math.max(1, Math.min(share, left - later.length)) : 0;
    left -= count;
    return count;
  });
}

/** The two outer stretches share one spacing, so either may overshoot its end. */
export function nodesOf(plan: AxisPlan, counts: number[]): Float64Array {
  const { knots } = plan;
  const last = counts.length - 1;
  const spacings = lengthsOf(plan).map((length, k) => counts[k] && length / counts[k]);
  const outer = Math.max(spacings[0], spacings[last]);
  const nodes: number[] = [];
  for (let i = counts[0]; i > 0; i--) nodes.push(placeOf(plan, stretched(plan, knots[1]) - i * outer));
  nodes.push(knots[1]);
  for (let k = 1; k <= last; k++) {
    const [start, spacing] = [stretched(plan, knots[k]), k === last ? outer : spacings[k]];
    for (let i = 1; i <= counts[k]; i++)
      nodes.push(k < last && i === counts[k] ? knots[k + 1] : placeOf(plan, start + i * spacing));
  }
  return Float64Array.from(nodes);
}

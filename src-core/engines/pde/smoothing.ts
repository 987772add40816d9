// Rounds off kinks, corners and steps over about one cell, so that the error does not depend on where they fall between
// nodes (Leung's thesis, chapter 2). Near a node the functions that meet are taken as linear, and their maximum is
// convolved exactly with a Gaussian corrected to fourth order. That removes the quantisation error at any angle to the
// mesh, and adds none of second or third order.
import type { Method } from '../../domain/method.ts';
import { bivariateNormalCdf } from '../../numerics/bivariate-normal.ts';
import { clamp } from '../../numerics/matrix.ts';
import { normalCdf, normalDensity } from '../../numerics/normal.ts';
import { boxSmoothed } from '../../numerics/truncated-powers.ts';
import { rowWidth, type Mesh } from './mesh.ts';

export interface Smoother {
  /** The largest of two or three planes at each node. */
  largest(planes: Float64Array[]): Float64Array;
  /** 1 where the value is positive, else 0. */
  indicator(values: Float64Array): Float64Array;
}

export const NO_SMOOTHING: Smoother = {
  largest([first, ...others]) {
    const result = first.slice();
    for (const other of others) for (let i = 0; i < result.length; i++) if (other[i] > result[i]) result[i] = other[i];
    return result;
  },
  indicator: (values) => values.map((value) => (value > 0 ? 1 : 0)),
};

/** In cells. What is left of the quantisation error falls as exp(-2 pi^2 width^2), and a step starts an order worse. */
const KINK_WIDTH = 0.75;
const STEP_WIDTH = 0.95;
/** In kernel widths. */
const KERNEL_REACH = 6.5;

/** A function near a node: its value, and its change over one kernel width along each axis. */
type Linear = [value: number, along: number, across: number];

/** The function at a node, if it changes sign within the kernel's reach of it. */
function linearNearZero(
  mesh: Mesh,
  kernel: number,
): (values: Float64Array, column: number, row: number) => Linear | undefined {
  const [columns, rows, width] = [mesh.axes[0].length, mesh.axes[1].length, rowWidth(mesh)];
  const cells = Math.ceil(KERNEL_REACH * kernel);
  const slope = (values: Float64Array, at: number, index: number, count: number, stride: number): number => {
    const back = index > 0 ? 1 : 0;
    const on = index < count - 1 ? 1 : 0;
    return count > 1 ? (kernel * (values[at + on * stride] - values[at - back * stride])) / (back + on) : 0;
  };
  // On a coarse mesh an exponential's tangent reaches zero within a few cells, though the function itself never does.
  const crosses = (values: Float64Array, at: number, index: number, count: number, stride: number): boolean => {
    const last = Math.min(cells, count - 1 - index);
    for (let k = -Math.min(cells, index); k <= last; k++)
      if (values[at + k * stride] > 0 !== values[at] > 0) return true;
    return false;
  };
  return (values, column, row) => {
    const at = row * width + column;
    const along = slope(values, at, column, columns, 1);
    const across = slope(values, at, row, rows, width);
    if (!(values[at] * values[at] < KERNEL_REACH * KERNEL_REACH * (along * along + across * across))) return undefined;
    return crosses(values, at, column, columns, 1) || crosses(values, at, row, rows, width)
      ? [values[at], along, across]
      : undefined;
  };
}

const widthOf = ([, along, across]: Linear): number => Math.sqrt(along * along + across * across);
const minus = (a: Linear, b: Linear): Linear => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];

/** max(0, f), smoothed. The plain Gaussian has the whole density term; the fourth-order kernel has half of it. */
function smoothRamp(f: Linear): number {
  const width = widthOf(f);
  return f[0] * normalCdf(f[0] / width) + (width * normalDensity(f[0] / width)) / 2;
}

/** max(0, f, g), smoothed: each function times its chance of leading, and a density term along each of the three edges. */
function smoothCorner(f: Linear, g: Linear): number {
  const functions = [[0, 0, 0], f, g] satisfies Linear[];
  if (widthOf(minus(f, g)) === 0) return smoothRamp(f[0] > g[0] ? f : g);
  return functions.reduce((sum, own, k) => {
    const [a, b] = [1, 2].map((on) => minus(own, functions[(k + on) % 3]));
    const [x, y] = [a[0] / widthOf(a), b[0] / widthOf(b)];
    const correlation = clamp((a[1] * b[1] + a[2] * b[2]) / (widthOf(a) * widthOf(b)), -1, 1);
    const onEdge = normalCdf((y - correlation * x) / Math.max(1e-9, Math.sqrt(1 - correlation * correlation)));
    return (
      sum + (own[0] && own[0] * bivariateNormalCdf(x, y, correlation)) + (widthOf(a) * normalDensity(x) * onEdge) / 2
    );
  }, 0);
}

function difference(a: Float64Array, b: Float64Array): Float64Array {
  const result = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) result[i] = a[i] - b[i];
  return result;
}

function gaussianSmoother(mesh: Mesh): Smoother {
  const [columns, rows, width] = [mesh.axes[0].length, mesh.axes[1].length, rowWidth(mesh)];
  return {
    largest(planes) {
      const result = NO_SMOOTHING.largest(planes);
      const nearKink = linearNearZero(mesh, KINK_WIDTH);
      const rivals = planes.map((leader) =>
        planes.filter((other) => other !== leader).map((other) => difference(other, leader)),
      );
      for (let row = 0; row < rows; row++) {
        for (let column = 0; column < columns; column++) {
          const at = row * width + column;
          const gaps = rivals[planes[0][at] === result[at] ? 0 : planes[1][at] === result[at] ? 1 : planes.length - 1];
          const first = nearKink(gaps[0], column, row);
          const second = gaps.length > 1 ? nearKink(gaps[1], column, row) : undefined;
          const either = first ?? second;
          if (either) result[at] += first && second ? smoothCorner(first, second) : smoothRamp(either);
        }
      }
      return result;
    },
    indicator(values) {
      const nearStep = linearNearZero(mesh, STEP_WIDTH);
      return NO_SMOOTHING.indicator(values).map((sharp, at) => {
        const [column, row] = [at % width, Math.floor(at / width)];
        const f = column < columns && row < rows ? nearStep(values, column, row) : undefined;
        if (!f) return sharp;
        const distance = f[0] / widthOf(f);
        return normalCdf(distance) + (distance * normalDensity(distance)) / 2;
      });
    },
  };
}

/** The thesis's operators: `order` boxes one cell wide along each axis, applied to each kink in turn. */
function boxSmoother(mesh: Mesh, order: number): Smoother {
  const [columns, width] = [mesh.axes[0].length, rowWidth(mesh)];
  const nearZero = linearNearZero(mesh, 1);
  const smooth = (values: Float64Array, degree: number): Float64Array =>
    values.map((value, at) => {
      const isNode = at % width < columns && at < width * mesh.axes[1].length;
      const [, ...slopes] = (isNode && nearZero(values, at % width, Math.floor(at / width))) || [value];
      const sizes = slopes.map(Math.abs);
      // A box far narrower than the other changes nothing, and would lose digits.
      const boxes = sizes.filter((size) => size > 1e-2 * Math.max(...sizes));
      return boxSmoothed(value, degree, order === 1 ? boxes : [...boxes, ...boxes]);
    });
  return {
    largest: (planes) =>
      planes.reduceRight((best, plane) => smooth(difference(best, plane), 1).map((gain, at) => plane[at] + gain)),
    indicator: (values) => smooth(values, 0),
  };
}

export function smootherFor(mesh: Mesh, smoothing: Method['smoothing'] = 'auto'): Smoother {
  if (smoothing === 'auto') return gaussianSmoother(mesh);
  return smoothing === 'none' ? NO_SMOOTHING : boxSmoother(mesh, smoothing === 'first-order' ? 1 : 2);
}

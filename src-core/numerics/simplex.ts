// The Nelder-Mead method, for smooth functions of a few unconstrained variables.
import { vectorOf } from './matrix.ts';

export interface Vertex {
  point: number[];
  value: number;
}

const MOST_STEPS = 600;

/** Stops when the values at the simplex's vertices agree to the tolerance. A value that is not a number counts as the worst. */
export function maximise(
  f: (point: number[]) => number,
  start: number[],
  tolerance: number,
): Vertex & { isConverged: boolean } {
  const vertex = (point: number[]): Vertex => {
    const value = f(point);
    return { point, value: Number.isNaN(value) ? -Infinity : value };
  };
  const size = start.length;
  let simplex = vectorOf(size + 1, (k) => vertex(start.map((x, i) => (i + 1 === k ? x + 0.5 : x))));
  for (let step = 0; ; step++) {
    simplex.sort((a, b) => b.value - a.value);
    const [best, worst, kept] = [simplex[0], simplex[size], simplex.slice(0, size)];
    const isConverged = best.value - worst.value < tolerance;
    if (isConverged || step === MOST_STEPS) return { ...best, isConverged };
    const centre = start.map((_, i) => kept.reduce((sum, { point }) => sum + point[i], 0) / size);
    const along = (factor: number): Vertex => vertex(centre.map((x, i) => x + factor * (x - worst.point[i])));
    const reflected = along(1);
    if (reflected.value > best.value) {
      const expanded = along(2);
      simplex[size] = expanded.value > reflected.value ? expanded : reflected;
    } else if (reflected.value > kept[size - 1].value) simplex[size] = reflected;
    else {
      const contracted = along(reflected.value > worst.value ? 0.5 : -0.5);
      if (contracted.value > Math.max(reflected.value, worst.value)) simplex[size] = contracted;
      else simplex = simplex.map(({ point }) => vertex(point.map((x, i) => (x + best.point[i]) / 2)));
    }
  }
}

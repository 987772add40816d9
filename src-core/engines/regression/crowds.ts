// Takes fresh paths through a fitted policy: how many a budget allows, and what they come to.
import type { Problem } from '../../domain/problem.ts';
import { clamp, powerOfTwo } from '../../numerics/matrix.ts';
import { PATH, SAMPLES } from './kernels/instance.ts';
import { weightCount } from './network.ts';
import type { Policy } from './policy.ts';
import { nodesAt } from './pools.ts';
import { Walk, type Crowd, type Plan } from './walk.ts';

const MOST_BLOCKS = 1024;

/** For one block over every leg, in about nanoseconds: to try a path on it, and to draw it from every state. */
export function costsOf({ model, legs, shape }: Plan): { trying: number; drawing: number } {
  const { assets } = shape;
  const looks = legs.reduce((sum, leg) => sum + leg.looks.length * nodesAt(model, leg).count, 0);
  const perLook = (model.dynamics.kind === 'jacobi' ? 100 + assets ** 3 / 3 : 15) + assets * (8 + assets / 2);
  return {
    trying: SAMPLES * legs.length * (10 + 3 * assets + weightCount(shape) / 10),
    drawing: SAMPLES * looks * perLook,
  };
}

/** Pools that take about as long to draw as their paths take to try, and the cost of both for one replicate. */
export function poolsFor(plan: Plan, paths: number, tries: number): { blocks: number; cost: number } {
  const { trying, drawing } = costsOf(plan);
  const blocks = clamp(powerOfTwo(paths * tries * Math.min(1 / 2, trying / drawing)), tries, MOST_BLOCKS);
  return { blocks, cost: paths * tries * trying + blocks * drawing };
}

/** `observe` sees the paths after each leg. */
export function walked(
  problem: Problem,
  policy: Policy,
  crowd: Crowd,
  observe?: (walk: Walk, leg: number) => void,
): Walk {
  const walk = new Walk(problem, policy, crowd);
  policy.legs.forEach(({ isBefore }, leg) => {
    walk.cross(leg, policy.weights[leg]);
    observe?.(walk, leg);
    // Exercise just before a dividend or a watch comes at its right moment, and has lost nothing by waiting.
    const { paths, pitch } = walk;
    for (let at = PATH.exercised; isBefore && at < paths.length; at += pitch) paths[at] = 0;
  });
  return walk;
}

/** One number of each path. */
export function fieldOf({ paths, pitch, count }: Walk, field: keyof typeof PATH): Float64Array {
  const values = new Float64Array(count);
  for (let path = 0; path < count; path++) values[path] = paths[path * pitch + PATH[field]];
  return values;
}

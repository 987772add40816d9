// The papers' kind of mesh: still, along the assets, and between bounds that the request gives.
import { boundPrices } from '../../domain/grid.ts';
import type { Grid } from '../../domain/method.ts';
import { onlyLevel } from '../../domain/path-terms.ts';
import type { Problem } from '../../domain/problem.ts';
import { evenlySpaced, matrixOf } from '../../numerics/matrix.ts';
import type { Mesh } from './mesh.ts';

/** Of the axis's length: the part about the spot in which a concentrated mesh is dense. */
const DENSE_SHARE = 0.1;

function concentrated(low: number, high: number, centre: number, count: number): number[] {
  const width = DENSE_SHARE * (high - low);
  const nodes = evenlySpaced(Math.asinh((low - centre) / width), Math.asinh((high - centre) / width), count);
  return nodes.map((u, k) => (k === 0 ? low : k === count - 1 ? high : centre + width * Math.sinh(u)));
}

/** A barrier takes the place of the bound on its side. */
export function boundedMesh({ spots, maturity, barrier: watched }: Problem, bounds: number[][], grid: Grid): Mesh {
  const barrier = watched && onlyLevel(watched);
  const { coordinates = 'price', intervals, spacing } = grid;
  const [first, second = Float64Array.of(0)] = bounds.map((range, i) => {
    const given = boundPrices(range, coordinates, spots[i]);
    const prices = [...(barrier ? given.with(barrier.side > 0 ? 1 : 0, barrier.level) : given), spots[i]];
    const [low, high, centre] = coordinates === 'log' ? prices.map((price) => Math.log(price / spots[i])) : prices;
    const count = intervals[i] + 1;
    return Float64Array.from(
      spacing === 'concentrated' ? concentrated(low, high, centre, count) : evenlySpaced(low, high, count),
    );
  });
  const identity = matrixOf(spots.length, (i, j) => Number(i === j));
  return {
    basis: identity,
    inverseBasis: identity,
    drift: spots.map(() => 0),
    axes: [first, second],
    coordinates,
    origin: spots,
    maturity,
    pins: barrier && (barrier.side > 0 ? { upper: intervals[0] } : { lower: 0 }),
  };
}

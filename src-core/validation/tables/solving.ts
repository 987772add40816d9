// Solves that the published tables share.
import type { Grid, Method } from '../../domain/method.ts';
import type { Result } from '../../domain/result.ts';
import type { PointValue } from '../../engines/grid/ladder.ts';
import { upwindAxis } from '../../engines/pde/correlation-axis.ts';
import { MeshSeries } from '../../engines/pde/mesh-series.ts';
import { readSolution } from '../../engines/pde/reading.ts';
import type { Solution } from '../../engines/pde/solve.ts';
import { priceRequest } from '../../pricing/price.ts';
import type { Request } from '../../requests/flat.ts';
import { parseRequest, problemFor } from '../../requests/request.ts';

/** The spots, followed by today's correlation under a Jacobi model. */
export type Point = number[];

export const pointLabel = (point: Point): string => `(${point.join(', ')})`;

/** Valid until the next solve. */
export function solveOnGrid(trade: Request, method: Method & { grid: Grid }): Solution {
  const problem = problemFor(parseRequest({ ...trade, method }));
  let last: Solution | undefined;
  new MeshSeries(problem, method, 1e-6).read(problem, method.grid, [], (_read, solution) => (last = solution));
  if (!last) throw new Error('The solve took no steps.');
  return last;
}

/** One solve, read at each point in the first regime. */
export function readOnGrid(trade: Request, method: Method & { grid: Grid }, points: Point[]): PointValue[] {
  const problem = problemFor(trade);
  const { dynamics, spots } = problem;
  const solution = solveOnGrid(trade, method);
  return points.map((point) => {
    const axis =
      dynamics.kind === 'jacobi'
        ? upwindAxis({ ...dynamics, today: point[spots.length] }, method.grid.intervals[spots.length])
        : undefined;
    return readSolution(solution, problem, point.slice(0, spots.length), axis)[0];
  });
}

export function priceAt({ contract, market, model }: Request, point: Point, method: Method): Result {
  const count = market.spots.length;
  const today = model.type === 'stochastic-correlation' ? { ...model, correlation: point[count] } : model;
  return priceRequest({ contract, market: { ...market, spots: point.slice(0, count) }, model: today, method });
}

/** The model's true price, from an engine with no grid. */
export function exactAt(trade: Request, point: Point): number {
  return priceAt(trade, point, { engine: 'mixture', tolerance: 1e-7 }).price;
}

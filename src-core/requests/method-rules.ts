// The rules of a request's method that span several fields.
import { invalid, RhoscopeError } from '../domain/failure.ts';
import { boundPrices } from '../domain/grid.ts';
import { LIMITS } from '../domain/limits.ts';
import type { Grid, Method } from '../domain/method.ts';
import type { MarketModel } from '../domain/model-schema.ts';
import { regimesOf } from '../domain/model.ts';
import { requireLength } from '../domain/validate.ts';

function checkGrid(
  { bounds, coordinates, spacing, intervals, timeSteps }: Grid,
  spots: number[],
  model: MarketModel,
): void {
  const hasCorrelationAxis = model.type === 'stochastic-correlation' && intervals.length === spots.length + 1;
  const assetIntervals = hasCorrelationAxis ? intervals.slice(0, -1) : intervals;
  requireLength('method.grid.intervals', assetIntervals, spots.length, 'one for each spot');
  const nodes = intervals.reduce((product, count) => product * (count + 1), regimesOf(model).length);
  const limits: [number, number, string][] = [
    [nodes, LIMITS.gridNodes, 'nodes over all regimes'],
    [nodes * timeSteps, LIMITS.gridWork, 'nodes times time steps'],
    [Math.max(...assetIntervals), LIMITS.axisIntervals, 'intervals on one axis'],
    [hasCorrelationAxis ? intervals[spots.length] : 0, LIMITS.correlationIntervals, 'correlation intervals'],
  ];
  for (const [size, limit, what] of limits) {
    if (size <= limit) continue;
    const message = `method.grid.intervals asks for ${size.toLocaleString('en')} ${what}; the limit is ${limit.toLocaleString('en')}.`;
    throw new RhoscopeError('limit-exceeded', 'method.grid.intervals', message);
  }
  if (!bounds && coordinates === 'price') throw invalid('method.grid.bounds', 'is required for price coordinates');
  if (!bounds && spacing === 'uniform') throw invalid('method.grid.bounds', 'is required for a uniform grid');
  requireLength('method.grid.bounds', bounds, spots.length, 'one for each spot');
  bounds?.forEach((range, i) => {
    const [lower, upper] = boundPrices(range, coordinates, spots[i]);
    const field = `method.grid.bounds[${i}]`;
    if (lower < 0 || (coordinates === 'log' && lower === 0)) {
      throw invalid(
        field,
        `holds prices, which must be ${coordinates === 'log' ? 'above 0 on a log grid' : '0 or more'}`,
      );
    }
    if (!(lower < spots[i] && spots[i] < upper)) throw invalid(field, `must have the spot, ${spots[i]}, inside it`);
  });
}

function checkMonotone({ grid, crossStencil, scheme }: Method): void {
  if (
    grid?.bounds &&
    grid.coordinates === 'log' &&
    grid.spacing !== 'concentrated' &&
    crossStencil !== 9 &&
    scheme !== 'splitting'
  )
    return;
  throw invalid(
    'method.monotone',
    'needs a uniform log grid with bounds, the 7-point cross stencil, and a scheme other than splitting',
  );
}

export function checkMethod(method: Method, spots: number[], model: MarketModel): void {
  if (method.grid) checkGrid(method.grid, spots, model);
  if (method.monotone) checkMonotone(method);
}

// The value of one unit of a valid request from its starting regime alone: all that a revaluation needs.
import { attempt, isFailure, type Failure } from '../domain/failure.ts';
import { startWeights } from '../domain/model.ts';
import { quickMixture } from '../engines/mixture/index.ts';
import { refusalOf } from '../engines/table.ts';
import type { Estimate } from '../numerics/quadrature.ts';
import { sharesOneSolve, valueAtSpots } from '../pricing/many-spots.ts';
import { problemToSolve, toleranceFor, valueTrade, type Valued } from '../pricing/value.ts';
import type { Request } from '../requests/flat.ts';
import { pricingOf } from '../requests/request.ts';

/** Below this many spots, a wider grid costs more than separate solves. */
const WORTH_SHARING = 6;

/** Deep equality of plain data, where a key that is left out equals one that is undefined. */
export function isSame(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return false;
  if (Array.isArray(a)) return Array.isArray(b) && a.length === b.length && a.every((item, i) => isSame(item, b[i]));
  const [first, second] = [a, b] as Record<string, unknown>[];
  for (const key in first) if (!isSame(first[key], second[key])) return false;
  for (const key in second) if (first[key] === undefined && second[key] !== undefined) return false;
  return true;
}

const estimateOf = ({ price, error }: Valued): Estimate => ({ value: price, error });

/** What `price` gives. */
export function fullValue(request: Request): Estimate {
  return estimateOf(valueTrade(pricingOf(request)));
}

export function unitValue(request: Request): Estimate {
  const pricing = pricingOf(request);
  const problem = problemToSolve(pricing);
  if (problem.maturity > 0 && refusalOf('mixture', problem) === undefined) {
    const tolerance = toleranceFor(pricing, 'mixture');
    const quick = quickMixture(problem, startWeights(request.model), tolerance);
    if (quick.error <= tolerance && Number.isFinite(quick.value)) return quick;
  }
  return fullValue(request);
}

/** Values off one grid for the requests that differ only in their spots, where that meets the tolerance. */
function sharedValues(requests: Request[]): Map<Request, Estimate> {
  const groups = new Map<string, Request[]>();
  for (const request of requests) {
    const key = JSON.stringify({ ...request, market: { ...request.market, spots: undefined } });
    if (!groups.get(key)?.push(request)) groups.set(key, [request]);
  }
  const values = new Map<Request, Estimate>();
  for (const group of groups.values()) {
    if (group.length < WORTH_SHARING) continue;
    const points = group.map(({ market }) => market.spots);
    const results = attempt(() => valueAtSpots(pricingOf(group[0]), points, () => {}));
    if (isFailure(results)) continue;
    results.forEach((result, i) => {
      if (!isFailure(result) && result.error <= result.job.tolerance) values.set(group[i], estimateOf(result));
    });
  }
  return values;
}

/** The change in value from one request to each of the others. One that is the same has changed by exactly zero. */
export function valueChanges(today: Request, shocked: Request[]): (Estimate | Failure)[] {
  const base = unitValue(today);
  const shared = sharesOneSolve(pricingOf(today)) ? sharedValues(shocked) : undefined;
  return shocked.map((request) => {
    if (isSame(request, today)) return { value: 0, error: 0 };
    return attempt(() => {
      const { value, error } = shared?.get(request) ?? unitValue(request);
      return { value: value - base.value, error: error + base.error };
    });
  });
}

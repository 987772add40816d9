// One trade at many spots. Where the engine would be a grid, they are all read off one run of solves.
import { attempt, isFailure, type Failure } from '../domain/failure.ts';
import { problemOf } from '../domain/problem.ts';
import type { Request } from '../domain/request.ts';
import type { Result } from '../domain/result.ts';
import type { RegimeValue, ReportProgress } from '../engines/engine.ts';
import { chooseEngines, ENGINES } from '../engines/table.ts';
import { europeanTwin, resultOf } from './price.ts';
import { settledValue } from './settled.ts';
import { jobFor, valueRequest, valueWith, type Valued } from './value.ts';

export function sharesOneSolve(request: Request): boolean {
  const { method = {} } = request;
  const [first] = chooseEngines(problemOf(request), method);
  return !method.grid && (first === 'pde' || (first === 'lines' && method.engine !== 'lines'));
}

function atSpots(request: Request, spots: number[]): Request {
  return { ...request, market: { ...request.market, spots } };
}

/** Points on the two sides of a knock-in barrier are different problems, and points already settled need no solve. */
export function valueAtSpots(request: Request, points: number[][], report: ReportProgress): (Valued | Failure)[] {
  const requests = points.map((spots) => atSpots(request, spots));
  if (!sharesOneSolve(request)) return requests.map((one) => attempt(() => valueRequest(one, () => {})));
  const jobs = requests.map((one) => jobFor(one, 'pde', report));
  const solved: RegimeValue[][] = [];
  for (const hasBarrier of [true, false]) {
    const members = [...jobs.keys()].filter(
      (i) => !settledValue(jobs[i]) && (jobs[i].problem.barrier !== undefined) === hasBarrier,
    );
    if (members.length === 0) continue;
    const centre = points[0].map((_, asset) =>
      Math.exp(members.reduce((sum, i) => sum + Math.log(points[i][asset]), 0) / members.length),
    );
    const tolerance = members.reduce((least, i) => Math.min(least, jobs[i].tolerance), Infinity);
    const job = { ...jobFor(atSpots(request, centre), 'pde', report), tolerance };
    ENGINES.pde
      .valueAtSpots?.(
        job,
        members.map((i) => points[i]),
      )
      .forEach((regimes, k) => (solved[members[k]] = regimes));
  }
  return jobs.map((job, i) => attempt(() => valueWith('pde', job, () => ({ regimes: solved[i] }))));
}

export function priceAtSpots(request: Request, points: number[][], report: ReportProgress): (Result | Failure)[] {
  const values = valueAtSpots(request, points, report);
  const sample = values.find((value): value is Valued => !isFailure(value));
  const twin = sample && europeanTwin(request, sample);
  const europeans = twin && valueAtSpots(twin, points, () => {});
  return values.map((value, i) => {
    const european = europeans?.[i];
    if (isFailure(european)) return european;
    return isFailure(value) ? value : resultOf(atSpots(request, points[i]), value, european);
  });
}

// One trade at many spots. Where the engine would be a grid, they are all read off one run of solves.
import { attempt, isFailure, type Failure } from '../domain/failure.ts';
import type { Result } from '../domain/result.ts';
import type { RegimeValue, ReportProgress } from '../engines/engine.ts';
import { chooseEngines, ENGINES } from '../engines/table.ts';
import { withSpots } from '../market/factors.ts';
import type { Pricing } from '../requests/request.ts';
import { europeanTwin, resultOf } from './price.ts';
import { settledValue } from './settled.ts';
import { jobFor, problemToSolve, valueTrade, valueWith, type PlannedJob, type Valued } from './value.ts';

export function sharesOneSolve(pricing: Pricing): boolean {
  const { method, timeline } = pricing;
  // Each spot would then have a past of its own.
  if (timeline.unfixed) return false;
  const [first] = chooseEngines(problemToSolve(pricing), method);
  return !method.grid && (first === 'pde' || (first === 'lines' && method.engine !== 'lines'));
}

function atSpots(pricing: Pricing, spots: number[]): Pricing {
  return { ...pricing, market: withSpots(pricing.market, pricing.timeline.exposure.assets, spots) };
}

/**
 * `points` are the quoted spots of the trade's assets. Those on the two sides of a knock-in barrier are different
 * problems, and those already settled need no solve.
 */
export function valueAtSpots(pricing: Pricing, points: number[][], report: ReportProgress): (Valued | Failure)[] {
  const trades = points.map((spots) => atSpots(pricing, spots));
  if (!sharesOneSolve(pricing)) return trades.map((one) => attempt(() => valueTrade(one)));
  const jobs = trades.map((one) => attempt(() => jobFor(one, 'pde', report)));
  const open = jobs.flatMap((job, place): { job: PlannedJob; place: number }[] =>
    isFailure(job) || settledValue(job) ? [] : [{ job, place }],
  );
  const solved: RegimeValue[][] = [];
  for (const hasBarrier of [true, false]) {
    const members = open.filter(
      ({ job }) => Boolean(job.problem.barrier ?? job.problem.note?.isWatchedAlways) === hasBarrier,
    );
    if (members.length === 0) continue;
    const centre = points[0].map((_, asset) =>
      Math.exp(members.reduce((sum, { place }) => sum + Math.log(points[place][asset]), 0) / members.length),
    );
    const tolerance = members.reduce((least, { job }) => Math.min(least, job.tolerance), Infinity);
    ENGINES.pde
      .valueAtSpots?.(
        { ...jobFor(atSpots(pricing, centre), 'pde', report), tolerance },
        members.map(({ job }) => job.problem.spots),
      )
      .forEach((regimes, k) => (solved[members[k].place] = regimes));
  }
  return jobs.map((job, i) =>
    isFailure(job) ? job : attempt(() => valueWith(trades[i], 'pde', job, () => ({ regimes: solved[i] }))),
  );
}

export function priceAtSpots(pricing: Pricing, points: number[][], report: ReportProgress): (Result | Failure)[] {
  const values = valueAtSpots(pricing, points, report);
  const sample = values.find((value): value is Valued => !isFailure(value));
  const twin = sample && europeanTwin(pricing, sample);
  const europeans = twin && valueAtSpots(twin, points, () => {});
  return values.map((value, i) => {
    const european = europeans?.[i];
    if (isFailure(european)) return european;
    return isFailure(value) ? value : resultOf(atSpots(pricing, points[i]), value, european);
  });
}

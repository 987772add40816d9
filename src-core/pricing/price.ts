// From a request, or a resolved trade, to a result.
import type { ResolvedTrade } from '../contracts/timeline.ts';
import { regimeNames } from '../domain/model.ts';
import { exerciseValueToday, type Problem } from '../domain/problem.ts';
import {
  combineGreeks,
  type EarlyExercise,
  type ExerciseBoundary,
  type Greeks,
  type RegimeResult,
  type Result,
} from '../domain/result.ts';
import { wordsFor, type Warning } from '../domain/warnings.ts';
import type { RegimeValue, ReportProgress } from '../engines/engine.ts';
import { shareOf } from '../engines/greek-errors.ts';
import { dot } from '../numerics/matrix.ts';
import { pricingOf, type AnyRequest, type Pricing } from '../requests/request.ts';
import { inputWarnings } from './input-warnings.ts';
import { isKnockedOut } from './settled.ts';
import { priceStrip } from './strip.ts';
import { valueTrade, type Valued } from './value.ts';

function earlyExerciseOf(problem: Problem, values: RegimeValue[], european: RegimeValue[]): EarlyExercise[] {
  const paid = isKnockedOut(problem) ? 0 : exerciseValueToday(problem);
  return values.map(({ price, error }, k) => {
    const premium = price - european[k].price;
    return {
      premium: premium > error + european[k].error ? premium : 0,
      exerciseNow: paid > 0 && price <= paid * (1 + 1e-12),
    };
  });
}

function inQuotedSpots(boundary: ExerciseBoundary, { units: [unit] }: Problem): ExerciseBoundary {
  return unit === 1 ? boundary : { ...boundary, spots: boundary.spots.map((spot) => spot && spot / unit) };
}

/** The same contract without its early exercise, if it has any. */
export function europeanTwin({ market, timeline }: Pricing, { job: { tolerance } }: Valued): Pricing | undefined {
  const events = timeline.events.filter(({ kind }) => kind !== 'exercise');
  if (timeline.americanFrom === undefined && events.length === timeline.events.length) return undefined;
  return { market, timeline: { ...timeline, events, americanFrom: undefined }, method: { tolerance } };
}

export function warningsOf(pricing: Pricing, { job, warnings }: Valued): Warning[] {
  return [...inputWarnings(pricing, job.problem), ...warnings];
}

export function resultOf(pricing: Pricing, valued: Valued, european?: Valued): Result {
  const { engine, job, regimes } = valued;
  const { problem, weights, bumps } = job;
  const early = european && earlyExerciseOf(problem, regimes, european.regimes);
  const names = regimeNames(pricing.market.model);
  const byRegime = regimes.map(
    ({ price, error: errorEstimate, bounds, greeks, greekErrors, exerciseBoundary }, k): RegimeResult => ({
      name: names[k],
      price,
      errorEstimate,
      ...(bounds && { bounds }),
      ...(greeks &&
        bumps && {
          greeks: bumps.named(greeks, problem.units),
          greekErrors: bumps.named(greekErrors ?? shareOf(greeks, 0), problem.units),
        }),
      ...(early && { earlyExercise: early[k] }),
      ...(exerciseBoundary && { exerciseBoundary: inQuotedSpots(exerciseBoundary, problem) }),
    }),
  );
  const overall = (end: number): number =>
    regimes.reduce((sum, { bounds }, k) => sum + weights[k] * (bounds?.[end] ?? 0), 0);
  const weighted = (key: 'greeks' | 'greekErrors'): Greeks =>
    combineGreeks(
      byRegime.flatMap((regime) => regime[key] ?? []),
      weights.filter((_, k) => byRegime[k][key]),
    );
  return {
    price: valued.price,
    errorEstimate: valued.error,
    ...(regimes[0].bounds && { bounds: [overall(0), overall(1)] }),
    engine,
    warnings: warningsOf(pricing, valued).map(wordsFor),
    ...(bumps && { greeks: weighted('greeks'), greekErrors: weighted('greekErrors') }),
    ...(early && {
      earlyExercise: {
        premium: dot(
          weights,
          early.map(({ premium }) => premium),
        ),
        exerciseNow: early.every(({ exerciseNow }, k) => exerciseNow || weights[k] === 0),
      },
    }),
    byRegime,
  };
}

/** For a request that is known to be valid. Throws a `RhoscopeError`. */
export function priceRequest(request: AnyRequest, report: ReportProgress = () => {}, trade?: ResolvedTrade): Result {
  const pricing = pricingOf(request, trade);
  const valued = valueTrade(pricing, report);
  // A Bermudan whose only date is its maturity is its own twin.
  const isEarly = (request.contract.exercise?.style ?? 'european') !== 'european';
  const twin = europeanTwin(pricing, valued);
  const result = resultOf(pricing, valued, twin ? valueTrade(twin) : isEarly ? valued : undefined);
  return request.strikes ? { ...result, strip: priceStrip(request, request.strikes, report) } : result;
}

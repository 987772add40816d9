// From a request to a result.
import { regimeNames, startWeights } from '../domain/model.ts';
import { payoffValue } from '../domain/payoff.ts';
import { canExerciseToday, problemOf, type Problem } from '../domain/problem.ts';
import type { Request } from '../domain/request.ts';
import { combineGreeks, type EarlyExercise, type Greeks, type RegimeResult, type Result } from '../domain/result.ts';
import { inputWarnings } from '../domain/warnings.ts';
import type { RegimeValue, ReportProgress } from '../engines/engine.ts';
import { dot } from '../numerics/matrix.ts';
import { isKnockedOut } from './settled.ts';
import { priceStrip } from './strip.ts';
import { valueRequest, type Valued } from './value.ts';

function earlyExerciseOf(problem: Problem, values: RegimeValue[], european: RegimeValue[]): EarlyExercise[] {
  const paid = canExerciseToday(problem) && !isKnockedOut(problem) ? payoffValue(problem.payoff, problem.spots) : 0;
  return values.map(({ price, error }, k) => {
    const premium = price - european[k].price;
    return {
      premium: premium > error + european[k].error ? premium : 0,
      exerciseNow: paid > 0 && price <= paid * (1 + 1e-12),
    };
  });
}

/** A convex payoff has a convex price, so a negative gamma can only be the last digits of a zero. */
function withConvexity(greeks: Greeks, { payoff, barrier }: Problem): Greeks {
  if (payoff.kind === 'digital' || payoff.combine === 'min' || barrier) return greeks;
  return { ...greeks, gamma: greeks.gamma.map((row, i) => row.with(i, Math.max(0, row[i]))) };
}

/** The same contract without its early exercise, if it has any. */
export function europeanTwin(request: Request, { tolerance }: Valued): Request | undefined {
  if ((request.contract.exercise?.style ?? 'european') === 'european') return undefined;
  return { ...request, contract: { ...request.contract, exercise: undefined }, method: { tolerance }, greeks: false };
}

export function resultOf(request: Request, { engine, regimes, warnings, error }: Valued, european?: Valued): Result {
  const problem = problemOf(request);
  const early = european && earlyExerciseOf(problem, regimes, european.regimes);
  const names = regimeNames(request.model);
  const byRegime = regimes.map(({ price, error: errorEstimate, greeks, exerciseBoundary }, k): RegimeResult => ({
    name: names[k],
    price,
    errorEstimate,
    ...(greeks && { greeks: withConvexity(greeks, problem) }),
    ...(early && { earlyExercise: early[k] }),
    ...(exerciseBoundary && { exerciseBoundary }),
  }));
  const weights = startWeights(request.model);
  return {
    price: dot(
      weights,
      byRegime.map(({ price }) => price),
    ),
    errorEstimate: error,
    engine,
    warnings: [...inputWarnings(request, problem), ...warnings],
    ...(request.greeks && {
      greeks: combineGreeks(
        byRegime.flatMap(({ greeks }) => greeks ?? []),
        weights,
      ),
    }),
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
export function priceRequest(request: Request, report: ReportProgress = () => {}): Result {
  const valued = valueRequest(request, report);
  const twin = europeanTwin(request, valued);
  const result = resultOf(request, valued, twin && valueRequest(twin, () => {}));
  return request.strikes ? { ...result, strip: priceStrip(request, request.strikes, report) } : result;
}

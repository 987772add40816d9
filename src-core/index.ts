// The library: `import { price } from 'rhoscope'`. No function throws: bad input comes back as a `Failure`.
import { runAnalysis, type RunOptions } from './analysis/analysis.ts';
import type { CrossCheck } from './analysis/cross-check.ts';
import type { Lifetime } from './analysis/lifetime.ts';
import type { Sweep, SweepRequest } from './analysis/sweep.ts';
import { ANALYSES } from './analysis/table.ts';
import type { Failure } from './domain/failure.ts';
import type { Request } from './domain/request.ts';
import type { Result } from './domain/result.ts';

export { isFailure, type FailureCode } from './domain/failure.ts';
export type { Contract, EngineName, Market, Method, Model } from './domain/request.ts';
export type { EarlyExercise, ExerciseBoundary, Greeks, RegimeResult, StripPoint } from './domain/result.ts';
export type { Progress } from './engines/engine.ts';
export type { CrossCheck, Failure, Lifetime, Request, Result, RunOptions, Sweep, SweepRequest };

export function price(request: Request, options?: RunOptions): Result | Failure {
  return runAnalysis(ANALYSES.price, request, options);
}

/** Prices the request on every engine that supports it. */
export function crossCheck(request: Request, options?: RunOptions): CrossCheck | Failure {
  return runAnalysis(ANALYSES.crossCheck, request, options);
}

/** Prices a request over the values of one or two of its inputs. */
export function sweep(request: SweepRequest, options?: RunOptions): Sweep | Failure {
  return runAnalysis(ANALYSES.sweep, request, options);
}

/** The price surface over spot and time, and the exercise boundaries, of an American or Bermudan option. */
export function lifetime(request: Request, options?: RunOptions): Lifetime | Failure {
  return runAnalysis(ANALYSES.lifetime, request, options);
}

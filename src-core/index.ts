// The library: `import { price } from 'rhoscope'`. No function throws: bad input comes back as a `Failure`.
import { runAnalysis, type RunOptions } from './analysis/analysis.ts';
import type { CrossCheck } from './analysis/cross-check.ts';
import type { Lifetime } from './analysis/lifetime.ts';
import type { Sweep, SweepRequest } from './analysis/sweep.ts';
import { ANALYSES } from './analyses.ts';
import type { CompareRequest, Comparison } from './analysis/compare.ts';
import type { Study, StudyRequest } from './analysis/study.ts';
import type { Convergence, ConvergenceRequest } from './validation/convergence.ts';
import type { MeshStudy, MeshStudyRequest } from './validation/mesh-study.ts';
import type { SplittingStudy } from './validation/splitting-study.ts';
import type { Validation, ValidationRequest } from './validation/validate.ts';
import type { Failure } from './domain/failure.ts';
import type { Request } from './domain/request.ts';
import type { Result } from './domain/result.ts';

export { isFailure, type FailureCode } from './domain/failure.ts';
export type { Contract, EngineName, Market, Method, Model } from './domain/request.ts';
export type { EarlyExercise, ExerciseBoundary, Greeks, Implied, RegimeResult, StripPoint } from './domain/result.ts';
export { paperStudies } from './analysis/paper-studies.ts';
export { validationReport } from './validation/report.ts';
export type { CompareRequest, Comparison, Convergence, ConvergenceRequest, MeshStudy, MeshStudyRequest };
export type { SplittingStudy, Study, StudyRequest, Validation, ValidationRequest };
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

/** Runs several sweeps that make one figure. `paperStudies` lists ready-made ones. */
export function study(request: StudyRequest, options?: RunOptions): Study | Failure {
  return runAnalysis(ANALYSES.study, request, options);
}

/** Prices one trade under several models. */
export function compare(request: CompareRequest, options?: RunOptions): Comparison | Failure {
  return runAnalysis(ANALYSES.compare, request, options);
}

/** How the raw price and Greeks settle as the grid is refined. */
export function convergence(request: ConvergenceRequest, options?: RunOptions): Convergence | Failure {
  return runAnalysis(ANALYSES.convergence, request, options);
}

/** The error against the strike's position between nodes, measured and predicted. */
export function meshStudy(request: MeshStudyRequest = {}, options?: RunOptions): MeshStudy | Failure {
  return runAnalysis(ANALYSES.meshStudy, request, options);
}

/** Recomputes the papers' tables. */
export function validate(request: ValidationRequest = {}, options?: RunOptions): Validation | Failure {
  return runAnalysis(ANALYSES.validate, request, options);
}

/** Operator splitting beside ADI, through one large time step. */
export function splittingStudy(): SplittingStudy | Failure {
  return runAnalysis(ANALYSES.splittingStudy, {});
}

// Takes a valid request to the first engine that can vouch for it.
import { RhoscopeError } from '../domain/failure.ts';
import { regimesOf, startWeights } from '../domain/model.ts';
import { tradeScale } from '../domain/payoff.ts';
import { problemOf } from '../domain/problem.ts';
import type { EngineName, Request } from '../domain/request.ts';
import type { Job, RegimeValue, ReportProgress, Valuation } from '../engines/engine.ts';
import { chooseEngines, ENGINES } from '../engines/table.ts';
import { dot } from '../numerics/matrix.ts';
import { exercisedValue, isKnockedOut, settledValue } from './settled.ts';
import { vouchFor } from './vouch.ts';

export interface Valued {
  engine: EngineName;
  regimes: RegimeValue[];
  warnings: string[];
  /** The error over the starting probabilities, and what was wanted. */
  error: number;
  tolerance: number;
}

export function toleranceFor(request: Request, engine: EngineName): number {
  return request.method?.tolerance ?? (engine === 'monte-carlo' ? 1e-4 : 1e-5) * tradeScale(request);
}

export function jobFor(request: Request, engine: EngineName, report: ReportProgress): Job {
  const { method = {}, greeks = false } = request;
  return {
    trade: request,
    problem: problemOf(request),
    method,
    tolerance: toleranceFor(request, engine),
    greeks,
    report,
  };
}

/** `value` is not called for a contract whose value is already known. */
export function valueWith(engine: EngineName, job: Job, value: () => Valuation): Valued {
  const { trade, problem, tolerance } = job;
  const settled = settledValue(job);
  if (settled) {
    const warnings = isKnockedOut(problem)
      ? ['The barrier is already crossed: the option is knocked out, and worth its rebate.']
      : [];
    return { engine, regimes: regimesOf(trade.model).map(() => settled), warnings, error: 0, tolerance };
  }
  const valuation = value();
  if (problem.exerciseDates[0] === 0) {
    const now = exercisedValue(job);
    valuation.regimes = valuation.regimes.map((held) =>
      held.price < now.price ? { ...now, error: held.error } : held,
    );
  }
  const regimes = vouchFor(engine, valuation, problem, tolerance);
  const error = dot(
    startWeights(trade.model),
    regimes.map((regime) => regime.error),
  );
  const warnings = [...(valuation.warnings ?? [])];
  if (valuation.unbounded) warnings.push(valuation.unbounded);
  else if (error > tolerance)
    warnings.push(
      `The tolerance of ${tolerance.toPrecision(2)} was not reached: the error bar is ${error.toPrecision(2)}.`,
    );
  if (regimes.some(({ areGreeksRough }) => areGreeksRough))
    warnings.push('Some Greeks had not settled to 1% on the finest grid.');
  if (trade.contract.barrier && !problem.barrier)
    warnings.push('The barrier is already crossed: the option is knocked in.');
  return { engine, regimes, warnings, error, tolerance };
}

/** If no engine meets the tolerance, the closest is kept. One that is out of reach for all is not chased down the list. */
export function valueRequest(request: Request, report: ReportProgress): Valued {
  let best: Valued | undefined;
  let firstFault: unknown;
  for (const engine of chooseEngines(problemOf(request), request.method ?? {})) {
    if (best && best.error <= (engine === 'monte-carlo' ? 1e-6 : 1e-9) * tradeScale(request)) break;
    try {
      const job = jobFor(request, engine, report);
      const valued = valueWith(engine, job, () => ENGINES[engine].value(job));
      if (!best || valued.error < best.error) best = valued;
      if (valued.error <= valued.tolerance) break;
    } catch (fault) {
      if (!(fault instanceof RhoscopeError)) throw fault;
      firstFault ??= fault;
    }
  }
  if (!best) throw firstFault;
  return best;
}

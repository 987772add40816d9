// Takes a resolved trade to the first engine that can vouch for it.
import { problemOf, scaleOf } from '../contracts/problem.ts';
import { hasEnded } from '../contracts/timeline.ts';
import { RhoscopeError } from '../domain/failure.ts';
import type { EngineName } from '../domain/method.ts';
import { startWeights } from '../domain/model.ts';
import { awaitsKnockIn, exerciseValueToday, hasChoice, type Problem } from '../domain/problem.ts';
import type { Warning } from '../domain/warnings.ts';
import type { Job, RegimeValue, ReportProgress, Valuation } from '../engines/engine.ts';
import { betterOfExercise } from '../engines/paid-now.ts';
import { ENGINES, enginesFor } from '../engines/table.ts';
import { dot } from '../numerics/matrix.ts';
import type { Pricing } from '../requests/request.ts';
import { planGreeks, type GreekPlan } from './greeks.ts';
import { isKnockedOut, settledValue, withOwed } from './settled.ts';
import { vouchFor } from './vouch.ts';

export interface PlannedJob extends Job {
  bumps?: GreekPlan;
}

export interface Valued {
  engine: EngineName;
  job: PlannedJob;
  regimes: RegimeValue[];
  warnings: Warning[];
  /** Over the starting probabilities. */
  price: number;
  error: number;
}

/** On one or two assets, a tolerance that nobody asked for is worth a few seconds and no more. */
const UNASKED_WORK = 1 / 6;

export const problemToSolve = (pricing: Pricing): Problem => problemOf(pricing, pricing.greeks === 'by-factor');

export function toleranceFor(pricing: Pricing, engine: EngineName): number {
  const { note, swap, americanFrom, events, exposure } = pricing.timeline;
  const isEarly = americanFrom !== undefined || events.some(({ kind }) => kind === 'exercise');
  const share =
    note || swap ? 5e-4 : engine !== 'monte-carlo' && exposure.assets.length <= 2 ? 1e-5 : isEarly ? 5e-4 : 1e-4;
  const widening = engine === 'monte-carlo' ? Math.sqrt(pricing.sharing ?? 1) : 1;
  return pricing.method.tolerance ?? widening * share * scaleOf(pricing);
}

export function jobFor(
  pricing: Pricing,
  engine: EngineName,
  report: ReportProgress,
  problem = problemToSolve(pricing),
): PlannedJob {
  const { market, method, greeks, sharing } = pricing;
  return {
    problem,
    weights: startWeights(market.model),
    method,
    tolerance: toleranceFor(pricing, engine),
    workShare: method.tolerance === undefined && problem.spots.length <= 2 ? UNASKED_WORK : 1,
    bumps: greeks && planGreeks(pricing, greeks === 'by-factor'),
    sharing,
    report,
  };
}

/** `value` is not called for a contract whose value is already known. */
export function valueWith({ timeline }: Pricing, engine: EngineName, job: PlannedJob, value: () => Valuation): Valued {
  const { problem, tolerance, weights } = job;
  const warnings = [...timeline.warnings];
  if (timeline.barrier && timeline.isWatchedAlways && (!problem.barrier || isKnockedOut(problem)))
    warnings.push({ code: 'barrier-crossed', knock: timeline.barrier.knock });
  if (hasEnded(timeline)) warnings.push({ code: 'expired' });
  const settled = settledValue(job);
  const overRegimes = (regimes: RegimeValue[], key: 'price' | 'error'): number =>
    dot(
      weights,
      regimes.map((regime) => regime[key]),
    );
  if (settled) {
    const regimes = withOwed(
      weights.map(() => settled),
      job,
    );
    return {
      engine,
      job,
      regimes,
      warnings,
      price: problem.owed ? overRegimes(regimes, 'price') : settled.price,
      error: 0,
    };
  }

  const valuation = value();
  if (problem.exerciseDates[0] === 0 && !awaitsKnockIn(problem))
    valuation.regimes = valuation.regimes.map((held) =>
      held.price === exerciseValueToday(problem) ? held : betterOfExercise(job, held),
    );
  const regimes = withOwed(vouchFor(engine, valuation, job), job);
  const [price, error] = [overRegimes(regimes, 'price'), overRegimes(regimes, 'error')];
  warnings.push(...(valuation.warnings ?? []));
  if (valuation.unbounded) warnings.push(valuation.unbounded);
  else if (error > tolerance) warnings.push({ code: 'tolerance-missed', tolerance, error });
  return { engine, job, regimes, warnings, price, error };
}

/** If no engine meets the tolerance, the closest is kept. One that is out of reach for all is not chased down the list. */
export function valueTrade(pricing: Pricing, report: ReportProgress = () => {}): Valued {
  const problem = problemToSolve(pricing);
  let best: Valued | undefined;
  let firstFault: unknown;
  for (const engine of enginesFor(problem, pricing.method)) {
    const tightest = engine !== 'monte-carlo' ? 1e-9 : hasChoice(problem) ? 2e-4 : 1e-6;
    if (best && best.error <= Math.max(tightest * scaleOf(pricing), toleranceFor(pricing, engine))) break;
    try {
      const job = jobFor(pricing, engine, report, problem);
      const valued = valueWith(pricing, engine, job, () => ENGINES[engine].value(job));
      if (!best || valued.error < best.error) best = valued;
      if (valued.error <= job.tolerance) break;
    } catch (fault) {
      if (!(fault instanceof RhoscopeError)) throw fault;
      firstFault ??= fault;
    }
  }
  if (!best) throw firstFault;
  return best;
}

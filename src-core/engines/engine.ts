// What every engine takes and gives.
import type { Problem } from '../domain/problem.ts';
import type { Method, Trade } from '../domain/request.ts';
import type { ExerciseBoundary, Greeks } from '../domain/result.ts';

export interface Progress {
  /** From 0 to 1: an estimate, as refinement stops as soon as it can. */
  fraction: number;
  message: string;
}

export type ReportProgress = (progress: Progress) => void;

export interface Job {
  trade: Trade;
  problem: Problem;
  method: Method;
  /** The absolute price error wanted. */
  tolerance: number;
  greeks: boolean;
  report: ReportProgress;
}

export interface RegimeValue {
  price: number;
  error: number;
  greeks?: Greeks;
  /** Set when the Greeks still moved by more than 1% at the last refinement. */
  areGreeksRough?: boolean;
  exerciseBoundary?: ExerciseBoundary;
}

export interface Valuation {
  /** One for each starting regime. */
  regimes: RegimeValue[];
  /** Set when `error` is only an indication; says why there is no bound. */
  unbounded?: string;
  warnings?: string[];
}

export interface Engine {
  /** Why the engine cannot price this problem, to follow "it cannot price"; undefined when it can. */
  refusal(problem: Problem): string | undefined;
  value(job: Job): Valuation;
  /** Prices the job at each of many spots, from one run of solves. */
  valueAtSpots?(job: Job, points: number[][]): RegimeValue[][];
  /** Prices problems that differ only in their strike, at little more than the cost of one. */
  valueTogether?(problems: Problem[], tolerance: number): RegimeValue[][];
}

export function refusePathDependence({ exercise, barrier }: Problem): string | undefined {
  if (exercise !== 'european') return 'early exercise';
  return barrier && 'a barrier';
}

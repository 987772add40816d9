// What every engine takes and gives. An engine sees a problem and the method's settings, never a contract or a market.
import type { Method } from '../domain/method.ts';
import type { Problem } from '../domain/problem.ts';
import type { ExerciseBoundary } from '../domain/result.ts';
import type { Warning } from '../domain/warnings.ts';
import type { Feature } from './features.ts';
import type { Bumps, Sensitivities } from './sensitivities.ts';

export interface Progress {
  /** From 0 to 1: an estimate, as refinement stops as soon as it can. */
  fraction: number;
  message: string;
}

export type ReportProgress = (progress: Progress) => void;

export interface Job {
  problem: Problem;
  /** The probability of starting in each regime. */
  weights: number[];
  method: Method;
  /** The absolute price error wanted. */
  tolerance: number;
  /** The share of its limit on work that an engine may spend to meet that; all of it if left out. */
  workShare?: number;
  /** Given when Greeks are wanted. */
  bumps?: Bumps;
  /**
   * Given for one of many trades whose noise will cancel in their sum. Sampled Greeks then take this many times fewer paths,
   * and are left out for a regime that it does not start in.
   */
  sharing?: number;
  report: ReportProgress;
}

export interface RegimeValue {
  price: number;
  error: number;
  /** The part of the error that is the noise of sampling, and so differs from seed to seed. */
  noise?: number;
  /** Where a choice is simulated. The error covers both. */
  bounds?: [lower: number, upper: number];
  greeks?: Sensitivities;
  /** Their bars, before rounding is added. Left out only for Greeks that are exact if the price is. */
  greekErrors?: Sensitivities;
  exerciseBoundary?: ExerciseBoundary;
}

export interface Valuation {
  /** One for each starting regime. */
  regimes: RegimeValue[];
  /** Set when `error` is only an indication; says why there is no bound. */
  unbounded?: Warning;
  /** Set where the bars are 99% intervals. */
  isSampled?: boolean;
  warnings?: Warning[];
}

export interface Engine {
  /** All that it can handle. A problem with any other feature is refused. */
  features: Feature[];
  /** A limit within those features, to follow "it cannot price"; undefined when there is none. */
  refusal?(problem: Problem): string | undefined;
  value(job: Job): Valuation;
  /** Prices the job at each of many modelled spots, from one run of solves. */
  valueAtSpots?(job: Job, points: number[][]): RegimeValue[][];
  /** Prices problems that differ only in their strike, at little more than the cost of one. */
  valueTogether?(problems: Problem[], tolerance: number): RegimeValue[][];
}

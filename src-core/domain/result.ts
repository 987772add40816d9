import type { Time } from '../dates/days.ts';
import type { EngineName } from './method.ts';

/** The price's slope in one input of a dated market. */
export interface FactorGreek {
  /**
   * `rate` and `yield`: a zero rate. `volScale`: one of its values. `dividends`: a relative change in all the dated ones.
   * `correlation`: one pair's, in every regime.
   */
  kind: 'rate' | 'yield' | 'volScale' | 'dividends' | 'correlation';
  /** The currency of a rate; otherwise the underlying. */
  name: string;
  /** The other of a pair. */
  other?: string;
  /** The node, as the market gives it. Absent for a flat rate or yield. */
  time?: Time;
  value: number;
}

/** Per unit of each input; theta is per year. `cega` is absent where the model has no correlation. */
export interface Greeks {
  delta: number[];
  gamma: number[][];
  vega: number[];
  theta: number;
  rho: number;
  cega?: number;
  /** For a dated market: each of its inputs that the trade depends on. */
  byFactor?: FactorGreek[];
}

export interface EarlyExercise {
  /** The price less that of the same contract with European exercise. */
  premium: number;
  /** Whether exercising today is at least as good as holding. */
  exerciseNow: boolean;
}

/** The spot at which exercise begins, at times from today; null where it is never optimal. */
export interface ExerciseBoundary {
  times: number[];
  spots: (number | null)[];
}

/** The constant vol or correlation that gives a price, or why there is no single one. */
export type Implied =
  | { status: 'solved'; value: number }
  | { status: 'outside-bounds' | 'no-time-value' | 'ambiguous'; message: string; candidates?: number[] };

export interface Quote {
  price: number;
  /** The true model price lies within this of `price`, unless a warning says that there is no bound. */
  errorEstimate: number;
  /** Where early exercise or an issuer's call is simulated: the price lies between these, and `errorEstimate` covers both. */
  bounds?: [lower: number, upper: number];
  greeks?: Greeks;
  /** The error bar of each of the `greeks`, which holds as `errorEstimate` does. */
  greekErrors?: Greeks;
  earlyExercise?: EarlyExercise;
  /** In a sweep that asks for it. */
  implied?: Implied;
}

export interface RegimeResult extends Quote {
  name: string;
  exerciseBoundary?: ExerciseBoundary;
}

export interface Result extends Quote {
  engine: EngineName;
  warnings: string[];
  /** One for each starting regime. A model without regimes has one. */
  byRegime: RegimeResult[];
  /** One for each of the request's `strikes`. */
  strip?: StripPoint[];
}

export interface StripPoint {
  strike: number;
  price: number;
  errorEstimate: number;
  byRegime: number[];
}

/** The weighted sum of several sets of Greeks. */
export function combineGreeks(parts: Greeks[], weights: number[]): Greeks {
  const sum = (pick: (greeks: Greeks) => number): number =>
    parts.reduce((total, part, k) => total + weights[k] * pick(part), 0);
  const [{ delta, vega, cega, byFactor }] = parts;
  return {
    delta: delta.map((_, i) => sum((greeks) => greeks.delta[i])),
    gamma: delta.map((_, i) => delta.map((_, j) => sum((greeks) => greeks.gamma[i][j]))),
    vega: vega.map((_, i) => sum((greeks) => greeks.vega[i])),
    theta: sum((greeks) => greeks.theta),
    rho: sum((greeks) => greeks.rho),
    ...(cega !== undefined && { cega: sum((greeks) => greeks.cega ?? 0) }),
    ...(byFactor && {
      byFactor: byFactor.map((one, i) => ({ ...one, value: sum((greeks) => greeks.byFactor?.[i].value ?? 0) })),
    }),
  };
}

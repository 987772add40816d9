// What the risk analyses give. Amounts are for the position, quantity included. Lists by trade follow the book's order.
import type { Failure } from '../domain/failure.ts';
import type { EngineName } from '../domain/method.ts';
import type { Greeks } from '../domain/result.ts';
import type { Book, RiskAxis } from './inputs.ts';

export interface ReadBook {
  book: Book;
  warnings: string[];
}

export interface ValuedPosition {
  id: string;
  value: number;
  errorEstimate: number;
  quantity: number;
  /** In the order of the Greeks' entries. A quanto's second is its exchange rate, which has a vega and no delta. */
  underlyings: string[];
  /** Absent for a holding and for an expired trade. */
  engine?: EngineName;
  /** The years to expiry. Absent where `engine` is. */
  maturity?: number;
  /** Its expiry is before the valuation date. It is worth 0. */
  isExpired?: boolean;
  /** Per unit of each input, as in a result; theta is per year. */
  greeks?: Greeks;
  warnings?: string[];
}

/** `isFailure` tells the two apart. The field of a bad cell is such as `book[3].strike`. */
export type PositionValue = ValuedPosition | ({ id: string } & Failure);

export interface BookValue {
  value: number;
  errorEstimate: number;
  /** False when some positions failed: the total leaves them out. */
  isComplete: boolean;
}

export interface Pnl {
  pnl: number;
  errorEstimate: number;
  isComplete: boolean;
  /** Null for a position that failed, today or in the scenario. */
  byTrade: (number | null)[];
  /** The first position that has a value today but none in the scenario. */
  firstFailure?: { id: string; message: string };
}

export interface ScenarioPnl extends Pnl {
  name: string;
}

export interface BookGreeks {
  theta: number;
  rho: number;
  cega: number;
  /** The underlyings that the book holds. `cashDelta` is delta times spot. */
  byUnderlying: { name: string; delta: number; cashDelta: number; gamma: number; vega: number }[];
  /** The pairs that some trade joins. A trade on three or more shares its cega out by pair. */
  byPair: { names: [string, string]; crossGamma: number; cega: number }[];
}

export interface Risk extends BookValue {
  positions: PositionValue[];
  scenarios: ScenarioPnl[];
  /** The book's value were each regime the current one. A model without regimes has one. */
  byRegime: ({ name: string } & BookValue)[];
  /** When asked for. */
  greeks?: BookGreeks;
  warnings: string[];
}

/** The answers below start from today's value of each position, as `Risk` gives it without Greeks. */
interface Revaluation extends BookValue {
  positions: PositionValue[];
  warnings: string[];
}

export interface RiskGrid extends Revaluation {
  axes: RiskAxis[];
  /** The first axis runs fastest: point (i, j) is at i + j * axes[0].values.length. */
  points: Pnl[];
}

/** Losses are positive numbers. */
export interface ValueAtRisk extends Revaluation {
  method: 'historical' | 'model';
  horizonDays: number;
  level: number;
  scenarioCount: number;
  valueAtRisk: number;
  expectedShortfall: number;
  /** One standard error of each, from the limited number of scenarios. */
  samplingError: { valueAtRisk: number; expectedShortfall: number };
  /** The largest error bar of a scenario's P&L, from pricing. */
  pricingError: number;
  /** Of P&L. `edges` has one entry more than `counts`. */
  histogram: { edges: number[]; counts: number[] };
  /** For each position that has a value in every scenario. Each column adds up to the book's figure. */
  contributions: { id: string; valueAtRisk: number; expectedShortfall: number }[];
  /** Worst first. The name is a date or a path's number; `spot` holds relative moves; `regime` is from 1. */
  worst: { name: string; pnl: number; spot: Record<string, number>; regime?: number }[];
}

export const WATERFALL_STEPS = ['time', 'spots', 'vols', 'correlation', 'regime', 'rates', 'model', 'trades'] as const;
export type WaterfallStep = (typeof WATERFALL_STEPS)[number];

export interface Explanation {
  from: BookValue;
  to: BookValue;
  /** `to.value` less `from.value`, and the sum of the steps. */
  change: number;
  errorEstimate: number;
  /** All of WATERFALL_STEPS, in order. One whose inputs did not change is exactly 0. */
  steps: { step: WaterfallStep; change: number; errorEstimate: number }[];
  warnings: string[];
}

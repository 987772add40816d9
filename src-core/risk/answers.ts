// What the risk analyses give. Amounts are for the position, quantity included, and in the market's currency.
// Lists by trade follow the book's order.
import type { Payment } from '../contracts/age.ts';
import type { Failure } from '../domain/failure.ts';
import type { EngineName } from '../domain/method.ts';
import type { FactorGreek, Greeks } from '../domain/result.ts';
import type { Book, Plausibility, RiskAxis, Scenario } from './inputs.ts';

export interface ReadBook {
  book: Book;
  warnings: string[];
}

export interface ValuedPosition {
  id: string;
  value: number;
  errorEstimate: number;
  quantity: number;
  /** For a position in another currency than the market's: that currency, and the value in it. */
  local?: { currency: string; value: number };
  /** For a live position with a `dealtPrice`: its value less what was paid for it, at today's exchange rate. */
  profit?: number;
  /** In the order of the Greeks' entries. A quanto's exchange rates come last, and have a vega and no delta. */
  underlyings: string[];
  /** Absent for a holding and for an expired trade. */
  engine?: EngineName;
  /** The years to expiry. Absent where `engine` is. */
  maturity?: number;
  /** It expired, or was knocked out, before the valuation date. It is worth 0. */
  isExpired?: boolean;
  /** Per unit of each input, as in a result; theta is per year. `rho` is to the rate of the market's currency. */
  greeks?: Greeks;
  greekErrors?: Greeks;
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

export interface WhatIf extends ScenarioPnl {
  ids: string[];
  currency?: string;
  warnings: string[];
}

export interface BookGreeks {
  theta: number;
  /** To the rate of the market's currency. */
  rho: number;
  cega: number;
  /** The underlyings that the book holds. `cashDelta` is delta times spot. */
  byUnderlying: { name: string; delta: number; cashDelta: number; gamma: number; vega: number }[];
  /** The pairs that some trade joins. */
  byPair: { names: [string, string]; crossGamma: number; cega: number }[];
  /**
   * For a market with other currencies. `delta` is the amount of that currency which the book is long, and `cashDelta` its
   * worth in the market's. They are also those of its exchange rate in `byUnderlying`.
   */
  fxDelta?: { currency: string; delta: number; cashDelta: number }[];
  /** By curve node, `volScale` bucket and dividends. Absent for a flat market. */
  byFactor?: FactorGreek[];
}

export interface Risk extends BookValue {
  /** Of every amount, where the market names it. */
  currency?: string;
  positions: PositionValue[];
  scenarios: ScenarioPnl[];
  /** The book's value were each regime the current one. A model without regimes has one. */
  byRegime: ({ name: string } & BookValue)[];
  /** When asked for. */
  greeks?: BookGreeks;
  /** The bar of each: the sum of the positions' bars. */
  greekErrors?: BookGreeks;
  warnings: string[];
}

/** The answers below start from today's value of each position, as `Risk` gives it without Greeks. */
interface Revaluation extends BookValue {
  currency?: string;
  positions: PositionValue[];
  warnings: string[];
}

export interface RiskGrid extends Revaluation {
  axes: RiskAxis[];
  /** The first axis runs fastest: point (i, j) is at i + j * axes[0].values.length. */
  points: Pnl[];
}

export interface TailFigures<T> {
  valueAtRisk: T;
  expectedShortfall: T;
}

/** Losses are positive numbers. */
export interface ValueAtRisk extends Revaluation {
  method: 'historical' | 'model' | 'regime';
  /** By the regime method: the chance that the next period is turbulent. Every P&L is scaled to it. */
  turbulence?: number;
  horizonDays: number;
  level: number;
  scenarioCount: number;
  valueAtRisk: number;
  expectedShortfall: number;
  /** One standard error of each, from the limited number of scenarios. */
  samplingError: TailFigures<number>;
  /** The 99% interval of each, from the same cause. In a thin tail it reaches much further up than down. */
  samplingInterval?: TailFigures<[from: number, to: number]>;
  /** The largest error bar of a scenario's P&L, from pricing. */
  pricingError: number;
  /** Of P&L. `edges` has one entry more than `counts`. */
  histogram: { edges: number[]; counts: number[] };
  /** For each position that has a value in every scenario. Each column adds up to the book's figure. */
  contributions: { id: string; valueAtRisk: number; expectedShortfall: number }[];
  /** Worst first. The name is a date or a path's number; `spot` holds relative moves; `regime` is from 1. */
  worst: { name: string; pnl: number; spot: Record<string, number>; regime?: number }[];
}

export interface LikelihoodTest {
  statistic: number;
  pValue: number;
}

export interface Coverage {
  observations: number;
  exceptions: number;
  expected: number;
  kupiec: LikelihoodTest;
  /** Of independence. */
  christoffersen: LikelihoodTest;
  /** In the last 250 days, which decide the zone. */
  recentExceptions: number;
  zone: 'green' | 'amber' | 'red';
}

export interface Backtest extends Coverage {
  method: 'historical' | 'regime';
  window: number;
  level: number;
  isComplete: boolean;
  currency?: string;
  /** The largest error bar of a day's P&L. */
  pricingError: number;
  days: { date: string; pnl: number; valueAtRisk: number; isException: boolean }[];
  warnings: string[];
}

/** The worst move found that ends in one regime, which names it. */
export interface Stress extends ScenarioPnl {
  scenario: Scenario;
  /** How many standard deviations it is from today. */
  deviations: number;
}

export interface ReverseStress extends Stress, WhatIf {
  plausibility: Plausibility;
  /** Worst first. */
  byRegime: Stress[];
}

export const WATERFALL_STEPS = ['time', 'spots', 'vols', 'correlation', 'regime', 'rates', 'model', 'trades'] as const;
export type WaterfallStep = (typeof WATERFALL_STEPS)[number];

/** Received when positive. `dealt` is the price of a new trade, and has the later valuation date. */
export interface CashFlow {
  id: string;
  date: string;
  amount: number;
  reason: Payment['reason'] | 'dividend' | 'dealt';
}

export interface Explanation {
  from: BookValue;
  to: BookValue;
  /** `to.value` less `from.value`, and the sum of the steps. */
  change: number;
  errorEstimate: number;
  /** The sum of `cashFlows`, and of the steps' `cash`. */
  cash: number;
  /** `change` plus `cash`. */
  pnl: number;
  cashFlows: CashFlow[];
  /**
   * All of WATERFALL_STEPS, in order. One whose inputs did not change is exactly 0. What a trade settles for leaves the
   * value under `trades`, and comes back as that step's `cash`. A holding's dividends are the `cash` of `time`.
   */
  steps: { step: WaterfallStep; change: number; errorEstimate: number; cash: number }[];
  warnings: string[];
}

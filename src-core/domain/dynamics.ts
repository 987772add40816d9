// Every model is "assets times states". A state holds the coefficients of a Black-Scholes equation; the state either
// follows a Markov chain, or is set by a Jacobi correlation. A quanto only changes the coefficients.
import { matrixOf, type Matrix } from '../numerics/matrix.ts';

export interface State {
  /** The discount rate. */
  rate: number;
  /** Each asset's expected growth rate, switch jumps included. */
  growth: number[];
  /** Of the log prices, per year. */
  covariance: Matrix;
}

export interface Chain {
  kind: 'chain';
  states: State[];
  generator: Matrix;
  /** [from][to][asset]; absent when no switch that can happen moves a price. */
  jumps?: number[][][];
}

/** d rho = meanReversion (longRun - rho) dt + vol sqrt((rho - lower)(upper - rho)) dW */
export interface JacobiProcess {
  today: number;
  meanReversion: number;
  longRun: number;
  vol: number;
  lower: number;
  upper: number;
}

export interface Jacobi extends JacobiProcess {
  kind: 'jacobi';
  /** Linear in the correlation. */
  stateAt(correlation: number): State;
}

export type Dynamics = Chain | Jacobi;

/** A stretch of time over which the coefficients are constant. It starts where the one before ends, or today. */
export interface Period<Its extends Dynamics = Dynamics> {
  end: number;
  dynamics: Its;
}

/** Sets each diagonal entry so that its row sums to exactly zero. */
export function withBalancedRows(rates: Matrix): Matrix {
  const leaving = rates.map((row, i) => row.reduce((sum, rate, j) => (j === i ? sum : sum + rate), 0));
  return matrixOf(rates.length, (i, j) => (i === j ? 0 - leaving[i] : rates[i][j]));
}

export function singleState(state: State): Chain {
  return { kind: 'chain', states: [state], generator: [[0]] };
}

/** For an engine that does not take a stochastic correlation. */
export function chainPeriods(periods: Period[]): Period<Chain>[] {
  if (periods.some(({ dynamics }) => dynamics.kind !== 'chain')) throw new Error('This needs a chain of regimes.');
  return periods as Period<Chain>[];
}

export function lengthOf(periods: { end: number }[], index: number): number {
  return periods[index].end - (index > 0 ? periods[index - 1].end : 0);
}

/** The largest rate of leaving a state. */
export function fastestSwitching({ generator }: Chain): number {
  return Math.max(...generator.map((row, i) => -row[i]));
}

/** States that span everything the model can do. */
export function extremeStates(dynamics: Dynamics): State[] {
  return dynamics.kind === 'chain' ? dynamics.states : [dynamics.lower, dynamics.upper].map(dynamics.stateAt);
}

/** The drift of each log price between switches: jumps are compensated, so that growth stays as stated. */
export function logDrifts({ states, generator, jumps }: Chain, from: number): number[] {
  const { growth, covariance } = states[from];
  return growth.map((rate, asset) => {
    const compensation = jumps?.[from].reduce(
      (sum, jump, to) => sum + generator[from][to] * Math.expm1(jump[asset]),
      0,
    );
    return rate - covariance[asset][asset] / 2 - (compensation ?? 0);
  });
}

/** The coefficients averaged over a path that spends the given share of its time in each state. */
export function averageState(states: State[], shares: number[]): State {
  const average = (pick: (state: State) => number): number =>
    states.reduce((sum, state, k) => sum + shares[k] * pick(state), 0);
  return {
    rate: average((state) => state.rate),
    growth: states[0].growth.map((_, i) => average((state) => state.growth[i])),
    covariance: matrixOf(states[0].growth.length, (i, j) => average((state) => state.covariance[i][j])),
  };
}

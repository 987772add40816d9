// Greeks as the engines see them: slopes in the modelled spots, in time, and along moves whose meaning they need not know.
import type { Problem } from '../domain/problem.ts';
import { dot } from '../numerics/matrix.ts';

/** One input of the market, moved. */
export interface Move {
  /** A `rate` wants a smaller bump than the others. `correlation-today` is that of a stochastic correlation. */
  kind: 'rate' | 'correlation-today' | 'other';
  /** 0 when both ways are open. Else the sign of the one that keeps the model valid for two bumps of `WIDEST_BUMP`. */
  side: number;
  shifted(by: number): Problem;
}

export const WIDEST_BUMP = 0.004;

export interface Bumps {
  moves: Move[];
  /** The problem after so many years, at the same quoted spots. */
  later(years: number): Problem;
  /** How long it is until anything happens to the contract or the market. */
  calm: number;
  /** Where today's spot stands in for a fixing that counts in an amount: the problem with that fixing still to come. */
  unfixed?: Problem;
}

export interface Sensitivities {
  delta: number[];
  gamma: number[][];
  theta: number;
  /** One for each move. */
  slopes: number[];
}

/** Prices for each starting regime, on a discretisation that does not move with the bump. */
export type Reprice = (problem: Problem) => number[];

export interface Bumping {
  reprice: Reprice;
  /** What `reprice` gives with no bump. */
  base: number[];
  step: number;
  rateStep: number;
  /** 1: one repricing, for tiny steps. 2: two repricings, second order. */
  order: 1 | 2;
}

/** The derivative along `shifted`, for each starting regime. */
export function differentiate(
  { reprice, base, order }: Pick<Bumping, 'reprice' | 'base' | 'order'>,
  { shifted, side }: Pick<Move, 'shifted' | 'side'>,
  step: number,
): number[] {
  const by = (side || 1) * step;
  const near = reprice(shifted(by));
  if (order === 1) return near.map((value, i) => (value - base[i]) / by);
  const far = reprice(shifted(side === 0 ? -by : 2 * by));
  return near.map((value, i) => (side === 0 ? value - far[i] : 4 * value - 3 * base[i] - far[i]) / (2 * by));
}

/** [starting regime][move]. Pass `inCorrelation` where the engine has the slope in today's without repricing. */
export function slopesAlong(moves: Move[], bumping: Bumping, inCorrelation?: number[]): number[][] {
  const byMove = moves.map(
    (move) =>
      (move.kind === 'correlation-today' && inCorrelation) ||
      differentiate(bumping, move, move.kind === 'rate' ? bumping.rateStep : bumping.step),
  );
  return bumping.base.map((_, regime) => byMove.map((slopes) => slopes[regime]));
}

/** The pricing equation gives theta with the modelled spots held. This is theta with the quoted ones held. */
export function thetaAtQuotedSpots(
  { spotDrift }: Problem,
  { delta, theta }: Pick<Sensitivities, 'delta' | 'theta'>,
): number {
  return spotDrift ? spotDrift.reduce((sum, drift, i) => sum + drift * delta[i], theta) : theta;
}

/** Makes each Greek from its values in several sets. */
export function mapSensitivities(parts: Sensitivities[], make: (values: number[]) => number): Sensitivities {
  const each = (pick: (part: Sensitivities) => number): number => make(parts.map(pick));
  const [{ delta, slopes }] = parts;
  return {
    delta: delta.map((_, i) => each((part) => part.delta[i])),
    gamma: delta.map((_, i) => delta.map((_, j) => each((part) => part.gamma[i][j]))),
    theta: each((part) => part.theta),
    slopes: slopes.map((_, i) => each((part) => part.slopes[i])),
  };
}

/** The weighted sum of several sets. */
export const combineSensitivities = (parts: Sensitivities[], weights: number[]): Sensitivities =>
  mapSensitivities(parts, (values) => dot(values, weights));

export function everyNumberOf({ delta, gamma, theta, slopes }: Sensitivities): number[] {
  return [...delta, ...gamma.flat(), theta, ...slopes];
}

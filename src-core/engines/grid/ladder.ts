// A run of ever finer solves of one trade, as the grid engines offer it.
import type { Problem } from '../../domain/problem.ts';
import type { ExerciseBoundary } from '../../domain/result.ts';
import type { Sensitivities } from '../sensitivities.ts';

/** What one solve says about one starting regime at today's spots. */
export interface PointValue {
  price: number;
  delta: number[];
  gamma: number[][];
  theta: number;
  cega?: number;
  isExercised?: boolean;
  /** What exercise would pay. */
  floor?: number;
  /** Next to an exercise boundary: the error from not knowing where in a cell it lies, which has no trend to extrapolate. */
  blur?: number;
  exerciseBoundary?: ExerciseBoundary;
}

/** Solves the problem, or a bumped copy of it, on a discretisation that depends on the level alone. */
export type ReadLevel = (problem: Problem, level: number) => PointValue[];

export interface Ladder {
  read: ReadLevel;
  firstLevel: number;
  /** Of the scheme's error. */
  order: 1 | 2;
  /** The share of the work limit that a level takes. */
  effort(level: number): number;
  /** False where a free boundary or a corner makes the error wander about its trend. */
  isRegular: boolean;
  /** A factor on the bar, where a singular point makes the error wander further still. */
  caution?: number;
  /** Error that refinement does not see, such as that of cutting off the domain. */
  fixedError: number;
  /** For a picture: the Greeks are taken as they are once the prices meet the tolerance. */
  hasManyPoints?: boolean;
}

export interface Rung {
  level: number;
  /** The Richardson weights on the rung before and on this one. */
  weights: [number, number];
  pointValues: PointValue[];
  greeks?: Sensitivities[];
}

/** 2, 3, 4, 6, 8, 12, ... */
export function nextLevel(level: number): number {
  return level % 3 === 0 ? (level * 4) / 3 : (level * 3) / 2;
}

export function richardsonWeights(coarseLevel: number, fineLevel: number, order: number): [number, number] {
  const excess = 1 / ((fineLevel / coarseLevel) ** order - 1);
  return [-excess, 1 + excess];
}

/**
 * The share of a stretch of time that has passed after the given share of its steps. Steps that start as the square of
 * their count resolve a kink's first moments, and an exercise boundary's early dash.
 */
export function gradedShare(share: number): number {
  return share * share * (2 - share);
}

// The time steps of a solve, from maturity back to today. An event that leaves a kink starts a new layer, whose first
// steps are short and damped. A layer is cut into stretches wherever the coefficients or the mesh's motion change.
import { SAME_MOMENT } from '../../dates/days.ts';
import { triggerTimes, type Problem } from '../../domain/problem.ts';
import { vectorOf } from '../../numerics/matrix.ts';
import { findRoot } from '../../numerics/roots.ts';
import { gradedShare } from '../grid/ladder.ts';
import { heldLevel } from './motion.ts';

export interface Step {
  length: number;
  /** The time to maturity once the step is taken. */
  timeLeft: number;
  /** Fully implicit, to damp what a kink excites. */
  isDamped: boolean;
  endsOnExerciseDate: boolean;
}

export interface Timing {
  /** The steps in a part of a layer that is the given share of the whole life. */
  stepsFor(share: number, part: number): number;
  /** The first steps of a layer, which each become two damped half steps. */
  dampingSteps: number;
  isGraded: boolean;
  /** A layer that is less than this share of the life takes even steps, which share their factors, and damps only one. */
  thinShare?: number;
}

export interface Stretch {
  /** Years from today. The solve goes from `end` back to `start`. */
  start: number;
  end: number;
  count: number;
  steps(): Generator<Step>;
}

/** A mesh that follows a level less the escrow does so in straight lines, each at most this many years long. */
const LONGEST_CHORD = 0.125;

/** Falling, each once, and strictly between the two ends. */
function timesBetween(times: number[], start: number, end: number): number[] {
  const inside = times.filter((time) => time > start + SAME_MOMENT && time < end - SAME_MOMENT).sort((a, b) => b - a);
  return inside.filter((time, k) => k === 0 || time < inside[k - 1] - SAME_MOMENT);
}

/** The times at which a layer starts, falling from maturity. */
export function layerTops(problem: Problem): number[] {
  const { maturity, exercise, exerciseFrom, exerciseDates, drops } = problem;
  const sharpDrops = exercise === 'american' || heldLevel(problem) !== undefined ? drops.map(({ time }) => time) : [];
  return [
    maturity,
    ...timesBetween([...exerciseDates, exerciseFrom, ...sharpDrops, ...triggerTimes(problem)], 0, maturity),
  ];
}

export function stretchesOf(problem: Problem, timing: Timing): Stretch[] {
  const { maturity, exerciseDates, drops, escrow } = problem;
  const dropTimes = drops.map(({ time }) => time);
  const chords = escrow && heldLevel(problem) !== undefined ? Math.ceil(maturity / LONGEST_CHORD) : 0;
  const breaks = [
    ...problem.periods().map(({ end }) => end),
    ...dropTimes,
    ...vectorOf(chords, (k) => (k * maturity) / chords),
  ];
  const layers = [...layerTops(problem), 0];

  return layers.slice(1).flatMap((bottom, layer) => {
    const [top, span] = [layers[layer], layers[layer] - bottom];
    const isThin = span < (timing.thinShare ?? 0) * maturity;
    const [isGraded, dampingSteps] = [
      timing.isGraded && !isThin,
      isThin ? Math.min(1, timing.dampingSteps) : timing.dampingSteps,
    ];
    const grading = isGraded ? gradedShare : (share: number): number => share;
    const times = [top, ...timesBetween(breaks, bottom, top), bottom];
    const shareAt = (time: number): number =>
      time === top ? 0 : time === bottom ? 1 : (findRoot((s) => grading(s) - (top - time) / span, 0, 1, 1e-15) ?? NaN);
    const shares = times.map(shareAt);
    return times.slice(1).map((start, k): Stretch => {
      const [end, part] = [times[k], shares[k + 1] - shares[k]];
      const count = timing.stepsFor(span / maturity, part);
      const leftAfter = (step: number): number =>
        maturity -
        (step === count ? start : step === 0 ? end : top - span * grading(shares[k] + (part * step) / count));
      const isExerciseDate = start > 0 && exerciseDates.some((date) => Math.abs(date - start) <= SAME_MOMENT);
      function* steps(): Generator<Step> {
        for (let step = 0; step < count; step++) {
          const timeLeft = leftAfter(step + 1);
          const isDamped = k === 0 && step < dampingSteps;
          const length = (isGraded ? timeLeft - leftAfter(step) : (end - start) / count) / (isDamped ? 2 : 1);
          if (isDamped) yield { length, timeLeft: timeLeft - length, isDamped, endsOnExerciseDate: false };
          yield { length, timeLeft, isDamped, endsOnExerciseDate: isExerciseDate && step === count - 1 };
        }
      }
      return { start, end, count, steps };
    });
  });
}

export function countSteps(problem: Problem, timing: Timing): number {
  return stretchesOf(problem, timing).reduce((sum, { count }) => sum + count, 0);
}

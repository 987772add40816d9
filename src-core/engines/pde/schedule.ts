// The time steps of a solve, from maturity back to today. Each stretch between exercise dates starts afresh.
import type { Problem } from '../../domain/problem.ts';
import { gradedShare } from '../grid/ladder.ts';

export interface Step {
  length: number;
  /** The time to maturity once the step is taken. */
  timeLeft: number;
  /** Fully implicit, to damp what a kink excites. */
  isDamped: boolean;
  endsOnExerciseDate: boolean;
}

export interface Timing {
  /** The steps in a stretch that is the given share of the whole life. */
  stepsFor(share: number): number;
  /** The first steps of a stretch, which each become two damped half steps. */
  dampingSteps: number;
  isGraded: boolean;
}

function stretchEnds({ maturity, exerciseDates }: Problem): number[] {
  return [
    0,
    ...exerciseDates
      .filter((date) => date > 0)
      .map((date) => maturity - date)
      .reverse(),
    maturity,
  ];
}

export function countSteps(problem: Problem, timing: Timing): number {
  const ends = stretchEnds(problem);
  return ends.slice(1).reduce((sum, end, i) => sum + timing.stepsFor((end - ends[i]) / problem.maturity), 0);
}

export function* schedule(problem: Problem, timing: Timing): Generator<Step> {
  const ends = stretchEnds(problem);
  for (let stretch = 1; stretch < ends.length; stretch++) {
    const [start, span] = [ends[stretch - 1], ends[stretch] - ends[stretch - 1]];
    const count = timing.stepsFor(span / problem.maturity);
    const elapsed = (s: number): number => span * (timing.isGraded ? gradedShare(s) : s);
    for (let k = 0; k < count; k++) {
      const end = elapsed((k + 1) / count);
      const isDamped = k < timing.dampingSteps;
      const length = (timing.isGraded ? end - elapsed(k / count) : span / count) / (isDamped ? 2 : 1);
      if (isDamped) yield { length, timeLeft: start + end - length, isDamped, endsOnExerciseDate: false };
      yield {
        length,
        timeLeft: start + end,
        isDamped,
        endsOnExerciseDate: k === count - 1 && stretch < ends.length - 1,
      };
    }
  }
}

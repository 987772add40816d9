// Cuts a contract's life into legs. Each ends on a date that has a regression of its own.
import { SAME_MOMENT } from '../../dates/days.ts';
import type { Drop, NoteProblem, Problem } from '../../domain/problem.ts';
import { vectorOf } from '../../numerics/matrix.ts';
import { isBridged } from '../monte-carlo/nodes.ts';

/** A time at which a leg's prices are drawn. */
export interface Look {
  time: number;
  drops: Drop[];
  isWatched?: boolean;
  /** A continuous level is tested over runs of two looks, or of four: this is its place in a run of four, from 1. */
  quarter?: number;
}

export interface Leg {
  start: number;
  /** The last is the date itself. */
  looks: Look[];
  canStop: boolean;
  /** It ends just before the dividends and the watch at that time. The next leg holds those, and takes no time. */
  isBefore?: boolean;
  review?: NoteProblem['reviews'][number];
}

export const endOf = ({ looks }: Leg): number => looks[looks.length - 1].time;

/** Over the whole life. */
const BRIDGE_RUNS = 24;

type Mark = Look & Pick<Leg, 'review'> & { canStop?: boolean };

function marksOf(problem: Problem): Mark[] {
  const { note, discreteBarrier, exercise, exerciseDates, exerciseFrom, maturity } = problem;
  const all: Partial<Mark>[] = [
    ...problem.drops.map((drop) => ({ time: drop.time, drops: [drop] })),
    ...(discreteBarrier?.times ?? note?.watches ?? []).map((time) => ({ time, isWatched: true })),
    ...(note?.reviews ?? []).map((review) => ({ time: review.time, review, canStop: review.issuerCall })),
    ...(exercise === 'american' ? [exerciseFrom] : exerciseDates).flatMap((time) =>
      time > 0 ? { time, canStop: true } : [],
    ),
    { time: maturity },
  ];
  const marks: Mark[] = [];
  for (const { time = 0, drops = [], ...rest } of all.sort((a, b) => (a.time ?? 0) - (b.time ?? 0))) {
    const last = marks.at(-1);
    if (last && time - last.time <= SAME_MOMENT) Object.assign(last, rest, { drops: [...last.drops, ...drops] });
    else marks.push({ time, drops, ...rest });
  }
  return marks;
}

/** Whether what a watch decides is read from the prices on its date, and not from thresholds drawn with the leg. */
export const watchesOnDates = ({ note, spots }: Problem): boolean =>
  note !== undefined && note.on !== 'worst' && spots.length > 1;

/** See `ridges.ts`. */
export const hasRidges = ({ exercise, payoff }: Problem): boolean =>
  exercise === 'american' && payoff.kind === 'pieces' && payoff.combine === 'min' && payoff.pieces.length > 1;

/** An American may want to be exercised just before a knock-out's watch, or a dividend that lowers its payoff. */
function isWorthBeating({ payoff, discreteBarrier }: Problem, { drops, isWatched }: Mark): boolean {
  if (isWatched && discreteBarrier?.knock === 'out') return true;
  const pieces = payoff.kind === 'pieces' ? payoff.pieces : [];
  return drops.some(({ asset }) => pieces.some(({ weights }) => weights[asset] > 0));
}

/**
 * An American gets about `steps` even dates, and those of its dividends. `model` is the problem before any bump: it decides
 * how many legs and looks there are, so that a bumped one has the same.
 */
export function legsOf(problem: Problem, model: Problem, steps: number): Leg[] {
  const { exercise, exerciseFrom, maturity, discreteBarrier } = model;
  const [marks, modelMarks] = [marksOf(problem), marksOf(model)];
  // Today's prices may be beside a ridge, so the first steps are then short: even in the root of time.
  const power = hasRidges(model) ? 2 : 1;
  const between = (from: number, to: number): number => to ** (1 / power) - from ** (1 / power);
  const stepLength = between(exerciseFrom, maturity) / steps;
  const isWatchADate = watchesOnDates(model) || (discreteBarrier?.knock === 'out' && discreteBarrier.rebate > 0);
  const legs: Leg[] = [];
  let [looks, start, modelStart]: [Look[], number, number] = [[], 0, 0];
  const close = (rest: Omit<Leg, 'start' | 'looks'>): void => {
    legs.push({ start, looks, ...rest });
    [looks, start] = [[], looks[looks.length - 1].time];
  };
  marks.forEach((mark, k) => {
    const { time, drops, isWatched, review, canStop = false } = mark;
    const [from, modelFrom, modelTime] = [marks[k - 1]?.time ?? 0, modelMarks[k - 1]?.time ?? 0, modelMarks[k].time];
    const isOpen = exercise === 'american' && modelFrom >= exerciseFrom - SAME_MOMENT;
    const cuts = isOpen ? Math.max(1, Math.ceil(between(modelFrom, modelTime) / stepLength - 0.25)) : 1;
    const each = isBridged(model) ? 4 * Math.ceil((BRIDGE_RUNS * (modelTime - modelFrom)) / (cuts * maturity)) : 1;
    for (let cut = 0; cut < cuts; cut++) {
      if (cut > 0) close({ canStop: true });
      const timeOf = (i: number): number =>
        (from ** (1 / power) + (between(from, time) * (cut * each + i + 1)) / (cuts * each)) ** power;
      looks.push(
        ...vectorOf(each, (i) => ({ time: timeOf(i), drops: [], quarter: each > 1 ? (i % 4) + 1 : undefined })),
      );
    }
    const isBeaten = isOpen && isWorthBeating(model, mark);
    if (isBeaten) close({ canStop: true, isBefore: true });
    looks.push({ ...looks.pop(), time, drops, isWatched });
    const isDue =
      isOpen && (isBeaten || drops.length > 0 || cuts > 1 || between(modelStart, modelTime) > 0.75 * stepLength);
    const isLast = k === marks.length - 1;
    if (!(isLast || review || canStop || isDue || (isWatched && isWatchADate))) return;
    close({ canStop: !isLast && (canStop || isOpen), review });
    modelStart = modelTime;
  });
  return legs;
}

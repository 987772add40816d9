// Refinement to a tolerance, for the grid engines. Each level is a whole solve, with mesh and time steps
// in proportion to its number. Neighbouring levels give a Richardson value, and the run of those gives the error bar.
import type { Job, RegimeValue } from '../engine.ts';
import { GREEKS_EFFORT, greeksOf, haveGreeksSettled } from './greeks.ts';
import { nextLevel, richardsonWeights, type Ladder, type Rung } from './ladder.ts';

const RUNGS_FOR_ESTIMATE = 4;

function extrapolate(rungs: Rung[], index: number, pick: (rung: Rung) => number): number {
  const [coarse, fine] = rungs[index].weights;
  return coarse * pick(rungs[index - 1]) + fine * pick(rungs[index]);
}

/**
 * The last change in the Richardson value is 3 times its error at fourth order, and 1.8 times at third. The changes before
 * guard against a chance agreement: at fourth order each is 4 times the next. If the change is not small beside the
 * extrapolation step itself, the order is below two, and at first order the error is 2.4 changes. Where the error wanders,
 * earlier changes fall more slowly, and a fifth of the step may be no gain at all.
 */
function estimate(rungs: Rung[], pick: (rung: Rung) => number, isRegular: boolean): { value: number; error: number } {
  const last = rungs.length - 1;
  const [value, previous, earlier] = [0, 1, 2].map((back) => extrapolate(rungs, last - back, pick));
  const [change, earlierChange] = [Math.abs(value - previous), Math.abs(previous - earlier)];
  const firstChange = last > 3 ? Math.abs(earlier - extrapolate(rungs, last - 3, pick)) : 0;
  const step = Math.abs(value - pick(rungs[last]));
  const factor = change > 0.3 * step ? 3 : 1;
  const error = isRegular
    ? Math.max(factor * change, earlierChange / 4, firstChange / 16)
    : Math.max(Math.max(factor, 1.5) * change, earlierChange / 1.5, step / 5);
  return { value, error };
}

function priceOf(rungs: Rung[], regime: number, ladder: Ladder): RegimeValue {
  const { price, isExercised, floor, blur = 0, exerciseBoundary } = rungs[rungs.length - 1].pointValues[regime];
  const { value, error } = isExercised
    ? { value: price, error: Math.abs(rungs[rungs.length - 2].pointValues[regime].price - price) }
    : estimate(rungs, ({ pointValues }) => pointValues[regime].price, ladder.isRegular);
  // Extrapolation beside the boundary can overshoot, and must not turn holding into exercise.
  const kept = floor && value <= floor && floor < price ? price : value;
  return {
    price: kept,
    error: (ladder.caution ?? 1) * error + (kept - value) + blur + ladder.fixedError,
    exerciseBoundary,
  };
}

export function refine(job: Job, ladder: Ladder): RegimeValue[] {
  const rungs: Rung[] = [];
  const mostEffort = ladder.hasManyPoints ? 1 : (job.workShare ?? 1);
  let levelsForGreeks = 3;
  for (let level = ladder.firstLevel; ; level = nextLevel(level)) {
    const weights = richardsonWeights(rungs.at(-1)?.level ?? 0, level, ladder.order);
    rungs.push({ level, weights, pointValues: ladder.read(job.problem, level) });
    if (rungs.length < RUNGS_FOR_ESTIMATE) continue;
    const values = rungs[0].pointValues.map((_, regime) => priceOf(rungs, regime, ladder));
    const error = values.reduce((worst, value) => Math.max(worst, value.error), 0);
    const effort = ladder.effort(nextLevel(level));
    if (effort <= mostEffort && error > Math.max(job.tolerance, 1.1 * ladder.fixedError)) {
      job.report({ fraction: 0.7 * Math.cbrt(job.tolerance / error), message: 'Refining the grid' });
      continue;
    }
    if (!job.bumps || Number.isNaN(error)) return values;
    job.report({ fraction: 0.7, message: 'Computing Greeks' });
    const canGoOn = !ladder.hasManyPoints && effort <= GREEKS_EFFORT && levelsForGreeks-- > 0;
    if (canGoOn && !haveGreeksSettled(rungs, job.problem, job.bumps, ladder)) continue;
    return greeksOf(rungs, job.problem, job.bumps, ladder).map((barred, k) => ({ ...values[k], ...barred }));
  }
}

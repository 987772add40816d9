// How far the value at risk and the expected shortfall of a sample of losses, worst first, can be from the true ones.
import type { TailFigures, ValueAtRisk } from './answers.ts';
import { tailOf } from './tail.ts';
import { sumOf } from './totals.ts';

/** Left out at each end of a 99% interval, and the normal quantile that leaves it. */
const [OUTSIDE, CRITICAL_VALUE] = [0.005, 2.576];
/** With fewer losses than this in the tail, the gaps between them say little of its slope. */
const ENOUGH = 10;
/** Beyond its worst loss, a sample is taken to have a Pareto tail of this shape. Daily returns have 0.25 to 0.33. */
const SHAPE = 1 / 3;
/** Its scale is the mean excess of ten losses, which once in 100 samples is under 0.41 of the true one. */
const SCALE_CAUTION = 2.5;

/** By how much the losses of the tail, or at least the `ENOUGH` worst, exceed the next on average. */
function meanExcess(losses: number[], size: number): number {
  const count = Math.min(losses.length - 1, Math.max(ENOUGH, Math.round(size)));
  return count > 0 ? sumOf(losses.slice(0, count), (loss) => loss - losses[count]) / count : 0;
}

/** For independent losses: the quantile's from the slope of the order statistics, the shortfall's from the excesses. */
export function standardErrors(losses: number[], level: number): TailFigures<number> {
  const [count, size] = [losses.length, losses.length * (1 - level)];
  const { place, neighbours } = tailOf(count, level);
  const [from, to] = neighbours;
  const excesses = losses.slice(0, place).map((loss) => loss - losses[place]);
  const variance =
    sumOf(excesses, (excess) => excess ** 2) / count - (sumOf(excesses, (excess) => excess) / count) ** 2;
  const valueAtRisk = Math.max(
    ((losses[from] - losses[to]) / (to - from)) * Math.sqrt(size * level),
    size < ENOUGH ? meanExcess(losses, size) * Math.sqrt(level / size) : 0,
  );
  // A tail of a loss or two shows no spread of its own, and the shortfall is no better known than the quantile.
  return { valueAtRisk, expectedShortfall: Math.max(valueAtRisk, Math.sqrt(variance / count) / (1 - level)) };
}

/** The fewest and the most of `count` draws that fall beyond the true quantile, at 99%. */
function exceedances(count: number, chance: number): [fewest: number, most: number] {
  let [logTerm, sum, fewest] = [count * Math.log1p(-chance), 0, 0];
  for (let hits = 0; hits < count; hits++) {
    sum += Math.exp(logTerm);
    if (sum <= OUTSIDE) fewest = hits + 1;
    if (sum >= 1 - OUTSIDE) return [fewest, hits];
    logTerm += Math.log(((count - hits) * chance) / ((hits + 1) * (1 - chance)));
  }
  return [fewest, count];
}

/**
 * 99% intervals. That of the value at risk runs between two of the losses, and assumes nothing of their law, unless the
 * sample is too small to reach its upper end. Each `overlap` of scenarios that share a period counts as one.
 */
export function intervalsOf(
  losses: number[],
  level: number,
  overlap: number,
): NonNullable<ValueAtRisk['samplingInterval']> {
  const count = Math.max(1, Math.floor(losses.length / overlap));
  const size = count * (1 - level);
  const [fewest, most] = exceedances(count, 1 - level);
  const lossAt = (rank: number): number => losses[Math.min(losses.length, Math.max(1, rank * overlap)) - 1];
  const excess = meanExcess(losses, size * overlap);
  // The worst loss is at most this many times likelier to be exceeded than the true quantile is.
  const shortBy = Math.max(1, -Math.log(OUTSIDE) / size);
  const beyond = fewest > 0 ? 0 : (SCALE_CAUTION * excess * (shortBy ** SHAPE - 1)) / SHAPE;
  const [lower, upper] = [lossAt(most + 1), lossAt(fewest) + beyond];

  const { place, weights } = tailOf(losses.length, level);
  const shortfall = sumOf(weights, (weight, rank) => weight * losses[rank]);
  const spread = CRITICAL_VALUE * Math.sqrt(overlap) * standardErrors(losses, level).expectedShortfall;
  // A sample that lacks its share of large losses also understates their spread, so the error is skewed upwards.
  const skew = 1 + 4 / Math.sqrt(Math.max(1, size));
  return {
    valueAtRisk: [Math.min(lower, losses[place]), Math.max(upper, losses[place])],
    expectedShortfall: [
      Math.max(Math.min(lower, shortfall), shortfall - spread),
      Math.max(shortfall + skew * spread, upper + (fewest > 0 ? 1 : SCALE_CAUTION) * excess * shortBy ** SHAPE),
    ],
  };
}

/** The longer side of the interval, with the error of pricing. A run saved without an interval has one standard error. */
export function tailBar(answer: ValueAtRisk, figure: keyof TailFigures<number>): number {
  const sides = answer.samplingInterval?.[figure].map((end) => Math.abs(end - answer[figure]));
  return Math.max(...(sides ?? [answer.samplingError[figure]])) + answer.pricingError;
}

// A basket or spread of many lognormal assets, after Choi (2018). Along one direction the payoff only rises, and the price
// is a sum of Black terms. What is left varies so slowly with the others that a sparse grid integrates it.
import { EigenvalueDecomposition } from 'ml-matrix';
import type { Piece } from '../../domain/payoff.ts';
import { dot, inverse, matrixOf, times, vectorOf, type Matrix } from '../../numerics/matrix.ts';
import type { Estimate } from '../../numerics/quadrature.ts';
import { sparseMean, type Index } from '../../numerics/sparse-grid.ts';
import { lognormalKernels, ROW } from './kernels/instance.ts';
import type { Lognormal } from './lognormal.ts';

/** Of an asset's deviation: its least loading on the first direction, so that its term rises along that too. */
const LEAST_LOADING = 0.01;
/**
 * The grid's own error is multiplied by these, which were set on random baskets. A term that hardly rises bends the
 * boundary sharply, so the grid converges more slowly, and may leave a little value far off that it has not seen. A grid
 * that runs out of work is one whose changes fall slowly, so that more lies beyond its edge.
 */
const CAUTION = { usual: 4, level: 16, levelBelow: 0.2, unseen: 5e-7, unfinished: 4 };
/** In terms of the payoff, over all nodes. */
const MOST_WORK = 1.5e6;

/** Undiscounted, with each term's amount as its variable: `slopes` are in their logs, and `bends` times both amounts. */
export interface BasketSlopes {
  slopes: number[];
  bends: Matrix;
  /** In the constant. */
  chance: number;
}

function firstLoadings(amounts: number[], covariance: Matrix): number[] {
  const steepest = times(covariance, amounts);
  const length = Math.sqrt(dot(amounts, steepest));
  const least = amounts.map((amount, i) => Math.sign(amount) * LEAST_LOADING * Math.sqrt(covariance[i][i]));
  const isRising = (i: number): boolean => steepest[i] * amounts[i] >= 0;
  if (amounts.every((_, i) => isRising(i))) return steepest.map((loading) => loading / length);
  const loadings = steepest.map((loading, i) => (isRising(i) ? loading / length : least[i]));
  const excess = Math.sqrt(dot(loadings, times(inverse(covariance), loadings)));
  return loadings.map((loading) => loading / excess);
}

/** [direction][asset]: independent directions for what the first leaves, in the order of how much they move the terms. */
function otherLoadings(amounts: number[], covariance: Matrix, along: number[]): Matrix {
  const left = matrixOf(amounts.length, (i, j) => amounts[i] * amounts[j] * (covariance[i][j] - along[i] * along[j]));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(left, { assumeSymmetric: true });
  return vectorOf(amounts.length - 1, (k) => {
    const column = amounts.length - 1 - k;
    const deviation = Math.sqrt(Math.max(0, realEigenvalues[column]));
    return amounts.map((amount, i) => (deviation * eigenvectorMatrix.get(i, column)) / amount);
  });
}

export interface BasketMean extends Estimate {
  /** On the same grid. It must be asked for before any other basket is valued. */
  slopes(): BasketSlopes;
}

/** Undiscounted. Every weight must differ from zero, and the covariance be positive definite. */
export function basketMean(
  { weights, constant }: Piece,
  { forwards, covariance }: Lognormal,
  tolerance: number,
): BasketMean {
  const { kernels, basket } = lognormalKernels();
  const amounts = weights.map((weight, i) => weight * forwards[i]);
  const [count, along] = [amounts.length, firstLoadings(amounts, covariance)];
  [amounts, along, ...otherLoadings(amounts, covariance, along)].forEach((row, k) => basket.terms.set(row, k * ROW));
  const known = kernels.startBasket(count, constant, basket.rules(), basket.room);
  const sumOver = (index: Index, weight: number, withSlopes: boolean): number => {
    basket.index.set(index);
    return kernels.sumBasket(weight, Number(withSlopes));
  };
  const hasLevelTerm = along.some((loading, i) => loading ** 2 < CAUTION.levelBelow ** 2 * covariance[i][i]);
  const caution = hasLevelTerm ? CAUTION.level : CAUTION.usual;
  const unseen = hasLevelTerm ? CAUTION.unseen * Math.max(...amounts.map(Math.abs), Math.abs(constant)) : 0;
  const wanted = Math.max(tolerance - unseen, unseen) / caution;
  const { value, error, terms } = sparseMean(count - 1, (index) => sumOver(index, 1, false), wanted, MOST_WORK / count);
  return {
    value: value + known,
    error: caution * (error > wanted ? CAUTION.unfinished : 1) * error + unseen,
    slopes() {
      for (const { index, weight } of terms) sumOver(index, weight, true);
      const sumAt = (place: number): number => basket.slopes[2 * place] + basket.slopes[2 * place + 1];
      return {
        chance: sumAt(0),
        slopes: vectorOf(count, (i) => sumAt(1 + i)),
        bends: matrixOf(count, (i, j) =>
          sumAt(1 + count + (Math.max(i, j) * (Math.max(i, j) + 1)) / 2 + Math.min(i, j)),
        ),
      };
    },
  };
}

// A basket or spread of many lognormal assets, after Choi (2018). Along one direction the payoff only rises, and the price
// is a sum of Black terms. What is left varies so slowly with the others that a sparse grid integrates it.
import { EigenvalueDecomposition } from 'ml-matrix';
import type { Piece } from '../../domain/payoff.ts';
import { dot, inverse, matrixOf, times, vectorOf, type Matrix } from '../../numerics/matrix.ts';
import { normalCdf, normalDensity } from '../../numerics/normal.ts';
import type { Estimate } from '../../numerics/quadrature.ts';
import { hermiteRule, sparseMean, type Index } from '../../numerics/sparse-grid.ts';
import type { Lognormal } from './lognormal.ts';

const FAR = 12;
/** Of an asset's deviation: its least loading on the first direction, so that its term rises along that too. */
const LEAST_LOADING = 0.01;
/**
 * The grid's own error is multiplied by these, which were set on random baskets. A term that hardly rises bends the
 * boundary sharply, so the grid converges more slowly, and may leave a little value far off that it has not seen.
 */
const CAUTION = { usual: 4, level: 16, levelBelow: 0.2, unseen: 5e-7 };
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

/** Every weight must differ from zero, and the covariance be positive definite. */
export class Basket {
  private readonly constant: number;
  private readonly along: Float64Array;
  private readonly across: Matrix;
  /** [depth][asset]: each term's mean, given the directions that are set so far. */
  private readonly amounts: Float64Array[];
  /** [direction][level]: for each node, what it multiplies each term by. */
  private readonly factors: Float64Array[][];
  /** The terms at the last boundary found, and the slope of their sum there. */
  private readonly atBoundary: Float64Array;
  private readonly hasLevelTerm: boolean;
  private slope = 0;
  private boundary = 0;
  private terms: { index: Index; weight: number }[] = [];

  constructor({ weights, constant }: Piece, { forwards, covariance }: Lognormal) {
    const amounts = weights.map((weight, i) => weight * forwards[i]);
    const along = firstLoadings(amounts, covariance);
    [this.constant, this.along, this.across] = [
      constant,
      Float64Array.from(along),
      otherLoadings(amounts, covariance, along),
    ];
    this.amounts = amounts.map(() => Float64Array.from(amounts));
    this.hasLevelTerm = along.some((loading, i) => loading ** 2 < CAUTION.levelBelow ** 2 * covariance[i][i]);
    this.factors = this.across.map(() => []);
    this.atBoundary = new Float64Array(amounts.length);
  }

  private factorsAt(direction: number, level: number): Float64Array {
    return (this.factors[direction][level] ??= Float64Array.from(
      hermiteRule(level).nodes.flatMap((node) =>
        this.across[direction].map((loading) => Math.exp(loading * (node - loading / 2))),
      ),
    ));
  }

  /** Where the payoff turns positive along the first direction: Newton's method inside a shrinking bracket. */
  private findBoundary(amounts: Float64Array, precision: number): number {
    const { along, atBoundary } = this;
    for (let z = Math.abs(this.boundary) < FAR ? this.boundary : 0, low = -FAR - 1, high = FAR + 1; ;) {
      let value = this.constant;
      let slope = 0;
      for (let i = 0; i < along.length; i++) {
        value += atBoundary[i] = amounts[i] * Math.exp(along[i] * (z - along[i] / 2));
        slope += along[i] * atBoundary[i];
      }
      this.slope = slope;
      const next = z - value / slope;
      if (Math.abs(next - z) < precision) return (this.boundary = next);
      if (value > 0) high = z;
      else low = z;
      if (low > FAR || high < -FAR || !(high - low > 1e-9)) return (this.boundary = z);
      z = next > low && next < high ? next : (low + high) / 2;
    }
  }

  /** The weighted sum of `visit` over a product rule's nodes. */
  private sumOver(index: Index, visit: (amounts: Float64Array, weight: number) => number): number {
    const count = this.along.length;
    const descend = (direction: number, weight: number): number => {
      const amounts = this.amounts[direction];
      if (direction === count - 1) return weight * visit(amounts, weight);
      const { weights } = hermiteRule(index[direction]);
      const factors = this.factorsAt(direction, index[direction]);
      const next = this.amounts[direction + 1];
      let sum = 0;
      for (let node = 0; node < weights.length; node++) {
        for (let i = 0; i < count; i++) next[i] = amounts[i] * factors[node * count + i];
        sum += descend(direction + 1, weight * weights[node]);
      }
      return sum;
    };
    return descend(0, 1);
  }

  /** Undiscounted. */
  mean(tolerance: number): Estimate {
    const { along } = this;
    const whole = this.amounts[0];
    // Each term's mean is known, so its share at the centre is taken out, and the rules only meet what bends.
    const centre = this.findBoundary(whole, 1e-3);
    const shares = along.map((loading) => normalCdf(loading - centre));
    const excess = (amounts: Float64Array): number => {
      // The price is stationary in the boundary, so its error is of the fourth order in Newton's last step.
      const z = this.findBoundary(amounts, 5e-3);
      let sum = this.constant * normalCdf(-z);
      for (let i = 0; i < along.length; i++) sum += amounts[i] * (normalCdf(along[i] - z) - shares[i]);
      return sum;
    };
    const caution = this.hasLevelTerm ? CAUTION.level : CAUTION.usual;
    const unseen = this.hasLevelTerm ? CAUTION.unseen * Math.max(...whole.map(Math.abs), Math.abs(this.constant)) : 0;
    const found = sparseMean(
      along.length - 1,
      (index) => this.sumOver(index, excess),
      Math.max(tolerance - unseen, unseen) / caution,
      MOST_WORK / along.length,
    );
    this.terms = found.terms;
    return { value: found.value + dot(shares, whole), error: caution * found.error + unseen };
  }

  /** On the grid of the last mean. */
  slopes(): BasketSlopes {
    const { along, atBoundary } = this;
    const count = along.length;
    const found = { slopes: vectorOf(count, () => 0), bends: matrixOf(count, () => 0), chance: 0 };
    for (const { index, weight: ofRule } of this.terms) {
      this.sumOver(index, (amounts, ofNode) => {
        const [z, weight] = [this.findBoundary(amounts, 1e-5), ofRule * ofNode];
        const density = Math.abs(z) < FAR ? (weight * normalDensity(z)) / this.slope : 0;
        found.chance += weight * normalCdf(-z);
        for (let i = 0; i < count; i++) {
          found.slopes[i] += weight * amounts[i] * normalCdf(along[i] - z);
          const row = found.bends[i];
          for (let j = 0; j < count; j++) row[j] += density * atBoundary[i] * atBoundary[j];
        }
        return 0;
      });
    }
    return found;
  }
}

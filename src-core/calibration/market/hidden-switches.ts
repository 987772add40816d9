// Each regime's covariance in a history, by EM from a fitted chain. The returns are Student's t, so that one name's news
// does not decide a correlation, and the day of a switch may carry that switch's jumps.
import { longRunShares } from '../../domain/occupation.ts';
import { transitionOver } from '../../numerics/markov.ts';
import { dot, inverse, matrixOf, vectorOf, type Matrix } from '../../numerics/matrix.ts';
import { logDeterminant } from '../history/returns.ts';

export interface Switching {
  generator: Matrix;
  /** [regime][series], a year. */
  vols: number[][];
  /** [from][to][series] */
  jumps?: number[][][];
}

export interface Observed {
  /** [regime], for one period. */
  covariances: Matrix[];
  /** How many of the returns each regime has. */
  counts: number[];
  /** Up to a constant that the jumps do not change. */
  logLikelihood: number;
}

const DEGREES_OF_FREEDOM = 10;
const MOST_ROUNDS = 25;
/** Of the log-likelihood. */
const SETTLED = 0.1;
/** A jump's size is only known to about this share. */
const JUMP_DOUBT = 0.25;
/** The fitted chain counts for so many years of switches, and each regime starts with at least so many returns like the whole. */
const PRIOR = { years: 2, returns: 20 };

/** Gives a return's squared distance from the mean, and its log density. */
function densityOf(covariance: Matrix, mean: number[]): (returns: number[]) => [number, number] {
  const widened = matrixOf(mean.length, (i, j) => covariance[i][j] + JUMP_DOUBT ** 2 * mean[i] * mean[j]);
  const [precision, logSize] = [inverse(widened), logDeterminant(widened)];
  return (returns) => {
    let distance = 0;
    for (let i = 0; i < mean.length; i++)
      for (let j = 0; j < mean.length; j++)
        distance += (returns[i] - mean[i]) * precision[i][j] * (returns[j] - mean[j]);
    return [distance, -(logSize + (DEGREES_OF_FREEDOM + mean.length) * Math.log1p(distance / DEGREES_OF_FREEDOM)) / 2];
  };
}

/** [day][from][to]: the chance of each move, given all the returns. */
function smoothed(logDensities: Matrix[], transition: Matrix): { moves: Matrix[]; logLikelihood: number } {
  const size = transition.length;
  const change = matrixOf(size, (i, j) => transition[i][j] - Number(i === j));
  let [now, logLikelihood] = [
    longRunShares(
      change,
      vectorOf(size, () => 1 / size),
    ),
    0,
  ];
  const moves = logDensities.map((logs) => {
    const peak = logs.reduce((most, row) => Math.max(most, ...row), -Infinity);
    const joint = matrixOf(size, (i, j) => now[i] * transition[i][j] * Math.exp(logs[i][j] - peak) + 1e-300);
    const total = joint.reduce((sum, row) => row.reduce((part, chance) => part + chance, sum), 0);
    logLikelihood += peak + Math.log(total);
    now = vectorOf(size, (j) => joint.reduce((sum, row) => sum + row[j], 0) / total);
    return joint;
  });
  for (const joint of moves.toReversed()) {
    const arrivals = vectorOf(size, (j) => joint.reduce((sum, row) => sum + row[j], 0));
    for (const row of joint) row.forEach((chance, j) => (row[j] = (chance / arrivals[j]) * now[j]));
    now = joint.map((row) => row.reduce((sum, chance) => sum + chance));
  }
  return { moves, logLikelihood };
}

/** `returns` are [day][series], each over `step` years. */
export function observedRegimes(returns: number[][], step: number, { generator, vols, jumps }: Switching): Observed {
  const [size, width] = [generator.length, returns[0].length];
  const typical = vectorOf(width, (i) => {
    const sizes = returns.map((day) => Math.abs(day[i])).sort((a, b) => a - b);
    return Math.max(1e-5, sizes[Math.floor(0.68 * sizes.length)]);
  });
  // Outliers are cut down to three typical moves, and a sliver on the diagonal keeps twins apart.
  const tamed = returns.map((day) => day.map((value, i) => Math.max(-3, Math.min(3, value / typical[i]))));
  const products = matrixOf(
    width,
    (i, j) => tamed.reduce((sum, day) => sum + day[i] * day[j], 0) + (i === j ? 1e-3 : 0),
  );
  const pooled = matrixOf(width, (i, j) => products[i][j] / Math.sqrt(products[i][i] * products[j][j]));
  const shares = longRunShares(
    generator,
    vectorOf(size, () => 1 / size),
  );
  const meanVols = vectorOf(width, (i) =>
    Math.exp(
      dot(
        shares,
        vols.map((own) => Math.log(own[i])),
      ),
    ),
  );
  let covariances = vols.map((own) => {
    const deviations = own.map((vol, i) => (typical[i] * vol) / meanVols[i]);
    return matrixOf(width, (i, j) => pooled[i][j] * deviations[i] * deviations[j]);
  });
  const expected = transitionOver(generator, step);
  const [priorReturns, still] = [Math.max(PRIOR.returns, width), vectorOf(width, () => 0)];
  let [transition, counts, logLikelihood] = [expected, shares, -Infinity];
  for (let round = 0, gain = Infinity; round < MOST_ROUNDS && gain > SETTLED; round++) {
    const staying = covariances.map((covariance) => densityOf(covariance, still));
    const jumping = jumps?.map((row) => row.map((jump, to) => densityOf(covariances[to], jump)));
    const stays = returns.map((day) => staying.map((density) => density(day)));
    const logs = returns.map((day, t) =>
      matrixOf(size, (i, j) => (jumping && i !== j ? jumping[i][j](day) : stays[t][j])[1]),
    );
    const { moves, logLikelihood: latest } = smoothed(logs, transition);
    [gain, logLikelihood] = [latest - logLikelihood, latest];
    // A day with a jump says nothing of the diffusion.
    const chances = moves.map((joint) =>
      joint.map((row, k) => (jumps ? row[k] : joint.reduce((sum, other) => sum + other[k], 0))),
    );
    counts = vectorOf(size, (k) => chances.reduce((sum, day) => sum + day[k], 0));
    covariances = covariances.map((last, k) => {
      const sums = matrixOf(width, (i, j) => priorReturns * pooled[i][j] * Math.sqrt(last[i][i] * last[j][j]));
      returns.forEach((day, t) => {
        const weight = (chances[t][k] * (DEGREES_OF_FREEDOM + width)) / (DEGREES_OF_FREEDOM + stays[t][k][0]);
        for (let i = 0; i < width; i++) for (let j = 0; j < width; j++) sums[i][j] += weight * day[i] * day[j];
      });
      return matrixOf(width, (i, j) => sums[i][j] / (counts[k] + priorReturns) + (i === j ? 1e-12 : 0));
    });
    transition = expected.map((row, i) => {
      const seen = row.map((chance, j) =>
        moves.reduce((sum, joint) => sum + joint[i][j], (chance * PRIOR.years) / (step * size)),
      );
      return seen.map((count) => count / seen.reduce((sum, one) => sum + one));
    });
  }
  return { covariances, counts, logLikelihood };
}

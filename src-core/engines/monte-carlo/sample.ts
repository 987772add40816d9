// One sample of the discounted payoff. Given the path, the log prices are Gaussian. They are written as contrasts
// between the assets, in order of variance, plus one factor common to all. The contrasts are drawn, and the common
// factor is integrated by Black's formula, which smooths the payoff (Bayer, Siebenmorgen and Tempone, 2018).
import { EigenvalueDecomposition } from 'ml-matrix';
import { averageState, extremeStates, logDrifts } from '../../domain/dynamics.ts';
import { payoffSlopes } from '../../domain/payoff.ts';
import type { Problem } from '../../domain/problem.ts';
import { choleskyInPlace, mapCovariance, times, transpose, vectorOf, type Matrix } from '../../numerics/matrix.ts';
import { normalQuantile } from '../../numerics/normal.ts';
import { expectedOnCommonFactor } from '../gaussian/lognormal.ts';
import { emptyPath, type PathSampler } from './paths.ts';

/** The discounted payoff, then two control variates whose means are zero. */
export const SAMPLE_PARTS = 3;

/** Adds one sample's parts to the sums. */
export type Sampler = (uniform: () => number, sums: Float64Array) => void;

/** Orthonormal combinations of the log prices whose weights sum to zero, the most variable first. */
export function principalContrasts({ dynamics, spots }: Problem): Matrix {
  if (spots.length === 1) return [];
  const states = extremeStates(dynamics);
  const { covariance } = averageState(
    states,
    states.map(() => 1 / states.length),
  );
  const helmert = vectorOf(spots.length - 1, (k) =>
    spots.map((_, i) => (i <= k ? 1 : i === k + 1 ? -i : 0) / Math.sqrt((k + 1) * (k + 2))),
  );
  const { eigenvectorMatrix } = new EigenvalueDecomposition(mapCovariance(helmert, covariance), {
    assumeSymmetric: true,
  });
  return transpose(eigenvectorMatrix.to2DArray())
    .reverse()
    .map((vector) => times(transpose(helmert), vector));
}

export function payoffSampler(
  { payoff, spots, maturity, dynamics }: Problem,
  contrasts: Matrix,
  samplePath: PathSampler,
): Sampler {
  const size = spots.length;
  const last = size - 1;
  const states = extremeStates(dynamics);
  const chain = dynamics.kind === 'chain' ? dynamics : { kind: 'chain' as const, states, generator: [] };
  const coordinates = [...contrasts, spots.map(() => 1 / size)];
  // For each state: its covariance in those coordinates; then its log drifts, its growth between jumps and its rate.
  const covariances = states.map(({ covariance }) =>
    Float64Array.from(mapCovariance(coordinates, covariance).flat(), (entry) => entry * maturity),
  );
  const terms = states.map(({ rate, covariance }, k) => {
    const drifts = logDrifts(chain, k);
    return Float64Array.from(
      [...drifts, ...drifts.map((drift, i) => drift + covariance[i][i] / 2), rate],
      (entry) => entry * maturity,
    );
  });
  const stayFactors = covariances.map((covariance) => {
    const copy = covariance.slice();
    choleskyInPlace(copy, size);
    return copy;
  });

  // The first control is what the payoff looks like far out, so that the rest is bounded. The second is the
  // martingale of the jumps.
  const farSlopes = spots.map((_, i) => payoffSlopes(payoff, spots.with(i, 1e100))[i]);
  const jumpWeights = spots.map((_, i) =>
    payoff.kind === 'digital' ? 1 : payoff.pieces.reduce((sum, { weights }) => sum + weights[i], 0),
  );

  const path = emptyPath(dynamics);
  const [mixedFactor, mixedTerms] = [new Float64Array(size * size), new Float64Array(2 * size + 1)];
  const [normals, shocks, levels] = vectorOf(3, () => new Float64Array(size));
  const growths = states.map(({ growth }) => growth.map((rate) => rate * maturity));
  const mix = (into: Float64Array, parts: Float64Array[]): Float64Array => {
    into.fill(0);
    for (let k = 0; k < parts.length; k++) {
      const share = path.shares[k];
      if (share) for (let i = 0; i < into.length; i++) into[i] += share * parts[k][i];
    }
    return into;
  };

  return (uniform, sums) => {
    for (let k = 0; k < Math.max(1, last); k++) normals[k] = normalQuantile(uniform());
    samplePath(uniform, path);
    const stayed = path.shares.indexOf(1);
    const factor = stayed >= 0 ? stayFactors[stayed] : mix(mixedFactor, covariances);
    if (stayed < 0) choleskyInPlace(factor, size);
    const averaged = stayed >= 0 ? terms[stayed] : mix(mixedTerms, terms);
    for (let k = 0; k < size; k++) {
      let shock = 0;
      for (let j = 0; j <= Math.min(k, last - 1); j++) shock += factor[k * size + j] * normals[j];
      shocks[k] = shock;
    }
    // One asset has no contrast, so half of its variance is drawn.
    const deviation = factor[size * size - 1] * (size === 1 ? Math.SQRT1_2 : 1);
    const common = (size === 1 ? deviation * normals[0] : shocks[last]) + (deviation * deviation) / 2;
    const discount = Math.exp(-averaged[2 * size]);
    for (let i = 0; i < size; i++) {
      let move = averaged[i] + path.jumps[i] + common;
      for (let k = 0; k < last; k++) move += contrasts[k][i] * shocks[k];
      levels[i] = spots[i] * Math.exp(move);
      if (farSlopes[i])
        sums[1] += discount * farSlopes[i] * (levels[i] - spots[i] * Math.exp(averaged[size + i] + path.jumps[i]));
      if (!chain.jumps) continue;
      let compensated = averaged[size + i] + path.jumps[i];
      for (let k = 0; k < growths.length; k++) compensated -= path.shares[k] * growths[k][i];
      sums[2] += jumpWeights[i] * spots[i] * Math.expm1(compensated);
    }
    sums[0] += discount * expectedOnCommonFactor(payoff, levels, deviation);
  };
}

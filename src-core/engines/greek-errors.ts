// The error bars of Greeks: from two ways of finding them, from independent samples, and from the error of the price.
import { extremeStates } from '../domain/dynamics.ts';
import type { Problem } from '../domain/problem.ts';
import { matrixOf, meanOf } from '../numerics/matrix.ts';
import { mapSensitivities, type Bumps, type Sensitivities } from './sensitivities.ts';

export interface BarredGreeks {
  greeks: Sensitivities;
  greekErrors: Sensitivities;
}

export const GROUPS = 16;
/** Student's t at 99%, with one degree of freedom fewer than the groups. */
const CRITICAL_VALUE = 2.95;

/** The smallest standard deviation of a log price or a log ratio: the width of the price's sharpest feature. */
export function featureWidth({ dynamics, maturity }: Problem): number {
  const states =
    dynamics.kind === 'jacobi' ? [dynamics.today, dynamics.longRun].map(dynamics.stateAt) : extremeStates(dynamics);
  const variances = states.flatMap(({ covariance: c }) =>
    c.flatMap((row, i) => row.map((entry, j) => (i === j ? entry : c[i][i] - 2 * entry + c[j][j]))),
  );
  const [least, most] = variances.reduce(
    ([a, b], variance) => [Math.min(a, variance), Math.max(b, variance)],
    [Infinity, 0],
  );
  return Math.sqrt(Math.max(least, most / 400) * maturity);
}

/** What an error in the price does to each Greek, if it changes with the inputs about as fast as the price can. */
export function errorsFromPrice(problem: Problem, { moves }: Bumps, error: number): Sensitivities {
  const { spots } = problem;
  const years = problem.maturity || 1;
  const width = Math.max(featureWidth(problem), 1e-3 * Math.sqrt(years));
  return {
    delta: spots.map((spot) => error / (spot * width)),
    gamma: matrixOf(spots.length, (i, j) => error / (spots[i] * spots[j] * width ** 2)),
    theta: error / years,
    slopes: moves.map(({ kind }) => (error * (kind === 'rate' ? years * (1 + width) : Math.sqrt(years))) / width),
  };
}

export const distanceBetween = (first: Sensitivities, second: Sensitivities, factor = 1): Sensitivities =>
  mapSensitivities([first, second], ([a, b]) => factor * Math.abs(a - b));

export const shareOf = (greeks: Sensitivities, share: number): Sensitivities =>
  mapSensitivities([greeks], ([value]) => share * Math.abs(value));

export const addedErrors = (...errors: Sensitivities[]): Sensitivities =>
  mapSensitivities(errors, (parts) => parts.reduce((sum, part) => sum + part));

export const widened = ({ greeks, greekErrors }: BarredGreeks, ...more: Sensitivities[]): BarredGreeks => ({
  greeks,
  greekErrors: addedErrors(greekErrors, ...more),
});

/** The 99% half-width of the mean of `GROUPS` estimates. */
export function halfWidthOf(estimates: number[]): number {
  const mean = meanOf(estimates);
  return CRITICAL_VALUE * Math.sqrt(meanOf(estimates.map((value) => (value - mean) ** 2)) / (GROUPS - 1));
}

/** From the Greeks as each of `GROUPS` equal groups of paths finds them. */
export function overGroups(groups: Sensitivities[]): BarredGreeks {
  return { greeks: mapSensitivities(groups, meanOf), greekErrors: mapSensitivities(groups, halfWidthOf) };
}

// A European on two assets, by inverting the joint transform along a damped line with the trapezoidal rule.
//
// With Y the logs of a term's ratios and M(s) = E[discount leg exp(-s . Y)], the term is worth the integral of M times the
// transform of its shape, over s = a + i u. Steps of 2 pi / L add images of the price, at Y moved by whole periods L and
// weighted by exp(a . move). The damping a makes those on one side small, and Chernoff's bound those on the other. The
// nodes left out are bounded by the quietest regime's Gaussian, so the error is a bound too.
import { lengthOf, type Chain, type Period } from '../../domain/dynamics.ts';
import { clamp, vectorOf } from '../../numerics/matrix.ts';
import type { Estimate } from '../../numerics/quadrature.ts';
import { chooseNodes, quietestOf, type Lattice, type Quietest } from './lattice.ts';
import { momentsOf, placeOf, type Moments } from './moments.ts';
import type { Term } from './quadrants.ts';
import { factorsOf } from './shapes.ts';

/** Of the sum of the sizes of all that is added up: the kernel's series, and rounding. */
const KERNEL_ERROR = 1e-13;
/** Of the best exponent for a Gaussian as wide as the loudest regime. Jumps ask for less, and a mixing chain for more. */
const EXPONENTS = [1.5, 1, 0.6, 0.3, 0.12, 0.03];

interface Law {
  moments: Moments;
  periods: Period<Chain>[];
  regimes: number;
}

/** Writes the z at which the joint transform gives M(s), but for today's ratios. */
function writePoint({ leg, ratios }: Term, points: Float64Array, place: number, s: ArrayLike<number>): void {
  const at = placeOf(place, 4);
  for (let asset = 0; asset < 2; asset++) {
    const [first, second] = [ratios[0]?.powers[asset] ?? 0, ratios[1]?.powers[asset] ?? 0];
    points[at + 4 * asset] = leg.powers[asset] - first * s[0] - second * s[2];
    points[at + 4 * asset + 2] = -first * s[1] - second * s[3];
  }
}

/** [point][starting regime], at real points, for one unit of the leg and ratios of 1. */
function realMoments({ moments, regimes }: Law, term: Term, all: number[][]): number[][] {
  const found = moments(all.length, (points) =>
    all.forEach(([first = 0, second = 0], k) => writePoint(term, points, k, [first, 0, second, 0])),
  );
  return all.map((_, k) => vectorOf(regimes, (start) => found[placeOf(k, 2 * regimes) + 4 * start]));
}

/** The log of the largest M over the starting regimes; infinite where that is beyond the range of numbers. */
function logBounds(law: Law, term: Term, all: number[][]): number[] {
  return realMoments(law, term, all).map((values, k) => {
    const bound = term.ratios.reduce(
      (sum, { amount }, i) => sum - all[k][i] * Math.log(amount),
      Math.log(Math.max(...values)),
    );
    return Number.isFinite(bound) ? bound : Infinity;
  });
}

function loudest(periods: Period<Chain>[], [p, q]: number[]): number {
  return periods.reduce(
    (sum, { dynamics: { states } }, k) =>
      sum +
      lengthOf(periods, k) *
        Math.max(...states.map(({ covariance: c }) => p * p * c[0][0] + 2 * p * q * c[0][1] + q * q * c[1][1])),
    0,
  );
}

/**
 * The shortest periods that keep the images within `allowed` of the leg, and the damping times a period. Of that amount,
 * each ratio's near side gets a quarter, and each of the three far sides an eighth, with the rest for their multiples.
 */
function periodsFor(law: Law, term: Term, allowed: number): { lengths: number[]; decay: number } {
  const { ratios } = term;
  const directions = ratios.length === 1 ? [[1]] : [[1, 0], [0, 1], [1, 1]]; // prettier-ignore
  const room = Math.log(8 / allowed);
  const trials = directions.flatMap((direction) => {
    const powers = [0, 1].map((asset) => ratios.reduce((sum, one, i) => sum + direction[i] * one.powers[asset], 0));
    const best = Math.sqrt((2 * room * (1 + direction.reduce((a, b) => a + b))) / loudest(law.periods, powers));
    return EXPONENTS.map((share) => direction.map((weight) => weight * share * best));
  });
  const [whole, ...bounds] = logBounds(law, term, [[0, 0], ...trials]);
  const decay = Math.max(3, whole + Math.log(4 / allowed));
  const needed = directions.map((direction, d) => {
    const sides = direction.reduce((a, b) => a + b);
    const lengths = EXPONENTS.map((_, k) => {
      const trial = d * EXPONENTS.length + k;
      return (sides * decay + Math.max(bounds[trial] + room, 3 * sides)) / Math.max(...trials[trial]);
    });
    return Math.min(...lengths);
  });
  const short = ratios.length === 2 ? Math.max(0, needed[2] - needed[0] - needed[1]) / 2 : 0;
  return { lengths: ratios.map((_, i) => needed[i] + short), decay };
}

/** Deep in the money the terms are far larger than their sum. Longer periods need less damping, and so lose fewer digits. */
function latticeFor(law: Law, term: Term, quietest: Quietest, allowed: number): Lattice {
  const { lengths: least, decay } = periodsFor(law, term, allowed);
  const factors = factorsOf(term);
  const multiples = least.map((length) => Math.floor((2 * Math.max(...least)) / length));
  const common = multiples.every((multiple) => multiple === 2) ? 2 : 1;
  const latticeOf = (longest: number): Lattice => {
    const [first, second = 0] = multiples.map((multiple) => (decay * multiple) / longest);
    const cell = multiples.reduce((product, multiple) => (product * multiple) / longest, 1);
    const logHeight = logBounds(law, term, [[first, second]])[0] + Math.log(cell);
    const logPeak = logHeight + factors[0](first, 0)[0] + factors[1](second, 0)[0] + factors[2](first + second, 0)[0];
    const logMass = logPeak + Math.log(law.regimes * (1 + quietest.area / cell));
    return {
      step: (2 * Math.PI * common) / longest,
      multiples: [multiples[0] / common, (multiples[1] ?? 0) / common],
      damping: [first, second],
      factors,
      cell,
      logHeight,
      logMass,
    };
  };
  let longest = 2 * Math.max(...least);
  let lattice = latticeOf(longest);
  while (Math.exp(lattice.logMass) * KERNEL_ERROR > allowed) {
    const wider = latticeOf((longest *= 1.25));
    if (!(wider.logMass < lattice.logMass - 1)) break;
    lattice = wider;
  }
  return lattice;
}

/** For one unit of the leg, from each starting regime. */
function termValues(law: Law, term: Term, tolerance: number): Estimate[] {
  const { ratios } = term;
  if (ratios.length === 0) return realMoments(law, term, [[]])[0].map((value) => ({ value, error: KERNEL_ERROR }));
  const [quietest, images] = [quietestOf(law.periods, ratios), clamp(0.4 * tolerance, KERNEL_ERROR, 0.01)];
  const lattice = latticeFor(law, term, quietest, images);
  const { count, frequencies, weights, leftOut } = chooseNodes(
    lattice,
    quietest,
    ratios.map(({ amount }) => Math.log(amount)),
    Math.max(KERNEL_ERROR, 0.5 * tolerance),
  );
  const s = [lattice.damping[0], 0, lattice.damping[1], 0];
  const found = law.moments(count, (points) => {
    for (let k = 0; k < count; k++) {
      s[1] = frequencies[2 * k];
      s[3] = frequencies[2 * k + 1];
      writePoint(term, points, k, s);
    }
  });
  return vectorOf(law.regimes, (start) => {
    let [value, size] = [0, 0];
    for (let k = 0; k < count; k++) {
      const at = placeOf(k, 2 * law.regimes) + 4 * start;
      const part = weights[2 * k] * found[at] - weights[2 * k + 1] * found[at + 2];
      value += part;
      size += Math.abs(part);
    }
    return { value, error: images + leftOut + KERNEL_ERROR * size };
  });
}

/** From each starting regime. */
export function priceInPlane(periods: Period<Chain>[], terms: Term[], tolerance: number): Estimate[] {
  const law = { moments: momentsOf(periods), periods, regimes: periods[0].dynamics.states.length };
  // A term in two ratios is much the dearest, so it gets most of the tolerance.
  const shares = terms.map(({ ratios }) => 20 ** (ratios.length - 2));
  const whole = shares.reduce((sum, share) => sum + share, 0);
  const totals = vectorOf(law.regimes, () => ({ value: 0, error: 0 }));
  terms.forEach((term, k) => {
    const { amount } = term.leg;
    termValues(law, term, (tolerance * shares[k]) / (whole * Math.abs(amount))).forEach(({ value, error }, start) => {
      totals[start].value += amount * value;
      totals[start].error += Math.abs(amount) * error;
    });
  });
  return totals;
}

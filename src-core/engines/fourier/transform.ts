// The discounted moment generating function of one log price under a chain of regimes, with jumps at the switches:
// exp(T A(z)) applied to ones, where A has each regime's exponent added to the generator's diagonal, and each other
// entry multiplied by exp(z jump). Where the coefficients change, it is the product of one such exponential for each period.
import { averageState, lengthOf, logDrifts, type Chain, type Period, type State } from '../../domain/dynamics.ts';
import { complexZeros, exponentialRowSums, type Complex } from '../../numerics/matrix-exponential.ts';

/** Each result is for every starting regime, and is replaced by the next. */
export interface Transform {
  /** E[discount exp(z log(S_T / S_0))] at z = real + i imaginary. */
  at(real: number, imaginary: number): Complex;
  /** A bound on its size at z = i u that holds for every frequency u from this one up. */
  boundBeyond(frequency: number): number;
  /**
   * The paths that never leave a much quieter regime are a spike that would take very many terms, so they are left out
   * of the transform. For each such regime, this is the constant model that prices them.
   */
  leftOut: (State | undefined)[];
}

/**
 * Makes a function that gives T A(x + i y); each result replaces the last. `turning` is 1, or 0 to leave out every
 * phase, which can only make the transform larger.
 */
export function exponentOf(chain: Chain, maturity: number): (x: number, y: number, turning: number) => Complex {
  const { states, generator, jumps } = chain;
  const size = states.length;
  const drifts = states.map((_, i) => logDrifts(chain, i)[0]);
  const exponent = complexZeros(size * size);
  return (x, y, turning) => {
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) {
        const jump = jumps ? jumps[i][j][0] : 0;
        const weight = maturity * generator[i][j] * (x * jump ? Math.exp(x * jump) : 1);
        exponent.real[i * size + j] = jump ? weight * Math.cos(turning * y * jump) : weight;
        exponent.imaginary[i * size + j] = jump ? weight * Math.sin(turning * y * jump) : 0;
      }
      const variance = states[i].covariance[0][0];
      exponent.real[i * (size + 1)] += maturity * ((variance * (x * x - y * y)) / 2 + drifts[i] * x - states[i].rate);
      exponent.imaginary[i * (size + 1)] += turning * maturity * y * (variance * x + drifts[i]);
    }
    return exponent;
  };
}

/** The constant model of the paths that never leave a regime, discounted by the chance of that too. */
function stayingState(periods: Period<Chain>[], regime: number): State {
  const states = periods.map(({ dynamics: chain }) => {
    const { rate, covariance } = chain.states[regime];
    const growth = [logDrifts(chain, regime)[0] + covariance[0][0] / 2];
    return { rate: rate - chain.generator[regime][regime], growth, covariance };
  });
  return averageState(
    states,
    periods.map((_, k) => lengthOf(periods, k) / periods[periods.length - 1].end),
  );
}

export function transformOf(periods: Period<Chain>[]): Transform {
  const size = periods[0].dynamics.states.length;
  const staying = periods[0].dynamics.states.map((_, i) => stayingState(periods, i));
  const loudest = Math.max(...staying.map(({ covariance }) => covariance[0][0]));
  const leftOut = staying.map((state) => (size > 1 && state.covariance[0][0] <= loudest / 25 ? state : undefined));
  const factors = periods.map(({ dynamics }, k) => ({
    exponentAt: exponentOf(dynamics, lengthOf(periods, k)),
    applied: exponentialRowSums(size),
  }));
  const diagonal = complexZeros(size);
  const evaluate = (x: number, y: number, turning: number): Complex => {
    let sums: Complex | undefined;
    for (let k = factors.length - 1; k >= 0; k--) {
      const exponent = factors[k].exponentAt(x, y, turning);
      for (let i = 0; i < size; i++) {
        diagonal.real[i] = (sums ? diagonal.real[i] : 0) + exponent.real[i * (size + 1)];
        diagonal.imaginary[i] = (sums ? diagonal.imaginary[i] : 0) + exponent.imaginary[i * (size + 1)];
      }
      sums = factors[k].applied(exponent, sums);
    }
    const { real, imaginary } = sums as Complex;
    for (let i = 0; i < size; i++) {
      if (!leftOut[i]) continue;
      const weight = Math.exp(diagonal.real[i]);
      real[i] -= weight * Math.cos(diagonal.imaginary[i]);
      imaginary[i] -= weight * Math.sin(diagonal.imaginary[i]);
    }
    return sums as Complex;
  };
  return {
    at: (x, y) => evaluate(x, y, 1),
    boundBeyond: (frequency) => Math.max(0, ...evaluate(0, frequency, 0).real),
    leftOut,
  };
}

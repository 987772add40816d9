// The discounted moment generating function of one log price under a chain of regimes, with jumps at the switches:
// exp(T A(z)) applied to ones, where A has each regime's exponent added to the generator's diagonal, and each other
// entry multiplied by exp(z jump).
import { logDrifts, type Chain, type State } from '../../domain/dynamics.ts';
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

export function transformOf(chain: Chain, maturity: number): Transform {
  const { states, generator } = chain;
  const size = states.length;
  const drifts = states.map((_, i) => logDrifts(chain, i)[0]);
  const loudest = Math.max(...states.map(({ covariance }) => covariance[0][0]));
  const leftOut = states.map(({ rate, covariance }, i) =>
    size > 1 && covariance[0][0] <= loudest / 25
      ? { rate: rate - generator[i][i], growth: [drifts[i] + covariance[0][0] / 2], covariance }
      : undefined,
  );
  const rowSums = exponentialRowSums(size);
  const exponentAt = exponentOf(chain, maturity);
  const evaluate = (x: number, y: number, turning: number): Complex => {
    const exponent = exponentAt(x, y, turning);
    const sums = rowSums(exponent);
    for (let i = 0; i < size; i++) {
      if (!leftOut[i]) continue;
      const staying = Math.exp(exponent.real[i * (size + 1)]);
      sums.real[i] -= staying * Math.cos(exponent.imaginary[i * (size + 1)]);
      sums.imaginary[i] -= staying * Math.sin(exponent.imaginary[i * (size + 1)]);
    }
    return sums;
  };
  return {
    at: (x, y) => evaluate(x, y, 1),
    boundBeyond: (frequency) => Math.max(0, ...evaluate(0, frequency, 0).real),
    leftOut,
  };
}

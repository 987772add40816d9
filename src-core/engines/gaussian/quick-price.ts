// Prices in WebAssembly SIMD that spend the tolerance, where `lognormalPrice` goes far inside it.
import type { State } from '../../domain/dynamics.ts';
import type { Problem } from '../../domain/problem.ts';
import type { Estimate } from '../../numerics/quadrature.ts';
import { lognormalPrice } from './conditioning.ts';
import { lognormalKernels, MOST_LAWS, PAIR } from './kernels/instance.ts';
import { lognormalOf } from './lognormal.ts';

const [BLACK, EXCHANGE, BASKET, BEST_OR_WORST] = [0, 1, 2, 3];

function kindOf({ payoff, spots }: Problem): number | undefined {
  if (payoff.kind === 'digital') return undefined;
  const { pieces } = payoff;
  const { weights, constant } = pieces[0];
  if (pieces.length === 1)
    return spots.length === 1 ? BLACK : !weights[0] || !weights[1] ? undefined : constant ? BASKET : EXCHANGE;
  return spots.length === 2 && constant === pieces[1].constant && constant * weights[0] < 0 ? BEST_OR_WORST : undefined;
}

/** The weighted sum of the prices under some constant coefficients, each within the tolerance. */
export type Averager = (states: State[], weights: number[], tolerance: number) => Estimate;

export function exactAverager({ payoff, spots, maturity }: Problem): Averager {
  return (states, weights, tolerance) => {
    const total = { value: 0, error: 0 };
    states.forEach((state, i) => {
      if (weights[i] < 1e-18) return;
      const { value, error } = lognormalPrice(payoff, lognormalOf(state, spots, maturity), tolerance);
      total.value += weights[i] * value;
      total.error += weights[i] * error;
    });
    return total;
  };
}

/** Each of a law's numbers is two after the last. */
function write(laws: Float64Array, at: number, { rate, growth, covariance }: State): void {
  const last = growth.length - 1;
  laws[at] = rate;
  laws[at + 2] = growth[0];
  laws[at + 4] = growth[last];
  laws[at + 6] = covariance[0][0];
  laws[at + 8] = covariance[0][last];
  laws[at + 10] = covariance[last][last];
}

export function quickAverager(problem: Problem): Averager {
  const { payoff, spots, maturity } = problem;
  const kind = kindOf(problem);
  if (kind === undefined || payoff.kind === 'digital') return exactAverager(problem);
  const { kernels, laws, lawsAt } = lognormalKernels();
  const { pieces } = payoff;
  const one = pieces[0].weights[0] * spots[0];
  const two = kind === BLACK ? 0 : pieces[pieces.length - 1].weights[1] * spots[1];
  const lead = one > 0 === (payoff.combine === 'max') ? 1 : -1;
  return (states, weights, tolerance) => {
    const total = { value: 0, error: 0 };
    for (let from = 0; from < states.length; from += MOST_LAWS) {
      const count = Math.min(MOST_LAWS, states.length - from);
      for (let k = 0; k < count + (count & 1); k++)
        write(laws, (k >> 1) * PAIR + (k & 1), states[from + Math.min(k, count - 1)]);
      kernels.priceLaws(kind, one, two, pieces[0].constant, lead, maturity, tolerance, lawsAt, (count + 1) >> 1);
      for (let k = 0; k < count; k++) {
        const at = (k >> 1) * PAIR + (k & 1) + 12;
        const weight = weights[from + k];
        const exact = Number.isNaN(laws[at])
          ? exactAverager(problem)([states[from + k]], [weight], tolerance)
          : undefined;
        total.value += exact ? exact.value : weight * laws[at];
        total.error += exact ? exact.error : weight * laws[at + 2];
      }
    }
    return total;
  };
}

// The fast-mean-reversion expansion of Leung, Christara and Dang, section 4. With V the constant-parameter price at the
// long-run correlation, and derivatives taken in that correlation, it reads
//   V + ((today - longRun) V' + stationary variance V'') / (meanReversion T).
import type { Jacobi } from '../../domain/dynamics.ts';
import { stationaryShapes, stationaryVariance } from '../../domain/jacobi.ts';
import type { Problem } from '../../domain/problem.ts';
import { withGreeks } from '../differences.ts';
import type { Engine } from '../engine.ts';
import { closedFormPrice, hasClosedForm } from '../gaussian/closed-form.ts';
import { lognormalPrice } from '../gaussian/conditioning.ts';
import { lognormalOf, type Lognormal } from '../gaussian/lognormal.ts';
import { priceOnPerturbedDensity } from './perturbed-density.ts';

/** Mean reversion times maturity, below which the correlation has no time to average out. */
const FAST_ENOUGH = 2;

function processOf({ dynamics }: Problem): Jacobi {
  if (dynamics.kind !== 'jacobi') throw new Error('The asymptotic engine needs a stochastic correlation.');
  return dynamics;
}

function lawAt(problem: Problem, correlation: number): Lognormal {
  return lognormalOf(processOf(problem).stateAt(correlation), problem.spots, problem.maturity);
}

function expansion(problem: Problem): number {
  const { payoff, maturity } = problem;
  const process = processOf(problem);
  const { today, longRun, meanReversion } = process;
  const [first, second] = [today - longRun, stationaryVariance(process)].map(
    (size) => size / (meanReversion * maturity),
  );
  const law = lawAt(problem, longRun);
  if (payoff.kind === 'digital' || hasClosedForm(payoff)) {
    const step = 2e-3 * (1 - Math.abs(longRun));
    const [down, middle, up] = [-step, 0, step].map((by) => closedFormPrice(payoff, lawAt(problem, longRun + by)));
    return middle + (first * (up - down)) / (2 * step) + (second * (up - 2 * middle + down)) / step ** 2;
  }
  // A derivative in the correlation is this many mixed derivatives in the log spots.
  const product = Math.sqrt(law.covariance[0][0] * law.covariance[1][1]);
  if (product === 0) return lognormalPrice(payoff, law, 0).value;
  return priceOnPerturbedDensity(payoff, law, first * product, second * product ** 2);
}

export const asymptotic: Engine = {
  features: ['two-assets', 'digital', 'stochastic-correlation'],
  refusal({ dynamics }) {
    if (dynamics.kind !== 'jacobi') return 'a model without stochastic correlation';
    if (dynamics.meanReversion === 0) return 'a correlation with no mean reversion';
    return Math.abs(dynamics.longRun) > 0.999 ? 'a long-run correlation of 1 or -1' : undefined;
  },
  value(job) {
    const { problem } = job;
    const process = processOf(problem);
    const price = expansion(problem);
    const leading = (one: Problem): number =>
      lognormalPrice(one.payoff, lawAt(one, processOf(one).longRun), job.tolerance / 100).value;
    const speed = process.meanReversion * problem.maturity;
    const faults = [
      speed < FAST_ENOUGH &&
        `mean reversion times maturity is ${speed.toPrecision(2)}, and should be ${FAST_ENOUGH} or more`,
      Math.min(...stationaryShapes(process)) <= 2 && 'the correlation vol is too high for this mean reversion',
    ].filter((fault) => fault !== false);
    return {
      regimes: withGreeks(job, [{ price, error: Math.abs(price - leading(problem)) }], {
        reprice: (bumped) => [expansion(bumped)],
        cruder: (bumped) => [leading(bumped)],
        share: 4e-2,
        noise: 0,
      }),
      unbounded: { code: 'asymptotic' },
      warnings: faults.length ? [{ code: 'outside-conditions', faults }] : [],
    };
  },
};

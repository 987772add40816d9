// Simulation, for any number of assets under any model. A trade is simulated in one process from its seed alone, so the
// answer does not depend on how many processes there are.
import { extremeStates } from '../../domain/dynamics.ts';
import { hasChoice } from '../../domain/problem.ts';
import type { Engine, Job, RegimeValue } from '../engine.ts';
import { refusalOfChoice, valueWithChoice } from '../regression/index.ts';
import { withSampledGreeks } from './greeks.ts';
import { bridgedProgram, pricesOf } from './prices.ts';

const DEFAULT_SEED = 1;

function value(job: Job): RegimeValue[] {
  const { seed = DEFAULT_SEED } = job.method;
  if (hasChoice(job.problem)) return valueWithChoice(job, seed);
  const { program, bias } = bridgedProgram(job, seed);
  return withSampledGreeks(job, program, pricesOf(job, program, bias, seed), seed);
}

export const monteCarlo: Engine = {
  features: [
    'many-assets',
    'two-assets',
    'digital',
    'stochastic-correlation',
    'regimes',
    'jumps',
    'dividends',
    'term-structure',
    'barrier',
    'double-barrier',
    'joint-barrier',
    'discrete-barrier',
    'averaging',
    'note',
    'swap',
    'american',
    'bermudan',
    'late-start',
    'early-knock-in',
    'issuer-call',
  ],
  refusal(problem) {
    if (hasChoice(problem)) return refusalOfChoice(problem);
    const { swap, dynamics } = problem;
    const isStill = extremeStates(dynamics).some(({ covariance }) => covariance.some((row, i) => row[i] === 0));
    return swap?.kind === 'correlation' && isStill ? 'a correlation swap on an underlying with no vol' : undefined;
  },
  value: (job) => ({ regimes: value(job), isSampled: true }),
};

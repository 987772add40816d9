// The method of lines, for American puts and calls on one asset under any number of regimes.
import { fastestSwitching } from '../../domain/dynamics.ts';
import { payoffSize } from '../../domain/payoff.ts';
import { clamp, evenlySpaced } from '../../numerics/matrix.ts';
import type { Engine, Job, Valuation } from '../engine.ts';
import { gradedShare } from '../grid/ladder.ts';
import { refine } from '../grid/refinement.ts';
import { hasOneBoundary, requireVanilla, TWO_BOUNDARIES, vanillaOf } from '../vanilla.ts';
import { axisOf, extent } from './axis.ts';
import { march } from './march.ts';
import { readLines } from './reading.ts';

/** Node sweeps in the largest solve that refinement will try: a few seconds. */
const WORK_LIMIT = 4e8;
const MOST_BASE_NODES = 1500;

function value(job: Job): Valuation {
  const { maturity, payoff, spots } = job.problem;
  const base = requireVanilla(job.problem);
  const size = payoffSize(payoff, spots);
  const tailProbability = clamp((0.03 * job.tolerance) / size, 1e-12, 1e-6);
  const { low, high, spacing } = extent(base, maturity, tailProbability);
  const iterationError = job.tolerance / 30;
  const stepsAt = (level: number): number => 3 * level;
  const iterations = new Map<number, number[]>();
  const { generator } = base.chain;
  const switches = maturity * fastestSwitching(base.chain);

  const regimes = refine(job, {
    read(problem, level) {
      const vanilla = requireVanilla(problem);
      const axis = axisOf(vanilla, { low, high, spacing }, level);
      const steps = stepsAt(level);
      const until = iterations.get(level) ?? iterationError / (3 * steps * base.strike * base.count);
      const timesLeft = evenlySpaced(0, 1, steps + 1).map((share) => maturity * gradedShare(share));
      const marched = march({ ...vanilla, axis, timesLeft, until });
      iterations.set(level, marched.iterations);
      return readLines(axis, marched, vanilla, spots[0]);
    },
    firstLevel: 4,
    order: 2,
    effort(level) {
      const sweeps =
        (switches ? 3 + (6 * switches) / stepsAt(level) : 1) * generator.length * (1 + generator.length / 4);
      return (((high - low) / spacing) * level * stepsAt(level) * sweeps) / WORK_LIMIT;
    },
    isRegular: false,
    fixedError: tailProbability * size + (switches ? iterationError : 0),
  });
  return { regimes };
}

export const lines: Engine = {
  features: ['american', 'regimes'],
  refusal(problem) {
    const vanilla = vanillaOf(problem);
    if (problem.exercise !== 'american' || !vanilla)
      return 'anything but an American put or call on one asset under regimes or constant parameters';
    if (!hasOneBoundary(vanilla)) return TWO_BOUNDARIES;
    if (problem.maturity === 0) return undefined;
    const { low, high, spacing } = extent(vanilla, problem.maturity, 1e-6);
    return spacing > 0 && high - low < MOST_BASE_NODES * spacing ? undefined : 'a vol at or near zero';
  },
  value,
};

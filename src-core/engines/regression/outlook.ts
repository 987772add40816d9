// How the life of a note with an issuer's call may go, when the issuer follows the fitted policy.
import type { Problem } from '../../domain/problem.ts';
import { vectorOf } from '../../numerics/matrix.ts';
import type { Estimate } from '../../numerics/quadrature.ts';
import type { Chances } from '../monte-carlo/outlook.ts';
import { overReplicates, REPLICATES } from '../monte-carlo/simulation.ts';
import { crowdFor } from './bounds.ts';
import { fieldOf, walked } from './crowds.ts';
import { fitPolicy } from './policy.ts';

/** From one starting regime, with so many paths in each replicate. */
export function chancesUnderPolicy(problem: Problem, start: number, seed: number, paths: number): Chances {
  const policy = fitPolicy(problem, { steps: 0, grade: 1, seed });
  const meanOf = (value: (path: number) => number): Estimate =>
    overReplicates(
      vectorOf(REPLICATES, (replicate) => {
        let sum = 0;
        for (let path = replicate * paths; path < (replicate + 1) * paths; path++) sum += value(path);
        return sum / paths;
      }),
    );
  const crowd = crowdFor(
    policy,
    vectorOf(paths, () => start),
    1,
    seed,
    1,
  );
  const [knockedIn, losses] = vectorOf(2, () => new Float64Array(REPLICATES * paths));
  let hadEnded: Float64Array = new Float64Array(REPLICATES * paths);
  const dates: Chances['dates'] = [];
  walked(problem, policy, crowd, (walk, leg) => {
    const [isIn, coupon, loss, hasEnded] = (['isIn', 'coupon', 'loss', 'hasStopped'] as const).map((field) =>
      fieldOf(walk, field),
    );
    hadEnded.forEach((isOver, path) => {
      if (!isOver) [knockedIn[path], losses[path]] = [isIn[path], loss[path]];
    });
    if (policy.legs[leg].review) {
      dates.push({
        call: meanOf((path) => hasEnded[path] - hadEnded[path]),
        coupon: meanOf((path) => (1 - hadEnded[path]) * coupon[path]),
      });
    }
    hadEnded = hasEnded;
  });
  return {
    knockIn: meanOf((path) => knockedIn[path]),
    loss: meanOf((path) => Number(losses[path] > 0)),
    expectedLoss: meanOf((path) => losses[path] * (problem.note?.notional ?? 0)),
    dates,
  };
}

// A knock-in with early exercise. In and out do not add up to the plain option here, as the two are exercised at different
// times. So the plain option is carried back beside it, and gives its value wherever the barrier is hit.
import { SAME_MOMENT } from '../../dates/days.ts';
import { payoffAt } from '../../domain/problem.ts';
import { times } from '../../numerics/matrix.ts';
import { planesOf, type Claim, type Setting } from './claim.ts';
import { takeBackOverDrops } from './dividend.ts';
import { optionClaim } from './option-claim.ts';
import { payoffPlane, shareUntouched } from './payoff-plane.ts';

function nodesHit({ mesh: { pins, axes } }: Setting): number[] {
  const { lower = -Infinity, upper = Infinity } = pins ?? {};
  return [...axes[0].keys()].filter((node) => node <= lower || node >= upper);
}

export function knockInClaim(setting: Setting): Claim {
  const { problem, smoother, chain } = setting;
  const { barrier, discreteBarrier, maturity } = problem;
  const hit = nodesHit(setting);
  const operator = setting.newOperator(hit);
  const scheme = setting.newScheme(operator);
  const field = operator.newField();
  const plain = optionClaim({ ...setting, problem: { ...problem, barrier: undefined, discreteBarrier: undefined } });
  const [planes, knockedIn] = [planesOf(operator, field), plain.values().planes];
  const copyWhereHit = (): void => {
    planes.forEach((plane, k) => hit.forEach((node) => (plane[node] = knockedIn[k][node])));
  };

  let nextWatch = (discreteBarrier?.times.length ?? 0) - 1;
  for (const plane of planes) plane.fill((barrier ?? discreteBarrier)?.rebate ?? 0);
  copyWhereHit();
  return {
    enter(entry) {
      const { end, mesh, after, drops } = entry;
      if ((discreteBarrier?.times[nextWatch] ?? -1) > end - SAME_MOMENT) {
        const untouched = shareUntouched(after, problem, discreteBarrier?.times[nextWatch--] ?? end, smoother);
        // An American digital starts from a sharp step on a node, which only exercise keeps from being half a cell out.
        const final = end === maturity ? payoffPlane(after, payoffAt(problem, end), smoother) : undefined;
        planes.forEach((plane, k) =>
          plane.set((final ?? knockedIn[k]).map((value, at) => value + untouched[at] * (plane[at] - value))),
        );
      }
      plain.enter(entry);
      if (drops.length > 0) takeBackOverDrops(planes, [mesh, after], drops, maturity - end);
      copyWhereHit();
    },
    step(step, mesh) {
      plain.step({ ...step, endsOnExerciseDate: false }, mesh);
      // Held nodes must have their mid-step values, for second order. The generator still moves them, which is allowed for.
      const share = step.isDamped ? 1 : 0.5;
      for (const node of hit) {
        const wanted = planes.map((plane, k) => plane[node] + share * (knockedIn[k][node] - plane[node]));
        const drift = times(chain.generator, wanted);
        planes.forEach((plane, k) => (plane[node] = wanted[k] - share * step.length * drift[k]));
      }
      scheme(field, step);
      if (step.endsOnExerciseDate) plain.offerExercise(mesh, maturity - step.timeLeft, false);
      copyWhereHit();
    },
    values: () => ({ planes }),
  };
}

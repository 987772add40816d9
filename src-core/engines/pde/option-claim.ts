// An option on the mesh, with its exercise and its barrier. A European knock-in is priced as the plain option less a knock-out of
// (payoff - rebate), which is worth nothing once hit; this is then that second leg.
import { SAME_MOMENT } from '../../dates/days.ts';
import { payoffValue } from '../../domain/payoff.ts';
import { payoffAt } from '../../domain/problem.ts';
import { planesOf, type Claim, type Setting } from './claim.ts';
import { discountedPayoffOnEdges } from './conditions.ts';
import { takeBackOverDrops } from './dividend.ts';
import type { Mesh } from './mesh.ts';
import { Obstacle } from './obstacle.ts';
import { holdOrExercise, payoffPlane, shareUntouched } from './payoff-plane.ts';

/** The node of each continuous barrier that is in reach, and its level. */
function barrierNodes({ problem: { barrier }, mesh: { pin, axes } }: Setting): [node: number, level: number][] {
  if (!barrier || pin === undefined) return [];
  const { lower, upper } = barrier;
  if (upper === undefined) return [[pin, lower ?? 0]];
  return lower === undefined
    ? [[pin, upper]]
    : [
        [pin, lower],
        [axes[0].length - 1, upper],
      ];
}

interface OptionClaim extends Claim {
  /** `isBefore` is for the moment before that time's dividends. */
  offerExercise(mesh: Mesh, time: number, isBefore: boolean): void;
}

/** `initial` stands in for the payoff, in studies of the schemes themselves. */
export function optionClaim(setting: Setting, initial?: Float64Array): OptionClaim {
  const { problem, smoother } = setting;
  const { barrier, discreteBarrier, exercise, exerciseFrom, maturity } = problem;
  const finalPayoff = payoffAt(problem, maturity);
  const held = barrierNodes(setting);
  const operator = setting.newOperator(held.map(([node]) => node));
  const obstacle =
    exercise === 'american' ? new Obstacle(operator, setting.mesh, finalPayoff, barrier !== undefined) : undefined;
  const scheme = setting.newScheme(operator, obstacle);
  const field = operator.newField();
  const planes = planesOf(operator, field);
  const exercised = obstacle && {
    multipliers: planesOf(operator, obstacle.multiplier),
    floor: operator.workspace.view(obstacle.floor, operator.planeSize),
  };
  const digitalFloor = finalPayoff.kind === 'digital' ? exercised?.floor : undefined;

  const { knock = 'out', rebate = 0 } = barrier ?? discreteBarrier ?? {};
  const [whenHit, offset] = knock === 'out' ? [rebate, 0] : [0, -rebate];
  const final = initial ?? digitalFloor?.slice() ?? payoffPlane(setting.mesh, finalPayoff, smoother);
  for (const plane of planes) plane.set(offset ? final.map((value) => value + offset) : final);
  const onEdges =
    setting.mesh.coordinates === 'fitted'
      ? undefined
      : discountedPayoffOnEdges(setting.mesh, problem, setting.chain, offset);

  /** An American's holder exercises an instant before being knocked out. */
  const holdBarriers = (): void => {
    for (const [node, level] of held) {
      const value = obstacle?.isActive ? Math.max(whenHit, payoffValue(problem.payoff, [level])) : whenHit;
      for (const plane of planes) plane[node] = value;
    }
  };
  const offerExercise = (mesh: Mesh, time: number, isBefore: boolean): void => {
    const payoff = payoffAt(problem, time, isBefore);
    for (const plane of planes) {
      if (digitalFloor) digitalFloor.forEach((paid, at) => (plane[at] = Math.max(plane[at], paid)));
      else plane.set(holdOrExercise(mesh, plane, payoff, maturity - time, smoother));
    }
  };
  const watch = (mesh: Mesh, time: number): void => {
    const untouched = shareUntouched(mesh, problem, time, smoother);
    for (const plane of planes)
      for (let at = 0; at < plane.length; at++) plane[at] = whenHit + untouched[at] * (plane[at] - whenHit);
  };

  let nextWatch = (discreteBarrier?.times.length ?? 0) - 1;
  holdBarriers();
  return {
    offerExercise,
    enter({ start, end, mesh, after, drops }) {
      if (obstacle) obstacle.isActive = start >= exerciseFrom - SAME_MOMENT;
      const isWatched = (discreteBarrier?.times[nextWatch] ?? -1) > end - SAME_MOMENT;
      if (isWatched) watch(after, discreteBarrier?.times[nextWatch--] ?? end);
      const trapdoor = held.length > 0 && barrier?.lower !== undefined ? { value: whenHit, smoother } : undefined;
      if (drops.length > 0) takeBackOverDrops(planes, [mesh, after], drops, maturity - end, trapdoor);
      if (obstacle?.isActive && (isWatched || drops.length > 0)) {
        offerExercise(mesh, end, true);
        obstacle.forgetMultiplier();
      }
      holdBarriers();
    },
    step(step, mesh) {
      const time = maturity - step.timeLeft;
      obstacle?.moveTo(mesh, payoffAt(problem, time), step.timeLeft);
      scheme(field, step);
      if (step.endsOnExerciseDate) offerExercise(mesh, time, false);
      onEdges?.(planes, step);
      holdBarriers();
    },
    values: () => ({ planes, exercise: obstacle?.isActive ? exercised : undefined }),
  };
}

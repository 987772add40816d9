// An option on the mesh, with its exercise and its barrier. A European knock-in is priced as the plain option less a knock-out of
// (payoff - rebate), which is worth nothing once hit; this is then that second leg.
import { SAME_MOMENT } from '../../dates/days.ts';
import { payoffValue, valueIfExercised } from '../../domain/payoff.ts';
import { payoffAt } from '../../domain/problem.ts';
import { planesOf, type Claim, type Setting } from './claim.ts';
import { discountedPayoffOnEdges } from './conditions.ts';
import { takeBackOverDrops } from './dividend.ts';
import { forfeitRates } from './forfeit.ts';
import type { Mesh } from './mesh.ts';
import { Obstacle } from './obstacle.ts';
import { holdOrExercise, payoffPlane, shareUntouched } from './payoff-plane.ts';

/** The node of each continuous barrier that is in reach, and what exercise pays just short of it. */
function barrierNodes({ problem: { barrier, payoff }, mesh: { pins } }: Setting): { node: number; paid: number }[] {
  return (['lower', 'upper'] as const).flatMap((side) => {
    const [node, level] = [pins?.[side], barrier?.[side]];
    if (node === undefined || level === undefined) return [];
    const paysInwards = payoff.kind === 'digital' && payoff.sign > 0 === (side === 'lower');
    return [{ node, paid: (paysInwards ? valueIfExercised : payoffValue)(payoff, [level]) }];
  });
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
  const operator = setting.newOperator(held.map(({ node }) => node));
  const obstacle = exercise === 'american' ? new Obstacle(operator, setting.mesh, finalPayoff) : undefined;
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
  if (digitalFloor) for (const { node, paid } of held) digitalFloor[node] = paid;
  if (obstacle && setting.chain.jumps && held.length > 0) {
    const edges = held.map(({ node, paid }) => ({ node, loss: Math.max(0, paid - whenHit) }));
    operator.workspace.write(
      (obstacle.forfeit = operator.newField()),
      forfeitRates(setting.mesh, setting.chain, edges),
    );
  }
  const final =
    initial ?? digitalFloor?.map((paid) => Math.max(0, paid)) ?? payoffPlane(setting.mesh, finalPayoff, smoother);
  for (const plane of planes) plane.set(offset ? final.map((value) => value + offset) : final);
  const onEdges =
    setting.mesh.coordinates === 'fitted'
      ? undefined
      : discountedPayoffOnEdges(setting.mesh, problem, setting.chain, offset);

  /** An American's holder exercises an instant before being knocked out. */
  const holdBarriers = (): void => {
    for (const { node, paid } of held) {
      const value = obstacle?.isActive ? Math.max(whenHit, paid) : whenHit;
      for (const plane of planes) plane[node] = value;
    }
  };
  const withExercise = (plane: Float64Array, mesh: Mesh, time: number, isBefore: boolean): Float64Array =>
    digitalFloor
      ? plane.map((value, at) => Math.max(value, digitalFloor[at]))
      : holdOrExercise(mesh, plane, payoffAt(problem, time, isBefore), maturity - time, smoother);
  const offerExercise = (mesh: Mesh, time: number, isBefore: boolean): void => {
    for (const plane of planes) plane.set(withExercise(plane, mesh, time, isBefore));
  };
  /** Exercise goes inside the smoothed step where it can: taken afterwards, it would keep only the step's overshoot. */
  const watch = (mesh: Mesh, time: number, mayExercise: boolean): void => {
    const untouched = shareUntouched(mesh, problem, time, smoother);
    const rebates = untouched.map(() => whenHit);
    const hit = mayExercise ? withExercise(rebates, mesh, time, false) : rebates;
    for (const plane of planes)
      for (let at = 0; at < plane.length; at++) plane[at] = hit[at] + untouched[at] * (plane[at] - hit[at]);
  };

  let nextWatch = (discreteBarrier?.times.length ?? 0) - 1;
  holdBarriers();
  return {
    offerExercise,
    enter({ start, end, mesh, after, drops }) {
      if (obstacle) obstacle.isActive = start >= exerciseFrom - SAME_MOMENT;
      const isWatched = (discreteBarrier?.times[nextWatch] ?? -1) > end - SAME_MOMENT;
      const mayExercise = obstacle?.isActive === true;
      if (isWatched) watch(after, discreteBarrier?.times[nextWatch--] ?? end, mayExercise && drops.length === 0);
      if (drops.length > 0) {
        const beforeDrops = mayExercise ? (plane: Float64Array) => withExercise(plane, mesh, end, true) : undefined;
        const hasTrapdoor = barrier && mesh.pins?.lower !== undefined;
        const trapdoor = hasTrapdoor ? { value: whenHit, smoother, withExercise: beforeDrops } : undefined;
        takeBackOverDrops(planes, [mesh, after], drops, maturity - end, trapdoor);
        if (mayExercise && !trapdoor) offerExercise(mesh, end, true);
      }
      if (mayExercise && (isWatched || drops.length > 0)) obstacle.forgetMultiplier();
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

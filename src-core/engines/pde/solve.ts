// One solve: a problem on a given mesh, chain of states and time steps, from maturity back to today.
import { SAME_MOMENT } from '../../dates/days.ts';
import type { Chain, Period } from '../../domain/dynamics.ts';
import type { Method } from '../../domain/method.ts';
import { payoffAt, type Problem } from '../../domain/problem.ts';
import type { Pointer } from '../memory.ts';
import { barrierValue, discountedPayoffOnEdges } from './conditions.ts';
import { takeBackOverDrops } from './dividend.ts';
import { Workspace } from './kernels/workspace.ts';
import { edgeNodes, type Mesh } from './mesh.ts';
import { meshDuring } from './motion.ts';
import { Obstacle } from './obstacle.ts';
import { Operator } from './operator.ts';
import { holdOrExercise, payoffPlane } from './payoff-plane.ts';
import { stretchesOf, type Step, type Timing } from './schedule.ts';
import { hundsdorferVerwer } from './schemes/adi.ts';
import { crankNicolson } from './schemes/crank-nicolson.ts';
import type { Scheme } from './schemes/scheme.ts';
import { splitting } from './schemes/splitting.ts';
import { smootherFor } from './smoothing.ts';

export interface Discretisation {
  mesh: Mesh;
  periods: Period<Chain>[];
  timing: Timing;
  method: Method;
  /** In place of the payoff, for studies of the schemes themselves. */
  initial?: Float64Array;
}

/** The values at one time. The arrays look into the kernels' memory: read them before the next step or solve. */
export interface Solution {
  mesh: Mesh;
  chain: Chain;
  timeLeft: number;
  planes: Float64Array[];
  /** For American exercise: positive at the nodes where the holder exercises, and what that pays. */
  exercise?: { multipliers: Float64Array[]; floor: Float64Array };
}

export type Observer = (solution: Solution, step: Step) => void;

function schemeOf({ mesh, periods, method }: Discretisation, operator: Operator, obstacle?: Obstacle): Scheme {
  const chain = periods[0].dynamics;
  if (method.scheme === 'splitting')
    return splitting(
      operator,
      chain.generator.map((row, i) => -row[i]),
    );
  if (method.scheme !== 'crank-nicolson') return hundsdorferVerwer(operator, obstacle);
  const edges = mesh.coordinates === 'fitted' ? [] : edgeNodes(mesh).filter((node) => node !== mesh.pin);
  return crankNicolson(
    operator,
    edges,
    chain.states.map(({ rate }) => rate),
  );
}

export function solve(problem: Problem, discretisation: Discretisation, observe?: Observer): Solution {
  const { mesh: planned, periods, timing, method } = discretisation;
  const { barrier, exercise, exerciseFrom, maturity } = problem;
  const barrierNode = barrier && planned.pin;
  const smoother = smootherFor(planned, method.smoothing);
  const finalPayoff = payoffAt(problem, maturity);
  let mesh = meshDuring(planned, problem, maturity, maturity);
  let chain = periods[periods.length - 1].dynamics;

  const workspace = new Workspace();
  const operator = new Operator(workspace, mesh, chain, {
    crossStencil: method.crossStencil ?? (method.monotone ? 7 : 9),
    isMonotone: method.monotone,
    isSplit: method.scheme === 'splitting',
    barrierNode,
  });
  const obstacle =
    exercise === 'american' ? new Obstacle(operator, mesh, finalPayoff, barrier !== undefined) : undefined;
  const scheme = schemeOf(discretisation, operator, obstacle);
  const values = operator.newField();
  const planesOf = (field: Pointer): Float64Array[] =>
    operator.states.map(({ offset }) => workspace.view(field + offset, operator.planeSize));
  const planes = planesOf(values);
  const exercised = obstacle && {
    multipliers: planesOf(obstacle.multiplier),
    floor: workspace.view(obstacle.floor, operator.planeSize),
  };
  const digitalFloor = finalPayoff.kind === 'digital' ? exercised?.floor : undefined;

  const offset = barrier?.knock === 'in' ? -barrier.rebate : 0;
  const initial = discretisation.initial ?? digitalFloor?.slice() ?? payoffPlane(mesh, finalPayoff, smoother);
  if (offset) initial.forEach((value, i) => (initial[i] = value + offset));
  for (const plane of planes) plane.set(initial);
  const onEdges = mesh.coordinates === 'fitted' ? undefined : discountedPayoffOnEdges(mesh, problem, chain, offset);
  const onBarrier = [false, true].map((mayExercise) => barrierValue(problem, mayExercise));
  const holdBarrier = (): void => {
    if (barrierNode !== undefined)
      for (const plane of planes) plane[barrierNode] = onBarrier[obstacle?.isActive ? 1 : 0];
  };
  const offerExercise = (time: number, isBefore: boolean): void => {
    const payoff = payoffAt(problem, time, isBefore);
    for (const plane of planes) {
      if (digitalFloor) digitalFloor.forEach((paid, at) => (plane[at] = Math.max(plane[at], paid)));
      else plane.set(holdOrExercise(mesh, plane, payoff, maturity - time, smoother));
    }
  };
  const trapdoor = barrierNode === 0 ? { value: onBarrier[0], smoother } : undefined;
  const solution = (timeLeft: number): Solution => ({
    mesh,
    chain,
    timeLeft,
    planes,
    exercise: obstacle?.isActive ? exercised : undefined,
  });

  holdBarrier();
  for (const { start, end, steps } of stretchesOf(problem, timing)) {
    const [after, chainAfter] = [mesh, chain];
    mesh = meshDuring(planned, problem, start, end);
    chain = (periods.find((period) => period.end > (start + end) / 2) ?? periods[0]).dynamics;
    if (chain !== chainAfter || mesh.drift !== after.drift) {
      operator.load(mesh, chain);
      obstacle?.forgetFactors();
    }
    if (obstacle) obstacle.isActive = start >= exerciseFrom - SAME_MOMENT;
    const drops = problem.drops.filter(({ time }) => Math.abs(time - end) <= SAME_MOMENT);
    if (drops.length > 0) {
      takeBackOverDrops(planes, [mesh, after], drops, maturity - end, trapdoor);
      if (obstacle?.isActive) offerExercise(end, true);
      obstacle?.forgetMultiplier();
    }
    holdBarrier();
    for (const step of steps()) {
      obstacle?.moveTo(mesh, payoffAt(problem, maturity - step.timeLeft), step.timeLeft);
      scheme(values, step);
      if (step.endsOnExerciseDate) offerExercise(start, false);
      onEdges?.(planes, step);
      holdBarrier();
      observe?.(solution(step.timeLeft), step);
    }
  }
  return solution(maturity);
}

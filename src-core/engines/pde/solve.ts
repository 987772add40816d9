// One solve: a problem on a given mesh, chain and time steps, from maturity back to today.
import type { Chain } from '../../domain/dynamics.ts';
import type { Problem } from '../../domain/problem.ts';
import type { Method } from '../../domain/request.ts';
import {
  barrierValue,
  discountedPayoffOnEdges,
  exerciseOnDates,
  holdBarrier,
  type StepCondition,
} from './conditions.ts';
import { Workspace, type Pointer } from './kernels/workspace.ts';
import { edgeNodes, type Mesh } from './mesh.ts';
import { Obstacle } from './obstacle.ts';
import { Operator } from './operator.ts';
import { payoffPlane } from './payoff-plane.ts';
import { schedule, type Step, type Timing } from './schedule.ts';
import { hundsdorferVerwer } from './schemes/adi.ts';
import { crankNicolson } from './schemes/crank-nicolson.ts';
import type { Scheme } from './schemes/scheme.ts';
import { splitting } from './schemes/splitting.ts';
import { smootherFor } from './smoothing.ts';

export interface Discretisation {
  mesh: Mesh;
  chain: Chain;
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

function schemeOf({ mesh, chain, method }: Discretisation, operator: Operator, obstacle?: Obstacle): Scheme {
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
  const { mesh, chain, timing, method } = discretisation;
  const { barrier, payoff, exercise } = problem;
  const barrierNode = barrier && mesh.pin;
  const smoother = smootherFor(mesh, method.smoothing);

  const workspace = new Workspace();
  const operator = new Operator(workspace, mesh, chain, {
    crossStencil: method.crossStencil ?? (method.monotone ? 7 : 9),
    isMonotone: method.monotone,
    isSplit: method.scheme === 'splitting',
    barrierNode,
  });
  const obstacle = exercise === 'american' ? new Obstacle(operator, mesh, payoff, barrier !== undefined) : undefined;
  const scheme = schemeOf(discretisation, operator, obstacle);
  const values = operator.newField();
  const planesOf = (field: Pointer): Float64Array[] =>
    operator.states.map(({ offset }) => workspace.view(field + offset, operator.planeSize));
  const planes = planesOf(values);
  const exercised = obstacle && {
    multipliers: planesOf(obstacle.multiplier),
    floor: workspace.view(obstacle.floor, operator.planeSize),
  };

  const offset = barrier?.knock === 'in' ? -barrier.rebate : 0;
  const initial =
    discretisation.initial ??
    (payoff.kind === 'digital' && exercised ? exercised.floor.slice() : payoffPlane(mesh, payoff, smoother));
  if (offset) initial.forEach((value, i) => (initial[i] = value + offset));
  if (barrierNode !== undefined) initial[barrierNode] = barrierValue(problem);
  for (const plane of planes) plane.set(initial);

  const conditions: StepCondition[] = [];
  if (exercise === 'bermudan') conditions.push(exerciseOnDates(mesh, problem, smoother));
  if (mesh.coordinates !== 'fitted') conditions.push(discountedPayoffOnEdges(mesh, problem, chain, offset));
  if (barrierNode !== undefined) conditions.push(holdBarrier(barrierNode, barrierValue(problem)));

  for (const step of schedule(problem, timing)) {
    obstacle?.moveTo(step.timeLeft);
    scheme(values, step);
    for (const condition of conditions) condition(planes, step);
    observe?.({ mesh, chain, timeLeft: step.timeLeft, planes, exercise: exercised }, step);
  }
  return { mesh, chain, timeLeft: problem.maturity, planes, exercise: exercised };
}

// One solve: a problem on a given mesh, chain of states and time steps, from maturity back to today.
import { SAME_MOMENT } from '../../dates/days.ts';
import type { Chain, Period } from '../../domain/dynamics.ts';
import type { Method } from '../../domain/method.ts';
import { awaitsKnockIn, type Problem } from '../../domain/problem.ts';
import type { Claim, Setting, Values } from './claim.ts';
import { Workspace } from './kernels/workspace.ts';
import { knockInClaim } from './knock-in-claim.ts';
import { edgeNodes, pinnedNodes, type Mesh } from './mesh.ts';
import { meshDuring } from './motion.ts';
import { noteClaim } from './note-claim.ts';
import type { Obstacle } from './obstacle.ts';
import { Operator } from './operator.ts';
import { optionClaim } from './option-claim.ts';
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

/** The values at one time. */
export interface Solution extends Values {
  mesh: Mesh;
  chain: Chain;
  timeLeft: number;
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
  const edges =
    mesh.coordinates === 'fitted' ? [] : edgeNodes(mesh).filter((node) => !pinnedNodes(mesh).includes(node));
  return crankNicolson(
    operator,
    edges,
    chain.states.map(({ rate }) => rate),
  );
}

export function solve(problem: Problem, discretisation: Discretisation, observe?: Observer): Solution {
  const { mesh: planned, periods, timing, method } = discretisation;
  const { maturity, note } = problem;
  let mesh = meshDuring(planned, problem, maturity, maturity);
  let chain = periods[periods.length - 1].dynamics;

  const workspace = new Workspace();
  const operators: Operator[] = [];
  const setting: Setting = {
    problem,
    mesh,
    chain,
    smoother: smootherFor(planned, method.smoothing),
    newOperator(deadNodes) {
      const crossStencil = method.crossStencil ?? (method.monotone ? 7 : 9);
      const options = { crossStencil, isMonotone: method.monotone, isSplit: method.scheme === 'splitting', deadNodes };
      operators.push(new Operator(workspace, mesh, chain, options));
      return operators[operators.length - 1];
    },
    newScheme: (operator, obstacle) => schemeOf(discretisation, operator, obstacle),
  };
  const claim: Claim = note
    ? noteClaim(setting, note)
    : awaitsKnockIn(problem)
      ? knockInClaim(setting)
      : optionClaim(setting, discretisation.initial);
  const solution = (timeLeft: number): Solution => ({ mesh, chain, timeLeft, ...claim.values() });

  for (const { start, end, steps } of stretchesOf(problem, timing)) {
    const [after, chainAfter] = [mesh, chain];
    mesh = meshDuring(planned, problem, start, end);
    chain = (periods.find((period) => period.end > (start + end) / 2) ?? periods[0]).dynamics;
    if (chain !== chainAfter || mesh.drift !== after.drift)
      for (const operator of operators) operator.load(mesh, chain);
    const drops = problem.drops.filter(({ time }) => Math.abs(time - end) <= SAME_MOMENT);
    claim.enter({ start, end, mesh, after, drops });
    for (const step of steps()) {
      claim.step(step, mesh);
      observe?.(solution(step.timeLeft), step);
    }
  }
  return solution(maturity);
}

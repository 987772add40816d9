// A family of discretisations for one trade. It is planned once, so that every level and every bumped copy of the trade
// is solved on meshes of the same shape.
import { fastestSwitching, singleState, type Chain, type Dynamics, type Period } from '../../domain/dynamics.ts';
import type { Grid, Method } from '../../domain/method.ts';
import type { Problem } from '../../domain/problem.ts';
import { reduceToOneAsset, restoreSecondAsset } from '../../domain/reduction.ts';
import type { PointValue } from '../grid/ladder.ts';
import { thetaAtQuotedSpots } from '../sensitivities.ts';
import { boundedMesh } from './bounded-mesh.ts';
import { chainOnAxis, spectralAxis, upwindAxis, type CorrelationAxis } from './correlation-axis.ts';
import { planMesh, plannedMesh, type MeshPlan } from './mesh-plan.ts';
import { amountsOwed } from './note-claim.ts';
import { combinePointValues, readSolution } from './reading.ts';
import { countSteps, layerTops, type Timing } from './schedule.ts';
import { solve, type Discretisation, type Observer, type Solution } from './solve.ts';

/** A level of refinement with the number of correlation nodes that goes with it, or a grid that the user gave. */
export type Resolution = { level: number; correlationNodes: number } | Grid;

/** Reads the starting regimes at the given spots. Valid until the next solve. */
export type Reader = (spots: number[]) => PointValue[];

const STEPS_PER_LEVEL = 3;
/** With fewer, the exercise multiplier rings at a slit's tip. */
const STEPS_FOR_SLIT = 9;
/** With more than this, as under daily monitoring, the thin ones take half a step for each level. */
const MANY_LAYERS = 48;

const DEFAULT_UPWIND_INTERVALS = 40;

/** A monotone operator needs the monotone correlation axis. */
export function isUpwind({ correlationAxis, monotone }: Method): boolean {
  return correlationAxis === 'upwind' || monotone === true;
}

function chainOf(dynamics: Dynamics, axis?: CorrelationAxis): Chain {
  if (dynamics.kind === 'chain') return dynamics;
  return axis ? chainOnAxis(dynamics, axis) : singleState(dynamics.stateAt(dynamics.today));
}

function periodsOn(problem: Problem, axis?: CorrelationAxis): Period<Chain>[] {
  return problem.periods().map(({ end, dynamics }) => ({ end, dynamics: chainOf(dynamics, axis) }));
}

/** A European knock-in is the plain option less a leg that dies at the barrier. */
function legsOf(problem: Problem): Problem[] {
  const isIn = problem.exercise === 'european' && (problem.barrier ?? problem.discreteBarrier)?.knock === 'in';
  return isIn ? [{ ...problem, barrier: undefined, discreteBarrier: undefined }, problem] : [problem];
}

export class MeshSeries {
  /** As solved: with one asset where the similarity reduction applies. */
  readonly problem: Problem;
  readonly hasSlit: boolean;
  private readonly method: Method;
  private readonly isReduced: boolean;
  private readonly plans: MeshPlan[];

  /** `window` is how far from each spot, in log price, solutions will be read. */
  constructor(problem: Problem, method: Method, tailProbability: number, window?: number[]) {
    const reduced = method.grid || method.similarityReduction === false ? undefined : reduceToOneAsset(problem);
    this.problem = reduced ?? problem;
    this.method = method;
    this.isReduced = reduced !== undefined;
    const { dynamics, maturity } = this.problem;
    const axis = dynamics.kind === 'jacobi' ? spectralAxis(dynamics, maturity, 7) : undefined;
    const [chain, periods] = [chainOf(dynamics, axis), periodsOn(this.problem, axis)];
    const reach = window && reduced ? [window[0] + window[1]] : window;
    this.plans = legsOf(this.problem).map((leg) => planMesh(leg, chain, periods, tailProbability, reach));
    this.hasSlit = this.plans[0].hasSlit;
  }

  correlationAxis(resolution: Resolution): CorrelationAxis | undefined {
    const { dynamics, maturity, spots } = this.problem;
    if (dynamics.kind === 'chain') return undefined;
    if (!('level' in resolution)) {
      const intervals = resolution.intervals.at(spots.length) ?? (isUpwind(this.method) && DEFAULT_UPWIND_INTERVALS);
      return intervals ? upwindAxis(dynamics, intervals) : spectralAxis(dynamics, maturity, 9);
    }
    if (isUpwind(this.method)) return upwindAxis(dynamics, resolution.correlationNodes - 1);
    return spectralAxis(dynamics, maturity, resolution.correlationNodes);
  }

  private timing(resolution: Resolution): Timing {
    const dampingSteps = this.method.dampingSteps ?? (this.method.scheme === 'splitting' ? 0 : 2);
    if (!('level' in resolution)) {
      return {
        stepsFor: (share, part) => Math.max(1, Math.round(resolution.timeSteps * share * part)),
        dampingSteps,
        isGraded: false,
      };
    }
    // Jumps are explicit, so a step must not hold much more than one switch. The splitting scheme loses value at a rate
    // that grows as the square of the switches.
    const { dynamics, maturity, exercise } = this.problem;
    const thinShare = exercise === 'american' || layerTops(this.problem).length < MANY_LAYERS ? 0 : 1 / MANY_LAYERS;
    const switches = dynamics.kind === 'chain' ? maturity * fastestSwitching(dynamics) : 0;
    const forSwitches =
      this.method.scheme === 'splitting'
        ? switches ** 2
        : dynamics.kind === 'chain' && dynamics.jumps
          ? 0.7 * switches
          : 0;
    const steps = this.hasSlit ? STEPS_FOR_SLIT : STEPS_PER_LEVEL;
    return {
      stepsFor(share, part) {
        const wanted = share < thinShare ? 0.5 : Math.max(1, Math.round(steps * Math.sqrt(share) * part));
        const needed = forSwitches * share * part;
        return Math.ceil(resolution.level * (needed > wanted ? Math.ceil(needed) : wanted));
      },
      thinShare,
      dampingSteps,
      isGraded: true,
    };
  }

  gridOf(resolution: Resolution): Pick<Grid, 'intervals' | 'timeSteps'> {
    const intervals =
      'level' in resolution
        ? this.plans[0].baseIntervals.map((count) => count * resolution.level)
        : resolution.intervals;
    return { intervals, timeSteps: countSteps(this.problem, this.timing(resolution)) };
  }

  /** Nodes in all states, and the work of one solve in node steps. */
  cost(resolution: Exclude<Resolution, Grid>): { nodes: number; work: number } {
    const { dynamics, note } = this.problem;
    const states = dynamics.kind === 'chain' ? dynamics.states.length : resolution.correlationNodes;
    const sheets = note ? Math.max(...amountsOwed(note).map(({ length }) => length)) * (note.knockIn ? 2 : 1) : 1;
    const nodes = this.plans[0].baseIntervals.reduce(
      (product, count) => product * (count * resolution.level + 1),
      states * sheets,
    );
    const couplings = isUpwind(this.method) ? 0 : states * (dynamics.kind === 'chain' && dynamics.jumps ? 0.7 : 0.05);
    const iterations = this.method.scheme === 'crank-nicolson' ? 10 : 1;
    return { nodes, work: nodes * countSteps(this.problem, this.timing(resolution)) * (1 + couplings) * iterations };
  }

  /** Reads a solution of one leg in terms of the trade's own assets. */
  reader(solution: Solution, leg: Problem, axis: CorrelationAxis | undefined, secondSpot: number): Reader {
    if (!this.isReduced) return (spots) => readSolution(solution, leg, spots, axis);
    return (spots) => {
      const scale = spots[1] / secondSpot;
      return readSolution(solution, leg, [spots[0] / scale], axis).map((reading) => {
        const { price, delta, gamma, theta, cega } = combinePointValues([reading], [scale]);
        return {
          ...reading,
          price,
          floor: reading.floor && reading.floor * scale,
          theta,
          cega,
          ...restoreSecondAsset(spots, price, delta[0] / scale, gamma[0][0] / scale ** 2),
        };
      });
    };
  }

  /** Solves the problem, or a bumped copy of it, and reads it at each of the points. */
  read(
    whole: Problem,
    resolution: Resolution,
    points: number[][],
    observe?: (read: Reader, ...seen: Parameters<Observer>) => void,
  ): PointValue[][] {
    const problem = (this.isReduced && reduceToOneAsset(whole)) || whole;
    const axis = this.correlationAxis(resolution);
    const byLeg = legsOf(problem).map((leg, i) => {
      const discretisation: Discretisation = {
        mesh:
          'level' in resolution
            ? plannedMesh(leg, this.plans[i], resolution.level)
            : resolution.bounds
              ? boundedMesh(leg, resolution.bounds, resolution)
              : plannedMesh(leg, this.plans[i], resolution.intervals),
        periods: periodsOn(leg, axis),
        timing: this.timing(resolution),
        method: this.method,
      };
      const readerOf = (solution: Solution): Reader => this.reader(solution, leg, axis, whole.spots[1]);
      const solution = solve(leg, discretisation, observe && ((seen, step) => observe(readerOf(seen), seen, step)));
      const pointValues = points.map(readerOf(solution));
      if (!whole.spotDrift) return pointValues;
      return pointValues.map((atPoint) =>
        atPoint.map((one) => (one.isExercised ? one : { ...one, theta: thetaAtQuotedSpots(whole, one) })),
      );
    });
    if (byLeg.length === 1) return byLeg[0];
    return byLeg[0].map((pointValues, p) =>
      pointValues.map((plain, k) => combinePointValues([plain, byLeg[1][p][k]], [1, -1])),
    );
  }
}

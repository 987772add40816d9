// What a solve carries back from maturity: the values of a contract on the mesh, and what its events do to them.
import type { Chain } from '../../domain/dynamics.ts';
import type { Drop, Problem } from '../../domain/problem.ts';
import type { Pointer } from '../memory.ts';
import type { Mesh } from './mesh.ts';
import type { Obstacle } from './obstacle.ts';
import type { Operator } from './operator.ts';
import type { Step } from './schedule.ts';
import type { Scheme } from './schemes/scheme.ts';
import type { Smoother } from './smoothing.ts';

/** What a claim is made with. The mesh and the chain are those at maturity. */
export interface Setting {
  problem: Problem;
  mesh: Mesh;
  chain: Chain;
  smoother: Smoother;
  /** The solve keeps it loaded with the coefficients of the time. */
  newOperator(deadNodes?: number[]): Operator;
  newScheme(operator: Operator, obstacle?: Obstacle): Scheme;
}

/** A stretch of time that the solve is about to go back through. */
export interface Entry {
  start: number;
  end: number;
  mesh: Mesh;
  /** The mesh that the values are still on, and the dividends between the two. */
  after: Mesh;
  drops: Drop[];
}

export interface Values {
  /** One for each state. They look into the kernels' memory: read them before the next step or solve. */
  planes: Float64Array[];
  /** For American exercise: positive at the nodes where the holder exercises, and what that pays. */
  exercise?: { multipliers: Float64Array[]; floor: Float64Array };
}

export interface Claim {
  /** Takes the values back over whatever happens at the stretch's end. */
  enter(entry: Entry): void;
  step(step: Step, mesh: Mesh): void;
  values(): Values;
}

/** Valid until the next allocation. */
export function planesOf({ workspace, states, planeSize }: Operator, field: Pointer): Float64Array[] {
  return states.map(({ offset }) => workspace.view(field + offset, planeSize));
}

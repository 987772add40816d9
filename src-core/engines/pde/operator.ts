// The pricing equation's operator on a mesh, for every state: apply it, or solve with its factors. Schemes use only this.
import { logDrifts, type Chain } from '../../domain/dynamics.ts';
import { mapCovariance, times } from '../../numerics/matrix.ts';
import { Coupling } from './coupling.ts';
import { DOUBLE, type Pointer, type Workspace } from './kernels/workspace.ts';
import { planeSize, rowWidth, type Mesh } from './mesh.ts';
import { assembleBand, centralDifferences, oneSidedDifferences } from './stencil.ts';

export interface OperatorOptions {
  crossStencil: 7 | 9;
  /** The node of the first axis whose value never changes. */
  barrierNode?: number;
}

interface CrossTerm {
  along: Pointer;
  across: Pointer;
  scale: number;
}

export interface StateOperator {
  /** Of this state's plane within a field, in bytes. */
  offset: number;
  along: Pointer;
  across: Pointer;
  alongFactors: Pointer;
  acrossFactors: Pointer;
  cross: CrossTerm[];
}

export class Operator {
  readonly workspace: Workspace;
  readonly width: number;
  readonly rows: number;
  readonly planeSize: number;
  readonly fieldSize: number;
  readonly states: StateOperator[];
  readonly coupling?: Coupling;
  readonly scratch: Pointer;
  /** Whether some state's drift carries it many deviations along both axes. */
  isDriftDominated = false;
  private weight = NaN;

  constructor(workspace: Workspace, mesh: Mesh, chain: Chain, { crossStencil, barrierNode }: OperatorOptions) {
    const [width, rows] = [rowWidth(mesh), mesh.axes[1].length];
    this.workspace = workspace;
    this.width = width;
    this.rows = rows;
    this.planeSize = planeSize(mesh);
    this.fieldSize = this.planeSize * chain.states.length;
    this.scratch = workspace.allocate(8 * width + 8, 8);

    const differences = [centralDifferences(mesh, 0, width), centralDifferences(mesh, 1, rows)];
    const crossTerms = (covariance: number): CrossTerm[] => {
      if (crossStencil === 9) {
        return [
          {
            along: workspace.store(differences[0].first),
            across: workspace.store(differences[1].first),
            scale: covariance,
          },
        ];
      }
      return [1, -1].map((side) => ({
        along: workspace.store(oneSidedDifferences(mesh, 0, width, side)),
        across: workspace.store(oneSidedDifferences(mesh, 1, rows, side * Math.sign(covariance))),
        scale: covariance / 2,
      }));
    };

    this.states = chain.states.map((state, k) => {
      const [[alongVariance, covariance = 0], [, acrossVariance] = [0, 0]] = mapCovariance(
        mesh.inverseBasis,
        state.covariance,
      );
      const [alongDrift, acrossDrift = 0] = times(
        mesh.inverseBasis,
        logDrifts(chain, k).map((drift, i) => drift - mesh.drift[i]),
      );
      const isCarried = (drift: number, variance: number): boolean =>
        drift * drift * mesh.maturity > 10 * variance + 1e-10;
      if (isCarried(alongDrift, alongVariance) && isCarried(acrossDrift, acrossVariance)) this.isDriftDominated = true;
      // A still mesh can meet drift with too little diffusion, and a corner would then send ripples upstream.
      const along = assembleBand(differences[0], alongVariance / 2, alongDrift, state.rate, mesh.pin !== undefined);
      if (barrierNode !== undefined) along[width + barrierNode] = 0;
      return {
        offset: k * this.planeSize * DOUBLE,
        along: workspace.store(along),
        across: workspace.store(assembleBand(differences[1], acrossVariance / 2, acrossDrift, 0, false)),
        alongFactors: workspace.allocate(6 * width),
        acrossFactors: workspace.allocate(3 * rows),
        cross: Math.abs(covariance) > 1e-15 * (alongVariance + acrossVariance) ? crossTerms(covariance) : [],
      };
    });
    if (chain.generator.some((row) => row.some(Boolean)))
      this.coupling = new Coupling(workspace, mesh, chain, barrierNode);
  }

  /** A zeroed value for each node in each state. */
  newField(): Pointer {
    return this.workspace.allocate(this.fieldSize, this.width + 8);
  }

  /** target = scale L source + keep source + addendScale addend. The addend may be the target. */
  apply(target: Pointer, source: Pointer, scale: number, keep = 0, addend = source, addendScale = 0): void {
    const { kernels } = this.workspace;
    const { width, rows } = this;
    for (const { offset, along, across, cross } of this.states) {
      kernels.applyAxes(
        target + offset,
        source + offset,
        addend + offset,
        along,
        across,
        width,
        rows,
        scale,
        keep,
        addendScale,
      );
      for (const term of cross) {
        kernels.addCross(
          target + offset,
          source + offset,
          term.along,
          term.across,
          width,
          rows,
          scale * term.scale,
          this.scratch,
        );
      }
    }
    this.coupling?.add(target, source, scale);
  }

  /** Solves in place with the product of I - weight L over the first axis, the second axis and the states. */
  solve(field: Pointer, weight: number): void {
    const { kernels } = this.workspace;
    for (const { offset, along, alongFactors } of this.states) {
      if (weight !== this.weight) kernels.factorBand(alongFactors, along, this.width, weight);
      kernels.sweepAlongRows(field + offset, alongFactors, this.width, this.rows, this.scratch);
    }
    this.solveAcross(field, weight);
  }

  /** The same without the first axis. */
  solveAcross(field: Pointer, weight: number): void {
    const { kernels } = this.workspace;
    const isNew = weight !== this.weight;
    this.weight = weight;
    for (const { offset, across, acrossFactors } of this.rows > 1 ? this.states : []) {
      if (isNew) kernels.factorBand(acrossFactors, across, this.rows, weight);
      kernels.sweepAcrossRows(field + offset, acrossFactors, this.width, this.rows);
    }
    if (isNew) this.coupling?.factor(weight);
    this.coupling?.solve(field);
  }

  /** target += scale source */
  add(target: Pointer, source: Pointer, scale = 1): void {
    this.workspace.kernels.addScaled(target, source, scale, this.fieldSize);
  }
}

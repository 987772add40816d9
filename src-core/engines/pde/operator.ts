// The pricing equation's operator on a mesh, for every state: apply it, or solve with its factors. Schemes use only this.
import type { Chain } from '../../domain/dynamics.ts';
import { DOUBLE, type Pointer } from '../memory.ts';
import { stateBands, type BandOptions } from './bands.ts';
import { Coupling } from './coupling.ts';
import type { Workspace } from './kernels/workspace.ts';
import { planeSize, rowWidth, type Mesh } from './mesh.ts';

export interface StateOperator {
  /** Of this state's plane within a field, in bytes. */
  offset: number;
  /** For each axis. */
  bands: Pointer[];
  factors: Pointer[];
  cross: { bands: Pointer[]; scale: number }[];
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
  /** How often it has taken on coefficients, for whoever keeps factors of them. */
  loads = 0;
  private readonly options: BandOptions;
  /** Each state's room for the bands of two mixed terms. */
  private readonly crossBands: Pointer[][][];
  private readonly zeroBand: Pointer;
  /** What each axis was last factored for. */
  private readonly weights = [NaN, NaN];

  constructor(workspace: Workspace, mesh: Mesh, chain: Chain, options: BandOptions) {
    const [width, rows] = [rowWidth(mesh), mesh.axes[1].length];
    this.workspace = workspace;
    this.width = width;
    this.rows = rows;
    this.planeSize = planeSize(mesh);
    this.fieldSize = this.planeSize * chain.states.length;
    this.scratch = workspace.allocate(8 * width + 8, 8);
    this.zeroBand = workspace.allocate(3 * Math.max(width, rows));
    this.options = options;

    const newBands = (): Pointer[] => [width, rows].map((pitch) => workspace.allocate(3 * pitch));
    this.crossBands = chain.states.map(() => (rows > 1 ? [newBands(), newBands()] : []));
    this.states = chain.states.map((_, k) => ({
      offset: k * this.planeSize * DOUBLE,
      bands: newBands(),
      factors: [workspace.allocate(6 * width), workspace.allocate(3 * rows)],
      cross: [],
    }));
    this.load(mesh, chain);
    if (chain.generator.some((row) => row.some(Boolean)))
      this.coupling = new Coupling(workspace, mesh, chain, options.deadNodes);
  }

  /** Takes on other coefficients, or another drift of the mesh. The nodes, the generator and the jumps stay. */
  load(mesh: Mesh, chain: Chain): void {
    const write = (pointers: Pointer[], bands: Float64Array[]): Pointer[] => {
      bands.forEach((band, axis) => this.workspace.write(pointers[axis], band));
      return pointers;
    };
    const states = stateBands(mesh, chain, this.options);
    this.isDriftDominated = states.some((state) => state.isDriftDominated);
    states.forEach(({ bands, cross }, k) => {
      write(this.states[k].bands, bands);
      this.states[k].cross = cross.map((term, i) => ({
        bands: write(this.crossBands[k][i], term.bands),
        scale: term.scale,
      }));
    });
    this.weights.fill(NaN);
    this.loads++;
  }

  /** A zeroed value for each node in each state. */
  newField(): Pointer {
    return this.workspace.allocate(this.fieldSize, this.width + 8);
  }

  /** target = scale L source + keep source + addendScale addend. The addend may be the target. */
  apply(target: Pointer, source: Pointer, scale: number, keep = 0, addend = source, addendScale = 0): void {
    const { applyAxes } = this.workspace.kernels;
    const { width, rows } = this;
    for (const { offset: at, bands } of this.states) {
      applyAxes(target + at, source + at, addend + at, bands[0], bands[1], width, rows, scale, keep, addendScale);
    }
    this.addMixed(target, source, scale);
    this.coupling?.add(target, source, scale);
  }

  /** target += scale (the mixed derivative's part of L) source */
  addMixed(target: Pointer, source: Pointer, scale: number): void {
    const { addCross } = this.workspace.kernels;
    const { width, rows, scratch } = this;
    for (const { offset, cross } of this.states) {
      for (const { bands, scale: size } of cross)
        addCross(target + offset, source + offset, bands[0], bands[1], width, rows, scale * size, scratch);
    }
  }

  /** target += scale (one axis's part of L) source */
  addAxis(target: Pointer, source: Pointer, axis: number, scale: number): void {
    const { applyAxes } = this.workspace.kernels;
    for (const { offset: at, bands } of this.states) {
      const [along, across] = bands.with(1 - axis, this.zeroBand);
      applyAxes(target + at, source + at, target + at, along, across, this.width, this.rows, scale, 0, 1);
    }
  }

  /** Solves in place with the product of I - weight L over the first axis, the second axis and the states. */
  solve(field: Pointer, weight: number): void {
    this.solveAxis(field, 0, weight);
    this.solveAcross(field, weight);
  }

  /** The same without the first axis. */
  solveAcross(field: Pointer, weight: number): void {
    if (this.rows > 1) this.solveAxis(field, 1, weight);
    this.coupling?.solve(field, weight);
  }

  solveAxis(field: Pointer, axis: number, weight: number): void {
    const { factorBand, sweepAlongRows, sweepAcrossRows } = this.workspace.kernels;
    const { width, rows } = this;
    for (const { offset, bands, factors } of this.states) {
      if (weight !== this.weights[axis]) factorBand(factors[axis], bands[axis], axis === 0 ? width : rows, weight);
      if (axis === 0) sweepAlongRows(field + offset, factors[0], width, rows, this.scratch);
      else sweepAcrossRows(field + offset, factors[1], width, rows);
    }
    this.weights[axis] = weight;
  }

  /** target += scale source */
  add(target: Pointer, source: Pointer, scale = 1): void {
    this.workspace.kernels.addScaled(target, source, scale, this.fieldSize);
  }
}

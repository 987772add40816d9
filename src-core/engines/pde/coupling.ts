// The part of the operator that acts across states: the generator, and the jumps that come with a switch.
import type { Chain } from '../../domain/dynamics.ts';
import { findInterval, lagrangeWeights } from '../../numerics/lagrange.ts';
import { clamp, inverse, matrixOf, times } from '../../numerics/matrix.ts';
import { DOUBLE, type Pointer } from '../memory.ts';
import type { Workspace } from './kernels/workspace.ts';
import { planeSize, rowWidth, smoothSpan, type Mesh } from './mesh.ts';

const SHIFT_POINTS = 6;

interface Jump {
  from: number;
  to: number;
  rate: number;
  shifts: Pointer[];
}

/** For each node, where its six interpolation nodes start and their weights. They never straddle a pin. Beyond an end, the end's value holds. */
function shiftTable(mesh: Mesh, axis: number, size: number, pitch: number, heldNodes: number[] = []): Float64Array {
  const nodes = mesh.axes[axis];
  const table = new Float64Array(pitch * (SHIFT_POINTS + 1));
  const integers = new Int32Array(table.buffer);
  nodes.forEach((node, i) => {
    const moved = mesh.coordinates === 'price' ? node * Math.exp(size) : node + size;
    const target = heldNodes.includes(i) ? node : clamp(moved, nodes[0], nodes[nodes.length - 1]);
    const cell = findInterval(nodes, target);
    const [low, high] = axis === 0 ? smoothSpan(mesh, cell) : [0, nodes.length - 1];
    const count = Math.min(SHIFT_POINTS, high - low + 1);
    const start = clamp(cell - SHIFT_POINTS / 2 + 1, low, high - count + 1);
    integers[2 * i * (SHIFT_POINTS + 1)] = start;
    table.set(lagrangeWeights(nodes.subarray(start, start + count), target)[0], i * (SHIFT_POINTS + 1) + 1);
  });
  return table;
}

/** The generator is treated implicitly, so any rates are stable. What jumps add to it is explicit. */
export class Coupling {
  private readonly workspace: Workspace;
  private readonly mesh: Mesh;
  private readonly chain: Chain;
  private readonly isTridiagonal: boolean;
  /** The generator without the switches that jump. */
  private readonly inPlace: Pointer;
  /** How far from its diagonal that has entries. */
  private readonly reach: number;
  private readonly band: Pointer;
  private readonly factors: Pointer;
  private readonly scratch: Pointer;
  private readonly jumps: Jump[] = [];
  private weight = NaN;

  constructor(workspace: Workspace, mesh: Mesh, chain: Chain, deadNodes?: number[]) {
    const { generator } = chain;
    const count = generator.length;
    this.workspace = workspace;
    this.mesh = mesh;
    this.chain = chain;
    this.isTridiagonal = generator.every((row, i) => row.every((rate, j) => rate === 0 || Math.abs(i - j) <= 1));
    const inPlace = generator.map((row) => [...row]);
    chain.jumps?.forEach((row, from) =>
      row.forEach((jump, to) => {
        if (generator[from][to] <= 0 || !jump.some(Boolean)) return;
        const [along, across = 0] = times(mesh.inverseBasis, jump);
        const tables = [
          shiftTable(mesh, 0, along, rowWidth(mesh), deadNodes),
          shiftTable(mesh, 1, across, mesh.axes[1].length),
        ];
        this.jumps.push({ from, to, rate: generator[from][to], shifts: tables.map((table) => workspace.store(table)) });
        inPlace[from][to] = 0;
      }),
    );
    this.inPlace = workspace.store(inPlace.flat());
    const reaches = inPlace.map((row, i) =>
      row.reduce((most, rate, j) => (rate ? Math.max(most, Math.abs(i - j)) : most), 0),
    );
    this.reach = Math.max(...reaches);
    this.band = workspace.store([-1, 0, 1].flatMap((side) => generator.map((row, i) => row[i + side] ?? 0)));
    this.factors = workspace.allocate(count * (this.isTridiagonal ? 3 : count));
    this.scratch = workspace.allocate(Math.max(8 * count, rowWidth(mesh) + SHIFT_POINTS));
  }

  /** target += scale (coupling) source */
  add(target: Pointer, source: Pointer, scale: number): void {
    const { kernels } = this.workspace;
    const [count, plane] = [this.chain.states.length, planeSize(this.mesh)];
    kernels.mixPlanes(target, source, this.inPlace, count, this.reach, plane, scale, 1, this.scratch);
    for (const { from, to, rate, shifts } of this.jumps) {
      const [into, outOf] = [target + from * plane * DOUBLE, source + to * plane * DOUBLE];
      kernels.addShifted(
        into,
        outOf,
        shifts[0],
        shifts[1],
        rowWidth(this.mesh),
        this.mesh.axes[1].length,
        scale * rate,
        this.scratch,
      );
    }
  }

  private factor(weight: number): void {
    this.weight = weight;
    const { generator } = this.chain;
    if (this.isTridiagonal) this.workspace.kernels.factorBand(this.factors, this.band, generator.length, weight);
    else
      this.workspace.write(
        this.factors,
        inverse(matrixOf(generator.length, (i, j) => Number(i === j) - weight * generator[i][j])).flat(),
      );
  }

  /** Solves with I - weight generator, in place. */
  solve(field: Pointer, weight: number): void {
    if (weight !== this.weight) this.factor(weight);
    const { kernels } = this.workspace;
    const [count, plane] = [this.chain.states.length, planeSize(this.mesh)];
    if (this.isTridiagonal) kernels.sweepAcrossRows(field, this.factors, plane, count);
    else kernels.mixPlanes(field, field, this.factors, count, count, plane, 1, 0, this.scratch);
  }
}

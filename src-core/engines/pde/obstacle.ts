// American exercise, as a condition on each implicit stage of a scheme. A multiplier, positive where the holder
// exercises, is carried from step to step as a source term. The last solve of each stage, along the rows, is an exact
// complementarity problem. That stays second order in time, where a pointwise projection or splitting does not.
import type { Payoff } from '../../domain/payoff.ts';
import { DOUBLE, type Pointer } from '../memory.ts';
import { assetFactors, assetLevel, type Mesh } from './mesh.ts';
import type { Operator } from './operator.ts';
import { payoffPlane } from './payoff-plane.ts';
import { NO_SMOOTHING } from './smoothing.ts';

/**
 * A ripple of the multiplier across the rows can come back from a step as much as 1 - 1 / feedback times its size, so at
 * one half it is not damped. Along a slit, where the multiplier is large and the cells are small, it then grows.
 */
const FEEDBACK_FOR_SLIT = 0.53;

export class Obstacle {
  readonly multiplier: Pointer;
  /** One plane: the exercise value is the same in every state. */
  readonly floor: Pointer;
  private readonly operator: Operator;
  private readonly factors: Pointer[];
  private readonly pieces: Pointer;
  private readonly feedback: number;
  /** What the rows were last factored for. */
  private weight = NaN;
  private loads = 0;
  /** False before the first day of exercise. */
  isActive = true;
  /** A field of source terms, for jumps over a barrier that leave no time to exercise. */
  forfeit?: Pointer;

  constructor(operator: Operator, mesh: Mesh, payoff: Payoff) {
    const { workspace } = operator;
    this.operator = operator;
    this.feedback = mesh.pins && operator.rows > 1 ? FEEDBACK_FOR_SLIT : 0.5;
    this.multiplier = operator.newField();
    this.floor = workspace.allocate(operator.planeSize);
    this.pieces = workspace.allocate(6);
    this.factors = [operator.width, operator.rows].map((pitch, axis) => {
      const table = new Float64Array(2 * pitch);
      for (const asset of mesh.origin.keys()) table.set(assetFactors(mesh, asset, axis), asset * pitch);
      return workspace.store(table);
    });
    if (payoff.kind === 'digital') {
      // Where nothing is paid the floor must not bind, or it would cut off the undershoot of a smoothed step.
      const plane = payoffPlane(mesh, payoff, NO_SMOOTHING).map((paid) => paid || -payoff.cash);
      if (mesh.pins?.corner !== undefined) plane[mesh.pins.corner] = payoff.cash;
      workspace.write(this.floor, plane);
    }
    this.moveTo(mesh, payoff, 0);
  }

  /** To be called when an event has changed the values. */
  forgetMultiplier(): void {
    this.operator.workspace.view(this.multiplier, this.operator.fieldSize).fill(0);
  }

  /** The mesh moves through the payoff as time passes. A digital's mesh keeps a node on its strike. */
  moveTo(mesh: Mesh, payoff: Payoff, timeLeft: number): void {
    if (payoff.kind === 'digital') return;
    const { workspace, width, rows } = this.operator;
    const terms = workspace.view(this.pieces, 6);
    for (let k = 0; k < 2; k++) {
      const { weights, constant } = payoff.pieces[k] ?? payoff.pieces[0];
      for (let asset = 0; asset < weights.length; asset++)
        terms[3 * k + asset] = weights[asset] * assetLevel(mesh, asset, timeLeft);
      terms[3 * k + 2] = constant;
    }
    const side = payoff.combine === 'max' ? 1 : -1;
    workspace.kernels.fillExerciseValue(this.floor, this.factors[0], this.factors[1], this.pieces, side, width, rows);
  }

  /**
   * The operator's `solve`, keeping base + increment at or above the exercise value. Half of the change in the
   * multiplier over the step is added to `source`, which makes its treatment trapezoidal.
   */
  solve(increment: Pointer, weight: number, base: Pointer, source: Pointer, stepLength: number): void {
    const { operator, floor, multiplier } = this;
    const { width, rows, scratch } = operator;
    const { kernels } = operator.workspace;
    const isNew = weight !== this.weight || operator.loads !== this.loads;
    this.loads = operator.loads;
    this.weight = weight;
    operator.solveAcross(increment, weight);
    for (const { offset, bands, factors } of operator.states) {
      const [along, alongFactors] = [bands[0], factors[0]];
      if (isNew) kernels.factorBothWays(alongFactors, along, width, weight);
      for (let row = 0; row < rows * width * DOUBLE; row += width * DOUBLE) {
        const at = offset + row;
        kernels.solveLineAbove(
          increment + at,
          base + at,
          floor + row,
          multiplier + at,
          source + at,
          along,
          alongFactors,
          width,
          weight,
          stepLength * this.feedback,
          scratch,
        );
      }
    }
  }
}

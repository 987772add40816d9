// The fully coupled theta method of the papers: (I - w L) d = dt L U and U' = U + d, with w = dt / 2, or w = dt for the
// damped half steps of the Rannacher start. BiCGStab solves it, with the ADI factors as the preconditioner.
import { RhoscopeError } from '../../../domain/failure.ts';
import { vectorOf } from '../../../numerics/matrix.ts';
import type { Pointer } from '../../memory.ts';
import type { Operator } from '../operator.ts';
import type { Scheme } from './scheme.ts';

/** Of the first residual. */
const TOLERANCE = 1e-8;
const MOST_ITERATIONS = 2000;

/** `edges` are nodes of a plane that only discount, each state at its rate. */
export function crankNicolson(operator: Operator, edges: number[], rates: number[]): Scheme {
  const { workspace, fieldSize, planeSize } = operator;
  const [residual, shadow, direction, image, trial, trialImage] = vectorOf(6, () => operator.newField());
  const dot = (a: Pointer, b: Pointer): number => workspace.kernels.dotProduct(a, b, fieldSize);
  const setEdges = (target: Pointer, source: Pointer, factor: (state: number) => number): void => {
    const [to, from] = [workspace.view(target, fieldSize), workspace.view(source, fieldSize)];
    for (let state = 0; state < rates.length; state++) {
      const [start, scale] = [state * planeSize, factor(state)];
      for (const at of edges) to[start + at] = scale * from[start + at];
    }
  };

  return (values, { length, isDamped }) => {
    const weight = isDamped ? length : length / 2;
    /** Leaves the preconditioned vector in `trial`, and the system's matrix times that in `product`. */
    const multiply = (product: Pointer, vector: Pointer): void => {
      workspace.copy(trial, vector, fieldSize);
      operator.solve(trial, weight);
      setEdges(trial, vector, () => 1);
      operator.apply(product, trial, -weight, 1);
      setEdges(product, trial, () => 1);
    };

    operator.apply(residual, values, length);
    setEdges(residual, values, (state) => Math.expm1(-rates[state] * length));
    workspace.copy(shadow, residual, fieldSize);
    workspace.copy(direction, residual, fieldSize);
    let overlap = dot(residual, residual);
    const target = TOLERANCE ** 2 * overlap;
    const isSolved = (): boolean => !(dot(residual, residual) > target);
    for (let iteration = 0; !isSolved(); iteration++) {
      if (iteration === MOST_ITERATIONS) {
        throw new RhoscopeError(
          'not-converged',
          'method.grid.timeSteps',
          'The Crank-Nicolson system did not converge. Take more time steps.',
        );
      }
      multiply(image, direction);
      const alpha = overlap / dot(shadow, image);
      operator.add(values, trial, alpha);
      operator.add(residual, image, -alpha);
      if (isSolved()) return;
      multiply(trialImage, residual);
      const omega = dot(trialImage, residual) / dot(trialImage, trialImage);
      operator.add(values, trial, omega);
      operator.add(residual, trialImage, -omega);
      const previous = overlap;
      overlap = dot(shadow, residual);
      const beta = (overlap / previous) * (alpha / omega);
      workspace.copy(trial, residual, fieldSize);
      operator.add(trial, direction, beta);
      operator.add(trial, image, -beta * omega);
      workspace.copy(direction, trial, fieldSize);
    }
  };
}

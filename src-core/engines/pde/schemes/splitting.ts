// The operator splitting of Kim, Jeong and Shin, equations (5) to (8): a whole implicit step along each axis in turn. Each
// takes half of the mixed derivative, and half of the switches in from other regimes, explicitly. It is first order.
// The ADI scheme that they compare it with, (20) to (23), differs in taking half of each axis implicitly and half explicitly.
import type { Pointer } from '../../memory.ts';
import type { Operator } from '../operator.ts';
import type { Scheme } from './scheme.ts';

export interface SplittingOptions {
  isAlternating?: boolean;
  onHalfStep?(): void;
}

/** The operator must be a split one. `leaving` is each state's rate of switching away. */
export function splitting(
  operator: Operator,
  leaving: number[],
  { isAlternating, onHalfStep }: SplittingOptions = {},
): Scheme {
  const { workspace, fieldSize, planeSize } = operator;
  const [arrivals, before] = [operator.newField(), operator.newField()];
  const halfStep = (values: Pointer, axis: number, length: number): void => {
    workspace.copy(before, values, fieldSize);
    operator.add(values, arrivals);
    operator.addMixed(values, before, length / 2);
    if (isAlternating) operator.addAxis(values, before, 1 - axis, length / 2);
    operator.solveAxis(values, axis, isAlternating ? length / 2 : length);
  };
  return (values, { length }) => {
    workspace.view(arrivals, fieldSize).fill(0);
    operator.coupling?.add(arrivals, values, length / 2);
    operator.states.forEach(({ offset }, k) =>
      workspace.kernels.addScaled(arrivals + offset, values + offset, (leaving[k] * length) / 2, planeSize),
    );
    halfStep(values, 0, length);
    onHalfStep?.();
    halfStep(values, 1, length);
  };
}

// The Hundsdorfer-Verwer ADI scheme, in increments. With L the operator and P the product of I - theta dt L over the
// two axes and the states:   P d1 = dt L U;   P d2 = dt L (U + d1 / 2) - d1;   U' = U + d1 + d2.
// A damped step is the first stage alone with theta = 1.
import type { Pointer } from '../../memory.ts';
import type { Obstacle } from '../obstacle.ts';
import type { Operator } from '../operator.ts';
import type { Scheme } from './scheme.ts';

/** The smallest value that is stable with a mixed derivative (in 't Hout and Welfert), and L-stable in one dimension. */
const THETA = 1 - Math.SQRT1_2;
/** Less accurate, but stable too where drift dominates along both axes. */
const THETA_FOR_DRIFT = 1 / 2 + Math.sqrt(3) / 6;

export function hundsdorferVerwer(operator: Operator, exercise?: Obstacle): Scheme {
  const source = operator.newField();
  const increment = operator.newField();
  return (values, { length, isDamped }) => {
    const obstacle = exercise?.isActive ? exercise : undefined;
    const theta = operator.isDriftDominated ? THETA_FOR_DRIFT : THETA;
    const weight = isDamped ? length : theta * length;
    const advance = (by: Pointer, nextSource: Pointer): void => {
      if (obstacle) obstacle.solve(by, weight, values, nextSource, length);
      else operator.solve(by, weight);
      operator.add(values, by);
    };
    operator.apply(source, values, length, 0, obstacle?.multiplier, obstacle ? length : 0);
    if (obstacle?.forfeit !== undefined) operator.add(source, obstacle.forfeit, length);
    operator.workspace.copy(increment, source, operator.fieldSize);
    advance(increment, source);
    if (isDamped) return;
    operator.apply(source, increment, length / 2, -1, source, 1);
    advance(source, increment);
  };
}

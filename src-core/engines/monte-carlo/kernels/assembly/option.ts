// An option that is paid at the last step.
import { both } from './lanes';
import { logDiscounts, stepCount, terms } from './layout';
import { drawLines, expectedPayoff, FAR, Pieces } from './pieces';
import { expOf, fresh, times } from './tape';

export function valueOption(): usize {
  const pieces = changetype<Pieces>(terms);
  const last = stepCount - 1;
  drawLines(pieces, last, 0);
  return times(expOf(logDiscounts + (last << 4)), expectedPayoff(pieces, last, fresh(both(-FAR)), fresh(both(FAR))));
}

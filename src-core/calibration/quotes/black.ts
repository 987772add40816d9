// Black's formula on a forward of one, undiscounted. `ratio` is strike over forward, and `deviation` is vol root time.
// A call and a put of one strike have the same time value: the price of whichever is out of the money.
import { expectedPositivePart } from '../../engines/gaussian/lognormal.ts';
import { normalDensity } from '../../numerics/normal.ts';

const LARGEST_DEVIATION = 40;

export function blackTimeValue(ratio: number, deviation: number): number {
  return ratio >= 1 ? expectedPositivePart(1, -ratio, deviation) : expectedPositivePart(-1, ratio, deviation);
}

/** The slope of the time value in the deviation. */
export function blackVega(ratio: number, deviation: number): number {
  return normalDensity(deviation / 2 - Math.log(ratio) / deviation);
}

/** Newton's method on the log of a positive time value, with bisection where it would leave the bracket. */
export function impliedDeviation(ratio: number, timeValue: number, guess: number): number {
  let low = 0;
  let high = LARGEST_DEVIATION;
  let deviation = guess;
  for (let round = 0; round < 100; round++) {
    const value = blackTimeValue(ratio, deviation);
    if (value > timeValue) high = deviation;
    else low = deviation;
    const step = (Math.log(timeValue / value) * value) / blackVega(ratio, deviation);
    if (Math.abs(step) < 1e-6 * deviation) return deviation + step;
    deviation = deviation + step > low && deviation + step < high ? deviation + step : (low + high) / 2;
  }
  return deviation;
}

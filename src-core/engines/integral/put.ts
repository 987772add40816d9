// An American put in units of its strike and its maturity. A call is the put with spot and strike exchanged, and rate
// and yield too (McDonald and Schroder, 1998).
import type { Vanilla } from '../vanilla.ts';

export interface Put {
  /** Each times the maturity. */
  rate: number;
  yield: number;
  /** The vol times the root of the maturity. */
  deviation: number;
  /** The log of the exercise boundary just before expiry. */
  limit: number;
}

export function putOf({ chain: { states }, direction }: Vanilla, maturity: number): Put {
  const [{ rate: discount, growth, covariance }] = states;
  const [domestic, foreign] = [discount * maturity, (discount - growth[0]) * maturity];
  const rate = direction > 0 ? domestic : foreign;
  const paid = direction > 0 ? foreign : domestic;
  return {
    rate,
    yield: paid,
    deviation: Math.sqrt(covariance[0][0] * maturity),
    limit: paid > rate && rate > 0 ? Math.log(rate / paid) : 0,
  };
}

/** Exercise earns the rate on the strike and gives up the yield. Below 1e-13, that is lost in rounding. */
export function isEverExercised(put: Put): boolean {
  return put.rate > 1e-13 || put.rate - put.yield > 1e-13;
}

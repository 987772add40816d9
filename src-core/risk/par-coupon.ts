// The coupon that gives a note a price, from its values at some trial coupons.
import type { Estimate } from '../numerics/quadrature.ts';
import type { Figure } from './outlook-answer.ts';

type Trial = Estimate & { coupon: number };

/** The value is a line in the coupon, unless the issuer may call: then it is concave, and needs more points. */
export function trialCoupons(typical: number, isCallable: boolean): number[] {
  return (isCallable ? [0, 0.5, 0.75, 1, 1.25, 1.6, 2.2, 4] : [0, 1]).map((multiple) => multiple * typical);
}

function onLine(price: number, low: Trial, high: Trial): Figure | undefined {
  const [rise, span] = [high.value - low.value, high.coupon - low.coupon];
  const leastRise = rise - low.error - high.error;
  if (!(leastRise > 0)) return undefined;
  const share = (price - low.value) / rise;
  const error = Math.abs(1 - share) * low.error + Math.abs(share) * high.error;
  return { value: low.coupon + span * share, errorEstimate: (span * error) / leastRise };
}

/** Undefined where the coupon moves nothing, or no trial of a concave value reaches the price. */
export function couponFor(price: number, trials: Trial[]): Figure | undefined {
  if (trials.length === 2) return onLine(price, trials[0], trials[1]);
  const above = trials.findIndex(({ value }, k) => k > 0 && value >= price);
  const chord = above < 0 ? undefined : onLine(price, trials[above - 1], trials[above]);
  if (!chord) return undefined;
  // A concave curve lies above its chord, and below the chords on either side when they are carried on.
  const beside = [above - 1, above + 1].flatMap(
    (k) => (trials[k - 1] && trials[k] && onLine(price, trials[k - 1], trials[k])) || [],
  );
  const bend = Math.min(chord.value - trials[above - 1].coupon, ...beside.map(({ value }) => chord.value - value));
  const half = Math.max(0, bend) / 2;
  return { value: chord.value - half, errorEstimate: chord.errorEstimate + half };
}

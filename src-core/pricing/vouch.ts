// The checks between an engine's numbers and a price that the product will show.
import { priceBounds } from '../domain/bounds.ts';
import { RhoscopeError } from '../domain/failure.ts';
import type { EngineName } from '../domain/method.ts';
import { largestAmountOf, type Problem } from '../domain/problem.ts';
import type { Job, RegimeValue, Valuation } from '../engines/engine.ts';
import { addedErrors, errorsFromPrice, type BarredGreeks } from '../engines/greek-errors.ts';
import { everyNumberOf } from '../engines/sensitivities.ts';
import { clamp } from '../numerics/matrix.ts';

/** An error bar beyond this share of the payoff's size, if it also misses the tolerance, is not a price at all. */
const UNCONVERGED = 5e-3;
const ROUNDING = 1e-12;

/** A convex payoff has a convex price. A cash dividend, which stops at zero, can bend it the other way. */
function isConvex({ payoff, drops, barrier, discreteBarrier, note, swap }: Problem): boolean {
  const hasTriggers = barrier ?? discreteBarrier ?? note ?? swap;
  return payoff.kind !== 'digital' && payoff.combine !== 'min' && !hasTriggers && drops.every(({ amount }) => !amount);
}

/** A negative gamma within its bar is the last digits of a zero. Beyond it, the engine is wrong. */
function keptConvex(engine: EngineName, { unbounded, isSampled }: Valuation, barred: BarredGreeks): BarredGreeks {
  const { greeks, greekErrors } = barred;
  // One sampled zero in 200 is below its 99% interval by chance, but next to none is below twice that.
  const reach = isSampled ? 2 : 1;
  const gamma = greeks.gamma.map((row, i) => {
    if (row[i] >= -reach * greekErrors.gamma[i][i]) return row.with(i, Math.max(0, row[i]));
    if (unbounded) return row;
    const message = `The ${engine} engine gave a gamma of ${row[i].toPrecision(2)} ± ${greekErrors.gamma[i][i].toPrecision(2)}, which cannot be negative for this trade.`;
    throw new RhoscopeError('out-of-bounds', 'method.engine', message);
  });
  return { greeks: { ...greeks, gamma }, greekErrors };
}

/** Adds rounding to the error bars, and moves a price that is within its error bar of a no-arbitrage bound onto it. */
export function vouchFor(
  engine: EngineName,
  valuation: Valuation,
  { problem, tolerance, bumps }: Pick<Job, 'problem' | 'tolerance' | 'bumps'>,
): RegimeValue[] {
  const { regimes, unbounded } = valuation;
  const [lower, upper] = priceBounds(problem);
  const size = largestAmountOf(problem);
  return regimes.map((value) => {
    const { price, greeks, greekErrors } = value;
    const error = value.error + ROUNDING * Math.max(size, upper < Infinity ? upper : 0);
    if (
      ![price, error, ...[greeks, greekErrors].flatMap((one) => (one ? everyNumberOf(one) : []))].every(Number.isFinite)
    ) {
      throw new RhoscopeError(
        'not-converged',
        'method.engine',
        `The ${engine} engine did not reach a finite value for this trade.`,
      );
    }
    if (!unbounded && error > Math.max(tolerance, UNCONVERGED * Math.max(size, Math.min(price, upper)))) {
      throw new RhoscopeError(
        'not-converged',
        'method.engine',
        `The ${engine} engine did not converge: its error stayed at ${error.toPrecision(2)}.`,
      );
    }
    if (price < lower - error || price > upper + error) {
      const message = `The ${engine} engine gave a value outside the no-arbitrage bounds, ${lower.toPrecision(6)} to ${upper.toPrecision(6)}.`;
      throw new RhoscopeError('out-of-bounds', 'method.engine', message);
    }
    const kept = clamp(price, lower, upper);
    const bounds = value.bounds?.map((end) => clamp(end, Math.max(lower, kept - error), Math.min(upper, kept + error)));
    const vouched: RegimeValue = { ...value, price: kept, error, bounds: bounds && [bounds[0], bounds[1]] };
    if (!greeks || !bumps) return vouched;
    const rounding = errorsFromPrice(problem, bumps, ROUNDING * size);
    const barred = { greeks, greekErrors: greekErrors ? addedErrors(greekErrors, rounding) : rounding };
    return { ...vouched, ...(isConvex(problem) ? keptConvex(engine, valuation, barred) : barred) };
  });
}

// The checks between an engine's numbers and a price that the product will show.
import { priceBounds } from '../domain/bounds.ts';
import { RhoscopeError } from '../domain/failure.ts';
import type { EngineName } from '../domain/method.ts';
import { sizeOf, type Problem } from '../domain/problem.ts';
import type { RegimeValue, Valuation } from '../engines/engine.ts';
import { everyNumberOf } from '../engines/sensitivities.ts';
import { clamp } from '../numerics/matrix.ts';

/** An error bar beyond this share of the payoff's size, if it also misses the tolerance, is not a price at all. */
const UNCONVERGED = 5e-3;
const ROUNDING = 1e-12;

/** Adds rounding to the error bars, and moves a price that is within its error bar of a no-arbitrage bound onto it. */
export function vouchFor(
  engine: EngineName,
  { regimes, unbounded }: Valuation,
  problem: Problem,
  tolerance: number,
): RegimeValue[] {
  const [lower, upper] = priceBounds(problem);
  const size = Math.max(sizeOf(problem), (problem.barrier ?? problem.discreteBarrier)?.rebate ?? 0);
  return regimes.map((value) => {
    const { price, greeks } = value;
    const error = value.error + ROUNDING * Math.max(size, upper < Infinity ? upper : 0);
    if (![price, error, ...(greeks ? everyNumberOf(greeks) : [])].every(Number.isFinite)) {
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
    return { ...value, price: kept, error, bounds: bounds && [bounds[0], bounds[1]] };
  });
}

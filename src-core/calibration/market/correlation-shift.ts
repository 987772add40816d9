// Marks a fitted market's correlations up or down.
import { correlationMatrix } from '../../domain/model.ts';
import type { DatedMarket } from '../../market/schema.ts';
import { isPositiveSemiDefinite, matrixOf, type Matrix } from '../../numerics/matrix.ts';
import { nearestCorrelation } from '../../numerics/nearest-correlation.ts';

const rounded = (matrix: Matrix): Matrix => matrix.map((row) => row.map((entry) => Number(entry.toFixed(4))));

/** Adds to every pair's correlation in every regime. A matrix that is then not valid gives way to the nearest that is. */
export function withCorrelationShift(market: DatedMarket, shift: number): DatedMarket {
  const { model } = market;
  if (model.type !== 'regime-switching' || market.underlyings.length === 1) return market;
  const regimes = model.regimes.map((regime) => {
    const moved = correlationMatrix(regime).map((row, i) => row.map((entry, j) => (i === j ? 1 : entry + shift)));
    const valid = nearestCorrelation(moved);
    // Drawn a little towards no correlation, so that it stays valid once it is rounded.
    const kept = valid === moved && isPositiveSemiDefinite(rounded(moved)) ? 1 : 1 - 1e-4 * moved.length;
    return {
      ...regime,
      correlation: rounded(
        matrixOf(moved.length, (i, j) => (i === j ? 1 : kept * valid[Math.max(i, j)][Math.min(i, j)])),
      ),
    };
  });
  return { ...market, model: { ...model, regimes } };
}

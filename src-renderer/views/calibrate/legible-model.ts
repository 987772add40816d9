import { withBalancedRows } from '../../../src-core/domain/dynamics.ts';
import type { Model } from '../../../src-core/domain/model-schema.ts';
import { hasValidCorrelation, regimesOf } from '../../../src-core/domain/model.ts';

export const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));

/** With few enough digits to read in an input, which is still far more than any fit can vouch for. */
export function legibleModel(model: Model): Model {
  const short: Model = JSON.parse(JSON.stringify(model), (_, value: unknown) =>
    typeof value === 'number' ? rounded(Number(value.toFixed(7)), 5) : value,
  );
  if (short.type === 'regime-switching') {
    short.generator = withBalancedRows(short.generator);
    const weights = short.startProbabilities?.map((weight) => Math.round(1e4 * weight));
    if (weights) {
      weights[weights.indexOf(Math.max(...weights))] += 1e4 - weights.reduce((sum, weight) => sum + weight);
      short.startProbabilities = weights.map((weight) => weight / 1e4);
    }
  }
  return regimesOf(short).every(hasValidCorrelation) ? short : model;
}

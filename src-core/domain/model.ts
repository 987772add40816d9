// Facts about a model that follow from its parameters alone.
import { isPositiveSemiDefinite, matrixOf, type Matrix } from '../numerics/matrix.ts';
import type { CorrelationProcess, JacobiModel, MarketModel, PairModel, Regime } from './model-schema.ts';

/** A model without regimes counts as one regime, with today's correlation unless that is given by pair. */
export function regimesOf(model: MarketModel): Regime[] {
  return model.type === 'regime-switching' ? model.regimes : [model];
}

export function regimeNames(model: MarketModel): string[] {
  if (model.type !== 'regime-switching') return [model.type === 'constant' ? 'Constant' : 'Stochastic correlation'];
  return model.regimes.map(({ name }, i) => name || `Regime ${i + 1}`);
}

/** The probability of being in each regime today. */
export function startWeights(model: MarketModel): number[] {
  if (model.type !== 'regime-switching') return [1];
  const weights = model.startProbabilities ?? model.regimes.map((_, i) => (i + 1 === (model.startRegime ?? 1) ? 1 : 0));
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return weights.map((weight) => weight / total);
}

export function correlationMatrix({ vols, correlation = 0 }: Regime): Matrix {
  return typeof correlation === 'number' ? matrixOf(vols.length, (i, j) => (i === j ? 1 : correlation)) : correlation;
}

export function hasValidCorrelation(regime: Regime): boolean {
  const { vols, correlation: matrix = 0 } = regime;
  if (typeof matrix === 'number')
    return vols.length === 1 || (Math.abs(matrix) <= 1 && 1 + (vols.length - 1) * matrix > -1e-9);
  return matrix.every((row) => row.every((entry) => Math.abs(entry) <= 1)) && isPositiveSemiDefinite(matrix);
}

export function correlationBounds(model: Pick<JacobiModel, 'bounds'>): [number, number] {
  return model.bounds ? [model.bounds[0], model.bounds[1]] : [-1, 1];
}

/** Undefined unless it is given whole. */
export function sharedProcess(model: Partial<CorrelationProcess>): CorrelationProcess | undefined {
  const { correlation, meanReversion, longRunCorrelation, correlationVol, bounds } = model;
  if (correlation === undefined || meanReversion === undefined) return undefined;
  if (longRunCorrelation === undefined || correlationVol === undefined) return undefined;
  return { correlation, meanReversion, longRunCorrelation, correlationVol, bounds };
}

export function processOf(model: PairModel, first: string, second: string): CorrelationProcess | undefined {
  const listed = model.pairs?.find(({ underlyings }) => underlyings.includes(first) && underlyings.includes(second));
  return sharedProcess(listed ?? model);
}

// The rules of a model that span several fields. `why` says what the lists have an entry for.
import { invalid } from './failure.ts';
import type { CorrelationProcess, Regime, RegimeModel } from './model-schema.ts';
import { correlationBounds, hasValidCorrelation } from './model.ts';
import { requireLength } from './validate.ts';

function requireSquare(field: string, rows: unknown[][], size: number, why: string): void {
  requireLength(field, rows, size, why);
  rows.forEach((row, i) => requireLength(`${field}[${i}]`, row, size, why));
}

export function checkRegime(field: string, regime: Regime, factors: number, why: string): void {
  requireLength(`${field}.vols`, regime.vols, factors, why);
  const { correlation } = regime;
  const at = `${field}.correlation`;
  if (correlation === undefined && factors > 1) throw invalid(at, 'is required');
  if (Array.isArray(correlation)) {
    requireSquare(at, correlation, factors, why);
    correlation.forEach((row, i) => {
      if (Math.abs(row[i] - 1) > 1e-9) throw invalid(`${at}[${i}][${i}]`, 'must be 1');
      const j = row.findIndex((entry, j) => Math.abs(entry - correlation[j][i]) > 1e-9);
      if (j >= 0) throw invalid(`${at}[${i}][${j}]`, `must equal [${j}][${i}]: the matrix is symmetric`);
    });
  }
  if (!hasValidCorrelation(regime)) {
    throw invalid(at, `is not positive semi-definite: no ${factors} assets can have these correlations`);
  }
}

function checkGenerator(generator: number[][], regimes: number): void {
  requireSquare('model.generator', generator, regimes, 'one for each regime');
  generator.forEach((row, i) => {
    const negative = row.findIndex((rate, j) => j !== i && rate < 0);
    if (negative >= 0)
      throw invalid(`model.generator[${i}][${negative}]`, 'is a transition rate and cannot be negative');
    const sum = row.reduce((total, rate) => total + rate, 0);
    if (Math.abs(sum) > 1e-8 * Math.max(1, Math.abs(row[i]))) {
      throw invalid(`model.generator[${i}]`, `must sum to 0, not ${Number(sum.toPrecision(6))}`);
    }
  });
}

export function checkChain(model: RegimeModel, assets: number, why: string): void {
  const count = model.regimes.length;
  checkGenerator(model.generator, count);
  if ((model.startRegime ?? 1) > count) throw invalid('model.startRegime', `must be between 1 and ${count}`);
  if (model.startProbabilities) {
    const field = 'model.startProbabilities';
    if (model.startRegime !== undefined) throw invalid(field, 'cannot be given together with startRegime');
    requireLength(field, model.startProbabilities, count, 'one for each regime');
    const sum = model.startProbabilities.reduce((total, probability) => total + probability, 0);
    if (Math.abs(sum - 1) > 1e-6) throw invalid(field, `must sum to 1, not ${Number(sum.toPrecision(8))}`);
  }
  if (model.switchJumps) requireSquare('model.switchJumps', model.switchJumps, count, 'one for each regime');
  model.switchJumps?.forEach((row, i) =>
    row.forEach((jump, j) => {
      const field = `model.switchJumps[${i}][${j}]`;
      requireLength(field, jump, assets, why);
      if (i === j && jump.some((size) => size !== 0)) throw invalid(field, 'must be zero: staying is not a switch');
    }),
  );
}

/** For a process that is the correlation of every pair among `count` assets. */
export function checkProcess(field: string, process: CorrelationProcess, count: number): void {
  const [lower, upper] = correlationBounds(process);
  if (lower >= upper) throw invalid(`${field}.bounds`, 'must be a lower bound and then a higher upper bound');
  for (const name of ['correlation', 'longRunCorrelation'] as const) {
    if (process[name] < lower || process[name] > upper)
      throw invalid(`${field}.${name}`, `must be between ${lower} and ${upper}`);
  }
  if (1 + (count - 1) * lower < -1e-9) {
    throw invalid(
      `${field}.bounds`,
      `must start at -1/${count - 1} or above: ${count} assets cannot all be less correlated`,
    );
  }
}

// Vols and correlations as a model holds them, and as named parameters.
import type { Regime } from '../../domain/model-schema.ts';
import { pairsOf, type Matrix } from '../../numerics/matrix.ts';
import type { Parameter } from '../fit.ts';

export type Estimate = Omit<Parameter, 'standardError'>;

export function diffusionOf(vols: number[], correlation: Matrix): Regime {
  return vols.length === 1 ? { vols } : { vols, correlation: vols.length === 2 ? correlation[0][1] : correlation };
}

function inRegime(estimate: Estimate, regime: number | undefined): Estimate {
  if (regime === undefined) return estimate;
  return {
    ...estimate,
    field: `regimes[${regime}].${estimate.field}`,
    label: `${estimate.label}, regime ${regime + 1}`,
  };
}

export function volEstimates(names: string[], vols: number[], regime?: number): Estimate[] {
  return vols.map((value, i) => inRegime({ field: `vols[${i}]`, label: `Vol of ${names[i]}`, value }, regime));
}

export function correlationEstimates(names: string[], correlation: Matrix, regime?: number): Estimate[] {
  return pairsOf([...names.keys()]).map(([i, j]) => {
    const [field, label] =
      names.length === 2
        ? ['correlation', 'Correlation']
        : [`correlation[${i}][${j}]`, `Correlation of ${names[i]} and ${names[j]}`];
    return inRegime({ field, label, value: correlation[i][j] }, regime);
  });
}

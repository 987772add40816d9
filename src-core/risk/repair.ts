// Brings a shifted model back to a valid one.
import { LIMITS } from '../domain/limits.ts';
import type { CorrelationProcess, MarketModel, Regime } from '../domain/model-schema.ts';
import { correlationBounds, correlationMatrix } from '../domain/model.ts';
import type { Market } from '../market/market.ts';
import { clamp } from '../numerics/matrix.ts';
import { nearestCorrelation } from '../numerics/nearest-correlation.ts';

export const REPAIRS = {
  matrix: 'The shocked correlations were not valid, and were replaced by the nearest valid ones',
  bounds: 'A shocked correlation passed its bounds, and was held at the bound',
  vol: `A shocked vol left the range 0 to ${LIMITS.vol}, and was held at its end`,
};

/** Each of `repairs` is one of `REPAIRS`. */
export function repaired(market: Market, hasCorrelationMoved: boolean): { market: Market; repairs: string[] } {
  const repairs = new Set<string>();
  const held = (value: number, [lower, upper]: [number, number], repair: string): number => {
    if (value < lower - 1e-12 || value > upper + 1e-12) repairs.add(repair);
    return clamp(value, lower, upper);
  };
  const validVols = (vols: number[]): number[] => vols.map((vol) => held(vol, [0, LIMITS.vol], REPAIRS.vol));
  const validProcess = <Process extends Partial<CorrelationProcess>>(process: Process): Process =>
    process.correlation === undefined
      ? process
      : { ...process, correlation: held(process.correlation, correlationBounds(process), REPAIRS.bounds) };
  const validRegime = <Its extends Regime>(regime: Its): Its => {
    const vols = validVols(regime.vols);
    if (!hasCorrelationMoved) return { ...regime, vols };
    const moved = correlationMatrix(regime);
    const correlation = nearestCorrelation(moved);
    if (correlation !== moved) repairs.add(REPAIRS.matrix);
    return { ...regime, vols, correlation };
  };
  const validModel = (model: MarketModel): MarketModel => {
    if (model.type === 'constant') return validRegime(model);
    if (model.type === 'regime-switching') return { ...model, regimes: model.regimes.map(validRegime) };
    return { ...validProcess(model), vols: validVols(model.vols), pairs: model.pairs?.map(validProcess) };
  };
  return { market: market.with({ model: validModel(market.model) }), repairs: [...repairs] };
}

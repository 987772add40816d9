// A model kept for comparison, as a model of the market that the trade is in now.
import type { NamedModel } from '../../../src-core/analysis/rival-models.ts';
import type { MarketModel, Regime } from '../../../src-core/domain/model-schema.ts';
import { correlationMatrix, regimesOf } from '../../../src-core/domain/model.ts';
import { factorsOf } from '../../../src-core/market/exposure.ts';
import { matrixOf } from '../../../src-core/numerics/matrix.ts';
import { resolveTrade, type DatedTrade } from '../../../src-core/requests/request.ts';
import { noteCalibration } from '../../state/provenance.ts';

export interface Pinned extends NamedModel<MarketModel> {
  /** The names of those that it is a model of, where they are known. */
  underlyings?: string[];
  calibration?: number;
}

/** `from` has the model's place for each of the market's underlyings, or -1 for one that the trade does not read. */
function rearranged(model: MarketModel, from: number[], names: string[]): MarketModel {
  const volsOf = ({ vols }: Regime): number[] => from.map((i) => vols[i] ?? 0);
  if (model.type === 'stochastic-correlation') {
    const pairs = model.pairs?.filter(({ underlyings }) => underlyings.every((name) => names.includes(name)));
    return { ...model, vols: volsOf(model), pairs };
  }
  const diffusion = (regime: Regime): Regime => {
    const old = correlationMatrix(regime);
    return {
      vols: volsOf(regime),
      correlation: matrixOf(from.length, (i, j) => (i === j ? 1 : (old[from[i]]?.[from[j]] ?? 0))),
    };
  };
  if (model.type === 'constant') return { ...model, ...diffusion(model) };
  return {
    ...model,
    regimes: model.regimes.map((regime) => ({ ...regime, ...diffusion(regime) })),
    switchJumps: model.switchJumps?.map((row) => row.map((jumps) => from.map((i) => jumps[i] ?? 0))),
  };
}

/** By name where it has all the trade's underlyings, and otherwise in their order if it has just as many. */
export function modelFor(
  trade: DatedTrade,
  { name, model, rate, underlyings = [], calibration }: Pinned,
): NamedModel<MarketModel> | undefined {
  const { market, timeline } = resolveTrade(trade);
  const factors = factorsOf(market, timeline.exposure);
  const names = market.underlyings.map((one) => one.name);
  const count = regimesOf(model)[0].vols.length;
  const isByName = factors.every((place) => underlyings.includes(names[place]));
  if (!isByName && count !== factors.length) return undefined;
  const from = names.map((one, place) => (isByName ? underlyings.indexOf(one) : factors.indexOf(place)));
  const fitted =
    from.length === count && from.every((i, place) => i === place) ? model : rearranged(model, from, names);
  if (calibration !== undefined) noteCalibration(calibration, fitted);
  return { name, model: fitted, rate };
}

export const modelsFor = (trade: DatedTrade, pinned: Pinned[]): NamedModel<MarketModel>[] =>
  pinned.flatMap((one) => modelFor(trade, one) ?? []);

export function pinnedOf(name: string, { market }: DatedTrade): Pinned {
  return { name, model: market.model, underlyings: market.underlyings.map((one) => one.name) };
}

// Changes to a market that must keep its model's lists in step with its underlyings and regimes.
import { withBalancedRows } from '../../../src-core/domain/dynamics.ts';
import type { MarketModel, PairModel, Regime } from '../../../src-core/domain/model-schema.ts';
import { correlationMatrix } from '../../../src-core/domain/model.ts';
import { matrixOf, pairsOf } from '../../../src-core/numerics/matrix.ts';
import type { BookMarket } from '../../../src-core/risk/inputs.ts';
import { regimesOf } from '../../../src-core/domain/model.ts';
import type { Calibrated } from '../../../src-main/store/calibrations.ts';
import { legibleModel } from '../calibrate/legible-model.ts';

export type Chain = Extract<MarketModel, { type: 'regime-switching' }>;

/** Where a regime's vols and correlations are in the market. */
export const diffusionField = ({ type }: MarketModel, regime: number): string =>
  type === 'regime-switching' ? `model.regimes[${regime}]` : 'model';

export function setCorrelation(regime: Regime, i: number, j: number, value: number): void {
  if (!Array.isArray(regime.correlation)) regime.correlation = correlationMatrix(regime);
  regime.correlation[i][j] = regime.correlation[j][i] = value;
}

/** `kept` holds the old index of each underlying, or -1 for a new one. */
function reshape({ model, underlyings }: BookMarket, kept: number[]): void {
  for (const regime of regimesOf(model)) {
    const old = correlationMatrix(regime);
    if (model.type !== 'stochastic-correlation')
      regime.correlation =
        kept.length === 1 ? undefined : matrixOf(kept.length, (i, j) => (i === j ? 1 : (old[kept[i]]?.[kept[j]] ?? 0)));
    regime.vols = kept.map((i) => regime.vols.at(i) ?? 0);
  }
  if (model.type === 'regime-switching')
    model.switchJumps = model.switchJumps?.map((row) => row.map((jumps) => kept.map((i) => jumps[i] ?? 0)));
  if (model.type === 'stochastic-correlation')
    model.pairs = model.pairs?.filter((pair) =>
      pair.underlyings.every((name) => underlyings.some((one) => one.name === name)),
    );
}

function newPair(underlyings: string[], correlation: number): NonNullable<PairModel['pairs']>[number] {
  return { underlyings, correlation, longRunCorrelation: correlation, meanReversion: 3, correlationVol: 0.5 };
}

/** It starts uncorrelated with the others, unless one process holds for every pair. */
export function addUnderlying(market: BookMarket, name: string): void {
  const kept = [...market.underlyings.keys(), -1];
  const { model } = market;
  if (model.type === 'stochastic-correlation' && model.correlation === undefined)
    model.pairs = [...(model.pairs ?? []), ...market.underlyings.map(({ name: other }) => newPair([other, name], 0))];
  market.underlyings.push({ name, spot: NaN });
  reshape(market, kept);
}

export function removeUnderlying(market: BookMarket, index: number): void {
  const kept = [...market.underlyings.keys()].filter((i) => i !== index);
  market.underlyings.splice(index, 1);
  reshape(market, kept);
}

export function renameUnderlying({ underlyings, model }: BookMarket, index: number, name: string): void {
  const old = underlyings[index].name;
  underlyings[index].name = name;
  for (const pair of (model.type === 'stochastic-correlation' && model.pairs) || [])
    pair.underlyings = pair.underlyings.map((one) => (one === old ? name : one));
}

/** Drops the last regimes, or adds copies of the last. */
export function withRegimeCount({ regimes, generator, switchJumps, startRegime = 1 }: Chain, count: number): Chain {
  const last = { ...regimes[regimes.length - 1], name: undefined };
  const every = Array.from({ length: count }, (_, k) => k);
  return {
    type: 'regime-switching',
    regimes: every.map((k) => JSON.parse(JSON.stringify(regimes[k] ?? last))),
    generator: withBalancedRows(matrixOf(count, (i, j) => generator[i]?.[j] ?? 1)),
    startRegime: Math.min(count, startRegime),
    switchJumps: switchJumps && every.map((i) => every.map((j) => switchJumps[i]?.[j] ?? last.vols.map(() => 0))),
  };
}

/** Carries over the first regime's vols and correlations. */
export function withModelType({ model, underlyings }: BookMarket, type: MarketModel['type']): MarketModel {
  const [first] = regimesOf(model);
  const [vols, matrix] = [[...first.vols], correlationMatrix(first).map((row) => [...row])];
  const indexOf = (name: string): number => underlyings.findIndex((one) => one.name === name);
  for (const pair of (model.type === 'stochastic-correlation' && model.pairs) || []) {
    const [i, j] = pair.underlyings.map(indexOf);
    if (i >= 0 && j >= 0) matrix[i][j] = matrix[j][i] = pair.correlation;
  }
  if (type === 'stochastic-correlation') {
    const pairs = pairsOf([...underlyings.keys()]).map(([i, j]) =>
      newPair([underlyings[i].name, underlyings[j].name], matrix[i][j]),
    );
    return { type, vols, pairs };
  }
  const diffusion = { vols, correlation: vols.length > 1 ? matrix : undefined };
  return type === 'constant'
    ? { type, ...diffusion }
    : withRegimeCount({ type, regimes: [diffusion], generator: [[0]] }, 2);
}

/**
 * Quotes bring their whole market, since their dividends give the forwards only at their rate. With a history, an
 * underlying that the market has already keeps its spot and dividend.
 */
export function withCalibration(market: BookMarket, calibration: Calibrated): BookMarket {
  const model = legibleModel(calibration.fit.model);
  if (calibration.source === 'quotes') {
    const { spots, rate, dividendYields, foreignRate } = calibration.fit.market;
    // A quanto's second vol is that of its exchange rate, which has no spot.
    const underlyings = regimesOf(model)[0].vols.map((_, i) => ({
      name: market.underlyings[i]?.name ?? `Asset ${i + 1}`,
      spot: spots[i] ?? 1,
      dividendYield: i < spots.length ? dividendYields?.[i] : foreignRate,
    }));
    return { ...market, rate, underlyings, model };
  }
  const { names, prices } = calibration.request.history;
  const underlyings = names.map(
    (name, i) => market.underlyings.find((one) => one.name === name) ?? { name, spot: prices[i][prices[i].length - 1] },
  );
  return { ...market, underlyings, model };
}

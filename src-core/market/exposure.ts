// The part of a market that one trade sees.
import { invalid, RhoscopeError } from '../domain/failure.ts';
import { checkProcess } from '../domain/model-rules.ts';
import type { CorrelationProcess, Model, PairModel, Regime } from '../domain/model-schema.ts';
import { processOf } from '../domain/model.ts';
import { pairsOf } from '../numerics/matrix.ts';
import type { Market } from './market.ts';

/** Some underlyings, seen from a paying currency. Each is given by its place in the market. */
export interface Exposure {
  assets: number[];
  currency: number;
  /**
   * For an asset in a currency that the market does not list: the underlying that is its exchange rate, whose yield is
   * the foreign rate unless that is given here.
   */
  foreign?: { fx: number; rate?: number };
}

/** The assets, and then the exchange rates that quantos bring in. Vegas are in this order. */
export function factorsOf({ underlyings, currencies }: Market, { assets, currency, foreign }: Exposure): number[] {
  if (foreign) return [...assets, foreign.fx];
  const others = assets.map((place) => underlyings[place].currency).filter((own) => own !== currency);
  if (others.length === 0) return assets;
  return [...new Set([...assets, ...[...others, currency].flatMap((own) => currencies[own].fx ?? [])])];
}

/** The one process that is the correlation of every pair of the factors. */
export function commonProcess(market: Market, model: PairModel, factors: number[]): CorrelationProcess {
  const processes = pairsOf(factors.map((place) => market.underlyings[place].name)).map(([first, second]) => {
    const process = processOf(model, first, second);
    if (!process) throw invalid('market.model.pairs', `has no correlation for ${first} and ${second}`);
    return process;
  });
  if (processes.length === 1) return processes[0];
  if (model.pairs && new Set(processes.map((process) => JSON.stringify(process))).size > 1) {
    const message = 'A trade on three or more underlyings needs the same correlation process for all its pairs.';
    throw new RhoscopeError('unsupported', 'market.model.pairs', message);
  }
  checkProcess('market.model', processes[0], factors.length);
  return processes[0];
}

function diffusionOn({ vols, correlation }: Regime, factors: number[]): Regime {
  const own = factors.map((i) => vols[i]);
  if (factors.length === 1) return { vols: own };
  if (!Array.isArray(correlation)) return { vols: own, correlation };
  if (factors.length === 2) return { vols: own, correlation: correlation[factors[0]][factors[1]] };
  return { vols: own, correlation: factors.map((i) => factors.map((j) => correlation[i][j])) };
}

/** The model of some of the underlyings. */
export function modelOn(market: Market, factors: number[]): Model {
  const { model } = market;
  if (model.type === 'regime-switching') {
    return {
      ...model,
      regimes: model.regimes.map(({ correlation, ...regime }) => ({
        ...regime,
        ...diffusionOn({ vols: regime.vols, correlation }, factors),
      })),
      switchJumps: model.switchJumps?.map((row) => row.map((jump) => factors.map((i) => jump[i]))),
    };
  }
  const diffusion = diffusionOn(model, factors);
  if (model.type === 'constant' || factors.length === 1) return { type: 'constant', ...diffusion };
  return { type: model.type, vols: diffusion.vols, ...commonProcess(market, model, factors) };
}

/** The market cut down to the exposure's factors, in their order, and the exposure's places in that. */
export function narrowed(market: Market, exposure: Exposure): { market: Market; exposure: Exposure } {
  const factors = factorsOf(market, exposure);
  const { assets, currency, foreign } = exposure;
  const placeOf = (fx?: number): number | undefined =>
    fx !== undefined && factors.includes(fx) ? factors.indexOf(fx) : undefined;
  return {
    market: market.with({
      underlyings: factors.map((place) => market.underlyings[place]),
      currencies: market.currencies.map((one) => ({ ...one, fx: placeOf(one.fx) })),
      model: modelOn(market, factors),
    }),
    exposure: { assets: assets.map((_, i) => i), currency, foreign: foreign && { ...foreign, fx: assets.length } },
  };
}

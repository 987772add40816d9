// The rules of a market that span several fields, and the part of it that one trade sees.
import { invalid, RhoscopeError } from '../domain/failure.ts';
import type { CorrelationProcess, MarketModel, Model, PairModel, Regime } from '../domain/model-schema.ts';
import { hasValidCorrelation, processOf } from '../domain/model.ts';
import { within } from '../domain/validate.ts';
import { pairsOf } from '../numerics/matrix.ts';
import { parseRequest } from '../requests/request.ts';
import type { BookMarket } from './inputs.ts';

export const namesOf = ({ underlyings }: BookMarket): string[] => underlyings.map(({ name }) => name);

/** As `regimesOf` does for a request. Correlations that are given by pair are not in it. */
export function marketRegimes(model: MarketModel): Regime[] {
  return model.type === 'regime-switching' ? model.regimes : [model];
}

function commonProcess(model: PairModel, names: string[]): CorrelationProcess {
  const processes = pairsOf(names).map(([first, second]) => {
    const process = processOf(model, first, second);
    if (!process) throw invalid('market.model.pairs', `has no correlation for ${first} and ${second}`);
    return process;
  });
  if (processes.length > 1 && new Set(processes.map((process) => JSON.stringify(process))).size > 1) {
    const message = 'A trade on three or more underlyings needs the same correlation process for all its pairs.';
    throw new RhoscopeError('unsupported', 'market.model.pairs', message);
  }
  return processes[0];
}

function diffusionOn({ vols, correlation }: Regime, factors: number[]): Regime {
  const own = factors.map((i) => vols[i]);
  if (factors.length === 1) return { vols: own, correlation: undefined };
  if (!Array.isArray(correlation)) return { vols: own, correlation };
  if (factors.length === 2) return { vols: own, correlation: correlation[factors[0]][factors[1]] };
  return { vols: own, correlation: factors.map((i) => factors.map((j) => correlation[i][j])) };
}

/** The model of some of the underlyings. `factors` is `assets`, followed for a quanto by its exchange rate. */
export function modelOn({ model, underlyings }: BookMarket, assets: number[], factors: number[]): Model {
  if (model.type === 'regime-switching') {
    return {
      type: model.type,
      regimes: model.regimes.map((regime) => {
        const { vols, correlation } = diffusionOn(regime, factors);
        return { vols, correlation, rate: regime.rate };
      }),
      generator: model.generator,
      startRegime: model.startRegime,
      startProbabilities: model.startProbabilities,
      switchJumps: model.switchJumps?.map((row) => row.map((jump) => assets.map((i) => jump[i]))),
    };
  }
  const { vols, correlation } = diffusionOn(model, factors);
  if (model.type === 'constant' || factors.length === 1) return { type: 'constant', vols, correlation };
  const names = factors.map((i) => underlyings[i].name);
  return { type: model.type, vols, ...commonProcess(model, names) };
}

function requireLength(field: string, list: unknown[], length: number, each: string): void {
  if (list.length !== length)
    throw invalid(field, `must have one entry for each ${each}: ${length}, not ${list.length}`);
}

function checkCorrelation(field: string, regime: Regime): void {
  const { vols, correlation } = regime;
  if (correlation === undefined && vols.length > 1) throw invalid(field, 'is required');
  if (Array.isArray(correlation)) {
    requireLength(field, correlation, vols.length, 'underlying');
    correlation.forEach((row, i) => requireLength(`${field}[${i}]`, row, vols.length, 'underlying'));
    correlation.forEach((row, i) => {
      const j = row.findIndex((entry, j) => Math.abs(entry - (i === j ? 1 : correlation[j][i])) > 1e-9);
      if (j >= 0) throw invalid(`${field}[${i}][${j}]`, i === j ? 'must be 1' : `must equal [${j}][${i}]`);
    });
  }
  if (!hasValidCorrelation(regime))
    throw invalid(field, `is not positive semi-definite: no ${vols.length} underlyings can have these correlations`);
}

/** Holds a model of one or two assets to the rules of a request. */
function checkAsRequest(model: Model, assets: number): void {
  const payoff = { type: 'basket', option: 'call', strike: 1 };
  parseRequest({ contract: { payoff, maturity: 1 }, market: { spots: new Array(assets).fill(1), rate: 0 }, model });
}

function checkProcess(field: string, process: Partial<CorrelationProcess>): void {
  const { correlation, meanReversion, longRunCorrelation, correlationVol, bounds } = process;
  const terms = { correlation, meanReversion, longRunCorrelation, correlationVol, bounds };
  try {
    checkAsRequest({ type: 'stochastic-correlation', vols: [1, 1], ...(terms as CorrelationProcess) }, 2);
  } catch (fault) {
    if (!(fault instanceof RhoscopeError)) throw fault;
    throw new RhoscopeError(fault.code, fault.field.replace('model', field), fault.message.replace('model', field));
  }
}

function checkPairs(model: PairModel, names: string[]): void {
  const { correlation, meanReversion, longRunCorrelation, correlationVol, pairs } = model;
  const hasShared = (correlation ?? meanReversion ?? longRunCorrelation ?? correlationVol) !== undefined;
  if (hasShared || (!pairs && names.length > 1)) checkProcess('model', model);
  const seen = new Set<string>();
  pairs?.forEach((pair, i) => {
    const field = `model.pairs[${i}].underlyings`;
    const unknown = pair.underlyings.find((name) => !names.includes(name));
    if (unknown) throw invalid(field, `names ${unknown}, which is not in the market`);
    if (pair.underlyings[0] === pair.underlyings[1]) throw invalid(field, 'must be two different underlyings');
    const key = JSON.stringify(pair.underlyings.toSorted());
    if (seen.has(key)) throw invalid(field, 'repeats an earlier pair');
    seen.add(key);
    checkProcess(`model.pairs[${i}]`, pair);
  });
}

function checkJumps(jumps: number[][][], regimes: number, underlyings: number): void {
  requireLength('model.switchJumps', jumps, regimes, 'regime');
  jumps.forEach((row, i) => {
    requireLength(`model.switchJumps[${i}]`, row, regimes, 'regime');
    row.forEach((jump, j) => requireLength(`model.switchJumps[${i}][${j}]`, jump, underlyings, 'underlying'));
    if (row[i].some(Boolean)) throw invalid(`model.switchJumps[${i}][${i}]`, 'must be zero: staying is not a switch');
  });
}

export function checkMarket(market: BookMarket, field = 'market'): void {
  within(field, () => {
    const { model } = market;
    const names = namesOf(market);
    const repeated = names.findIndex((name, i) => names.indexOf(name) < i);
    if (repeated >= 0) throw invalid(`underlyings[${repeated}].name`, `repeats ${names[repeated]}`);
    marketRegimes(model).forEach((regime, i) => {
      const at = model.type === 'regime-switching' ? `model.regimes[${i}]` : 'model';
      requireLength(`${at}.vols`, regime.vols, names.length, 'underlying');
      if (model.type !== 'stochastic-correlation') checkCorrelation(`${at}.correlation`, regime);
    });
    if (model.type === 'stochastic-correlation') checkPairs(model, names);
    if (model.type !== 'regime-switching') return;
    if (model.switchJumps) checkJumps(model.switchJumps, model.regimes.length, names.length);
    checkAsRequest(modelOn(market, [0], [0]), 1);
  });
}

// The named risk factors of a market, and the one way to move them.
import { withBalancedRows } from '../domain/dynamics.ts';
import type { CorrelationProcess, MarketModel, PairModel, Regime } from '../domain/model-schema.ts';
import { correlationMatrix, processOf } from '../domain/model.ts';
import type { Market, Underlying } from './market.ts';
import { shiftedCurve } from './steps.ts';

/**
 * Underlyings, currencies, nodes and regimes are given by their places, and one that is left out means all of them.
 * A size is relative for `spot`, `dividends` and `transition`, and is added to the others.
 */
export type RiskFactor =
  | { kind: 'spot' | 'dividends' | 'vol'; underlying?: number }
  | { kind: 'yield' | 'volScale'; underlying?: number; node?: number }
  /** The whole curve of the market's own currency takes the regimes' own rates with it. */
  | { kind: 'rate'; currency: number; node?: number }
  /** Under a stochastic correlation, today's. */
  | { kind: 'correlation'; pair?: [number, number]; regimes?: number[] }
  | { kind: 'transition'; from: number; to: number };

export type Shift = [factor: RiskFactor, size: number];

const covers = (place: number | undefined, i: number): boolean => place === undefined || place === i;

function shiftedUnderlying(one: Underlying, [factor, size]: Shift): Underlying {
  switch (factor.kind) {
    case 'spot':
      return { ...one, spot: one.spot * (1 + size) };
    case 'yield':
      return { ...one, dividendYield: shiftedCurve(one.dividendYield, size, factor.node) };
    case 'volScale': {
      const values = one.volScale.values.map((value, k) => (covers(factor.node, k) ? value + size : value));
      return { ...one, volScale: { ...one.volScale, values } };
    }
    case 'dividends': {
      const scaled = one.dividends.map(({ time, amount, proportion }) => ({
        time,
        amount: amount * (1 + size),
        proportion: proportion * (1 + size),
      }));
      return { ...one, dividends: size > -1 ? scaled : [] };
    }
    default:
      return one;
  }
}

function shiftedRegime(regime: Regime, index: number, shifts: Shift[]): Regime {
  const moved = { ...regime, vols: [...regime.vols] };
  let matrix: number[][] | undefined;
  let everyPair = 0;
  for (const [factor, size] of shifts) {
    if (factor.kind === 'vol') {
      if (factor.underlying === undefined) moved.vols = moved.vols.map((vol) => vol + size);
      else moved.vols[factor.underlying] += size;
    } else if (factor.kind === 'rate') {
      if (moved.rate !== undefined && factor.currency === 0 && factor.node === undefined) moved.rate += size;
    } else if (factor.kind === 'correlation' && (factor.regimes?.includes(index) ?? true)) {
      if (!factor.pair) everyPair += size;
      else {
        const [i, j] = factor.pair;
        matrix ??= correlationMatrix(regime).map((row) => [...row]);
        matrix[j][i] = matrix[i][j] += size;
      }
    }
  }
  const correlation = matrix ?? regime.correlation;
  if (typeof correlation === 'number') moved.correlation = correlation + everyPair;
  else if (correlation && everyPair)
    moved.correlation = correlation.map((row, i) => row.map((entry, j) => (i === j ? entry : entry + everyPair)));
  else if (correlation) moved.correlation = correlation;
  return moved;
}

/** A pair that is moved alone gets a process of its own. One that has no process stays without. */
function shiftedPairs(market: Market, model: PairModel, shifts: Shift[]): PairModel {
  const keyOf = (pair: string[]): string => JSON.stringify(pair.toSorted());
  const pairs = new Map(model.pairs?.map((pair) => [keyOf(pair.underlyings), pair]));
  const moved = <Process extends CorrelationProcess>(process: Process, size: number): Process => ({
    ...process,
    correlation: process.correlation + size,
  });
  let everyPair = 0;
  for (const [factor, size] of shifts) {
    if (factor.kind !== 'correlation') continue;
    if (!factor.pair) everyPair += size;
    else {
      const underlyings = factor.pair.map((place) => market.underlyings[place].name);
      const process = pairs.get(keyOf(underlyings)) ?? processOf(model, underlyings[0], underlyings[1]);
      if (process) pairs.set(keyOf(underlyings), moved({ ...process, underlyings }, size));
    }
  }
  return {
    ...model,
    vols: shiftedRegime(
      { vols: model.vols },
      0,
      shifts.filter(([{ kind }]) => kind === 'vol'),
    ).vols,
    correlation: model.correlation === undefined ? undefined : model.correlation + everyPair,
    pairs: pairs.size > 0 ? [...pairs.values()].map((pair) => moved(pair, everyPair)) : undefined,
  };
}

function shiftedModel(market: Market, shifts: Shift[]): MarketModel {
  const { model } = market;
  if (shifts.length === 0) return model;
  if (model.type === 'stochastic-correlation') return shiftedPairs(market, model, shifts);
  if (model.type === 'constant') return { ...model, ...shiftedRegime(model, 0, shifts) };
  let rates: number[][] | undefined;
  for (const [factor, size] of shifts)
    if (factor.kind === 'transition')
      (rates ??= model.generator.map((row) => [...row]))[factor.from][factor.to] *= 1 + size;
  return {
    ...model,
    regimes: model.regimes.map((regime, k) => shiftedRegime(regime, k, shifts)),
    generator: rates ? withBalancedRows(rates) : model.generator,
  };
}

/** The market with each factor moved in turn. Whether it is still a valid one is for the caller to see to. */
export function shift(market: Market, shifts: Shift[]): Market {
  const [underlyings, currencies] = [[...market.underlyings], [...market.currencies]];
  const ofModel: Shift[] = [];
  for (const one of shifts) {
    const [factor, size] = one;
    if (factor.kind === 'rate') {
      const currency = currencies[factor.currency];
      currencies[factor.currency] = { ...currency, rate: shiftedCurve(currency.rate, size, factor.node) };
      ofModel.push(one);
    } else if (factor.kind === 'vol' || factor.kind === 'correlation' || factor.kind === 'transition')
      ofModel.push(one);
    else {
      const places = factor.underlying === undefined ? underlyings.keys() : [factor.underlying];
      for (const place of places) underlyings[place] = shiftedUnderlying(underlyings[place], one);
    }
  }
  return market.with({ underlyings, currencies, model: shiftedModel(market, ofModel) });
}

/** The market with these underlyings at these spots. */
export function withSpots(market: Market, places: number[], spots: number[]): Market {
  const underlyings = [...market.underlyings];
  places.forEach((place, i) => (underlyings[place] = { ...underlyings[place], spot: spots[i] }));
  return market.with({ underlyings });
}

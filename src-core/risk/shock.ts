// Applies a scenario to a market.
import { withBalancedRows } from '../domain/dynamics.ts';
import { invalid } from '../domain/failure.ts';
import { LIMITS } from '../domain/limits.ts';
import type { CorrelationProcess, MarketModel, PairModel, Regime } from '../domain/model-schema.ts';
import { correlationBounds, correlationMatrix, processOf } from '../domain/model.ts';
import { findName } from '../market/market.ts';
import { clamp, matrixOf } from '../numerics/matrix.ts';
import type { BookMarket, Scenario } from './inputs.ts';
import { marketRegimes, namesOf } from './market.ts';
import { nearestCorrelation } from './nearest-correlation.ts';

export interface ShockedMarket {
  market: BookMarket;
  days: number;
  /** What had to be changed to keep the market valid. Each is one of `REPAIRS`. */
  repairs: string[];
}

const REPAIRS = {
  matrix: 'The shocked correlations were not valid, and were replaced by the nearest valid ones',
  bounds: 'A shocked correlation passed its bounds, and was held at the bound',
  vol: `A shocked vol left the range 0 to ${LIMITS.vol}, and was held at its end`,
};

/** The correlation shock that asks for the upper end, wherever it starts. Stopping there is no repair. */
export const TO_ONE = 2;

type Sizes = Scenario['spot'];

/** A shock to every pair, and what is added for some of them. */
interface PairShock {
  all: number;
  named: [first: number, second: number, size: number][];
}

const entriesOf = (sizes: Sizes): [string, number][] =>
  typeof sizes === 'number' ? [['*', sizes]] : Object.entries(sizes ?? {});

function byUnderlying(field: string, sizes: Sizes, names: string[]): number[] {
  const shocks = names.map(() => 0);
  for (const [key, size] of entriesOf(sizes)) {
    const places = key === '*' ? names.keys() : [findName(names, key)];
    for (const place of places) {
      if (place < 0) throw invalid(`${field}.${key}`, 'is not an underlying of the market');
      shocks[place] += size;
    }
  }
  return shocks;
}

/** A name may hold the separator itself, as EUR/USD does, so every split is tried. */
function pairNamed(key: string, separator: string, names: string[]): [number, number] | undefined {
  for (let at = key.indexOf(separator); at >= 0; at = key.indexOf(separator, at + 1)) {
    const [first, second] = [key.slice(0, at), key.slice(at + 1)].map((name) => findName(names, name.trim()));
    if (first >= 0 && second >= 0 && first !== second) return [first, second];
  }
  return undefined;
}

function correlationShock(sizes: Sizes, names: string[]): PairShock {
  const shock: PairShock = { all: 0, named: [] };
  for (const [key, size] of entriesOf(sizes)) {
    if (Math.abs(size) > 2) throw invalid('correlation', 'must be between -2 and 2');
    const pair = pairNamed(key, '/', names);
    const place = pair ? -1 : findName(names, key);
    if (key === '*') shock.all += size;
    else if (pair) shock.named.push([...pair, size]);
    else if (place >= 0) names.forEach((_, other) => other !== place && shock.named.push([place, other, size]));
    else throw invalid(`correlation.${key}`, 'must be an underlying of the market, or a pair written as A/B');
  }
  return shock;
}

function transitionFactors(sizes: Sizes, regimes: number): number[][] | undefined {
  if (sizes === undefined) return undefined;
  const factors = matrixOf(regimes, () => 1);
  const numbers = factors.map((_, i) => String(i + 1));
  for (const [key, size] of entriesOf(sizes)) {
    const pair = pairNamed(key, '>', numbers);
    if (pair) factors[pair[0]][pair[1]] += size;
    else if (key === '*') factors.forEach((row) => row.forEach((_, j) => (row[j] += size)));
    else throw invalid(`transitionRates.${key}`, "must be a switch between two of the model's regimes, written as 1>2");
  }
  if (factors.flat().some((factor) => factor < 0))
    throw invalid('transitionRates', 'is relative, and must be at least -1');
  return factors;
}

export interface Shock {
  spots: number[];
  vols: number[];
  correlation: PairShock;
  transitions?: number[][];
}

/** Throws if the scenario does not fit the market. */
export function resolveScenario(scenario: Scenario, market: BookMarket): Shock {
  const { model } = market;
  const [names, regimes] = [namesOf(market), marketRegimes(model)];
  const spots = byUnderlying('spot', scenario.spot, names);
  if (spots.some((move, i) => !(move > -1 && (1 + move) * market.underlyings[i].spot <= LIMITS.amount)))
    throw invalid(
      'spot',
      `is relative (a fall of 20% is -0.2), and must leave every spot above 0 and at most ${LIMITS.amount}`,
    );
  if ((scenario.regime ?? 1) > regimes.length)
    throw invalid('regime', `must be at most ${regimes.length}, the number of regimes in the market's model`);
  if (regimes.some(({ rate = market.rate }) => Math.abs(rate + (scenario.rate ?? 0)) > LIMITS.rate))
    throw invalid('rate', `takes a rate beyond ${LIMITS.rate} (1% is written 0.01)`);
  const transitions = transitionFactors(scenario.transitionRates, regimes.length);
  const isTooFast = (row: number[], i: number): boolean =>
    row.some((rate, j) => rate * (transitions?.[i][j] ?? 1) > LIMITS.transitionRate);
  if (model.type === 'regime-switching' && model.generator.some(isTooFast))
    throw invalid('transitionRates', `takes a rate beyond ${LIMITS.transitionRate} a year`);
  const vols = byUnderlying('vol', scenario.vol, names);
  return { spots, vols, correlation: correlationShock(scenario.correlation, names), transitions };
}

function shockedVols(vols: number[], shock: Shock, repairs: Set<string>): number[] {
  return vols.map((vol, i) => {
    const moved = vol + shock.vols[i];
    if (moved < -1e-12 || moved > LIMITS.vol) repairs.add(REPAIRS.vol);
    return clamp(moved, 0, LIMITS.vol);
  });
}

function shockedCorrelation(regime: Regime, { all, named }: PairShock, repairs: Set<string>): Regime['correlation'] {
  if (all === 0 && named.length === 0) return regime.correlation;
  const moved = correlationMatrix(regime).map((row, i) => row.map((entry, j) => (i === j ? 1 : entry + all)));
  for (const [i, j, size] of named) moved[j][i] = moved[i][j] += size;
  const valid = nearestCorrelation(moved);
  if (valid !== moved && (all !== TO_ONE || named.length > 0)) repairs.add(REPAIRS.matrix);
  return valid;
}

/** Moves today's correlations, as cega does. */
function shockedPairs(model: PairModel, { all, named }: PairShock, names: string[], repairs: Set<string>): PairModel {
  const moved = (process: Partial<CorrelationProcess>, size: number): number => {
    const correlation = (process.correlation ?? 0) + size;
    const held = clamp(correlation, ...correlationBounds(process));
    if (Math.abs(held - correlation) > 1e-12 && size !== TO_ONE) repairs.add(REPAIRS.bounds);
    return held;
  };
  const keyOf = (pair: string[]): string => JSON.stringify(pair.toSorted());
  const pairs = new Map(model.pairs?.map((pair) => [keyOf(pair.underlyings), { pair, size: all }]));
  for (const [i, j, size] of named) {
    const underlyings = [names[i], names[j]];
    const listed = pairs.get(keyOf(underlyings));
    const process = listed ? undefined : processOf(model, names[i], names[j]);
    if (listed) listed.size += size;
    else if (process) pairs.set(keyOf(underlyings), { pair: { ...process, underlyings }, size: all + size });
  }
  return {
    ...model,
    correlation: model.correlation === undefined ? undefined : moved(model, all),
    pairs: [...pairs.values()].map(({ pair, size }) => ({ ...pair, correlation: moved(pair, size) })),
  };
}

function shockedModel(market: BookMarket, scenario: Scenario, shock: Shock, repairs: Set<string>): MarketModel {
  const { model } = market;
  if (model.type === 'stochastic-correlation') {
    const vols = shockedVols(model.vols, shock, repairs);
    return { ...shockedPairs(model, shock.correlation, namesOf(market), repairs), vols };
  }
  const diffusion = (regime: Regime): Regime => ({
    vols: shockedVols(regime.vols, shock, repairs),
    correlation: shockedCorrelation(regime, shock.correlation, repairs),
  });
  if (model.type === 'constant') return { type: model.type, ...diffusion(model) };
  const { transitions } = shock;
  return {
    ...model,
    regimes: model.regimes.map((regime) => ({
      ...diffusion(regime),
      rate: regime.rate === undefined ? undefined : regime.rate + (scenario.rate ?? 0),
    })),
    ...(transitions && {
      generator: withBalancedRows(model.generator.map((row, i) => row.map((rate, j) => rate * transitions[i][j]))),
    }),
    ...(scenario.regime && { startRegime: scenario.regime, startProbabilities: undefined }),
  };
}

export function shockMarket(market: BookMarket, scenario: Scenario): ShockedMarket {
  const shock = resolveScenario(scenario, market);
  const repairs = new Set<string>();
  return {
    market: {
      valuationDate: market.valuationDate,
      rate: market.rate + (scenario.rate ?? 0),
      underlyings: market.underlyings.map((one, i) => ({ ...one, spot: one.spot * (1 + shock.spots[i]) })),
      model: shockedModel(market, scenario, shock, repairs),
    },
    days: scenario.days ?? 0,
    repairs: [...repairs],
  };
}

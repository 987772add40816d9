// The paths of a value at risk, simulated or replayed. They are drawn where they are valued.
import { DAYS_A_YEAR } from '../dates/days.ts';
import { shift } from '../market/factors.ts';
import type { Market } from '../market/market.ts';
import { vectorOf } from '../numerics/matrix.ts';
import { replayed, type Replay } from './historical.ts';
import { outcomesFrom, type Drawn, type Outcome } from './outcome.ts';
import { regimeFilter } from './regime-filter.ts';
import { repaired } from './repair.ts';
import { simulated } from './simulation.ts';

export type Paths = {
  years: number;
  /** The numbers of the paths wanted, from 0. */
  paths: number[];
} & ({ seed: number } | { replay: Replay });

/** A history's own periods, or for a simulation each calendar day, on which every dated event falls. */
export function closesOf(source: Paths): number[] {
  const { years } = source;
  if ('replay' in source) return vectorOf(source.replay.periods + 1, (k) => years * (k / source.replay.periods));
  return [...vectorOf(Math.ceil(years * DAYS_A_YEAR - 1e-6), (day) => day / DAYS_A_YEAR), years];
}

/** The underlyings that move. */
export const movedBy = (market: Market, source: Paths): number[] =>
  'replay' in source ? source.replay.places : [...market.underlyings.keys()];

export function drawPaths(market: Market, source: Paths): Drawn[] {
  return 'replay' in source
    ? source.paths.map(replayed(market, source.replay))
    : simulated(market, closesOf(source), source.seed, source.paths);
}

export function outcomesOfPaths(market: Market, source: Paths): Outcome[] {
  const times = closesOf(source);
  const filter = regimeFilter(market, movedBy(market, source), times);
  const outcomeOf = outcomesFrom(market);
  return drawPaths(market, source).map(({ name, growth, chances, shifts }) => {
    const outcome = outcomeOf(name, {
      times,
      growth,
      chances: filter?.(growth) ?? chances,
      isModelled: 'seed' in source,
    });
    return shifts ? { ...outcome, market: repaired(shift(outcome.market, shifts), true).market } : outcome;
  });
}

// Paths from a price history: every run of the horizon's length that crosses no gap, applied to today's spots.
import { TRADING_DAYS, type PriceHistory } from '../calibration/data.ts';
import { periodsOf, unbrokenStarts } from '../calibration/periods.ts';
import { hasEnded } from '../contracts/timeline.ts';
import { attempt, invalid, isFailure } from '../domain/failure.ts';
import { someOf } from '../domain/words.ts';
import { findName, type Market } from '../market/market.ts';
import type { AnyBook } from './inputs.ts';
import type { Drawn } from './outcome.ts';
import { readPosition } from './position.ts';

const FEWEST_SCENARIOS = 20;

export interface Replay {
  /** The underlyings that move, and the prices of each. */
  places: number[];
  series: number[][];
  dates?: string[];
  /** In one path. */
  periods: number;
  /** The place of each path's first price. */
  starts: number[];
}

/** With the exchange rates of the currencies that the positions are in. */
export function heldPlaces(book: AnyBook, market: Market): number[] {
  const places = book.flatMap((row) => {
    const timeline = attempt(() => readPosition(row, market).timeline);
    if (!timeline || isFailure(timeline) || hasEnded(timeline)) return [];
    const { assets, currency } = timeline.exposure;
    return assets.concat(market.currencies[currency].fx ?? []);
  });
  return [...new Set(places)].sort((a, b) => a - b);
}

/** The horizon in the history's own periods. */
function periodsIn(periodsPerYear: number, horizonDays: number): number {
  if (periodsPerYear > 366) throw invalid('history.periodsPerYear', 'must be at most 366: prices are daily or slower');
  // Prices for every calendar day are daily prices too.
  const exact = (horizonDays * Math.min(periodsPerYear, horizonDays < 4 ? TRADING_DAYS : Infinity)) / TRADING_DAYS;
  if (Math.abs(Math.round(exact) - exact) <= 0.1 * exact || periodsPerYear >= TRADING_DAYS) return Math.round(exact);
  const days = Math.round(TRADING_DAYS / periodsPerYear);
  throw invalid(
    'horizonDays',
    `must be a multiple of about ${days}, as the history has ${periodsPerYear} prices a year`,
  );
}

export function replayOf(
  history: PriceHistory,
  book: AnyBook,
  market: Market,
  horizonDays: number,
): { replay: Replay; gaps: number[]; warnings: string[] } {
  const { periodsPerYear, gaps, warnings } = periodsOf(history);
  const { names, prices, dates } = history;
  const places = heldPlaces(book, market);
  const held = places.map((place) => market.underlyings[place].name);
  const missing = held.filter((name) => findName(names, name) < 0);
  if (missing.length > 0)
    throw invalid('history.names', `lacks ${someOf(missing)}, which the book holds; it has ${someOf(names)}`);
  const periods = periodsIn(periodsPerYear, horizonDays);
  const starts = unbrokenStarts(prices[0].length, gaps, periods);
  if (starts.length < FEWEST_SCENARIOS)
    throw invalid(
      'history.prices',
      gaps.length > 0
        ? `must have at least ${FEWEST_SCENARIOS} runs of this horizon that cross no gap, not ${starts.length}`
        : `must have at least ${periods + FEWEST_SCENARIOS} prices for this horizon, not ${prices[0].length}`,
    );
  const series = held.map((name) => prices[findName(names, name)]);
  return { replay: { places, series, dates, periods, starts }, gaps, warnings };
}

/** Gives each path by its number. */
export function replayed(market: Market, { places, series, dates, periods, starts }: Replay): (path: number) => Drawn {
  const from = (start: number): Drawn => ({
    name: dates?.[start + periods] ?? `Period ${start + periods}`,
    growth: Array.from({ length: periods + 1 }, (_, k) => {
      const growth = market.underlyings.map(() => 1);
      places.forEach((place, i) => (growth[place] = series[i][start + k] / series[i][start]));
      return growth;
    }),
  });
  return (path) => from(starts[path]);
}

/** [series][period]: the log returns from each of these places to the next. */
export function returnsAt({ series }: Replay, starts: number[]): number[][] {
  return series.map((prices) => starts.map((start) => Math.log(prices[start + 1] / prices[start])));
}

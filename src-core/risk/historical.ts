// Scenarios from a price history: every run of the horizon's length, applied to today's spots.
import { checkHistory, TRADING_DAYS, type PriceHistory } from '../calibration/data.ts';
import { attempt, invalid, isFailure } from '../domain/failure.ts';
import { findName } from '../market/market.ts';
import type { Book, BookMarket, Scenario } from './inputs.ts';
import { namesOf } from './market.ts';
import { readPosition } from './position.ts';
import { someOf } from './totals.ts';

const FEWEST_SCENARIOS = 20;

function heldNames(book: Book, market: BookMarket): string[] {
  const places = book.flatMap((row) => {
    const position = attempt(() => readPosition(row, market));
    return position && !isFailure(position) ? position.assets : [];
  });
  const held = new Set(places);
  return namesOf(market).filter((_, place) => held.has(place));
}

/** The horizon in the history's own periods. */
export function periodsIn({ periodsPerYear = TRADING_DAYS }: PriceHistory, horizonDays: number): number {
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

export function historicalScenarios(
  history: PriceHistory,
  book: Book,
  market: BookMarket,
  horizonDays: number,
): Scenario[] {
  checkHistory(history);
  const { names, prices, dates } = history;
  const held = heldNames(book, market);
  const missing = held.filter((name) => findName(names, name) < 0);
  if (missing.length > 0)
    throw invalid('history.names', `lacks ${someOf(missing)}, which the book holds; it has ${someOf(names)}`);
  const periods = periodsIn(history, horizonDays);
  const count = prices[0].length - periods;
  if (count < FEWEST_SCENARIOS)
    throw invalid(
      'history.prices',
      `must have at least ${periods + FEWEST_SCENARIOS} prices for this horizon, not ${prices[0].length}`,
    );
  const series = held.map((name) => prices[findName(names, name)]);
  return Array.from({ length: count }, (_, t) => ({
    name: dates?.[t + periods] ?? `Period ${t + periods}`,
    spot: Object.fromEntries(held.map((name, i) => [name, series[i][t + periods] / series[i][t] - 1])),
    days: (365 * horizonDays) / TRADING_DAYS,
  }));
}

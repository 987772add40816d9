// Quotes are of one underlying at one moment. A file that holds more gives those that are chosen, and never pools them.
import { fromIsoDate, isoDate } from '../dates/days.ts';
import { counted } from '../domain/words.ts';
import { listOf, rowsNamed, unreadable } from './faults.ts';
import { lastWeekday } from './quote-heading.ts';
import type { QuoteReading, QuoteRow } from './quote-row.ts';
import { bareTicker, isAdjusted, underlyingOf } from './roots.ts';
import { groupBy } from './statistics.ts';

/** Quotes stamped further apart than this were not taken together. */
const SNAPSHOT_MINUTES = 30;

export function distinct<T>(rows: QuoteRow[], valueOf: (row: QuoteRow) => T | undefined): T[] {
  return [...new Set(rows.map(valueOf))].filter((value) => value !== undefined);
}

/** A root is picked before a ticker, so SPX leaves out SPXW. */
export function ofOneUnderlying({ grid: { file }, settings, warnings }: QuoteReading, given: QuoteRow[]): QuoteRow[] {
  const areRoots = given.some(({ ticker = '' }) => underlyingOf(ticker) !== ticker);
  const all = areRoots ? given.map((row) => ({ ...row, root: row.root ?? row.ticker })) : given;
  const chosen = settings.ticker && bareTicker(settings.ticker);
  const names = [...new Set([...distinct(all, ({ ticker }) => ticker), ...distinct(all, ({ root }) => root)])];
  const refuse = (problem: string): Error => unreadable(file, problem, 'settings.ticker');
  if (chosen && names.length === 0) return all.map((row) => ({ ...row, ticker: chosen }));
  if (chosen && !names.includes(chosen)) throw refuse(`has no quotes on ${chosen}. Choose one of ${listOf(names)}`);
  const key = all.some(({ root }) => root === chosen) ? 'root' : 'ticker';
  const rows = chosen ? all.filter((row) => row[key] === chosen) : all;
  const unnamed = distinct(all, ({ quote, ticker, root }) => ((ticker ?? root) ? undefined : quote.row));
  if (chosen && unnamed.length > 0) warnings.push(`${file}, ${rowsNamed(unnamed)}: no ticker, so left out.`);
  const tickers = distinct(rows, ({ ticker }) => ticker && underlyingOf(ticker));
  if (tickers.length > 1) throw refuse(`holds quotes on several underlyings. Choose one of ${listOf(tickers)}`);
  // SPX and SPXW are on one index, and differ only in when they are settled.
  if (distinct(rows, ({ root }) => root && underlyingOf(root)).length > 1)
    throw refuse(`holds options of several roots. Choose one of ${listOf(distinct(rows, ({ root }) => root))}`);
  return rows;
}

/** An expiry or a type that is given also picks among those that the file has. */
export function ofChosenTerms({ grid, settings: { expiry, option } }: QuoteReading, all: QuoteRow[]): QuoteRow[] {
  const due = all.filter(({ term }) => !expiry || ('expiryDay' in term && term.expiryDay === fromIsoDate(expiry)));
  if (due.length === 0)
    throw unreadable(grid.file, `has expiries of its own, and none is ${expiry}`, 'settings.expiry');
  const rows = due.filter(({ quote }) => !option || (quote.type ?? option) === option);
  if (rows.length === 0) throw unreadable(grid.file, `has no ${option}s`, 'settings.option');
  return rows;
}

/** From the days left to each expiry, which may have been rounded down, or else from the latest trade. */
function impliedDay({ grid, warnings }: QuoteReading, rows: QuoteRow[]): number | undefined {
  if (!rows.some(({ term }) => 'expiryDay' in term)) return undefined;
  const implied = distinct(rows, ({ term, left }) =>
    'expiryDay' in term && left !== undefined ? term.expiryDay - left : undefined,
  );
  const expiries = distinct(rows, ({ term }) => ('expiryDay' in term ? term.expiryDay : undefined));
  const traded = distinct(rows, ({ lastTradeDay }) => lastTradeDay).reduce((a, b) => Math.max(a, b), -Infinity);
  // With one expiry, a count of 1 or 2 may as well be years.
  const isCounted =
    implied.length === 1 && Number.isInteger(implied[0]) && (expiries.length > 1 || expiries[0] - implied[0] > 10);
  const isTraded = isCounted
    ? traded === implied[0] - 1
    : Number.isFinite(traded) && expiries.every((day) => day > traded);
  if (!isCounted && !isTraded) return undefined;
  const day = isTraded ? traded : rows[0].contract?.venue === 'us' ? lastWeekday(implied[0]) : implied[0];
  const source = isTraded ? 'its latest trade' : 'the days left to each expiry';
  warnings.push(`${grid.file} does not state the day of its quotes: ${isoDate(day)} is a guess from ${source}.`);
  return day;
}

export function ofOneDay(reading: QuoteReading, rows: QuoteRow[], date?: string): { day?: number; rows: QuoteRow[] } {
  const days = distinct(rows, ({ day }) => day);
  const day = date === undefined ? undefined : fromIsoDate(date);
  if (days.length <= 1) return { day: day ?? days[0] ?? impliedDay(reading, rows), rows };
  if (day !== undefined && days.includes(day)) return { day, rows: rows.filter((row) => row.day === day) };
  throw unreadable(
    reading.grid.file,
    `holds the quotes of several days. Choose one of ${listOf(days.map(isoDate))}`,
    'date',
  );
}

function repeats(rows: QuoteRow[]): QuoteRow[][] {
  const termsOf = ({ quote: { strike, type, payoff }, term, root, settlement }: QuoteRow): string =>
    JSON.stringify([strike, type, payoff, term, root, settlement]);
  return [...groupBy(rows, termsOf).values()].filter((group) => group.length > 1);
}

export function ofOneTime({ grid: { file }, settings, warnings }: QuoteReading, all: QuoteRow[]): QuoteRow[] {
  const timesOf = (rows: QuoteRow[]): string[] => distinct(rows, ({ time }) => time).sort();
  const refuse = (problem: string): Error => unreadable(file, problem, 'settings.time');
  const rows = all.filter(({ time = '' }) => time.startsWith(settings.time ?? ''));
  if (rows.length === 0)
    throw refuse(`has no quotes at ${settings.time}. Its times are ${listOf(timesOf(all)) || 'not given'}`);
  const [times, repeated] = [timesOf(rows), repeats(rows)];
  if (repeated.some((group) => timesOf(group).length > 1))
    throw refuse(`holds the quotes of several times of day. Choose one of ${listOf(times)}`);
  const [first, last] = [times[0], times[times.length - 1]];
  const minutesOf = (time = ''): number => 60 * Number(time.slice(0, 2)) + Number(time.slice(3, 5));
  if (minutesOf(last) - minutesOf(first) > SNAPSHOT_MINUTES)
    warnings.push(`${file}: the quotes were taken from ${first} to ${last}, and are treated as of one moment.`);
  if (repeated.length > 0) {
    const places = rowsNamed(repeated[0].map(({ quote }) => quote.row ?? 0));
    warnings.push(
      `${file} quotes ${counted(repeated.length, 'option')} more than once, as in ${places}. All are used: if they are of different underlyings or times, map the column that says so.`,
    );
  }
  return rows;
}

export function checkOneKind({ grid: { file }, warnings }: QuoteReading, rows: QuoteRow[]): void {
  const KINDS = { exercise: 'styles of exercise', multiplier: 'contract sizes', currency: 'currencies' } as const;
  for (const field of Object.keys(KINDS) as (keyof typeof KINDS)[]) {
    const kinds = distinct(rows, (row) => row[field]);
    if (kinds.length < 2) continue;
    const places = kinds.map((kind) => `${kind} in row ${rows.find((row) => row[field] === kind)?.quote.row}`);
    throw unreadable(
      file,
      `mixes ${KINDS[field]} (${listOf(places)}). Keep one kind, or ignore that column`,
      'settings.mapping',
    );
  }
  const [{ root = '', contract }] = rows;
  if (contract?.venue === 'us' && isAdjusted(root))
    warnings.push(`${file}: ${root} is an adjusted root, whose options may deliver more or less than the stock.`);
}

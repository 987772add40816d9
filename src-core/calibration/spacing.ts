// How far apart the prices of a history are, and which of its returns are not of one period.
import { DAYS_A_YEAR, weekdayOf } from '../dates/days.ts';
import { TRADING_DAYS } from './data.ts';

export interface Spacing {
  /** Completes "The prices are". */
  name: string;
  periodsPerYear: number;
  /** The places of the prices whose return from the one before is not of one period. */
  gaps: number[];
  /** In a daily history, the places of the prices that follow what is taken for a closure of several days. */
  closures: number[];
}

const DAILY = { longestStep: 4, name: 'daily', periodsPerYear: TRADING_DAYS };
const FREQUENCIES = [
  DAILY,
  { longestStep: 10, name: 'weekly', periodsPerYear: 52 },
  { longestStep: 20, name: 'fortnightly', periodsPerYear: 26 },
  { longestStep: 60, name: 'monthly', periodsPerYear: 12 },
  { longestStep: 135, name: 'quarterly', periodsPerYear: 4 },
  { longestStep: 270, name: 'half-yearly', periodsPerYear: 2 },
  { longestStep: Infinity, name: 'yearly', periodsPerYear: 1 },
];
/** In weekdays. */
const CLOSURE = { named: 3, longest: 5 };
/** No market's holidays come to both this share of its weekdays and this many. */
const HOLIDAYS = { share: 0.1, count: 12 };
/** So many daily returns in succession make a history daily, whatever else it holds. */
const DAILY_RUN = 30;
/** Fewer steps than this show no pattern. */
const FEWEST_STEPS = 20;
/** What one step may be, in periods, where prices are slower than daily. */
const ONE_PERIOD = { least: 0.55, most: 1.6 };

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
const middle = (values: number[]): number => Float64Array.from(values).sort()[values.length >> 1];
const placesWhere = (values: number[], test: (value: number, i: number) => boolean): number[] =>
  values.flatMap((value, i) => (test(value, i) ? i + 1 : []));

/** The weekdays that lie strictly between two days. */
function weekdaysBetween(from: number, to: number): number {
  const weeks = Math.floor((to - from - 1) / 7);
  let count = 5 * weeks;
  for (let day = from + 1 + 7 * weeks; day < to; day++) if (weekdayOf(day) < 5) count++;
  return count;
}

/** For each step, the weekdays missed by the whole run of steps that miss any: weekly rows are no string of closures. */
function missedInRuns(missed: number[]): number[] {
  const totals = [...missed];
  for (let i = 1; i < totals.length; i++) if (missed[i] > 0) totals[i] += totals[i - 1];
  for (let i = totals.length - 2; i >= 0; i--) if (missed[i] > 0 && missed[i + 1] > 0) totals[i] = totals[i + 1];
  return totals;
}

function dailySpacing(days: number[], missed: number[]): Spacing {
  const runs = missedInRuns(missed);
  const short = missed.filter((_, i) => runs[i] <= CLOSURE.longest);
  const areHolidays = sum(short) <= Math.max(HOLIDAYS.count, HOLIDAYS.share * (short.length + sum(short)));
  const longest = areHolidays ? CLOSURE.longest : 0;
  const hasWeekends =
    days.length >= 28 &&
    [5, 6].every((weekday) => days.filter((day) => weekdayOf(day) === weekday).length > days.length / 10);
  return {
    name: DAILY.name,
    periodsPerYear: hasWeekends ? DAYS_A_YEAR : TRADING_DAYS,
    gaps: placesWhere(runs, (run) => run > longest),
    closures: placesWhere(missed, (count, i) => count >= CLOSURE.named && runs[i] <= longest),
  };
}

/** Prices every other day, say, or twice a week. */
function sparseSpacing(missed: number[]): Spacing {
  const lengths = missed.map((count) => count + 1);
  const longest = 2 * middle(lengths);
  const usual = lengths.filter((length) => length <= longest);
  const periodsPerYear = Math.round(((5 / 7) * DAYS_A_YEAR * usual.length) / sum(usual));
  const gaps = placesWhere(lengths, (length) => length > longest);
  return { name: 'a few days apart', periodsPerYear, gaps, closures: [] };
}

function hasDailyRun(missed: number[]): boolean {
  let run = 0;
  return missed.some((count, i) => (run = count > 0 && missed[i - 1] > 0 ? 0 : run + 1) >= DAILY_RUN);
}

/** `days` are distinct, and oldest first. */
export function spacingOf(days: number[]): Spacing {
  const steps = days.slice(1).map((day, i) => day - days[i]);
  const missed = steps.map((_, i) => weekdaysBetween(days[i], days[i + 1]));
  const usual = middle(steps);
  const frequency = FREQUENCIES.find(({ longestStep }) => usual <= longestStep) ?? DAILY;
  if (hasDailyRun(missed)) return dailySpacing(days, missed);
  if (frequency === DAILY)
    return steps.length >= FEWEST_STEPS && middle(missed) > 0 ? sparseSpacing(missed) : dailySpacing(days, missed);
  const { name, periodsPerYear } = frequency;
  const periods = steps.map((step) => (step * periodsPerYear) / DAYS_A_YEAR);
  const gaps = placesWhere(periods, (length) => length < ONE_PERIOD.least || length > ONE_PERIOD.most);
  return { name, periodsPerYear, gaps, closures: [] };
}

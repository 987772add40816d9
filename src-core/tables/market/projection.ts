// Dividends to come, from a history of them: the last year's, repeated with no growth.
import { addTenor, DAYS_A_YEAR, isoDate } from '../../dates/days.ts';
import { listOf, unreadable } from '../faults.ts';
import { bestOf, steps } from '../statistics.ts';
import type { Job } from './request.ts';

export interface Payout {
  day: number;
  size: number;
  isProportion: boolean;
  isSpecial: boolean;
}

const FREQUENCIES = [1, 2, 4, 12];
/** In days: a year, and some slack. */
const NEARBY = 400;
/** Of the regular gap. An interim and a final dividend may be four months apart, and then eight. */
const [SHORTEST_GAP, LONGEST_GAP] = [0.4, 1.6];

/** Marked as special, or over twice any of three or more others nearby. */
function isOneOff(one: Payout, all: Payout[]): boolean {
  const nearby = all.filter((other) => other !== one && Math.abs(other.day - one.day) < NEARBY);
  return one.isSpecial || (nearby.length >= 3 && nearby.every(({ size }) => one.size > 2 * size));
}

/** The payments of the last year, if they are evenly enough spaced for one of the usual frequencies. */
function lastCycle(regular: Payout[]): Payout[] | undefined {
  const misfit = (count: number): number => {
    const gaps = steps(regular.slice(-count - 1).map(({ day }) => (day * count) / DAYS_A_YEAR));
    const isEven =
      gaps.length >= Math.max(1, count - 1) && gaps.every((gap) => gap > SHORTEST_GAP && gap < LONGEST_GAP);
    return isEven ? Math.abs(Math.log(gaps.reduce((sum, gap) => sum + gap) / gaps.length)) : Infinity;
  };
  const count = bestOf(FREQUENCIES, (one) => -misfit(one)) ?? 1;
  return misfit(count) < Infinity ? regular.slice(-count) : undefined;
}

/** The nearest day to its anniversary that is the same day of the week. */
function yearsLater(day: number, count: number): number {
  return day + 7 * Math.round((addTenor(day, { count, unit: 'Y' }) - day) / 7);
}

/** Those after both the last that is listed and the valuation date. `listed` is in order. */
export function project(job: Job, name: string, listed: Payout[], years: number): Payout[] {
  const recent = listed.filter(({ day }) => day > listed[listed.length - 1].day - 3 * NEARBY);
  const regular = recent.filter((one) => !isOneOff(one, recent));
  const cycle = lastCycle(regular);
  if (!cycle)
    throw unreadable(
      job.file,
      `has too few dividends of ${name}, or too irregular ones, to project from. List those to come, and project for 0 years`,
      'projectYears',
    );
  const last = cycle[cycle.length - 1];
  // A level payer changes its dividend about once a year. Another's differ with the season.
  const changes = steps(cycle.map(({ size }) => size)).filter((change) => change !== 0);
  const isLevel = cycle.length >= 4 && changes.length <= 1;
  const end = job.today + years * DAYS_A_YEAR;
  const projected: Payout[] = [];
  for (let count = 1; yearsLater(cycle[0].day, count) <= end; count++)
    projected.push(...cycle.map((one) => ({ ...(isLevel ? last : one), day: yearsLater(one.day, count) })));

  const sizes = listOf((isLevel ? [last] : cycle).map(({ size }) => size));
  job.warnings.push(
    `${name}'s dividends are projected to ${isoDate(end)}, and none after: ${cycle.length} a year, of ${sizes}, with no growth, on the anniversaries of the ex-dates from ${isoDate(cycle[0].day)} to ${isoDate(last.day)}.`,
  );
  const oneOffs = recent.filter((one) => !regular.includes(one) && one.day > last.day - NEARBY);
  if (oneOffs.length > 0)
    job.warnings.push(
      `Taken as special, and not repeated: ${listOf(oneOffs.map(({ day, size }) => `${size} on ${isoDate(day)}`))}.`,
    );
  if (job.today - last.day > (LONGEST_GAP * DAYS_A_YEAR) / cycle.length)
    job.warnings.push(`${job.file} ends on ${isoDate(last.day)}, so it is out of date, or ${name} has stopped paying.`);
  return projected.filter(({ day }) => day > Math.max(job.today, last.day) && day <= end);
}

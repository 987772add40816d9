// A history of prices to fixings, which join those that the market has.
import { isoDate } from '../../dates/days.ts';
import { counted } from '../../domain/words.ts';
import { rowsNamed, unreadable } from '../faults.ts';
import type { Located } from '../notices.ts';
import { median, steps } from '../statistics.ts';
import { readCloses } from './closes.ts';
import type { Job } from './request.ts';
import { isFarFrom } from './spots.ts';
import type { Table } from './table.ts';

/** In days. */
const LONGEST_DAILY_STEP = 4;

function doubtsAbout({ place, points }: Located, name: string, spot: number): string[] {
  const last = points[points.length - 1];
  const jumps = points.filter(({ value }, i) => i > 0 && isFarFrom(value, points[i - 1].value));
  const isSparse = points.length > 2 && median(steps(points.map(({ moment }) => moment))) > LONGEST_DAILY_STEP;
  return [
    isSparse &&
      `${place} is not daily. Each price is taken as the close on its date, but weekly and monthly bars are often dated by their first day.`,
    jumps.length > 0 &&
      `${place}, ${rowsNamed(jumps.map(({ row }) => row))}: the price jumps as in a split. Fixings must be in the same shares as a contract's levels.`,
    isFarFrom(last.value, spot) &&
      `${place} ends at ${last.value} on ${isoDate(last.moment)}, far from ${name}'s spot of ${spot}.`,
  ].filter((doubt) => doubt !== false);
}

export function importFixings(job: Job, table: Table): void {
  for (const [place, closes] of readCloses(job, table)) {
    const one = job.market.underlyings[place];
    const points = closes.points.filter(({ moment }) => moment <= job.today);
    const later = closes.points.length - points.length;
    if (points.length === 0)
      throw unreadable(closes.place, `starts after the valuation date, ${job.market.valuationDate}`, 'source');
    if (later > 0) job.warnings.push(`${closes.place}: ${counted(later, 'price')} after the valuation date left out.`);
    job.warnings.push(...doubtsAbout({ ...closes, points }, one.name, one.spot));
    const fixings = { ...one.fixings };
    let replaced = 0;
    for (const { moment, value } of points) {
      const date = isoDate(moment);
      const before = fixings[date] ?? null;
      if (before === value) continue;
      replaced += Number(before !== null);
      fixings[date] = value;
      const field = `underlyings[${place}].fixings.${date}`;
      job.changes.push({ field, item: `${one.name} fixing on ${date}`, before, after: value, isRatio: false });
    }
    if (replaced > 0)
      job.warnings.push(`${closes.place} replaces ${counted(replaced, 'fixing')} of ${one.name} with another price.`);
    one.fixings = Object.fromEntries(Object.entries(fixings).sort(([a], [b]) => (a < b ? -1 : 1)));
  }
}

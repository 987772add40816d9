// Small tables, made on the spot, and the readers that take them.
import { runAnalysis } from '../../src-core/analysis/analysis.ts';
import { fromIsoDate, isoDate, weekdayOf } from '../../src-core/dates/days.ts';
import { readHistory } from '../../src-core/tables/history.ts';
import { inspect } from '../../src-core/tables/inspect.ts';
import { sourceOf } from '../../src-core/tables/source.ts';

export const file = (content, name = 'a.csv', settings) => sourceOf(name, Buffer.from(content), settings);
export const inspected = (content) => runAnalysis(inspect, { source: file(content) });
export const joined = (contents, options) =>
  runAnalysis(readHistory, { sources: contents.map((content, i) => file(content, `${'ab'[i]}.csv`)), ...options });
export const read = (content, options) => joined([content], options);

export function weekdays(from, count) {
  const dates = [];
  for (let day = fromIsoDate(from); dates.length < count; day++) if (weekdayOf(day) < 5) dates.push(isoDate(day));
  return dates;
}

export const months = (year, count) =>
  Array.from({ length: count }, (_, i) => new Date(Date.UTC(year, i + 1, 0)).toISOString().slice(0, 10));

/** `cells` gives what follows the date in each row. */
export const dated = (header, dates, cells) =>
  [`Date,${header}`, ...dates.map((date, i) => `${date},${cells(i)}`)].join('\n');

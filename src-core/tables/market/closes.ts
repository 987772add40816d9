// Each underlying's unadjusted closes, from a history of prices.
import { listOf, unreadable } from '../faults.ts';
import { dailyCloses, locate, type Located, looksLikeReturns, withoutNonPositive } from '../notices.ts';
import type { Point, Series } from '../series-names.ts';
import { readSeries, refuseNoSeries } from '../series.ts';
import { countOf, groupBy } from '../statistics.ts';
import { namesNoAsset, roleOf } from '../vocabulary.ts';
import { says } from './names.ts';
import { ask, askFirst } from './questions.ts';
import type { Job } from './request.ts';
import type { Table } from './table.ts';
import { byUnderlying, findNameColumn, mentionedIn, soleUnderlying } from './underlyings.ts';
import { cellAt, faultAt, requireDay } from './values.ts';

/** A price is quoted to four decimals at most, and may since have been kept in single precision. */
const isOnTick = ({ value }: Point): boolean => Math.abs(value - Number(value.toFixed(4))) < 6e-8 * value + 6e-7;

/** Empty where the series does not say. */
function assetOf(job: Job, { asset, field }: Series): string {
  if (asset || job.placeOf(field) >= 0) return asset || field;
  const mentioned = mentionedIn(job, field);
  return mentioned.length === 1 ? job.market.underlyings[mentioned[0]].name : '';
}

function chooseSeries(job: Job, all: Series[]): Series {
  const fields = all.map(({ field }) => field);
  if (job.column !== undefined) {
    const named = all.find(({ field }) => field.toLowerCase() === job.column?.toLowerCase());
    if (named) return named;
    throw unreadable(job.file, `has no column "${job.column}" of numbers. It has ${listOf(fields)}`, 'column');
  }
  const roles = all.map(({ asset, field, role }) =>
    asset === field ? 'price' : says(field, 'adjusted') ? 'adjusted' : role,
  );
  const best = (['close', 'price', 'unknown'] as const).find((role) => roles.includes(role));
  const likeliest = all.filter((_, i) => roles[i] === best);
  const isOnlyAdjusted = roles.includes('adjusted') && (best ?? 'unknown') === 'unknown';
  if (likeliest.length === 1 && !isOnlyAdjusted) return likeliest[0];
  const problem = isOnlyAdjusted
    ? 'has only adjusted closes, which are not the prices that traded. Use a file of unadjusted closes, or choose a column all the same'
    : 'does not settle which column holds the closes. Choose it';
  return ask('column', `${job.file} ${problem}.`, fields);
}

function checked(job: Job, place: number, series: Series): Located {
  const located = locate(job.file, true, series);
  if (looksLikeReturns(series.points)) throw unreadable(job.file, 'holds returns, not prices', 'source');
  const { points, warnings } = dailyCloses(located);
  const [problem] = withoutNonPositive({ ...located, points }).problems;
  if (problem) throw faultAt(job.file, problem.slice(job.file.length + 2, -1));
  const days = [...groupBy(points, ({ moment }) => Math.floor(moment)).values()];
  const clash = days.find((day) => day.some(({ value }) => value !== day[0].value));
  if (clash)
    throw faultAt(`${located.place}, rows ${listOf(clash.map(({ row }) => row))}`, 'one date has different prices');
  job.warnings.push(...series.warnings, ...warnings);
  const { name } = job.market.underlyings[place];
  const isExchangeRate = job.market.currencies?.some(({ fx }) => fx === name);
  if (roleOf(series.field) === 'adjusted')
    job.warnings.push(`${located.place} is adjusted, so its prices are not those that traded.`);
  else if (!isExchangeRate && countOf(points, (point) => !isOnTick(point)) > points.length / 4)
    job.warnings.push(
      `${located.place} looks adjusted for dividends or splits: its prices have more decimals than are quoted. If so, they are not the closes that traded.`,
    );
  return { ...located, points: days.map(([point]) => ({ ...point, moment: Math.floor(point.moment) })) };
}

/** By the underlying's place, oldest first, one a day. */
export function readCloses(job: Job, table: Table): Map<number, Located> {
  const reading = readSeries(table.grid);
  askFirst(reading.questions);
  refuseNoSeries(reading);
  if (reading.series.every(({ points }) => looksLikeReturns(points)))
    throw unreadable(job.file, 'holds returns, not prices', 'source');
  if (!reading.isDated) throw unreadable(job.file, 'has no dates for its prices', 'source');
  job.warnings.push(...reading.warnings);
  const dates = table.columns[(reading.settings.dateColumn ?? 1) - 1];
  const [{ row, moment }] = reading.series[0].points;
  if (dates) requireDay(table, row - 1, dates, moment);
  if (says(job.file, 'adjusted') && !reading.series.some(({ role }) => role === 'adjusted'))
    job.warnings.push(
      `The name of ${job.file} says that its prices are adjusted. If so, they are not those that traded.`,
    );
  const names = findNameColumn(job, table);
  // Beside a plain close, `Low` is no company.
  const areNames = countOf(reading.series, ({ field }) => job.placeOf(field) >= 0) > reading.series.length / 2;
  const areFields =
    !areNames &&
    reading.series.some(
      ({ field, role }) => (role === 'close' || role === 'adjusted') && (namesNoAsset(field) || roleOf(field) !== role),
    );
  // A column of names tells series apart only where dates repeat.
  const series = reading.series.flatMap((one): Series[] => {
    if (one.asset || !names) return [areFields ? one : { ...one, asset: assetOf(job, one) }];
    const groups = groupBy(one.points, ({ row }) => String(cellAt(table, row - 1, names)));
    return Array.from(groups, ([asset, points]) => ({ ...one, asset, points }));
  });
  const groups = series.some(({ asset }) => asset)
    ? byUnderlying(job, series, ({ asset, field }) => asset || field)
    : new Map([[soleUnderlying(job, table.titles), series]]);
  return new Map(Array.from(groups, ([place, all]) => [place, checked(job, place, chooseSeries(job, all))]));
}

// Which series of which files go into a history.
import { RhoscopeError } from '../domain/failure.ts';
import { listOf } from './faults.ts';
import { returnsAmong } from './returns.ts';
import type { SeriesReading } from './series.ts';
import { distinctNames, likelyPrices, type Series } from './series-names.ts';
import { countOf } from './statistics.ts';

export interface Selected {
  reading: SeriesReading;
  series: Series;
}

const baseName = (file: string): string => file.replace(/^.*[/\\]/, '');
const stem = (file: string): string => baseName(file).replace(/\.\w+$/, '');
const folded = (name: string): string => name.normalize().trim().toLowerCase();

function matching(reading: SeriesReading, wanted: string): Selected[] {
  const { file } = reading.grid;
  const prefixes = ['', `${file}:`, `${baseName(file)}:`, `${stem(file)}:`];
  const answersTo = (name: string): boolean => prefixes.some((prefix) => folded(prefix + name) === folded(wanted));
  const series =
    reading.series.find(({ name }) => answersTo(name)) ??
    reading.series.find(({ asset, field }) => answersTo(`${asset} ${field}`));
  return series ? [{ reading, series }] : [];
}

/** A name that several files share stands for that column of each. */
export function selectNamed(readings: SeriesReading[], columns: string[], most: number): Selected[] {
  const selected = columns.flatMap((wanted, i) => {
    const found = readings.flatMap((reading) => matching(reading, wanted));
    if (found.length > 0) return found;
    const offers = readings.map(({ grid, series }) => `${grid.file} has ${listOf(series.map(({ name }) => name))}`);
    throw new RhoscopeError(
      'invalid-input',
      `columns[${i}]`,
      `No column "${wanted}" holds numbers: ${offers.join('; ')}.`,
    );
  });
  const distinct = [...new Map(selected.map((one) => [one.series, one])).values()];
  if (distinct.length <= most) return distinct;
  throw new RhoscopeError(
    'limit-exceeded',
    'columns',
    `The columns name ${distinct.length} series; the limit is ${most}.`,
  );
}

/** A column named as returns is no likely price, and beside a lone file's closes it is the one meant. */
function likelyReturns({ series }: SeriesReading, isAlone: boolean): Series[] {
  const [prices, returns] = [likelyPrices(series), returnsAmong(series)];
  if (returns.length === 0) return prices;
  const arePrices = prices.some((one) => one.role !== 'unknown' && !returns.includes(one));
  if (arePrices) return isAlone ? returns : prices;
  return series.filter((one) => prices.includes(one) || returns.includes(one));
}

export function selectLikely(
  readings: SeriesReading[],
  most: number,
  areReturns = false,
): { selected: Selected[]; warnings: string[] } {
  const all = readings.flatMap((reading) =>
    (areReturns ? likelyReturns(reading, readings.length === 1) : likelyPrices(reading.series))
      .slice(0, readings.length === 1 ? undefined : 1)
      .map((series) => ({ reading, series })),
  );
  const selected = all.slice(0, most);
  if (selected.length === all.length) return { selected, warnings: [] };
  const warning = `${readings[0].grid.file} has ${all.length} series; the first ${selected.length} were taken. Name the columns to choose others.`;
  return { selected, warnings: [warning] };
}

/** Series of the same name are told apart by their files. */
export function namesOf(selected: Selected[]): string[] {
  const isShared = (name: string): boolean =>
    countOf(selected, ({ series }) => folded(series.name) === folded(name)) > 1;
  return distinctNames(
    selected.map(({ reading, series: { name } }) => (isShared(name) ? `${baseName(reading.grid.file)}:${name}` : name)),
  );
}

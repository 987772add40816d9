// Which series hold returns, in what unit, and from returns to an index of prices.
import { TRADING_DAYS } from '../calibration/data.ts';
import { RhoscopeError } from '../domain/failure.ts';
import { wordsOf } from './cells.ts';
import { withoutMarks } from './marks.ts';
import { looksLikeReturns, spacingOf, type Located } from './notices.ts';
import type { Point, Series } from './series-names.ts';
import { median } from './statistics.ts';

export const RETURN_UNITS = ['percent', 'fractions'] as const;
export type ReturnUnit = (typeof RETURN_UNITS)[number];

const INDEX_START = 100;
/** A typical daily move above this is in percent: as a fraction it would be a vol of over 200%. */
const LARGEST_TYPICAL_FRACTION = 0.1;
/** As fractions a year: no return is steadily above the first, or above the second on average. */
const LARGEST_GROWTH = { steady: 0.5, mean: 2 };
/** Below this a value may be a return of any period, in percent. */
const LARGEST_TYPICAL_PERCENT = 20;
const RETURN_NAME = /(?:^| )(?:returns?|rets?|logret|rf|risk ?free|t ?bills?|pct change)(?: |$)/;
const LEVEL_NAME = /(?:^| )(?:index|cum|cumulative|level|price|nav)(?: |$)/;
const PERCENT_NAME = /%|(?:^|[^a-z])(?:pct|percent|per cent)(?:[^a-z]|$)/i;

const valuesOf = (points: Point[]): number[] => points.map(({ value }) => value);
const typicalSize = (values: number[]): number => median(values.map(Math.abs).filter((size) => size > 0));
const largestFraction = (periodsPerYear: number): number =>
  LARGEST_TYPICAL_FRACTION * Math.sqrt(TRADING_DAYS / periodsPerYear);

function periodsPerYearOf(points: Point[], isDated: boolean): number {
  return spacingOf(isDated ? [...new Set(points.map(({ moment }) => Math.floor(moment)))] : []).periodsPerYear;
}

/** Always positive, and even in percent it would more than double the money each year. */
export function isTooLargeForReturns(points: Point[], isDated = true): boolean {
  const values = valuesOf(points);
  if (values.some((value) => value <= 0)) return false;
  const size = median(values);
  return size > LARGEST_TYPICAL_PERCENT || (values.length > 10 && size * periodsPerYearOf(points, isDated) > 100);
}

const namesReturns = ({ field }: Series): boolean =>
  RETURN_NAME.test(wordsOf(field)) && !LEVEL_NAME.test(wordsOf(field));

/** Beyond doubt: it keeps changing sign, or is small and named as a return. */
export function holdsReturns(series: Series): boolean {
  const points = withoutMarks(series.points);
  return looksLikeReturns(points) || (namesReturns(series) && typicalSize(valuesOf(points)) < LARGEST_GROWTH.steady);
}

/** Those of a file's series that hold returns beyond doubt, and those beside them that well may, as a riskless rate does. */
export function returnsAmong(series: Series[]): Series[] {
  const certain = series.filter(holdsReturns);
  const hasPrices = series.some((one) => ['adjusted', 'close', 'price'].includes(one.role) && !certain.includes(one));
  if (hasPrices || certain.length === 0) return certain;
  const mayHold = (one: Series): boolean =>
    (one.role === 'unknown' || namesReturns(one)) && !isTooLargeForReturns(withoutMarks(one.points));
  return series.filter((one) => certain.includes(one) || mayHold(one));
}

function isInPercentBySize(points: Point[], isDated: boolean): boolean {
  const values = valuesOf(points);
  const [size, periods] = [typicalSize(values), periodsPerYearOf(points, isDated)];
  if (values.length > 10 && values.every((value) => value >= 0) && size * periods > LARGEST_GROWTH.steady) return true;
  if (!(size > LARGEST_TYPICAL_FRACTION)) return false;
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  return (
    size > largestFraction(periods) ||
    values.some((value) => value <= -1) ||
    Math.abs(mean) * periods > LARGEST_GROWTH.mean
  );
}

/** A file's columns share one unit, which the liveliest shows: a riskless rate in percent is as small as a fraction. */
export function unitAmong(returns: Series[], isDated: boolean): (series: Series) => ReturnUnit {
  const plain = returns.filter(({ hasPercentSigns }) => !hasPercentSigns);
  const inPercent = plain.filter(({ points }) => isInPercentBySize(withoutMarks(points), isDated));
  return (series) => {
    // The signs were read with the numbers.
    if (series.hasPercentSigns) return 'fractions';
    const points = withoutMarks(series.points);
    const size = typicalSize(valuesOf(points));
    if (inPercent.includes(series)) return 'percent';
    // A workbook shows fractions as percentages under the same name.
    if (PERCENT_NAME.test(series.field) && size > largestFraction(periodsPerYearOf(points, isDated)) / 3)
      return 'percent';
    const isTiny = (other: Series): boolean => size < typicalSize(valuesOf(other.points)) / 30;
    const isOnAnotherScale = looksLikeReturns(points) && inPercent.every(isTiny);
    return inPercent.length > 0 && !isOnAnotherScale ? 'percent' : 'fractions';
  };
}

/** A dated index starts on the first row, since the file does not say when that row's period began. */
export function compound(
  { place, isDated, points }: Located,
  kind: 'simple' | 'log',
  unit: ReturnUnit = isInPercentBySize(points, isDated) ? 'percent' : 'fractions',
): { points: Point[]; warnings: string[] } {
  const periods = isDated
    ? points
    : [...points.slice(0, 1).map((first) => ({ ...first, moment: first.moment - 1 })), ...points];
  let level = INDEX_START;
  const index = periods.map((point, i) => {
    const change = unit === 'percent' ? point.value / 100 : point.value;
    if (i > 0) level *= kind === 'log' ? Math.exp(change) : 1 + change;
    if (level > 0 && Number.isFinite(level)) return { ...point, value: level };
    throw new RhoscopeError(
      'invalid-input',
      'areReturns',
      `${place}, row ${point.row}: ${point.value} cannot be a ${kind} return.`,
    );
  });
  const read = unit === 'percent' ? 'in percent (1 is 1%)' : 'as fractions (0.01 is 1%)';
  return {
    points: index,
    warnings: [`${place}: ${kind} returns, read ${read}, were compounded to an index from ${INDEX_START}.`],
  };
}

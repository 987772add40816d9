// Whether each series chosen for a history holds prices or returns.
import { RhoscopeError } from '../domain/failure.ts';
import type { Meaning } from './cleaning.ts';
import { withoutMarks } from './marks.ts';
import { locate, returnsNotice } from './notices.ts';
import { holdsReturns, isTooLargeForReturns, returnsAmong, unitAmong, type ReturnUnit } from './returns.ts';
import type { Selected } from './selection.ts';
import type { Point } from './series-names.ts';
import { countOf, groupBy } from './statistics.ts';

interface Stated {
  areReturns?: 'simple' | 'log';
  returnsIn?: ReturnUnit;
  areLogPrices?: boolean;
}

const placeOf = ({ reading, series }: Selected): string => locate(reading.grid.file, reading.isDated, series).place;

/** Allows for a bad row or two. */
const isPositive = (points: Point[]): boolean => countOf(points, ({ value }) => value > 0) > 0.95 * points.length;

function refuse(message: string): never {
  throw new RhoscopeError('invalid-input', 'areReturns', message);
}

/** Returns may be joined to prices, which are then known by their size, their name or a file of their own. */
export function meaningsOf(selected: Selected[], stated: Stated): { meanings: Meaning[]; warnings: string[] } {
  const { areReturns, returnsIn, areLogPrices } = stated;
  const suspect = selected.find(({ series }) => holdsReturns(series));
  if (!areReturns) {
    if (suspect && !areLogPrices) refuse(returnsNotice(locate(suspect.reading.grid.file, true, suspect.series)));
    return { meanings: selected.map(() => ({ areLogPrices })), warnings: [] };
  }
  const files = groupBy(selected, ({ reading }) => reading);
  const evident = new Set([...files.keys()].flatMap(({ series }) => returnsAmong(series)));
  const prices = selected.filter(({ reading, series }) => {
    const points = withoutMarks(series.points);
    if (evident.has(series)) return false;
    return isTooLargeForReturns(points, reading.isDated) || (suspect !== undefined && isPositive(points));
  });
  if (!suspect && prices.length > 0)
    refuse(`${placeOf(prices[0])} is too large to hold returns: it looks like prices, or like ratios of prices.`);
  const units = new Map(
    [...files].map(([reading, own]) => {
      const chosen = new Set(own.filter((one) => !prices.includes(one)).map(({ series }) => series));
      const returns = reading.series.filter((one) => evident.has(one) || chosen.has(one));
      return [reading, unitAmong(returns, reading.isDated)];
    }),
  );
  const asReturns = ({ reading, series }: Selected): Meaning => {
    const unit = (series.hasPercentSigns ? undefined : returnsIn) ?? units.get(reading)?.(series) ?? 'fractions';
    return { returns: { kind: areReturns, unit } };
  };
  return {
    meanings: selected.map((one) => (prices.includes(one) ? { areLogPrices } : asReturns(one))),
    warnings: prices.map((one) => `${placeOf(one)} does not look like returns, and was read as prices.`),
  };
}

// Returns to an index of prices.
import { RhoscopeError } from '../domain/failure.ts';
import type { Located } from './notices.ts';
import type { Point } from './series-names.ts';
import { median } from './statistics.ts';

const INDEX_START = 100;
/** A typical move above this is in percent: as a fraction it would be over 10% a period. */
const LARGEST_TYPICAL_FRACTION = 0.1;

/** A dated index starts on the first row, since the file does not say when that row's period began. */
export function compound(
  { place, isDated, points }: Located,
  kind: 'simple' | 'log',
): { points: Point[]; warnings: string[] } {
  const sizes = points.map(({ value }) => Math.abs(value)).filter((size) => size > 0);
  const inPercent = median(sizes) > LARGEST_TYPICAL_FRACTION;
  const periods = isDated ? points : [...points.slice(0, 1).map((first) => ({ ...first, moment: -1 })), ...points];
  let level = INDEX_START;
  const index = periods.map((point, i) => {
    const change = inPercent ? point.value / 100 : point.value;
    if (i > 0) level *= kind === 'log' ? Math.exp(change) : 1 + change;
    if (level > 0 && Number.isFinite(level)) return { ...point, value: level };
    throw new RhoscopeError(
      'invalid-input',
      'areReturns',
      `${place}, row ${point.row}: ${point.value} cannot be a ${kind} return.`,
    );
  });
  const unit = inPercent ? 'in percent' : 'as fractions';
  return {
    points: index,
    warnings: [`${place}: ${kind} returns, read ${unit}, were compounded to an index from ${INDEX_START}.`],
  };
}

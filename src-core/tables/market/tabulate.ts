// An import's changes as text.
import type { Rows } from '../../analysis/tabulate.ts';
import type { MarketChange } from './request.ts';

export function changeRows(changes: MarketChange[]): Rows {
  const text = (value: number | null, isRatio: boolean): string =>
    value === null ? '' : isRatio ? `${(100 * value).toFixed(4)}%` : String(Number(value.toPrecision(8)));
  return [
    ['Change', 'Before', 'After'],
    ...changes.map(({ item, before, after, isRatio }) => [
      item,
      text(before, isRatio),
      text(after, isRatio) || 'removed',
    ]),
  ];
}

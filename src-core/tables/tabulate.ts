// An inspection as text.
import type { Rows } from '../analysis/tabulate.ts';
import type { Inspection } from './inspection.ts';

export function seriesRows({ series }: Inspection): Rows {
  return [
    ['Series', 'Count', 'From', 'To', 'First', 'Last'],
    ...series.map(({ name, count, firstDate, lastDate, first, last }) => [
      name,
      String(count),
      firstDate ?? '',
      lastDate ?? '',
      String(first),
      String(last),
    ]),
  ];
}

export function skippedText({ skipped }: Inspection): string[] {
  return skipped.map(
    ({ reason, count, firstRows }) =>
      `Skipped ${count} ${count === 1 ? 'row' : 'rows'} (${firstRows.join(', ')}${count > firstRows.length ? ', …' : ''}): ${reason}`,
  );
}

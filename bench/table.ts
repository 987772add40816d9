import { formatNumber } from '../src-core/analysis/describe.ts';

export interface Table {
  columns: string[];
  rows: (string | number | undefined)[][];
}

/** As Markdown, with three digits. */
export function printTable({ columns, rows }: Table): void {
  const text = (cell: string | number | undefined): string =>
    typeof cell === 'number' ? formatNumber(cell, 3) : (cell ?? '-');
  console.log();
  for (const cells of [columns, columns.map(() => '---'), ...rows]) console.log(`| ${cells.map(text).join(' | ')} |`);
}

// What any reader of a table has to tell the user, besides the data.
import { type Cell, isMissing } from './cells.ts';
import { rowsNamed } from './faults.ts';
import type { Grid } from './grid.ts';
import type { Question } from './inspection.ts';
import { columnName, type Layout } from './layout.ts';
import { isNumber } from './numbers.ts';
import type { ReadSettings } from './source.ts';

export interface ReadingLog {
  grid: Grid;
  layout: Layout;
  settings: ReadSettings;
  /** Why each row of the body that gave no data was passed over, by its index. */
  skipped: Map<number, string>;
  questions: Question[];
  warnings: string[];
}

export function startReading(grid: Grid, layout: Layout): ReadingLog {
  const settings = { ...grid.settings, headerRow: (layout.headerRows[0] ?? -1) + 1 };
  return { grid, layout, settings, skipped: new Map(), questions: [], warnings: [...grid.warnings] };
}

/** A warning that names the cells which gave no value, if there are any. */
export function unreadableCells({ grid, layout }: ReadingLog, column: number, rows: number[], kind: string): string[] {
  const cellAt = (row: number): Cell | undefined => grid.rows[row][column];
  const places = rows.map(
    (row) => `${row + 1} (${isMissing(cellAt(row)) ? 'empty' : `"${String(cellAt(row)).slice(0, 40)}"`})`,
  );
  if (places.length === 0) return [];
  return [`${grid.file}, column "${columnName(layout, column)}", ${rowsNamed(places)}: not ${kind}, so left out.`];
}

/** An unquoted 1,234.5 between commas shifts the cells after it, so a row with numbers beyond the header is unsafe. */
export function alignedRows({ grid, layout, skipped, warnings }: ReadingLog): number[] {
  if (grid.settings.delimiter !== ',' || layout.headerRows.length === 0) return layout.bodyRows;
  const width = Math.max(grid.rows[layout.headerRows[0]].length, layout.names.findLastIndex(Boolean) + 1);
  const shifted = layout.bodyRows.filter((row) => grid.rows[row].slice(width).some(isNumber));
  for (const row of shifted) skipped.set(row, 'More cells than the header');
  if (shifted.length > 0) {
    const rows = rowsNamed(shifted.map((row) => row + 1));
    warnings.push(
      `${grid.file}, ${rows}: more cells than the header, so left out. Put quotes round numbers that hold commas.`,
    );
  }
  return layout.bodyRows.filter((row) => !skipped.has(row));
}

// What the history needs to know of each kind of run.
import type { Rows } from '../analysis/tabulate.ts';
import type { Leaf } from './leaves.ts';

/** One number of a result. A fitted parameter and the like have no error bar. */
export interface Value {
  name: string;
  value: number;
  errorEstimate: number | null;
}

export interface Table {
  title: string;
  rows: Rows;
  /** How many columns, from the left, hold names. They stay text even where they look like numbers. */
  labels: number;
  /** Too fine for a day's report, which leaves it to the workbook. */
  isDetail?: boolean;
}

export interface Sheet {
  title: string;
  /** The first row is the heading. */
  cells: Leaf[][];
}

export interface Kind<Input, Answer> {
  label: string;
  /** One line on what was run. */
  summary(request: Input): string;
  /** Whether the first value stands for the whole run, in lists. */
  hasHeadline?: boolean;
  values(request: Input, result: Answer): Value[];
  tables(request: Input, result: Answer): Table[];
}

export function withoutBlankColumns(table: Table): Table {
  const { rows, labels } = table;
  const kept = [...rows[0].keys()].filter((j) => rows.length === 1 || rows.some((row, i) => i > 0 && row[j]));
  return { ...table, rows: rows.map((row) => kept.map((j) => row[j])), labels: kept.filter((j) => j < labels).length };
}

// What the table reader understood of a file. Rows and columns count from 1, as in a spreadsheet.
import type { ReadSettings } from './source.ts';

export type TableKind =
  'prices' | 'returns' | 'quotes' | 'vol-matrix' | 'positions' | 'spots' | 'curve' | 'dividends' | 'fixings';

export interface SeriesSummary {
  name: string;
  count: number;
  /** YYYY-MM-DD; null in a table with no dates. */
  firstDate: string | null;
  lastDate: string | null;
  first: number;
  last: number;
}

/** Something that the file does not settle. Each choice is a value of the named setting. */
export interface Question {
  setting: 'dateOrder' | 'decimal';
  message: string;
  choices: { value: string; label: string }[];
}

export interface Inspection {
  /** Oldest first. Empty while a question is open, and for option quotes. */
  series: SeriesSummary[];
  /** The likeliest price series. */
  suggested: string | null;
  /** Which of the two first readers the table is nearer to. `kind` says more. */
  holds: 'history' | 'quotes';
  kind: TableKind;
  /** The settings in force, chosen or worked out. */
  settings: ReadSettings;
  encoding: string;
  sheets: string[];
  /** The file's first rows as they stand, each with the part it was given. */
  preview: { row: number; role: 'header' | 'data' | 'skipped'; cells: string[] }[];
  skipped: { reason: string; count: number; firstRows: number[] }[];
  questions: Question[];
  warnings: string[];
}

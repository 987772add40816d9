// A file's header as the reader understands it, and the mappings that the user has made for headers seen before.
import { attempt, isFailure } from '../../src-core/domain/failure.ts';
import { BOOK_FIELDS, findBookHeader, readBookGrid } from '../../src-core/risk/book-header.ts';
import type { Cell } from '../../src-core/tables/cells.ts';
import type { Grid } from '../../src-core/tables/grid.ts';
import { QUOTE_FIELDS, readQuoteGrid, readQuoteHeader } from '../../src-core/tables/quote-columns.ts';
import type { ReadSettings, Source } from '../../src-core/tables/source.ts';

export type Mapping = NonNullable<ReadSettings['mapping']>;
/** By a header's names. Each mapping goes by the numbers of the columns. */
export type Layouts = Record<string, Mapping>;

export interface Header {
  key: string;
  /** From 1. */
  row: number;
  columns: { name: string; sample: string; field?: string }[];
}

export const READERS = {
  quotes: { fields: QUOTE_FIELDS, readGrid: readQuoteGrid, findHeader: readQuoteHeader },
  book: { fields: BOOK_FIELDS, readGrid: readBookGrid, findHeader: findBookHeader },
};

export type Kind = keyof typeof READERS;

/** Of base64. The window reads only the start of a long text. */
const MOST_CHARACTERS = 400_000;
const ZIP_SIGNATURE = 'UEsD';
const MOST_ROWS = 200;
const MOST_COLUMNS = 100;
const MOST_LAYOUTS = 100;

const keyOf = (cells: Cell[]): string => JSON.stringify(cells.slice(0, cells.findLastIndex(Boolean) + 1));

function startOf(source: Source, kind: Kind): Grid | undefined {
  const base64 = source.base64.startsWith(ZIP_SIGNATURE) ? source.base64 : source.base64.slice(0, MOST_CHARACTERS);
  const grid = attempt(() => READERS[kind].readGrid({ ...source, base64 }));
  return isFailure(grid) ? undefined : grid;
}

export function headerOf(source: Source, kind: Kind): Header | undefined {
  const grid = startOf(source, kind);
  if (!grid) return undefined;
  const { row, fields } = READERS[kind].findHeader(grid);
  const [names, below] = [grid.rows[row] ?? [], grid.rows.slice(row + 1, row + MOST_ROWS)];
  const columns = fields.slice(0, MOST_COLUMNS).map((field, i) => ({
    name: String(names[i] ?? ''),
    sample: String(below.find((cells) => (cells[i] ?? '') !== '')?.[i] ?? ''),
    field,
  }));
  return { key: keyOf(names), row: row + 1, columns };
}

export function withRememberedMapping(source: Source, kind: Kind, layouts: Layouts): Source {
  const rows = Object.keys(layouts).length > 0 ? (startOf(source, kind)?.rows.slice(0, MOST_ROWS) ?? []) : [];
  const row = rows.findIndex((cells) => keyOf(cells) in layouts);
  if (row < 0) return source;
  return { ...source, settings: { ...source.settings, headerRow: row + 1, mapping: { ...layouts[keyOf(rows[row])] } } };
}

/** With no mapping, forgets the header. A table with no header has no layout to know it by. */
export function remembering(layouts: Layouts, { key, row }: Header, mapping: Mapping | undefined): Layouts {
  const others = Object.entries(layouts).filter(([other]) => other !== key);
  return Object.fromEntries([...others, ...(mapping && row > 0 ? [[key, mapping] as const] : [])].slice(-MOST_LAYOUTS));
}

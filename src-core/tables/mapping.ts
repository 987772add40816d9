// From a header to the column of each field: by the user's own mapping first, and then by name.
import type { Cell } from './cells.ts';
import { listOf, unreadable } from './faults.ts';
import type { Grid } from './grid.ts';
import { isNumber } from './numbers.ts';
import { bestOf, countOf } from './statistics.ts';
import { compactName } from './vocabulary.ts';

export const IGNORE = 'ignore';
const HEADER_SEARCH_ROWS = 200;

/** A header as a reader understood it, for a user to correct. */
export interface HeaderReading {
  /** From 0; -1 for a table with no header. */
  row: number;
  /** By column; undefined where it is not used. */
  fields: (string | undefined)[];
}

/** The columns, from 0, that a name or a number from 1 stands for. */
export function columnsNamed(header: Cell[], key: string, width: number): number[] {
  const named = [...header.keys()].filter((i) => String(header[i]).toLowerCase() === key.trim().toLowerCase());
  if (!/^\d+$/.test(key)) return named;
  return Number(key) >= 1 && Number(key) <= width ? [Number(key) - 1] : named;
}

/** The field that the user gave to each column. */
export function mappedFields({ rows, width, settings }: Grid, header: number): (string | undefined)[] {
  const fields = new Array<string | undefined>(width).fill(undefined);
  for (const [key, field] of Object.entries(settings.mapping ?? {}))
    for (const column of columnsNamed(rows[header] ?? [], key, width)) fields[column] = field;
  return fields;
}

export function checkMapping(grid: Grid, header: number, isField: (field: string) => boolean, fields: string[]): void {
  const { file, rows, width, settings } = grid;
  const names = rows[header] ?? [];
  const mapped = Object.entries(settings.mapping ?? {});
  const refuse = (problem: string): Error => unreadable(file, problem, 'settings.mapping');
  for (const [key, field] of mapped) {
    if (columnsNamed(names, key, width).length === 0)
      throw refuse(`has no column "${key}" in row ${header + 1}, which names ${listOf(names.filter(Boolean))}`);
    if (field === IGNORE) continue;
    if (!isField(field))
      throw refuse(`cannot have "${field}" in column "${key}". Choose one of ${[...fields, IGNORE].join(', ')}`);
    if (countOf(mapped, ([, other]) => other === field) > 1) throw refuse(`has two columns mapped to ${field}`);
  }
}

/** The rows that may be the header. A mapping by number fits any row, so it must find a name in each of its columns. */
export function headerCandidates({ rows, width, settings: { headerRow, mapping = {} } }: Grid): number[] {
  if (headerRow !== undefined) return [headerRow - 1];
  const isNamed = (cells: Cell[], key: string): boolean =>
    columnsNamed(cells, key, width).some((column) => cells[column] !== undefined && !isNumber(cells[column]));
  return [...rows.slice(0, HEADER_SEARCH_ROWS).keys()].filter((row) =>
    Object.keys(mapping).every((key) => isNamed(rows[row], key) && rows[row].filter(Boolean).length > 1),
  );
}

/** Where no row is understood: the first of those with the most names. */
export function likeliestHeader({ rows, settings: { headerRow } }: Grid): number {
  if (headerRow !== undefined) return headerRow - 1;
  const names = (row: number): number =>
    countOf(rows[row], (cell) => /^[^\d]{0,3}\p{L}\D*\d{0,4}\)?$/u.test(compactName(cell)));
  return bestOf([...rows.slice(0, HEADER_SEARCH_ROWS).keys()], names) ?? 0;
}

/** How a column that the user mapped stands among the names that `findColumns` is given. */
export const mappedName = (field: string): string => (field === IGNORE ? '' : `=${field}`);

const patterns = new Map<string, RegExp>();

export function isSpelt(name: string, spelling: string): boolean {
  const pattern = patterns.get(spelling) ?? new RegExp(`^(?:${spelling})$`);
  patterns.set(spelling, pattern);
  return pattern.test(name);
}

/** `fits` may rule out a column by what it holds. */
export function findColumns<Field extends string>(
  names: string[],
  spellings: Record<Field, string[]>,
  fits: (field: Field, column: number) => boolean = () => true,
): Partial<Record<Field, number>> {
  const found: Partial<Record<Field, number>> = {};
  for (const field of Object.keys(spellings) as Field[]) {
    const column = [
      names.indexOf(mappedName(field)),
      ...spellings[field].map((spelling) => names.findIndex((name, i) => isSpelt(name, spelling) && fits(field, i))),
    ].find((index) => index >= 0);
    if (column !== undefined) found[field] = column;
  }
  return found;
}

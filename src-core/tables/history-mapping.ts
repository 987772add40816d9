// A mapping of a history's columns, put as the choices that its reader takes.
import { unreadable } from './faults.ts';
import { readGrid } from './grid.ts';
import { findLayout } from './layout.ts';
import { columnsNamed } from './mapping.ts';
import type { ReadSettings, Source } from './source.ts';

export const HISTORY_FIELDS = ['date', 'price'];

/** Each file has the mapped columns that it holds, and some file must hold each. */
export function mappedHistories(
  given: Source[],
  mapping: ReadSettings['mapping'],
  chosen: string[] | undefined,
): { sources: Source[]; columns?: string[] } {
  if (!mapping) return { sources: given, columns: chosen };
  const [columns, unseen] = [[...(chosen ?? [])], new Set(Object.keys(mapping))];
  const sources = given.map((source) => {
    const grid = readGrid(source);
    const { names } = findLayout(grid);
    const settings = { ...source.settings };
    for (const [key, field] of Object.entries(mapping)) {
      const [column] = columnsNamed(names, key, grid.width);
      if (column === undefined) continue;
      unseen.delete(key);
      const name = names[column] || `Column ${column + 1}`;
      if (field === 'date') settings.dateColumn = column + 1;
      else columns.push(given.length > 1 ? `${source.name}:${name}` : name);
    }
    return { ...source, settings };
  });
  const [lost] = unseen;
  if (lost) throw unreadable(given.map(({ name }) => name).join(', '), `has no column "${lost}"`, 'settings.mapping');
  return { sources, columns: columns.length > 0 ? columns : undefined };
}

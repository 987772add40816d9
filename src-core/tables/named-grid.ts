// The grid of a table whose header a reader knows by its names.
import { type Grid, readGrid } from './grid.ts';
import type { Source } from './source.ts';

/** Symbols such as `ACME 12/18/2026 95 P` hold so many numbers that spaces can pass for the delimiter. */
export function readNamedGrid(source: Source, hasHeader: (grid: Grid) => boolean): Grid {
  const guessed = readGrid(source);
  if (guessed.settings.delimiter !== ' ' || source.settings?.delimiter) return guessed;
  for (const delimiter of ['\t', ';', '|', ','] as const) {
    const grid = readGrid({ ...source, settings: { ...source.settings, delimiter } });
    if (hasHeader(grid)) return grid;
  }
  return guessed;
}

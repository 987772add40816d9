// The inputs that differ between runs, in the window's own names and units.
import type { Rows } from '../../../src-core/analysis/tabulate.ts';
import type { SideBySide } from '../../../src-core/runs/differences.ts';
import type { SavedRun } from '../../../src-core/runs/kinds.ts';
import { inputRow } from '../../trade/input-names.ts';

/** A legend or a heading must tell the runs apart. */
export function withDistinctNames<Run extends SavedRun>(runs: Run[]): Run[] {
  const areDistinct = new Set(runs.map(({ name }) => name)).size === runs.length;
  return areDistinct ? runs : runs.map((run) => ({ ...run, name: `${run.name} (run ${run.id})` }));
}

export function differenceRows({ inputs }: SideBySide, stored: SavedRun[]): Rows {
  const rows = inputs.map(({ field, values }) =>
    inputRow(field, values, stored[values.findIndex((value) => value !== null)]?.request),
  );
  return [['Input', ...stored.map(({ name }) => name)], ...rows];
}

// The inputs that differ between runs, in the window's own names and units.
import type { Rows } from '../../../src-core/analysis/tabulate.ts';
import type { SideBySide } from '../../../src-core/runs/differences.ts';
import type { SavedRun } from '../../../src-core/runs/kinds.ts';
import { inputRow } from '../../trade/input-names.ts';

/** A chart's legend must tell the runs apart. */
export function withDistinctNames<Run extends SavedRun>(runs: Run[]): Run[] {
  const areDistinct = new Set(runs.map(({ name }) => name)).size === runs.length;
  return areDistinct ? runs : runs.map((run) => ({ ...run, name: `Run ${run.id}` }));
}

export function differenceRows({ runs, inputs }: SideBySide, stored: SavedRun[]): Rows {
  const rows = inputs.map(({ field, values }) =>
    inputRow(field, values, stored[values.findIndex((value) => value !== null)]?.request),
  );
  return [['Input', ...runs.map(({ id }) => `Run ${id}`)], ...rows];
}

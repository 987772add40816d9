import type { RiskGrid } from './answers.ts';
import { axisName, formatShock } from './tabulate.ts';

/** The shocks at one point of a ladder or grid. */
export function pointName({ axes }: RiskGrid, index: number): string {
  const width = axes[0].values.length;
  const places = [index % width, Math.floor(index / width)];
  return axes.map((axis, k) => `${axisName(axis)} ${formatShock(axis, axis.values[places[k]])}`).join(', ');
}

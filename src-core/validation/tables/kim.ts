// The figures are those printed by Kim, Jeong and Shin, in their paper on the two-asset volatility smile.
import { rowWidth } from '../../engines/pde/mesh.ts';
import { REGIME_DUAL_STRIKE } from '../../requests/examples.ts';
import { observedOrder } from '../convergence.ts';
import { solveOnGrid } from './solving.ts';
import type { PublishedTable } from './table.ts';

/** The value after the switch, as a function of the node. */
function solved(level: number): (i: number, j: number) => number {
  const count = 50 * 2 ** level;
  const grid = {
    bounds: [
      [0, 150],
      [0, 150],
    ],
    intervals: [count, count],
    timeSteps: 50 * 4 ** level,
  };
  const { mesh, planes } = solveOnGrid(REGIME_DUAL_STRIKE, { scheme: 'splitting', smoothing: 'first-order', grid });
  const plane = planes[0].slice();
  return (i, j) => plane[j * rowWidth(mesh) + i];
}

/** The root mean square change from each grid to the next, over the coarser one's nodes. */
function changes(): number[] {
  const grids = [0, 1, 2, 3].map(solved);
  return grids.slice(1).map((fine, level) => {
    const count = 50 * 2 ** level;
    let sum = 0;
    for (let i = 1; i <= count; i++)
      for (let j = 1; j <= count; j++) sum += (grids[level](i, j) - fine(2 * i, 2 * j)) ** 2;
    return Math.sqrt(sum) / count;
  });
}

export const KIM_TABLES: PublishedTable[] = [
  {
    id: 'kim-1',
    paper: 'Kim, Jeong and Shin',
    number: '1',
    caption: 'Operator splitting on finer and finer grids',
    criterion: 'order',
    method:
      'Their splitting and forward differences, with the factor x y that (13) and (18) drop. Cell averages of the payoff stand in for their cell-centred grid. The paper does not give its boundary values, so its norms (0.0299, 0.0137, 0.0067) are not compared.',
    compute() {
      const sizes = changes();
      return [1.12, 1.05].map((published, k) => ({
        label: `Order, up to N = ${200 * 2 ** k}`,
        published,
        ours: observedOrder(sizes[k], sizes[k + 1]),
        allowed: 0.2,
      }));
    },
  },
];

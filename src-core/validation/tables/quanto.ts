// The figures are those printed by Leung, Christara and Dang, section 5.2.
import type { PointValue } from '../../engines/grid/ladder.ts';
import { transpose } from '../../numerics/matrix.ts';
import { JACOBI_QUANTO } from '../../requests/examples.ts';
import { pointLabel, priceAt, readOnGrid } from './solving.ts';
import { limitOf, orderOf, type Comparison, type PublishedTable } from './table.ts';

const POINTS = [
  [100, -0.2],
  [120, -0.1],
  [90, 0],
];
const MESH =
  "Crank-Nicolson on a log mesh concentrated at the strike. The paper does not give the mesh's parameters, so limits are compared; its last row's n3 = 800 is read as 80.";

/** [point][grid] */
function solved(pick: (reading: PointValue) => number): number[][] {
  const pointValues = [100, 200, 400].map((count) => {
    const grid = {
      coordinates: 'log' as const,
      bounds: [[1, 10_000]],
      spacing: 'concentrated' as const,
      intervals: [count, count / 5],
      timeSteps: count / 5,
    };
    return readOnGrid(JACOBI_QUANTO, { scheme: 'crank-nicolson', grid }, POINTS).map(pick);
  });
  return transpose(pointValues);
}

function compared(what: string, published: number[], ours: number[], allowed: number, note?: string): Comparison[] {
  return POINTS.map((point, i) => ({
    label: `${what}, ${pointLabel(point)}`,
    published: published[i],
    ours: ours[i],
    allowed,
    note,
  }));
}

const table = (number: string, caption: string, compute: PublishedTable['compute']): PublishedTable => ({
  id: `leung-${number}`,
  paper: 'Leung, Christara and Dang',
  number,
  caption,
  criterion: 'limit',
  method: MESH,
  compute,
});

export const QUANTO_TABLES = [
  table('5.11', 'Quanto option on finer and finer grids', () => {
    const byPoint = solved(({ price }) => price);
    const published = transpose([
      [29.9894, 43.9578, 23.5052],
      [29.9907, 43.9595, 23.5064],
    ]).map(limitOf);
    return [
      ...compared('Order', [1.91, 1.9, 1.91], byPoint.map(orderOf), 0.3),
      ...compared('Extrapolated', published, byPoint.map(limitOf), 1e-3),
    ];
  }),
  table('5.12', 'Quanto option by each method', () => {
    const on = (engine: 'pde' | 'asymptotic' | 'monte-carlo'): number[] =>
      POINTS.map((point) => priceAt(JACOBI_QUANTO, point, { engine }).price);
    const converged = [29.991, 43.9599, 23.5067];
    const offNote =
      'The paper prints 29.9674, 43.8848 and 23.4952, which its own formula does not give. Set against its PDE row.';
    return [
      ...compared('PDE', converged, on('pde'), 1e-3),
      ...compared('Asymptotic', converged, on('asymptotic'), 2e-3, offNote),
      ...compared(
        'Monte Carlo',
        [30.12615, 44.0029, 23.54785],
        on('monte-carlo'),
        0.44,
        "Within the paper's 95% interval.",
      ),
    ];
  }),
  table('5.13', 'Quanto option: gamma and cega', () => [
    ...compared('Gamma', [4.6134e-3, 3.1631e-3, 5.5445e-3], solved(({ gamma }) => gamma[0][0]).map(limitOf), 1e-6),
    ...compared('Cega', [-0.66196, -0.88529, -0.54818], solved(({ cega }) => cega ?? NaN).map(limitOf), 1e-4),
  ]),
];

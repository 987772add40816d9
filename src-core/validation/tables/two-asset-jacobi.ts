// The figures are those printed by Leung, Christara and Dang, "Partial differential equation pricing of contingent claims
// under stochastic correlation", section 5.1, and in chapter 6 of Leung's thesis.
import type { Grid, Method } from '../../domain/method.ts';
import { transpose } from '../../numerics/matrix.ts';
import { jacobi, JACOBI_BASKET, JACOBI_SPREAD } from '../../requests/examples.ts';
import type { Request } from '../../requests/flat.ts';
import { exactAt, pointLabel, priceAt, readOnGrid } from './solving.ts';
import { limitOf, orderOf, type Comparison, type PublishedTable } from './table.ts';

const POINTS = [-0.2, 0.2].flatMap((correlation) =>
  [
    [50, 50],
    [40, 50],
    [50, 40],
  ].map((spots) => [...spots, correlation]),
);
const COUNTS = [20, 40, 80];

function solved(trade: Request, count: number, method: Method, grid: Partial<Grid>): number[] {
  const whole = {
    bounds: [
      [0, 200],
      [0, 200],
    ],
    intervals: [count, count, count / 2],
    timeSteps: count / 2,
    ...grid,
  };
  return readOnGrid(trade, { scheme: 'crank-nicolson', smoothing: 'none', ...method, grid: whole }, POINTS).map(
    ({ price }) => price,
  );
}

const onPriceGrid = (trade: Request, count: number, grid: Partial<Grid> = {}): number[] =>
  solved(trade, count, { crossStencil: 9 }, grid);
const onLogGrid = (trade: Request, count: number, smoothing: Method['smoothing']): number[] =>
  solved(
    trade,
    count,
    { monotone: true, smoothing },
    {
      coordinates: 'log',
      bounds: [
        [1, 5],
        [1, 5],
      ],
    },
  );

function compared(what: string, published: number[], ours: number[], allowed: number, note?: string): Comparison[] {
  return POINTS.map((point, i) => ({
    label: `${what}, ${pointLabel(point)}`,
    published: published[i],
    ours: ours[i],
    allowed,
    note,
  }));
}

function digits(trade: Request, rows: number[][]): PublishedTable['compute'] {
  return () => COUNTS.flatMap((count, k) => compared(`n = ${count}`, rows[k], onPriceGrid(trade, count), 2e-4));
}

function widerDomain(rows: number[][]): PublishedTable['compute'] {
  return (isFull) =>
    COUNTS.slice(0, isFull ? 3 : 2).flatMap((count, k) => {
      const grid = {
        bounds: [
          [0, 400],
          [0, 400],
        ],
        intervals: [2 * count, 2 * count, count / 2],
        timeSteps: count,
      };
      return compared(`n = ${2 * count}`, rows[k], onPriceGrid(JACOBI_SPREAD, count, grid), 2e-4);
    });
}

const LOW_LIMIT = "The paper's log grids converge up to 0.018 below the true price, and below its own price grids.";

/** Our limit must also be the true price, which the paper's is not. */
function trueLimit(trade: Request, byPoint: number[][]): Comparison[] {
  return compared(
    'Limit',
    POINTS.map((point) => exactAt(trade, point)),
    byPoint.map(limitOf),
    4e-3,
    `Set against the true price. ${LOW_LIMIT}`,
  );
}

function smoothedOrder(trade: Request, orders: number[]): PublishedTable['compute'] {
  return () => {
    const byPoint = transpose(COUNTS.map((count) => onLogGrid(trade, count, 'second-order')));
    return [...compared('Order', orders, byPoint.map(orderOf), 0.3), ...trueLimit(trade, byPoint)];
  };
}

/** The rows are n = 40 and n = 80. */
function unsmoothedLimit(trade: Request, rows: number[][]): PublishedTable['compute'] {
  return () => {
    const byPoint = transpose([40, 80].map((count) => onLogGrid(trade, count, 'none')));
    return [
      ...compared('Extrapolated', transpose(rows).map(limitOf), byPoint.map(limitOf), 0.02, LOW_LIMIT),
      ...trueLimit(trade, byPoint),
    ];
  };
}

function concentratedMesh(rows: number[][]): PublishedTable['compute'] {
  return () => {
    const byPoint = transpose(
      [40, 80].map((count) => solved(JACOBI_SPREAD, count, { smoothing: 'first-order' }, { spacing: 'concentrated' })),
    );
    return compared('Extrapolated', transpose(rows).map(limitOf), byPoint.map(limitOf), 5e-4);
  };
}

interface Methods {
  finest?: number[];
  extrapolated: number[];
  asymptotic: number[];
  /** The ends of the paper's 95% Monte Carlo intervals. */
  simulated: [low: number[], high: number[]];
}

const QUADRATURE = "The paper's quadrature is good to about 5e-4; ours is exact.";

function methods(
  trade: Request,
  { finest, extrapolated, asymptotic, simulated: [low, high] }: Methods,
  prefix = '',
): Comparison[] {
  const grids = [40, 80].map((count) => onPriceGrid(trade, count));
  const on = (method: Method): number[] => POINTS.map((point) => priceAt(trade, point, method).price);
  const middles = low.map((end, i) => (end + high[i]) / 2);
  return [
    ...(finest ? compared(`${prefix}n = 80`, finest, grids[1], 2e-4) : []),
    ...compared(`${prefix}Extrapolated`, extrapolated, transpose(grids).map(limitOf), 2e-4),
    ...compared(`${prefix}Asymptotic`, asymptotic, on({ engine: 'asymptotic' }), 1e-3, QUADRATURE),
    ...compared(
      `${prefix}Monte Carlo`,
      middles,
      on({ engine: 'monte-carlo' }),
      0,
      "Within the paper's 95% interval.",
    ).map((row, i) => ({ ...row, allowed: (high[i] - low[i]) / 2 })),
  ];
}

// prettier-ignore
const BY_MEAN_REVERSION: [number, Methods][] = [
  [0.5, { finest: [5.0778, 1.8282, 8.3783, 3.9122, 1.1558, 7.2227], extrapolated: [5.0911, 1.835, 8.3957, 3.9234, 1.1617, 7.2373],
    asymptotic: [5.888, 2.3569, 9.1614, 2.9325, 0.6376, 6.2366],
    simulated: [[5.0087, 1.7928, 8.2899, 3.8105, 1.1051, 7.0812], [5.195, 1.8957, 8.5181, 3.9624, 1.1802, 7.2791]] }],
  [1, { finest: [4.9669, 1.762, 8.2691, 4.0303, 1.2221, 7.3405], extrapolated: [4.98, 1.7687, 8.2864, 4.0418, 1.228, 7.3555],
    asymptotic: [5.2107, 1.9275, 8.5049, 3.7329, 1.0678, 7.0425],
    simulated: [[4.8989, 1.7275, 8.1834, 3.9275, 1.1699, 7.197], [5.0822, 1.8279, 8.4089, 4.0831, 1.2479, 7.398]] }],
  [1.5, { finest: [4.8851, 1.7132, 8.1887, 4.1178, 1.2708, 7.4279], extrapolated: [4.8981, 1.7198, 8.2058, 4.1295, 1.2768, 7.4432],
    asymptotic: [4.9849, 1.7843, 8.286, 3.9997, 1.2112, 7.3111],
    simulated: [[4.8181, 1.6797, 8.1046, 4.014, 1.2179, 7.283], [4.9991, 1.7783, 8.3282, 4.1722, 1.298, 7.4863]] }],
  [2, { finest: [4.824, 1.6767, 8.1286, 4.1836, 1.3073, 7.4936], extrapolated: [4.8369, 1.6832, 8.1456, 4.1954, 1.3133, 7.5092],
    asymptotic: [4.872, 1.7127, 8.1766, 4.1332, 1.2829, 7.4454],
    simulated: [[4.7577, 1.644, 8.0458, 4.079, 1.2541, 7.3483], [4.9371, 1.7412, 8.2679, 4.2391, 1.3357, 7.5533]] }],
  [2.5, { finest: [4.7776, 1.6489, 8.083, 4.2338, 1.3351, 7.5439], extrapolated: [4.7904, 1.6554, 8.0999, 4.2457, 1.3411, 7.5596],
    asymptotic: [4.8043, 1.6698, 8.1109, 4.2132, 1.326, 7.526],
    simulated: [[4.7121, 1.6171, 8.0011, 4.1289, 1.2817, 7.3984], [4.8903, 1.7133, 8.222, 4.2904, 1.3645, 7.6047]] }],
];

const PRICE_GRID =
  'Crank-Nicolson on [0, 200]², unsmoothed, with two damping steps and the 9-point cross stencil, which the paper does not name.';
const LOG_GRID = 'The monotone scheme on [1, 5]² in log price.';
const SMOOTHED = `${LOG_GRID} The paper does not give its smoothing, and its rows differ from the thesis's, so the orders are compared.`;
const UNSMOOTHED = `${LOG_GRID} Unsmoothed, the order is erratic, as the thesis sets out to show, so the limits are compared.`;
const ALL_METHODS = `${PRICE_GRID} Its log-grid row is covered by the table that it comes from.`;

function table(
  id: string,
  caption: string,
  criterion: PublishedTable['criterion'],
  method: string,
  compute: PublishedTable['compute'],
): PublishedTable {
  const [source, number] = id.split('-');
  return {
    id,
    paper: source === 'leung' ? 'Leung, Christara and Dang' : "Leung's thesis",
    number,
    caption,
    criterion,
    method,
    compute,
  };
}

// prettier-ignore
export const TWO_ASSET_JACOBI_TABLES = [
  table('leung-5.2', 'Spread option on a log grid', 'order', SMOOTHED, smoothedOrder(JACOBI_SPREAD, [1.98, 1.94, 2, 1.97, 1.94, 1.98])),
  table('leung-5.3', 'Spread option on a price grid', 'digits', PRICE_GRID, digits(JACOBI_SPREAD, [
    [4.5456, 1.537, 7.7828, 4.0878, 1.2727, 7.3315],
    [4.7035, 1.608, 7.9973, 4.2367, 1.3385, 7.5352],
    [4.7418, 1.6274, 8.0478, 4.2728, 1.3566, 7.5829],
  ])),
  table('leung-5.4', 'Spread option by each method', 'digits', ALL_METHODS, () => methods(JACOBI_SPREAD, {
    extrapolated: [4.7545, 1.6338, 8.0646, 4.2848, 1.3627, 7.5988],
    asymptotic: [4.7592, 1.6412, 8.0672, 4.2666, 1.3546, 7.5797],
    simulated: [[4.6772, 1.5965, 7.9666, 4.2106, 1.3266, 7.5011], [4.8543, 1.6919, 8.1867, 4.3744, 1.4111, 7.7095]],
  })),
  table('leung-5.5', 'Spread option on a domain twice as wide', 'digits', PRICE_GRID.replace('200', '400'), widerDomain([
    [4.5504, 1.5372, 7.7888, 4.0927, 1.2723, 7.3378],
    [4.7046, 1.6081, 7.9987, 4.2379, 1.3385, 7.5367],
    [4.742, 1.6274, 8.0481, 4.2731, 1.3566, 7.5833],
  ])),
  table('leung-5.6', 'Spread option against mean reversion', 'digits', PRICE_GRID, () =>
    BY_MEAN_REVERSION.flatMap(([speed, rows]) =>
      methods({ ...JACOBI_SPREAD, model: jacobi([0.3, 0.3], 0, speed, 0, Math.sqrt(speed / 12)) }, rows, `λ = ${speed}, `))),
  table('leung-5.7', 'Basket option on a log grid', 'order', SMOOTHED, smoothedOrder(JACOBI_BASKET, [2.01, 1.98, 1.98, 2.01, 1.99, 1.99])),
  table('leung-5.8', 'Basket option on a price grid', 'digits', PRICE_GRID, digits(JACOBI_BASKET, [
    [10.4788, 5.202, 5.202, 10.9576, 5.6262, 5.6262],
    [10.671, 5.3601, 5.3601, 11.1537, 5.8006, 5.8006],
    [10.7165, 5.3985, 5.3985, 11.2001, 5.8428, 5.8428],
  ])),
  table('leung-5.9', 'Basket option by each method', 'digits', ALL_METHODS, () => methods(JACOBI_BASKET, {
    extrapolated: [10.7317, 5.4113, 5.4113, 11.2156, 5.8569, 5.8569],
    asymptotic: [10.7131, 5.3945, 5.3945, 11.2199, 5.8616, 5.8616],
    simulated: [[10.5006, 5.2276, 5.2429, 10.9719, 5.6614, 5.6782], [10.7668, 5.4151, 5.4309, 11.2542, 5.8629, 5.8804]],
  })),
  table('thesis-6.2', 'Spread option on a log grid, unsmoothed', 'limit', UNSMOOTHED, unsmoothedLimit(JACOBI_SPREAD, [
    [4.7026, 1.6392, 7.9954, 4.2397, 1.3765, 7.5325],
    [4.7321, 1.6352, 8.0356, 4.2644, 1.3679, 7.57],
  ])),
  table('thesis-6.7', 'Spread option on a concentrated mesh', 'limit', "The thesis does not give its mesh's parameters, so the limits are compared. Our mesh does not keep the kink in step with its nodes, so our payoff is smoothed.",
    concentratedMesh([
      [4.744, 1.63, 8.0553, 4.2743, 1.3587, 7.59],
      [4.7518, 1.6329, 8.062, 4.2821, 1.3617, 7.5963],
    ])),
  table('thesis-6.8', 'Basket option on a log grid, unsmoothed', 'limit', UNSMOOTHED, unsmoothedLimit(JACOBI_BASKET, [
    [10.655, 5.3793, 5.3793, 11.1369, 5.8185, 5.8185],
    [10.7, 5.3974, 5.3974, 11.184, 5.841, 5.841],
  ])),
];

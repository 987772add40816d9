// The figures are those printed in chapter 2 of Leung's thesis.
import { normalCdf } from '../../numerics/normal.ts';
import {
  discretisationError,
  measuredError,
  quantisationError,
  solveOnLine,
  type Experiment,
} from '../model-problem.ts';
import type { Comparison, PublishedTable } from './table.ts';

/** Three significant digits. */
const DIGITS = 1e-3;
/** What hundreds of steps on values of order one can gather. */
const ROUNDING = 2e-12;
const spacingOf = (row: number): number => 1 / (12 * 2 ** row);
/** Where the singularity lies once midpoints have been inserted `row` times. */
const refined = (position: number, row: number): number => (position * 2 ** row) % 1 || 1;

function compared(what: string, published: number[], ours: (row: number) => number): Comparison[] {
  return published.map((value, row) => ({
    label: `${what}, h = 1/${12 * 2 ** row}`,
    published: value,
    ours: ours(row),
    allowed: Math.max(ROUNDING, DIGITS * Math.abs(value)),
  }));
}

/** A digital at its strike under Black-Scholes, with a vol of 20% and a rate of 5%. */
function blackScholesError(position: number, row: number): number {
  const experiment = {
    data: 'digital',
    smoothing: 'none',
    spacing: spacingOf(row),
    steps: 6 * 2 ** row,
    position: refined(position, row),
    at: 0,
  } as const;
  return (
    solveOnLine({ rate: 0.05, growth: [0.05], covariance: [[0.04]] }, experiment, 8) - Math.exp(-0.05) * normalCdf(0.15)
  );
}

interface Setting extends Pick<Experiment, 'data' | 'speed' | 'at' | 'position'> {
  /** Time steps on the first grid. */
  steps: number;
  keepsPosition?: boolean;
}

function errors(
  { keepsPosition, ...setting }: Setting,
  measured: number[],
  predicted: number[] = [],
  what = 'Error',
): Comparison[] {
  const at = (row: number): Experiment => ({
    ...setting,
    smoothing: 'none',
    spacing: spacingOf(row),
    steps: setting.steps * 2 ** row,
    position: keepsPosition ? setting.position : refined(setting.position, row),
  });
  return [
    ...compared(what, measured, (row) => measuredError(at(row))),
    ...compared('Predicted', predicted, (row) => discretisationError(at(row)) + quantisationError(at(row))),
  ];
}

const DIRAC = { data: 'dirac', speed: 0.5, at: 0.3, steps: 36 } as const;
const DIGITAL = { data: 'digital', speed: 0.7, at: 0, steps: 24 } as const;
const ON_NODE = [1.0504e-2, 5.2241e-3, 2.6057e-3, 1.3013e-3, 6.5029e-4];
const BY_POSITION: [number, number[]][] = [
  [0.3, [-4.1349e-3, -2.073e-3, -1.0381e-3, -5.1949e-4, -2.5986e-4]],
  [0.5, [1.7457e-5, 4.3549e-6, 1.0882e-6, 2.7201e-7, 6.7999e-8]],
  [0.9, [8.3946e-3, 4.1772e-3, 2.084e-3, 1.0409e-3, 5.202e-4]],
  [1, ON_NODE],
];

const METHOD =
  'Crank-Nicolson with two Rannacher steps up to T = 1, read by a cubic spline. Each figure must match to three digits, or to the rounding error of 2e-12.';
const table = (number: string, caption: string, compute: PublishedTable['compute']): PublishedTable => ({
  id: `thesis-${number}`,
  paper: "Leung's thesis",
  number,
  caption,
  criterion: 'digits',
  method: METHOD,
  compute,
});

// prettier-ignore
export const MESH_ERROR_TABLES = [
  table('2.1', 'Digital option, strike on a node', () => compared('Error', [7.932e-2, 3.9038e-2, 1.9495e-2, 9.7551e-3], (row) => blackScholesError(1, row))),
  table('2.2', 'Digital option, strike between nodes', () => compared('Error', [1.6067e-2, 2.3803e-2, 3.9294e-3, 5.8572e-3], (row) => Math.abs(blackScholesError(0.6, row)))
    .map((row) => ({ ...row, note: 'The thesis prints sizes: the second and third errors are negative.' }))),
  table('2.3', 'Dirac data on a node', () => errors({ ...DIRAC, position: 1 },
    [1.8962e-4, 4.7349e-5, 1.1833e-5, 2.9581e-6, 7.3952e-7], [1.8932e-4, 4.7329e-5, 1.1832e-5, 2.9581e-6, 7.3951e-7])),
  table('2.4', 'Dirac data between nodes', () => errors({ ...DIRAC, position: 0.7 },
    [8.9209e-5, 1.8841e-5, 7.0749e-6, 1.1758e-6, 4.4262e-7], [8.9528e-5, 1.8818e-5, 7.0804e-6, 1.1761e-6, 4.4253e-7])),
  table('2.5', 'Heaviside data on a node', () => errors({ ...DIGITAL, position: 1 }, ON_NODE, [1.0492e-2, 5.2227e-3, 2.6055e-3, 1.3013e-3, 6.5029e-4])),
  table('2.6', 'Heaviside data at a fixed position', () =>
    BY_POSITION.flatMap(([position, published]) => errors({ ...DIGITAL, position, keepsPosition: true }, published, [], `α = ${position}`))),
  table('2.7', 'Exponential forward', () => errors({ ...DIGITAL, data: 'exponential-forward', position: 0.7 },
    [-2.0221e-4, -5.0466e-5, -1.261e-5, -3.1523e-6, -7.8804e-7], [-2.0174e-4, -5.0434e-5, -1.2609e-5, -3.1521e-6, -7.8803e-7])),
  table('2.8', 'Exponential put at its superconvergent position', () =>
    errors({ data: 'exponential-put', speed: -0.3, at: 0, steps: 24, position: 0.37853, keepsPosition: true }, [9.3332e-7, 1.1988e-7, 1.514e-8, 1.8924e-9, 2.3323e-10])),
];

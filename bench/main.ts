// Time to a stated accuracy, in one process, beside QuantLib's finite differences. docs/performance.md has the method.
import { cpus } from 'node:os';
import { formatNumber } from '../src-core/analysis/describe.ts';
import { JACOBI_SPREAD, TWO_REGIME_PUT } from '../src-core/domain/examples.ts';
import { isFailure, price, type Method, type Request, type Result } from '../src-core/index.ts';
import { time, timeQuantLib } from './timing.ts';
import { timeBook, timeHistoryFit } from './workflows.ts';

const SPREAD: Request = {
  contract: { payoff: { type: 'spread', option: 'call', strike: 5 }, maturity: 1 },
  market: { spots: [100, 90], rate: 0.05, dividendYields: [0.08, 0.02] },
  model: { type: 'constant', vols: [0.2, 0.3], correlation: 0.4 },
};
const AMERICAN_SPREAD: Request = { ...SPREAD, contract: { ...SPREAD.contract, exercise: { style: 'american' } } };
const AMERICAN_PUT: Request = {
  contract: { payoff: { type: 'vanilla', option: 'put', strike: 100 }, maturity: 1, exercise: { style: 'american' } },
  market: { spots: [100], rate: 0.05, dividendYields: [0] },
  model: { type: 'constant', vols: [0.3] },
};
const YARDSTICK = [100, 100, 50];

/** `grid` is about the cheapest on which QuantLib meets the accuracy. Without one, the row is set against the yardstick. */
const CASES: {
  name: string;
  request: Request;
  engine: Method['engine'];
  accuracy: number;
  value: number;
  grid?: number[];
}[] = [
  { name: 'European spread', request: SPREAD, engine: 'pde', accuracy: 1e-4, value: 9.7905048, grid: [420, 420, 210] },
  {
    name: 'American spread',
    request: AMERICAN_SPREAD,
    engine: 'pde',
    accuracy: 1e-3,
    value: 10.7424,
    grid: [100, 100, 1200],
  },
  { name: 'American put', request: AMERICAN_PUT, engine: 'pde', accuracy: 1e-4, value: 9.870064, grid: [800, 12_800] },
  { name: 'American put', request: AMERICAN_PUT, engine: 'auto', accuracy: 1e-4, value: 9.870064, grid: [800, 12_800] },
  { name: "Chiarella's two-regime put", request: TWO_REGIME_PUT, engine: 'auto', accuracy: 1e-5, value: 1.971995 },
  { name: "The thesis's spread", request: JACOBI_SPREAD, engine: 'pde', accuracy: 1e-3, value: 4.7544430955 },
  { name: "The thesis's spread", request: JACOBI_SPREAD, engine: 'auto', accuracy: 1e-6, value: 4.7544430955 },
];

function priced(request: Request, method: Method): Result {
  const result = price({ ...request, method });
  if (isFailure(result)) throw new Error(result.error.message);
  return result;
}

const figure = (value: number | undefined, digits = 3): string =>
  value === undefined ? '-' : formatNumber(value, digits);
const row = (...cells: string[]): void => console.log(`| ${cells.join(' | ')} |`);

function heading(...cells: string[]): void {
  console.log();
  row(...cells);
  row(...cells.map(() => '---'));
}

const yardstick = timeQuantLib(SPREAD, YARDSTICK);
console.log(`${cpus()[0].model.trim()}, Node ${process.versions.node}.`);
console.log(
  yardstick
    ? `Yardstick: QuantLib ${yardstick.version}'s two-asset engine on ${YARDSTICK.join(' x ')} takes ${figure(yardstick.milliseconds)} ms.`
    : 'QuantLib was not found, so its columns are empty. On Debian: apt-get install quantlib-python',
);

heading('Work', 'Engine', 'Accuracy', 'Error', 'Error bar', 'ms', 'Against', 'Its error', 'Its ms', 'Times faster');
for (const { name, request, engine, accuracy, value, grid } of CASES) {
  const { value: result, milliseconds } = time(() => priced(request, { engine, tolerance: accuracy }));
  const error = Math.abs(result.price - value);
  if (Math.max(error, result.errorEstimate) > accuracy) process.exitCode = 1;
  const other = grid ? timeQuantLib(request, grid) : yardstick;
  row(
    name,
    engine === result.engine ? engine : `${engine} (${result.engine})`,
    ...[accuracy, error, result.errorEstimate].map((size) => size.toExponential(0)),
    figure(milliseconds),
    grid ? `QuantLib ${grid.join(' x ')}` : 'yardstick',
    grid && other ? Math.abs(other.price - value).toExponential(0) : '-',
    figure(other?.milliseconds),
    figure(other && other.milliseconds / milliseconds),
  );
}

heading(`One state, ${YARDSTICK.join(' x ')}`, 'ns per node per step', "QuantLib's", 'Times fewer');
const [intervals, timeSteps] = [YARDSTICK.slice(0, 2).map((nodes) => nodes - 1), YARDSTICK[2]];
const nodeSteps = YARDSTICK.reduce((a, b) => a * b);
const theirs = yardstick && (1e6 * yardstick.milliseconds) / nodeSteps;
const grids: [string, Method['grid']][] = [
  ['Default mesh, with no mixed derivative', { intervals, timeSteps }],
  [
    'Log grid along the assets, with one',
    {
      intervals,
      timeSteps,
      coordinates: 'log',
      bounds: [
        [25, 400],
        [15, 500],
      ],
    },
  ],
];
for (const [name, grid] of grids) {
  // A fixed grid is also solved at half the resolution, for its error indication. Set-up is counted in.
  const ours = (1e6 * time(() => priced(SPREAD, { grid })).milliseconds) / (nodeSteps + 51 * 51 * 25);
  row(name, figure(ours), figure(theirs), figure(theirs && theirs / ours));
}

heading('Work', 'ms', 'Yardsticks');
for (const [work, milliseconds] of [timeHistoryFit(), await timeBook(1000, 250), await timeBook(10_000, 250)])
  row(work, figure(milliseconds), figure(yardstick && milliseconds / yardstick.milliseconds));

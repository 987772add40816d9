// Time to a stated accuracy, in one process, beside QuantLib.
import { isFailure, price, type DatedRequest, type Method, type Request, type Result } from '../src-core/index.ts';
import type { Table } from './table.ts';
import { sideBySide, timeQuantLib, type Rival } from './timing.ts';

export const SPREAD: Request = {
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
const [NODES, STEPS] = [100, 50];
export const YARDSTICK: Rival = { request: SPREAD, grid: [NODES, NODES, STEPS] };

/** `rival` is about the cheapest grid on which QuantLib meets the accuracy, or its integral engine. */
type Case = [
  name: string,
  request: Request,
  engine: Method['engine'],
  accuracy: number,
  reference: number,
  rival: number[] | 'QdFp',
  target: number,
];

const CASES: Case[] = [
  ['European spread', SPREAD, 'pde', 1e-4, 9.7905048, [420, 420, 210], 300],
  ['American spread', AMERICAN_SPREAD, 'pde', 1e-3, 10.7424, [100, 100, 1200], 600],
  ['American put', AMERICAN_PUT, 'pde', 1e-4, 9.870064, [800, 12_800], 400],
  ['American put', AMERICAN_PUT, 'auto', 1e-4, 9.870064, 'QdFp', 1],
];

export function priced(request: Request | DatedRequest): Result {
  const result = price(request);
  if (isFailure(result)) throw new Error(result.error.message);
  return result;
}

/** In milliseconds, as the machine runs now. Undefined without QuantLib. */
export const timeYardstick = (): number | undefined => timeQuantLib(YARDSTICK)?.milliseconds;

/** The columns of a time that has no peer: milliseconds, yardsticks, the most that are wanted, and whether that is met. */
export function inYardsticks(ours: number, yardstick: number | undefined, target: number): Table['rows'][number] {
  return [ours, yardstick && ours / yardstick, target, yardstick && (ours <= target * yardstick ? 'yes' : 'no')];
}

/** The last five columns of a row. */
function verdict(ours: number, theirs: number | undefined, target: number): Table['rows'][number] {
  const ratio = theirs && theirs / ours;
  return [ours, theirs, ratio, target, ratio === undefined ? undefined : ratio >= target ? 'yes' : 'no'];
}

function priceRow([name, trade, engine, accuracy, reference, rival, target]: Case): Table['rows'][number] {
  const request = { ...trade, method: { engine, tolerance: accuracy } };
  const result = priced(request);
  const error = Math.abs(result.price - reference);
  if (Math.max(error, result.errorEstimate) > accuracy) process.exitCode = 1;
  const isGrid = Array.isArray(rival);
  const { ours, theirs } = sideBySide(() => priced(request), { request, grid: isGrid ? rival : undefined });
  return [
    `${name}, ${engine === result.engine ? engine : `${engine} (${result.engine})`}`,
    ...[accuracy, error, result.errorEstimate].map((size) => size.toExponential(0)),
    isGrid ? rival.join(' x ') : rival,
    theirs && Math.abs(theirs.price - reference).toExponential(0),
    ...verdict(ours, theirs?.milliseconds, target),
  ];
}

/** A fixed grid is also solved at half the resolution, for its error indication. Set-up is counted in. */
function stepRow(name: string, settings: Partial<Method['grid']>): Table['rows'][number] {
  const grid = { intervals: [NODES - 1, NODES - 1], timeSteps: STEPS, ...settings };
  const { ours, theirs } = sideBySide(() => priced({ ...SPREAD, method: { grid } }), YARDSTICK);
  const [whole, half] = [NODES ** 2 * STEPS, ((NODES / 2 + 1) ** 2 * STEPS) / 2];
  const times = verdict((1e6 * ours) / (whole + half), theirs && (1e6 * theirs.milliseconds) / whole, 20);
  return [name, '-', '-', '-', YARDSTICK.grid?.join(' x '), '-', ...times];
}

export function timePrices(): Table {
  const bounds = [
    [25, 400],
    [15, 500],
  ];
  return {
    // prettier-ignore
    columns: ['Work', 'Accuracy', 'Error', 'Error bar', 'QuantLib', 'Its error', 'ms', 'Its ms', 'Times faster', 'Target', 'Met'],
    rows: [
      ...CASES.map(priceRow),
      stepRow('ADI step, ns per node', {}),
      stepRow('The same with a mixed derivative', { coordinates: 'log', bounds }),
    ],
  };
}

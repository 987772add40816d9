// A book's P&L in many scenarios, cut into blocks of trades by scenarios. The cuts depend on the input alone.
import { attempt, isFailure, RhoscopeError } from '../domain/failure.ts';
import { regimesOf } from '../domain/model.ts';
import type { ReportProgress } from '../engines/engine.ts';
import { marketOf } from '../market/market.ts';
import type { DatedMarket } from '../market/schema.ts';
import { clamp } from '../numerics/matrix.ts';
import type { ScenarioPnl } from './answers.ts';
import { changesOf } from './changes.ts';
import { isContractRow, RISK_LIMITS, type AnyBook, type AnyRow, type DatedRiskInput, type Scenario } from './inputs.ts';
import { addNoise, barOf, noNoise, type Noise } from './noise.ts';
import { closesOf, outcomesOfPaths, type Paths } from './paths.ts';
import { readPosition } from './position.ts';
import { maySimulate, sharingIn } from './sharing.ts';
import { outcomeOfScenario } from './shock.ts';
import { groupedWarnings, runsOf } from './totals.ts';

export type Scenarios = Scenario[] | Paths;

export interface BlockPart {
  kind: 'block';
  rows: AnyBook;
  firstRow: number;
  market: DatedMarket;
  tolerance?: number;
  sharing?: number;
  /** The fewest paths and the coarsest grids, whatever bars they leave. */
  isRough?: boolean;
  scenarios: Scenarios;
  firstScenario: number;
}

/** One scenario of a block. */
export interface BlockColumn {
  name: string;
  /** 0 for the rows that failed. */
  pnl: number[];
  error: number;
  /** Of the simulated trades, which `error` leaves out. */
  noise?: Noise;
  failedRows: number[];
  /** Why the first of them failed, leaving aside those that have no value today. */
  firstFailure?: { row: number; message: string };
  notes: string[];
}

export const PARTS_WANTED = 16;
export const MOST_ROWS = 1000;
/** A block reads each row, values it today and builds its quadrature rules once. This many scenarios repay that. */
const FEWEST_SCENARIOS = 64;
/** A block holds all its shocked markets and paths at once. */
const MOST_MARKET_ENTRIES = 4e6;
/** Beside its prices, a close of a path may hold the regimes' chances, and a contract that awaits a decision. */
const ENTRIES_A_CLOSE = 12;

export function valueBlock(
  { rows, scenarios, tolerance, sharing, isRough, market: terms }: BlockPart,
  report: ReportProgress,
): BlockColumn[] {
  const market = marketOf(terms);
  const outcomes = Array.isArray(scenarios)
    ? scenarios.map((scenario) => outcomeOfScenario(scenario, market))
    : outcomesOfPaths(market, scenarios);
  const columns = outcomes.map(({ name, notes }): BlockColumn => ({
    name,
    pnl: [],
    error: 0,
    failedRows: [],
    notes,
  }));
  const reportEvery = Math.ceil(rows.length / 10);
  rows.forEach((row, i) => {
    if (i % reportEvery === 0) report({ fraction: i / rows.length, message: 'Revaluing the book' });
    const changes = attempt(() =>
      changesOf(readPosition(row, market), market, outcomes, { tolerance, sharing, isRough }),
    );
    columns.forEach((column, k) => {
      const change = isFailure(changes) ? changes : changes[k];
      column.pnl.push(isFailure(change) ? 0 : change.value);
      if (!isFailure(change)) {
        column.error += change.error;
        if (change.noise) column.noise = addNoise(column.noise ?? noNoise(), change.noise);
      } else {
        column.failedRows.push(i);
        if (!isFailure(changes)) column.firstFailure ??= { row: i, message: change.error.message };
      }
    });
  });
  return columns;
}

/** Scenarios that move only the spots are read off one grid or one set of paths for each trade, so they are best kept in one block. */
function sharesSolves({ book, market }: DatedRiskInput, scenarios: Scenarios): boolean {
  const needsGrid = (row: AnyRow): boolean => {
    const [barrier, style] = isContractRow(row)
      ? [row.contract?.barrier, row.contract?.exercise?.style]
      : [row.barrier, row.exercise];
    return Boolean(barrier) || /^\s*[ab]/i.test(String(style ?? ''));
  };
  const movesModel = ({ vol, correlation, rate, rates, dividends, dividendYield }: Scenario): boolean =>
    Boolean(vol ?? correlation ?? rate ?? rates ?? dividends ?? dividendYield);
  const isModelMoved = Array.isArray(scenarios)
    ? scenarios.some(movesModel)
    : 'seed' in scenarios && market.model.type === 'stochastic-correlation' && book.length < PARTS_WANTED;
  const paysCash = market.underlyings.some(({ dividends }) => dividends?.some(({ amount }) => amount));
  return (
    !isModelMoved &&
    ((paysCash && market.dividendModel !== 'escrowed') || book.some(needsGrid) || book.some(maySimulate))
  );
}

export function blocksOf(input: DatedRiskInput, scenarios: Scenarios): BlockPart[] {
  const { book, market, tolerance } = input;
  const count = Array.isArray(scenarios) ? scenarios.length : scenarios.paths.length;
  if (count * book.length > RISK_LIMITS.valuations) {
    const [asked, limit] = [count * book.length, RISK_LIMITS.valuations].map((size) => size.toLocaleString('en'));
    const message = `The book's trades in these scenarios make ${asked} valuations; the limit is ${limit}.`;
    throw new RhoscopeError('limit-exceeded', 'book', message);
  }
  const [size, closes] = [market.underlyings.length, Array.isArray(scenarios) ? 0 : closesOf(scenarios).length];
  const marketSize = regimesOf(market.model).length * size ** 2 + closes * (size + ENTRIES_A_CLOSE);
  // A block reads its rows and builds its markets, and a squarer one wastes less on both.
  const across = clamp(Math.round(Math.sqrt((6 * count) / Math.max(1, book.length))), 1, PARTS_WANTED);
  const width = Math.min(
    Math.max(FEWEST_SCENARIOS, sharesSolves(input, scenarios) ? count : Math.ceil(count / across)),
    Math.ceil(MOST_MARKET_ENTRIES / marketSize),
  );
  const [runs, sharing] = [runsOf(count, width), sharingIn(book)];
  // Each block draws its own paths, so there are fewer of those.
  const blocks = (closes > 0 ? 1 : 2) * PARTS_WANTED;
  const height = clamp(Math.ceil((book.length * runs.length) / blocks), 1, MOST_ROWS);
  const rowRuns = runsOf(Math.max(1, book.length), height).map(([from, to]) => ({
    rows: book.slice(from, to),
    firstRow: from,
  }));
  return runs.flatMap(([from, to]) => {
    const own = Array.isArray(scenarios)
      ? scenarios.slice(from, to)
      : { ...scenarios, paths: scenarios.paths.slice(from, to) };
    return rowRuns.map((run): BlockPart => ({
      kind: 'block',
      ...run,
      market,
      tolerance,
      sharing,
      scenarios: own,
      firstScenario: from,
    }));
  });
}

export function gatherBlocks(
  positions: { id: string; hasValue: boolean }[],
  blocks: BlockPart[],
  outputs: BlockColumn[][],
): { scenarios: ScenarioPnl[]; warnings: string[] } {
  const scenarios: ScenarioPnl[] = [];
  const noises: Noise[] = [];
  const notes: [string, string][] = [];
  blocks.forEach(({ firstRow, firstScenario }, block) =>
    outputs[block].forEach(({ name, pnl, error, noise, failedRows, firstFailure, notes: own }, k) => {
      const total = (scenarios[firstScenario + k] ??= {
        name,
        pnl: 0,
        errorEstimate: 0,
        isComplete: true,
        byTrade: [],
      });
      const failed = new Set(failedRows);
      pnl.forEach((amount, i) => {
        const counts = positions[firstRow + i].hasValue && !failed.has(i);
        total.byTrade.push(counts ? amount : null);
        if (counts) total.pnl += amount;
        else total.isComplete = false;
      });
      total.errorEstimate += error;
      if (noise) addNoise((noises[firstScenario + k] ??= noNoise()), noise);
      for (const note of own) notes.push([name, note]);
      if (!firstFailure) return;
      total.firstFailure ??= { id: positions[firstRow + firstFailure.row].id, message: firstFailure.message };
      notes.push([name, 'Some positions could not be revalued, and the P&L leaves them out']);
    }),
  );
  noises.forEach((noise, k) => (scenarios[k].errorEstimate += barOf(noise)));
  return { scenarios, warnings: groupedWarnings(notes) };
}

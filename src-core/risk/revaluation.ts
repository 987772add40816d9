// Full revaluation of a book in many scenarios, cut into blocks of trades by scenarios. The cuts depend on the input alone.
import type { Plan } from '../analysis/analysis.ts';
import { attempt, isFailure, RhoscopeError, type Failure } from '../domain/failure.ts';
import type { ReportProgress } from '../engines/engine.ts';
import { clamp } from '../numerics/matrix.ts';
import type { Estimate } from '../numerics/quadrature.ts';
import type { PositionValue, ScenarioPnl } from './answers.ts';
import { RISK_LIMITS, type Book, type BookMarket, type BookRow, type RiskInput, type Scenario } from './inputs.ts';
import { marketRegimes } from './market.ts';
import { checkedPosition, requestFor } from './position.ts';
import { shockMarket, type ShockedMarket } from './shock.ts';
import { simulatedScenarios, type Simulation } from './simulation.ts';
import { bookWarnings, isValued, valueToday, type TodayPart, type TodayValue } from './today.ts';
import { allFinished, groupedWarnings, runsOf } from './totals.ts';
import { valueChanges } from './unit-value.ts';

/** Simulated scenarios are drawn where they are valued. */
export type Scenarios = Scenario[] | Simulation;

export interface BlockPart {
  kind: 'block';
  rows: Book;
  firstRow: number;
  market: BookMarket;
  tolerance?: number;
  scenarios: Scenarios;
  firstScenario: number;
}

/** One scenario of a block. */
export interface BlockColumn {
  name: string;
  /** 0 for the rows that failed. */
  pnl: number[];
  error: number;
  failedRows: number[];
  /** Why the first of them failed, leaving aside those that have no value today. */
  firstFailure?: { row: number; message: string };
  repairs: string[];
}

export type RevaluationPart = TodayPart | BlockPart;
export type RevaluationOutput = TodayValue[] | BlockColumn[];

export interface Revalued {
  today: TodayValue[];
  positions: PositionValue[];
  scenarios: ScenarioPnl[];
  warnings: string[];
}

const PARTS_WANTED = 16;
const MOST_ROWS = 1000;
/** A block values each trade today once more, and builds its quadrature rules once. This many scenarios repay that. */
const FEWEST_SCENARIOS = 32;
/** A block holds all its shocked markets at once. */
const MOST_MARKET_ENTRIES = 4e6;

function changesOf(row: BookRow, { market, tolerance }: BlockPart, shocked: ShockedMarket[]): (Estimate | Failure)[] {
  const position = checkedPosition(row, market);
  if (!position) return shocked.map(() => ({ value: 0, error: 0 }));
  const requests = shocked.map((one) => attempt(() => requestFor(position, one.market, one.days, tolerance)));
  const today = requestFor(position, market, 0, tolerance);
  const changes = valueChanges(
    today,
    requests.map((request) => (isFailure(request) ? today : request)),
  );
  const { quantity } = position;
  return changes.map((change, k) => {
    const request = requests[k];
    if (isFailure(request)) return request;
    return isFailure(change)
      ? change
      : { value: quantity * change.value + 0, error: Math.abs(quantity) * change.error };
  });
}

function valueBlock(part: BlockPart, report: ReportProgress): BlockColumn[] {
  const { market, rows } = part;
  const scenarios = Array.isArray(part.scenarios) ? part.scenarios : simulatedScenarios(market, part.scenarios);
  const shocked = scenarios.map((scenario) => shockMarket(market, scenario));
  const columns = scenarios.map(({ name }, k): BlockColumn => ({
    name,
    pnl: [],
    error: 0,
    failedRows: [],
    repairs: shocked[k].repairs,
  }));
  const reportEvery = Math.ceil(rows.length / 10);
  rows.forEach((row, i) => {
    if (i % reportEvery === 0) report({ fraction: i / rows.length, message: 'Revaluing the book' });
    const changes = attempt(() => changesOf(row, part, shocked));
    columns.forEach((column, k) => {
      const change = isFailure(changes) ? changes : changes[k];
      column.pnl.push(isFailure(change) ? 0 : change.value);
      if (!isFailure(change)) column.error += change.error;
      else {
        column.failedRows.push(i);
        if (!isFailure(changes)) column.firstFailure ??= { row: i, message: change.error.message };
      }
    });
  });
  return columns;
}

export function runRevaluation(part: RevaluationPart, report: ReportProgress): RevaluationOutput {
  return part.kind === 'today' ? valueToday(part, report) : valueBlock(part, report);
}

/** Scenarios that move only the spots are read off one grid for each trade, so they are best kept in one block. */
function sharesSolves(book: Book, scenarios: Scenarios): boolean {
  const needsGrid = ({ exercise, barrier }: BookRow): boolean =>
    Boolean(barrier) || /^\s*[ab]/i.test(String(exercise ?? ''));
  const movesModel = ({ vol, correlation, rate }: Scenario): boolean => Boolean(vol ?? correlation ?? rate);
  return Array.isArray(scenarios) && !scenarios.some(movesModel) && book.some(needsGrid);
}

function blocksOf({ book, market, tolerance }: RiskInput, scenarios: Scenarios): BlockPart[] {
  const count = Array.isArray(scenarios) ? scenarios.length : scenarios.paths.length;
  if (count * book.length > RISK_LIMITS.valuations) {
    const [asked, limit] = [count * book.length, RISK_LIMITS.valuations].map((size) => size.toLocaleString('en'));
    const message = `The book's trades in these scenarios make ${asked} valuations; the limit is ${limit}.`;
    throw new RhoscopeError('limit-exceeded', 'book', message);
  }
  const marketSize = marketRegimes(market.model).length * market.underlyings.length ** 2;
  const width = Math.min(
    Math.max(FEWEST_SCENARIOS, sharesSolves(book, scenarios) ? count : Math.ceil(count / PARTS_WANTED)),
    Math.ceil(MOST_MARKET_ENTRIES / marketSize),
  );
  const runs = runsOf(count, width);
  const height = clamp(Math.ceil((book.length * runs.length) / (3 * PARTS_WANTED)), 1, MOST_ROWS);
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
      scenarios: own,
      firstScenario: from,
    }));
  });
}

function gather(today: TodayValue[], blocks: BlockPart[], outputs: BlockColumn[][]): Revalued {
  const positions = today.map(({ position }) => position);
  const hasValue = positions.map(isValued);
  const scenarios: ScenarioPnl[] = [];
  const notes: [string, string][] = [];
  blocks.forEach(({ firstRow, firstScenario }, block) =>
    outputs[block].forEach(({ name, pnl, error, failedRows, firstFailure, repairs }, k) => {
      const total = (scenarios[firstScenario + k] ??= {
        name,
        pnl: 0,
        errorEstimate: 0,
        isComplete: true,
        byTrade: [],
      });
      const failed = new Set(failedRows);
      pnl.forEach((amount, i) => {
        const counts = hasValue[firstRow + i] && !failed.has(i);
        total.byTrade.push(counts ? amount : null);
        if (counts) total.pnl += amount;
        else total.isComplete = false;
      });
      total.errorEstimate += error;
      for (const repair of repairs) notes.push([name, repair]);
      if (!firstFailure) return;
      total.firstFailure ??= { id: positions[firstRow + firstFailure.row].id, message: firstFailure.message };
      notes.push([name, 'Some positions could not be revalued, and the P&L leaves them out']);
    }),
  );
  return { today, positions, scenarios, warnings: [...bookWarnings(positions), ...groupedWarnings(notes)] };
}

export function planRevaluation<Answer>(
  input: RiskInput,
  scenarios: Scenarios,
  answer: (revalued: Revalued) => Answer,
): Plan<RevaluationPart, RevaluationOutput, Answer> {
  const { book, market, tolerance, greeks } = input;
  const height = clamp(Math.ceil(book.length / PARTS_WANTED), 1, MOST_ROWS);
  const todayParts = runsOf(Math.max(1, book.length), height).map(([from, to]): TodayPart => ({
    kind: 'today',
    rows: book.slice(from, to),
    firstRow: from,
    market,
    tolerance,
    greeks,
  }));
  const blocks = blocksOf(input, scenarios);
  return {
    parts: [...blocks, ...todayParts],
    assemble: (outputs) =>
      attempt(() => {
        const finished = allFinished(outputs);
        const today = (finished.slice(blocks.length) as TodayValue[][]).flat();
        return answer(gather(today, blocks, finished as BlockColumn[][]));
      }),
  };
}

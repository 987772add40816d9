// Full revaluation of a book: its value today, and its P&L in many scenarios.
import type { Plan } from '../analysis/analysis.ts';
import { attempt } from '../domain/failure.ts';
import type { ReportProgress } from '../engines/engine.ts';
import { clamp } from '../numerics/matrix.ts';
import type { PositionValue, ScenarioPnl } from './answers.ts';
import {
  blocksOf,
  gatherBlocks,
  MOST_ROWS,
  PARTS_WANTED,
  valueBlock,
  type BlockColumn,
  type BlockPart,
  type Scenarios,
} from './blocks.ts';
import type { DatedRiskInput } from './inputs.ts';
import { sharingIn } from './sharing.ts';
import { bookWarnings, isValued, valueToday, type TodayPart, type TodayValue } from './today.ts';
import { allFinished, runsOf } from './totals.ts';

export type RevaluationPart = TodayPart | BlockPart;
export type RevaluationOutput = TodayValue[] | BlockColumn[];

export interface Revalued {
  today: TodayValue[];
  positions: PositionValue[];
  scenarios: ScenarioPnl[];
  warnings: string[];
}

export function runRevaluation(part: RevaluationPart, report: ReportProgress): RevaluationOutput {
  return part.kind === 'today' ? valueToday(part, report) : valueBlock(part, report);
}

export function revaluedOf(
  input: Pick<DatedRiskInput, 'bookWarnings'>,
  today: TodayValue[],
  blocks: BlockPart[],
  outputs: BlockColumn[][],
): Revalued {
  const positions = today.map(({ position }) => position);
  const valued = positions.map((position) => ({ id: position.id, hasValue: isValued(position) }));
  const { scenarios, warnings } = gatherBlocks(valued, blocks, outputs);
  return {
    today,
    positions,
    scenarios,
    warnings: [...(input.bookWarnings ?? []), ...bookWarnings(today), ...warnings],
  };
}

export function planRevaluation<Answer>(
  input: DatedRiskInput,
  scenarios: Scenarios,
  answer: (revalued: Revalued) => Answer,
): Plan<RevaluationPart, RevaluationOutput, Answer> {
  const { book, market, tolerance, greeks } = input;
  const height = clamp(Math.ceil(book.length / PARTS_WANTED), 1, MOST_ROWS);
  const sharing = sharingIn(book);
  const todayParts = runsOf(Math.max(1, book.length), height).map(([from, to]): TodayPart => ({
    kind: 'today',
    rows: book.slice(from, to),
    firstRow: from,
    market,
    tolerance,
    greeks,
    sharing,
  }));
  const blocks = blocksOf(input, scenarios);
  return {
    parts: [...blocks, ...todayParts],
    assemble: (outputs) =>
      attempt(() => {
        const finished = allFinished(outputs);
        const today = (finished.slice(blocks.length) as TodayValue[][]).flat();
        return answer(revaluedOf(input, today, blocks, finished as BlockColumn[][]));
      }),
  };
}

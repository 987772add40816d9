// A back-test of one-day value at risk. The book and its market are held still, and each day's relative moves are applied to
// today's spots. A day's value at risk uses only the window of returns before it.
import type { Analysis } from '../analysis/analysis.ts';
import { attempt, invalid } from '../domain/failure.ts';
import { validate } from '../domain/validate.ts';
import { someOf } from '../domain/words.ts';
import { checkMarket } from '../market/rules.ts';
import type { Backtest } from './answers.ts';
import { blocksOf, gatherBlocks, valueBlock, type BlockColumn, type BlockPart } from './blocks.ts';
import { coverageOf } from './coverage.ts';
import { replayOf, returnsAt } from './historical.ts';
import { backtestSchema } from './inputs.ts';
import { idOf } from './position.ts';
import { tailOf } from './tail.ts';
import { allFinished, runsOf, sumOf } from './totals.ts';
import { scalesToToday } from './turbulence.ts';

/** The regime fits of a stretch of days. Each gives the scales of its window. */
interface ScalesPart {
  kind: 'scales';
  returns: number[][];
  window: number;
}

const DAYS_IN_A_PART = 500;

function scalesOf({ returns, window }: ScalesPart): number[][] {
  return Array.from(
    { length: returns[0].length - window + 1 },
    (_, from) => scalesToToday(returns.map((series) => series.slice(from, from + window))).scales,
  );
}

export const backtest: Analysis<BlockPart | ScalesPart, BlockColumn[] | number[][], Backtest> = {
  plan(unchecked) {
    const input = validate(backtestSchema, unchecked);
    const { book, history, method = 'historical', window = 250, level = 0.99, bookWarnings = [] } = input;
    const market = checkMarket(input.market);
    const { replay, warnings: ofHistory } = replayOf(history, book, market, 1);
    const { places, series, starts, dates } = replay;
    if (places.length === 0) throw invalid('book', 'has no live position to test');
    if (starts.length <= window)
      throw invalid('history.prices', `must have more than ${window} returns, the window, but has ${starts.length}`);
    const moves = starts.map((start) => ({
      name: dates?.[start + 1] ?? `Period ${start + 1}`,
      spot: Object.fromEntries(
        places.map((place, i) => [market.underlyings[place].name, series[i][start + 1] / series[i][start] - 1]),
      ),
    }));
    const [blocks, returns] = [blocksOf(input, moves), returnsAt(replay, starts)];
    const fits = (method === 'regime' ? runsOf(starts.length - window, DAYS_IN_A_PART) : []).map(
      ([from, to]): ScalesPart => ({
        kind: 'scales',
        returns: returns.map((own) => own.slice(from, to + window - 1)),
        window,
      }),
    );
    return {
      parts: [...blocks, ...fits],
      assemble: (outputs) =>
        attempt(() => {
          const [finished, ids] = [allFinished(outputs), book.map(idOf)];
          const positions = ids.map((id) => ({ id, hasValue: true }));
          const { scenarios, warnings } = gatherBlocks(positions, blocks, finished as BlockColumn[][]);
          const scales = (finished.slice(blocks.length) as number[][][]).flat();
          const counts = ids.map((_, i) => scenarios.every(({ byTrade }) => byTrade[i] !== null));
          const leftOut = ids.filter((_, i) => !counts[i]);
          if (leftOut.length === ids.length) throw invalid('book', 'has no position that can be valued on every day');
          const losses = scenarios.map(({ byTrade }) => 0 - sumOf(byTrade, (pnl, i) => (counts[i] ? (pnl ?? 0) : 0)));
          const { place } = tailOf(window, level);
          const days = losses.slice(window).map((loss, day) => {
            const past = Float64Array.from(losses.slice(day, day + window), (one, k) => one * (scales[day]?.[k] ?? 1));
            const valueAtRisk = past.sort()[window - 1 - place];
            return { date: moves[window + day].name, pnl: 0 - loss, valueAtRisk, isException: loss > valueAtRisk };
          });
          return {
            method,
            window,
            level,
            ...coverageOf(
              days.map(({ isException }) => isException),
              level,
            ),
            isComplete: leftOut.length === 0,
            currency: market.currencies[0].name || undefined,
            pricingError: scenarios.reduce((largest, { errorEstimate }) => Math.max(largest, errorEstimate), 0),
            days,
            warnings: [
              ...bookWarnings,
              ...ofHistory,
              ...warnings,
              ...(leftOut.length > 0
                ? [`Positions that fail on some day are left out of all (${someOf(leftOut)}).`]
                : []),
              ...(days.length < 250 ? [`The zone is for ${days.length} days, and not the usual 250.`] : []),
            ],
          };
        }),
    };
  },
  run: (part, report) => (part.kind === 'scales' ? scalesOf(part) : valueBlock(part, report)),
};

// Value at risk and expected shortfall, by full revaluation along historical or simulated paths.
import type { Analysis } from '../analysis/analysis.ts';
import { TRADING_DAYS } from '../calibration/data.ts';
import { unbrokenStarts } from '../calibration/periods.ts';
import { fromIsoDate } from '../dates/days.ts';
import { invalid } from '../domain/failure.ts';
import { processOf } from '../domain/model.ts';
import { validate } from '../domain/validate.ts';
import { someOf } from '../domain/words.ts';
import type { Market } from '../market/market.ts';
import { checkMarket } from '../market/rules.ts';
import { pairsOf } from '../numerics/matrix.ts';
import type { ValueAtRisk } from './answers.ts';
import { replayOf, returnsAt } from './historical.ts';
import { valueAtRiskSchema, type DatedValueAtRiskInput } from './inputs.ts';
import { drawPaths, movedBy, type Paths } from './paths.ts';
import {
  planRevaluation,
  runRevaluation,
  type RevaluationOutput,
  type RevaluationPart,
  type Revalued,
} from './revaluation.ts';
import { intervalsOf, standardErrors } from './tail-interval.ts';
import { histogramOf, tailOf } from './tail.ts';
import { bookValue } from './today.ts';
import { addingUpTo, sumOf } from './totals.ts';
import { scalesToToday } from './turbulence.ts';

const WORST_SHOWN = 10;
const THIN_TAIL = 5;
/** A long weekend. */
const STALE_DAYS = 4;

interface Sample {
  paths: Paths;
  /** How many scenarios share each period of a history. */
  overlap: number;
  /** By the regime method: what each path's P&L is multiplied by, and the chance of turbulence behind that. */
  scaling?: { scales: number[]; chance: number };
  warnings: string[];
}

function missingPairWarnings(market: Market): string[] {
  const { model } = market;
  if (model.type !== 'stochastic-correlation') return [];
  const missing = pairsOf(market.underlyings.map(({ name }) => name)).filter((pair) => !processOf(model, ...pair));
  const names = someOf(missing.map((pair) => pair.join('/')));
  return missing.length > 0 ? [`Pairs without a correlation process are simulated as uncorrelated (${names}).`] : [];
}

function summarise(
  { today, positions, scenarios, warnings }: Revalued,
  sample: Sample,
  market: Market,
  level: number,
): Omit<ValueAtRisk, 'method' | 'horizonDays'> {
  // A position that is missing from some scenarios would distort their order, so it is left out of all.
  const counted = [...positions.keys()].filter((i) => scenarios.every(({ byTrade }) => byTrade[i] !== null));
  if (counted.length === 0 && positions.length > 0)
    throw invalid('book', 'has no position that can be valued in every scenario');
  const scaleOf = (scenario: number): number => sample.scaling?.scales[scenario] ?? 1;
  const lossOf = (scenario: number, trade: number): number =>
    0 - scaleOf(scenario) * (scenarios[scenario].byTrade[trade] ?? 0);
  const unsorted = scenarios.map((_, k) => sumOf(counted, (i) => lossOf(k, i)));
  const order = [...unsorted.keys()].sort((a, b) => unsorted[b] - unsorted[a]);
  const losses = order.map((k) => unsorted[k]);

  const { place, weights, neighbours } = tailOf(losses.length, level);
  const near = order.slice(neighbours[0], neighbours[1] + 1);
  const shares = addingUpTo(
    losses[place],
    counted.map((i) => sumOf(near, (k) => lossOf(k, i)) / near.length),
  );
  const errors = standardErrors(losses, level);
  const inflation = Math.sqrt(sample.overlap);
  const worst = drawPaths(market, { ...sample.paths, paths: order.slice(0, WORST_SHOWN) });
  const moved = movedBy(market, sample.paths);
  const isThin = (losses.length * (1 - level)) / sample.overlap < THIN_TAIL - 1e-9;
  return {
    ...bookValue(today, market),
    isComplete: counted.length === positions.length,
    positions,
    level,
    ...(sample.scaling && { turbulence: sample.scaling.chance }),
    scenarioCount: losses.length,
    valueAtRisk: losses[place],
    expectedShortfall: sumOf(weights, (weight, rank) => weight * losses[rank]),
    samplingError: {
      valueAtRisk: inflation * errors.valueAtRisk,
      expectedShortfall: inflation * errors.expectedShortfall,
    },
    samplingInterval: intervalsOf(losses, level, sample.overlap),
    pricingError: scenarios.reduce((largest, { errorEstimate }, k) => Math.max(largest, scaleOf(k) * errorEstimate), 0),
    histogram: histogramOf(losses),
    contributions: counted.map((i, k) => ({
      id: positions[i].id,
      valueAtRisk: shares[k],
      expectedShortfall: sumOf(weights, (weight, rank) => weight * lossOf(order[rank], i)),
    })),
    worst: worst.map(({ name, growth, regime }, rank) => ({
      name,
      pnl: 0 - losses[rank],
      spot: Object.fromEntries(
        moved.map((place) => [market.underlyings[place].name, growth[growth.length - 1][place] - 1]),
      ),
      ...(regime && { regime }),
    })),
    warnings: [
      ...warnings,
      ...sample.warnings,
      ...(isThin
        ? [
            `Fewer than ${THIN_TAIL} independent scenarios lie in the tail, so the figures are rough, and the top of their intervals assumes a heavy tail.`,
          ]
        : []),
    ],
  };
}

function sampleOf(input: DatedValueAtRiskInput, market: Market): Sample {
  const { book, method, history, horizonDays = 1, paths = 2000, seed = 1 } = input;
  const first = (count: number): Pick<Paths, 'years' | 'paths'> => ({
    years: horizonDays / TRADING_DAYS,
    paths: [...new Array(count).keys()],
  });
  if (method === 'model')
    return { paths: { ...first(paths), seed }, overlap: 1, warnings: missingPairWarnings(market) };
  if (!history) throw invalid('history', `is required for the ${method} method`);
  const { replay, gaps, warnings } = replayOf(history, book, market, horizonDays);
  const sample = { paths: { ...first(replay.starts.length), replay }, overlap: replay.periods, warnings };
  if (method === 'historical' || replay.places.length === 0) return sample;
  const starts = unbrokenStarts(history.prices[0].length, gaps);
  const { scales, chance } = scalesToToday(returnsAt(replay, starts), replay.periods);
  const byStart = new Map(starts.map((start, k) => [start, scales[k]]));
  const last = history.dates?.at(-1) ?? input.market.valuationDate;
  const age = market.valuationDay - fromIsoDate(last);
  if (age < 0)
    throw invalid('history.dates', `must end by the valuation date for the regime method, and not on ${last}`);
  return {
    ...sample,
    scaling: { scales: replay.starts.map((start) => byStart.get(start) ?? 1), chance },
    warnings: [
      ...warnings,
      ...(age > STALE_DAYS ? [`The history ends on ${last}, so the regime is that of then.`] : []),
    ],
  };
}

/** The paths that a value at risk needs, and the way from a book's revaluation along them to its answer. */
export function tailRiskOf(
  input: DatedValueAtRiskInput,
  market: Market,
): { paths: Paths; summary(revalued: Revalued): ValueAtRisk } {
  const { method, horizonDays = 1, level = 0.99 } = input;
  const sample = sampleOf(input, market);
  return {
    paths: sample.paths,
    summary: (revalued) => ({ method, horizonDays, ...summarise(revalued, sample, market, level) }),
  };
}

export const valueAtRisk: Analysis<RevaluationPart, RevaluationOutput, ValueAtRisk> = {
  plan(unchecked) {
    const input = validate(valueAtRiskSchema, unchecked);
    const { paths, summary } = tailRiskOf(input, checkMarket(input.market));
    return planRevaluation(input, paths, summary);
  },
  run: runRevaluation,
};

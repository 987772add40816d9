// Value at risk and expected shortfall, by full revaluation along historical or simulated paths.
import type { Analysis } from '../analysis/analysis.ts';
import { TRADING_DAYS } from '../calibration/data.ts';
import { invalid } from '../domain/failure.ts';
import { processOf } from '../domain/model.ts';
import { validate } from '../domain/validate.ts';
import { someOf } from '../domain/words.ts';
import type { Market } from '../market/market.ts';
import { checkMarket } from '../market/rules.ts';
import { pairsOf } from '../numerics/matrix.ts';
import type { ValueAtRisk } from './answers.ts';
import { replayOf } from './historical.ts';
import { valueAtRiskSchema } from './inputs.ts';
import { drawPaths, movedBy, type Paths } from './paths.ts';
import {
  planRevaluation,
  runRevaluation,
  type RevaluationOutput,
  type RevaluationPart,
  type Revalued,
} from './revaluation.ts';
import { histogramOf, standardErrors, tailOf } from './tail.ts';
import { bookValue } from './today.ts';
import { addingUpTo, sumOf } from './totals.ts';

const WORST_SHOWN = 10;
const THIN_TAIL = 5;

interface Sample {
  paths: Paths;
  /** How many scenarios share each period of a history. */
  overlap: number;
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
  const lossOf = (scenario: number, trade: number): number => 0 - (scenarios[scenario].byTrade[trade] ?? 0);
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
    scenarioCount: losses.length,
    valueAtRisk: losses[place],
    expectedShortfall: sumOf(weights, (weight, rank) => weight * losses[rank]),
    samplingError: {
      valueAtRisk: inflation * errors.valueAtRisk,
      expectedShortfall: inflation * errors.expectedShortfall,
    },
    pricingError: scenarios.reduce((largest, { errorEstimate }) => Math.max(largest, errorEstimate), 0),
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
            `Fewer than ${THIN_TAIL} independent scenarios lie in the tail, so the figures and their sampling errors are rough.`,
          ]
        : []),
    ],
  };
}

export const valueAtRisk: Analysis<RevaluationPart, RevaluationOutput, ValueAtRisk> = {
  plan(unchecked) {
    const input = validate(valueAtRiskSchema, unchecked);
    const { book, method, history, horizonDays = 1, level = 0.99, paths = 2000, seed = 1 } = input;
    const market = checkMarket(input.market);
    const first = (count: number): Pick<Paths, 'years' | 'paths'> => ({
      years: horizonDays / TRADING_DAYS,
      paths: [...new Array(count).keys()],
    });
    const sampleOf = (): Sample => {
      if (method === 'model')
        return { paths: { ...first(paths), seed }, overlap: 1, warnings: missingPairWarnings(market) };
      if (!history) throw invalid('history', 'is required for the historical method');
      const { replay, warnings } = replayOf(history, book, market, horizonDays);
      return { paths: { ...first(replay.starts.length), replay }, overlap: replay.periods, warnings };
    };
    const sample = sampleOf();
    return planRevaluation(input, sample.paths, (revalued) => ({
      method,
      horizonDays,
      ...summarise(revalued, sample, market, level),
    }));
  },
  run: runRevaluation,
};

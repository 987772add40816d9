// The plausible move that loses most. In each region the search tries both ends of every axis and of the diagonals, and
// then follows the slope down from the worst two. It is a local search: a narrow loss far from all of them can escape it.
import type { Analysis } from '../analysis/analysis.ts';
import { attempt, invalid } from '../domain/failure.ts';
import { validate } from '../domain/validate.ts';
import type { ReportProgress } from '../engines/engine.ts';
import { marketOf } from '../market/market.ts';
import { checkMarket } from '../market/rules.ts';
import { vectorOf } from '../numerics/matrix.ts';
import type { ReverseStress, Stress } from './answers.ts';
import { blocksOf, gatherBlocks, valueBlock, type BlockColumn } from './blocks.ts';
import { heldPlaces } from './historical.ts';
import { reverseStressSchema, type ReverseStressInput, type Scenario } from './inputs.ts';
import { regionsOf, withDefaults, type Region } from './plausible.ts';
import { idOf } from './position.ts';
import { allFinished, sumOf } from './totals.ts';

interface Part {
  input: ReverseStressInput;
  region: number;
}

interface Found {
  point: number[];
  pnl: number;
}

const [STARTS, MOST_ROUNDS] = [2, 12];
/** In deviations. It is wide enough to be clear of the rounding of a scenario's sizes. */
const NUDGE = 0.1;
/** Of the radius. */
const STEPS = [4, 1, 0.4, 0.15, 0.05];
/** Of the loss: a round that adds less is the last. */
const LEAST_GAIN = 1e-3;

const lengthOf = (point: number[]): number => Math.hypot(...point);

function search(
  { radius, dimensions }: Region,
  pnlsAt: (points: number[][]) => number[],
  report: ReportProgress,
): Found {
  const inside = (point: number[]): number[] => point.map((x) => x * Math.min(1, radius / lengthOf(point) || 0));
  const inOrder = (points: number[][]): Found[] =>
    pnlsAt(points)
      .map((pnl, k) => ({ point: points[k], pnl }))
      .sort((a, b) => a.pnl - b.pnl);
  const axes = vectorOf(dimensions, (k) => vectorOf(dimensions, (i) => Number(i === k)));
  const spots = vectorOf(dimensions, (i) => Number(i < dimensions - 2));
  const diagonals = [1, -1].map((side) => spots.map((x) => x || side));
  const ends = [...axes, spots, ...diagonals].flatMap((way) =>
    [radius, -radius].map((reach) => inside(way.map((x) => reach * x))),
  );
  const descents = inOrder([spots.map(() => 0), ...ends])
    .slice(0, STARTS)
    .map((start, k) => {
      let best = start;
      for (let round = 0; round < MOST_ROUNDS; round++) {
        report({ fraction: (k + round / MOST_ROUNDS) / STARTS, message: 'Looking for the worst move' });
        const { point, pnl } = best;
        const nudged = pnlsAt(
          [NUDGE, -NUDGE].flatMap((by) => axes.map((axis) => point.map((x, i) => x + by * axis[i]))),
        );
        const slope = axes.map((_, i) => nudged[i] - nudged[dimensions + i]).map((rise) => (isFinite(rise) ? rise : 0));
        if (lengthOf(slope) === 0) break;
        const [next] = inOrder(
          STEPS.map((step) => inside(point.map((x, i) => x - (step * radius * slope[i]) / lengthOf(slope)))),
        );
        if (next.pnl < pnl) best = next;
        if (!(next.pnl < pnl - LEAST_GAIN * Math.abs(pnl))) break;
      }
      return best;
    });
  return descents.reduce((worst, found) => (found.pnl < worst.pnl ? found : worst));
}

function regionsIn(input: ReverseStressInput): Region[] {
  const market = marketOf(input.market);
  return regionsOf(market, heldPlaces(input.book, market), withDefaults(input));
}

function run({ input, region: place }: Part, report: ReportProgress): Stress & { warnings: string[] } {
  const region = regionsIn(input)[place];
  const whole = { ...blocksOf(input, [{ name: '' }])[0], rows: input.book };
  const columnsIn = (scenarios: Scenario[], isRough: boolean): BlockColumn[] =>
    valueBlock({ ...whole, scenarios, isRough }, () => {});
  // A move in which more positions fail than do today has no P&L to compare.
  const failing = columnsIn([{ name: '' }], true)[0].failedRows.length;
  const { point } = search(
    region,
    (points) =>
      columnsIn(points.map(region.scenarioAt), true).map(({ pnl, failedRows }) =>
        failedRows.length > failing ? Infinity : sumOf(pnl, (amount) => amount),
      ),
    report,
  );
  const scenario = region.scenarioAt(point);
  const positions = input.book.map((row, i) => ({ id: idOf(row, i), hasValue: true }));
  const { scenarios, warnings } = gatherBlocks(positions, [whole], [columnsIn([scenario], false)]);
  return { ...scenarios[0], name: region.name, scenario, deviations: Math.hypot(region.cost, ...point), warnings };
}

export const reverseStress: Analysis<Part, ReturnType<typeof run>, ReverseStress> = {
  plan(unchecked) {
    const input = validate(reverseStressSchema, unchecked);
    const market = checkMarket(input.market);
    if (heldPlaces(input.book, market).length === 0) throw invalid('book', 'has no live position to stress');
    return {
      parts: regionsIn(input).map((_, region) => ({ input, region })),
      assemble: (outputs) =>
        attempt(() => {
          const found = allFinished(outputs).sort((a, b) => a.pnl - b.pnl);
          return {
            ...found[0],
            plausibility: withDefaults(input),
            ids: input.book.map(idOf),
            currency: market.currencies[0].name || undefined,
            byRegime: found.map((stress) => {
              const { warnings: _warnings, ...figures } = stress;
              return figures;
            }),
            warnings: [...(input.bookWarnings ?? []), ...found[0].warnings],
          };
        }),
    };
  },
  run,
};

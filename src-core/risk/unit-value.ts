// The value of one unit of a trade from its starting regimes alone: all that a revaluation needs.
import { hasEnded, spotsOf } from '../contracts/timeline.ts';
import { attempt, isFailure, type Failure } from '../domain/failure.ts';
import { startWeights } from '../domain/model.ts';
import { quickMixture } from '../engines/mixture/index.ts';
import { chooseEngines, refusalOf } from '../engines/table.ts';
import type { Market } from '../market/market.ts';
import { dot } from '../numerics/matrix.ts';
import type { Estimate } from '../numerics/quadrature.ts';
import { sharesOneSolve, valueAtSpots } from '../pricing/many-spots.ts';
import { problemToSolve, toleranceFor, valueTrade } from '../pricing/value.ts';
import { vouchFor } from '../pricing/vouch.ts';
import type { Pricing } from '../requests/request.ts';
import { inOwnMarket } from './own-market.ts';
import { sumOf } from './totals.ts';

/** Below this many spots, a wider grid costs more than separate solves. */
const WORTH_SHARING = 6;
/** From this many, a grid is also quicker than the integral engine at each. */
const BEATS_INTEGRAL = 64;

export const NOTHING: Estimate = { value: 0, error: 0 };

/** What `price` gives. */
export function fullValue(pricing: Pricing): Estimate {
  if (hasEnded(pricing.timeline)) return NOTHING;
  const { price, error } = valueTrade(pricing);
  return { value: price, error };
}

function quickValue(pricing: Pricing): Estimate | undefined {
  const problem = problemToSolve(pricing);
  if (problem.maturity === 0 || problem.spots.length > 2 || refusalOf('mixture', problem) !== undefined)
    return undefined;
  const tolerance = toleranceFor(pricing, 'mixture');
  const { value: price, error } = quickMixture(problem, startWeights(pricing.market.model), tolerance);
  if (!(error <= tolerance)) return undefined;
  const vouched = attempt(() => vouchFor('mixture', { regimes: [{ price, error }] }, { problem, tolerance }));
  return isFailure(vouched) ? undefined : { value: vouched[0].price, error: vouched[0].error };
}

export function unitValue(pricing: Pricing): Estimate {
  return hasEnded(pricing.timeline) ? NOTHING : (quickValue(pricing) ?? fullValue(pricing));
}

/** The market with these chances of being in each regime. */
export function startingFrom(market: Market, startProbabilities?: number[]): Market {
  const { model } = market;
  if (!startProbabilities || model.type !== 'regime-switching') return market;
  return market.with({ model: { ...model, startRegime: undefined, startProbabilities } });
}

/** The same for trades that differ only in their spots and their starting regimes, which one solve gives together. */
function solveKey(pricing: Pricing): string {
  const { market, timeline } = inOwnMarket(pricing);
  return JSON.stringify([
    timeline,
    market.currencies,
    market.underlyings.map((one) => ({ ...one, spot: undefined })),
    { ...market.model, startRegime: undefined, startProbabilities: undefined },
  ]);
}

/** One of the group, as it would be asked of a grid; undefined where they are better valued one by one. */
function gridSample(group: Pricing[]): Pricing | undefined {
  const [first] = group;
  if (group.length >= BEATS_INTEGRAL && chooseEngines(problemToSolve(first), first.method)[0] === 'integral')
    return { ...first, method: { ...first.method, engine: 'pde' } };
  return group.length < WORTH_SHARING ? undefined : group.find(sharesOneSolve);
}

/** Undefined for those that the shared grid does not value within their tolerance. */
function offOneGrid(group: Pricing[]): (Estimate | undefined)[] {
  const sample = gridSample(group);
  if (!sample) return [];
  const weights = group.map(({ market }) => startWeights(market.model));
  const average = weights[0].map((_, k) => sumOf(weights, (own) => own[k]) / group.length);
  const pricing = { ...sample, market: startingFrom(sample.market, average) };
  return valueAtSpots(pricing, group.map(spotsOf), () => {}).map((valued, i) => {
    if (isFailure(valued)) return undefined;
    const [value, error] = (['price', 'error'] as const).map((key) =>
      dot(
        weights[i],
        valued.regimes.map((regime) => regime[key]),
      ),
    );
    return error <= valued.job.tolerance ? { value, error } : undefined;
  });
}

/** One contract in many states. Where `needsGrid`, those that can are read off one grid. */
export function unitValues(trades: Pricing[], needsGrid: boolean): (Estimate | Failure)[] {
  const groups = new Map<string, Pricing[]>();
  for (const trade of needsGrid ? trades : []) {
    if (hasEnded(trade.timeline)) continue;
    const key = solveKey(trade);
    if (!groups.get(key)?.push(trade)) groups.set(key, [trade]);
  }
  const shared = new Map<Pricing, Estimate | undefined>();
  for (const group of groups.values()) {
    const values = attempt(() => offOneGrid(group));
    if (!isFailure(values)) values.forEach((value, i) => shared.set(group[i], value));
  }
  return trades.map((trade) => shared.get(trade) ?? attempt(() => unitValue(trade)));
}

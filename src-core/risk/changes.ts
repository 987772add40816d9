// A position's P&L in each of many outcomes, in the market's currency. Cash is held in its own until the horizon.
import { scaleOf } from '../contracts/problem.ts';
import { isSame } from '../domain/same.ts';
import { hasEnded, spotsOf, type ResolvedTrade, type Timeline } from '../contracts/timeline.ts';
import { isFailure, type Failure } from '../domain/failure.ts';
import type { Market } from '../market/market.ts';
import type { Estimate } from '../numerics/quadrature.ts';
import { sharesOneSolve } from '../pricing/many-spots.ts';
import type { Pricing } from '../requests/request.ts';
import { agedAlong } from './journeys.ts';
import { summed, type Sampled } from './noise.ts';
import type { Outcome } from './outcome.ts';
import { inOwnMarket } from './own-market.ts';
import { pairedWith } from './paired.ts';
import type { Position } from './position.ts';
import { isShared, MOST_SHARING, type Effort } from './sharing.ts';
import { sumOf } from './totals.ts';
import { NOTHING, unitValue, unitValues } from './unit-value.ts';

function ofHolding({ exposure }: Timeline, today: Market, outcomes: Outcome[]): Estimate[] {
  const [place] = exposure.assets;
  const worth = (market: Market, paid: number): number =>
    (market.underlyings[place].spot + paid) * market.exchangeRate(exposure.currency);
  return outcomes.map(({ market, dividendsOf }) => ({
    value: worth(market, dividendsOf(place)) - worth(today, 0),
    error: 0,
  }));
}

/** A trade that an outcome does not touch keeps exactly its value, in its own currency. */
function ofContract(today: Pricing, outcomes: Outcome[]): (Sampled | Failure)[] {
  const { timeline, method, sharing } = today;
  const { assets, currency } = timeline.exposure;
  const [spots, rate] = [spotsOf(today), today.market.exchangeRate(currency)];
  let full: Estimate | undefined;
  const fullBase = (): Estimate => (full ??= unitValue(today));
  const paired = pairedWith(today, fullBase, outcomes.length);
  const base = paired?.base ?? fullBase();
  const own = inOwnMarket(today).market;
  const isTouched = ({ years, market }: Outcome): boolean =>
    years > 0 ||
    assets.some((place, i) => market.underlyings[place].spot !== spots[i]) ||
    !isSame(inOwnMarket({ market, timeline }).market, own);
  const aged = agedAlong(today, outcomes);
  const trades = aged.map((one, k) =>
    isFailure(one) || !isTouched(outcomes[k])
      ? undefined
      : { market: outcomes[k].market, timeline: one.timeline, method, sharing },
  );
  const touched = trades.filter((trade) => trade !== undefined);
  const changes = paired?.changesTo(touched) ?? [];
  const apart = touched.filter((_, k) => !changes[k]);
  const needsGrid =
    timeline.americanFrom !== undefined ||
    (!hasEnded(timeline) && sharesOneSolve({ ...today, timeline: { ...timeline, unfixed: undefined } }));
  const values = unitValues(apart, needsGrid);
  let [nextTouched, nextApart] = [0, 0];
  return aged.map((one, k) => {
    if (isFailure(one)) return one;
    const later = outcomes[k].market.exchangeRate(currency);
    const held = later === rate ? NOTHING : summed([later - rate, base]);
    if (!trades[k]) return held;
    const change = changes[nextTouched++];
    const found = change ?? values[nextApart++];
    if (isFailure(found)) return found;
    const paid = { value: sumOf(one.payments, ({ amount }) => amount), error: 0 };
    return summed([later, found], [later, paid], change ? [1, held] : [-rate, fullBase()]);
  });
}

/** Of a trade's scale. Each is met by about the least that its engines ever do. */
const ROUGH = { simulated: 2e-2, solved: 3e-4 };

function pricingFor(trade: ResolvedTrade, { tolerance, sharing, isRough }: Effort & { isRough?: boolean }): Pricing {
  const { timeline } = trade;
  if (!isRough) return { ...trade, method: { tolerance }, sharing: isShared(timeline) ? sharing : undefined };
  const isSimulated = isShared(timeline) || timeline.averaging || timeline.exposure.assets.length > 2;
  const method = { tolerance: ROUGH[isSimulated ? 'simulated' : 'solved'] * scaleOf(trade) };
  return { ...trade, method, sharing: MOST_SHARING };
}

export function changesOf(
  { timeline, quantity, isHolding }: Position,
  market: Market,
  outcomes: Outcome[],
  effort: Effort & { isRough?: boolean },
): (Sampled | Failure)[] {
  if (!timeline || (hasEnded(timeline) && !timeline.unfixed)) return outcomes.map(() => NOTHING);
  const changes = isHolding
    ? ofHolding(timeline, market, outcomes)
    : ofContract(pricingFor({ market, timeline }, effort), outcomes);
  return changes.map((change) => (isFailure(change) ? change : summed([quantity, change])));
}

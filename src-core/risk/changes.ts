// A position's P&L in each of many outcomes, in the market's currency. Cash is held in its own until the horizon.
import { hasEnded, spotsOf, type Timeline } from '../contracts/timeline.ts';
import { isFailure, type Failure } from '../domain/failure.ts';
import type { Market } from '../market/market.ts';
import type { Estimate } from '../numerics/quadrature.ts';
import { sharesOneSolve } from '../pricing/many-spots.ts';
import type { Pricing } from '../requests/request.ts';
import { agedAlong } from './journeys.ts';
import type { Outcome } from './outcome.ts';
import { inOwnMarket } from './own-market.ts';
import type { Position } from './position.ts';
import { isSame } from '../contracts/same.ts';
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
function ofContract(today: Pricing, outcomes: Outcome[]): (Estimate | Failure)[] {
  const { timeline, method } = today;
  const { assets, currency } = timeline.exposure;
  const [base, spots, rate] = [unitValue(today), spotsOf(today), today.market.exchangeRate(currency)];
  const own = inOwnMarket(today).market;
  const isTouched = ({ years, market }: Outcome): boolean =>
    years > 0 ||
    assets.some((place, i) => market.underlyings[place].spot !== spots[i]) ||
    !isSame(inOwnMarket({ market, timeline }).market, own);
  const aged = agedAlong(timeline, outcomes);
  const trades: Pricing[] = [];
  const places = aged.map((one, k) =>
    isFailure(one) || !isTouched(outcomes[k])
      ? -1
      : trades.push({ market: outcomes[k].market, timeline: one.timeline, method }) - 1,
  );
  const values = unitValues(trades, timeline.americanFrom !== undefined || sharesOneSolve(today));
  return aged.map((one, k) => {
    if (isFailure(one)) return one;
    const later = outcomes[k].market.exchangeRate(currency);
    if (places[k] < 0) return { value: base.value * (later - rate), error: base.error * Math.abs(later - rate) };
    const left = values[places[k]];
    if (isFailure(left)) return left;
    const paid = sumOf(one.payments, ({ amount }) => amount);
    return { value: (left.value + paid) * later - base.value * rate, error: left.error * later + base.error * rate };
  });
}

export function changesOf(
  { timeline, quantity, isHolding }: Position,
  market: Market,
  outcomes: Outcome[],
  tolerance?: number,
): (Estimate | Failure)[] {
  if (!timeline || hasEnded(timeline)) return outcomes.map(() => NOTHING);
  const changes = isHolding
    ? ofHolding(timeline, market, outcomes)
    : ofContract({ market, timeline, method: { tolerance } }, outcomes);
  return changes.map((change) =>
    isFailure(change) ? change : { value: quantity * change.value + 0, error: Math.abs(quantity) * change.error },
  );
}

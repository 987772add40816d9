// From a timeline and a market to the problem that the engines solve. Whatever is not random moves into the spots and
// the payoff where it can, so that a European keeps its exact engines.
import { SAME_MOMENT } from '../dates/days.ts';
import { isAtOrAbove, isCrossed, type Event } from '../domain/path-terms.ts';
import { NOTHING, payoffLess, payoffSize } from '../domain/payoff.ts';
import {
  readsOnlyMaturity,
  type Drop,
  type Escrow,
  type Fixings,
  type NoteProblem,
  type Problem,
} from '../domain/problem.ts';
import { dynamicsUntil } from '../market/dynamics.ts';
import { checkEscrow } from '../market/rules.ts';
import { discountsBetween } from './discounts.ts';
import { spotsOf, type ResolvedTrade } from './timeline.ts';

/** The spots over their initial levels. */
export function performancesOf(trade: ResolvedTrade): number[] {
  return spotsOf(trade).map((spot, i) => spot / trade.timeline.levels[i]);
}

/** The size of the trade, of which the default tolerance is a fixed share. */
export function scaleOf(trade: ResolvedTrade): number {
  const { payoff, note, swap, multiplier } = trade.timeline;
  return ((note ?? swap)?.notional ?? payoffSize(payoff, performancesOf(trade))) / multiplier;
}

function dropsOf({ market, timeline: { exposure, levels } }: ResolvedTrade, maturity: number): Drop[] {
  const drops = exposure.assets.flatMap((place, asset) =>
    market.underlyings[place].dividends
      .filter(({ time }) => time <= maturity + SAME_MOMENT)
      .map(({ time, proportion, amount }) => ({
        time: Math.min(time, maturity),
        asset,
        proportion,
        amount: market.isEscrowed ? 0 : amount / levels[asset],
      })),
  );
  return drops.sort((a, b) => a.time - b.time);
}

function escrowOf({ market, timeline: { exposure, levels } }: ResolvedTrade): Escrow | undefined {
  const hasCash = (place: number): boolean => market.underlyings[place].dividends.some(({ amount }) => amount > 0);
  if (!market.isEscrowed || !exposure.assets.some(hasCash)) return undefined;
  for (const place of exposure.assets) checkEscrow(market, place);
  return (time, isBefore) =>
    exposure.assets.map((place, i) => market.laterDividends(place, time, isBefore) / levels[i]);
}

function withDividends(problem: Problem, trade: ResolvedTrade): Problem {
  const { market, timeline } = trade;
  const { maturity, payoff } = problem;
  const [drops, escrow] = [dropsOf(trade, maturity), escrowOf(trade)];
  const today = escrow?.(0);
  const spots = problem.spots.map((spot, i) => spot - (today?.[i] ?? 0));
  const spotDrift = today?.map((amount, i) => -amount * market.carry(timeline.exposure.assets[i], 0, 0));
  if (!readsOnlyMaturity(problem)) return { ...problem, spots, drops, escrow, spotDrift };

  // Only the prices at maturity count. An asset with no cash to pay is then only scaled by its other dividends.
  const paysCash = spots.map((_, i) => drops.some(({ asset, amount }) => asset === i && amount > 0));
  const kept = spots.map((_, i) =>
    drops.reduce((share, { asset, proportion }) => (asset === i && !paysCash[i] ? share * (1 - proportion) : share), 1),
  );
  const scaled = (values: number[]): number[] => values.map((value, i) => value * kept[i]);
  return {
    ...problem,
    payoff: escrow ? payoffLess(payoff, escrow(maturity)) : payoff,
    spots: scaled(spots),
    units: scaled(problem.units),
    drops: drops.filter(({ asset }) => paysCash[asset]),
    spotDrift: spotDrift && scaled(spotDrift),
  };
}

const timesOf = (events: Event[], kind: Event['kind']): number[] =>
  events.flatMap((event) => (event.kind === kind ? [event.time] : []));

function noteOf({ market, timeline }: ResolvedTrade, spots: number[]): NoteProblem | undefined {
  const { note, events, exposure, isWatchedAlways = false } = timeline;
  const reviews = events.filter((event) => event.kind === 'review');
  if (!note || reviews.length === 0) return undefined;
  const isInNow = isWatchedAlways && note.knockIn !== undefined && !isAtOrAbove(note, spots, note.knockIn);
  const knockIn = isInNow ? undefined : note.knockIn;
  const watches = knockIn === undefined ? [] : timesOf(events, 'watch');
  const canKnockIn = knockIn !== undefined && (isWatchedAlways || watches.length > 0);
  return {
    ...note,
    knockIn: canKnockIn ? knockIn : undefined,
    isKnockedIn: note.isKnockedIn || isInNow,
    reviews: reviews.map((review) => ({
      ...review,
      discounts: discountsBetween(market, exposure, review.time, review.time + review.lag),
    })),
    watches,
    isWatchedAlways: isWatchedAlways && canKnockIn,
  };
}

type Path = Partial<
  Pick<Problem, 'payoff' | 'exerciseDates' | 'discreteBarrier' | 'averaging' | 'note' | 'swap' | 'owed'>
> & { maturity: number };

/** For a timeline that has more to it than an expiry. */
function pathOf(trade: ResolvedTrade, spots: number[]): Path {
  const { market, timeline } = trade;
  const { events, exposure, barrier, isWatchedAlways, averaging, swap } = timeline;
  const payments = events.filter((event) => event.kind === 'pay');
  const values = payments.map(({ time, amount }) =>
    discountsBetween(market, exposure, 0, time).map((discount) => amount * discount),
  );
  const owed = values.at(0)?.map((_, k) => values.reduce((sum, byRegime) => sum + byRegime[k], 0));
  const last = events.findLast(({ kind }) => kind !== 'pay');
  if (!last) return { maturity: 0, payoff: NOTHING, owed };
  const fixes = timesOf(events, 'fix');
  const maturity = fixes.at(-1) ?? last.time;
  const fixings = (): Fixings => ({ times: fixes, discounts: discountsBetween(market, exposure, maturity, last.time) });
  const watches = barrier && !isWatchedAlways ? timesOf(events, 'watch') : [];
  // A knock-in that can no longer be hit pays its rebate.
  const unreachable = barrier?.knock === 'in' && !isWatchedAlways && watches.length === 0;
  if (unreachable)
    return {
      maturity: 0,
      payoff: NOTHING,
      owed: discountsBetween(market, exposure, 0, maturity).map((discount) => discount * barrier.rebate),
    };
  return {
    maturity,
    owed,
    exerciseDates: timesOf(events, 'exercise'),
    discreteBarrier: barrier && watches.length > 0 ? { ...barrier, times: watches } : undefined,
    averaging: averaging && { ...averaging, ...fixings() },
    swap: swap && { ...swap, ...fixings() },
    note: noteOf(trade, spots),
  };
}

/** `everyNode` keeps the market's nodes apart even where nothing changes at them, for Greeks by node. */
export function problemOf(trade: ResolvedTrade, everyNode = false): Problem {
  const { market, timeline } = trade;
  const { exposure, levels, events, americanFrom = Infinity, barrier, isWatchedAlways } = timeline;
  const spots = performancesOf(trade);
  const isPlain = events.length === 1 && events[0].kind === 'expire' && (!barrier || isWatchedAlways);
  const path: Path = isPlain ? { maturity: events[0].time } : pathOf(trade, spots);
  const { maturity, payoff = timeline.payoff, exerciseDates = [] } = path;
  const isAmerican = payoff !== NOTHING && (americanFrom === 0 || americanFrom < maturity - SAME_MOMENT);
  // Once knocked in, the contract is the plain option.
  const isInNow = barrier?.knock === 'in' && spots.some((spot) => isCrossed(barrier, spot));
  const { dynamics, periods, variation } = dynamicsUntil(market, exposure, maturity, everyNode);
  const problem: Problem = {
    payoff,
    maturity,
    spots,
    quotedSpots: spotsOf(trade),
    units: levels.map((level) => 1 / level),
    exercise: isAmerican ? 'american' : exerciseDates.length > 0 ? 'bermudan' : 'european',
    exerciseFrom: isAmerican ? americanFrom : 0,
    exerciseDates,
    barrier: isWatchedAlways && !isInNow ? barrier : undefined,
    discreteBarrier: path.discreteBarrier,
    averaging: path.averaging,
    note: path.note,
    swap: path.swap,
    owed: path.owed,
    dynamics,
    periods,
    variation,
    drops: [],
  };
  const hasDividends = exposure.assets.some((place) => market.underlyings[place].dividends.length > 0);
  return hasDividends && maturity > 0 ? withDividends(problem, trade) : problem;
}

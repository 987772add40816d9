// From a timeline and a market to the problem that the engines solve. Whatever is not random moves into the spots and
// the payoff where it can, so that a European keeps its exact engines.
import { SAME_MOMENT } from '../dates/days.ts';
import { payoffLess, payoffSize } from '../domain/payoff.ts';
import { isCrossed, type Drop, type Escrow, type Problem } from '../domain/problem.ts';
import { dynamicsUntil } from '../market/dynamics.ts';
import { checkEscrow } from '../market/rules.ts';
import { maturityOf, spotsOf, type ResolvedTrade } from './timeline.ts';

/** The spots over their initial levels. */
export function performancesOf(trade: ResolvedTrade): number[] {
  return spotsOf(trade).map((spot, i) => spot / trade.timeline.levels[i]);
}

/** The size of the trade, of which the default tolerance is a fixed share. */
export function scaleOf(trade: ResolvedTrade): number {
  return payoffSize(trade.timeline.payoff, performancesOf(trade)) / trade.timeline.multiplier;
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
  const { maturity, exercise, barrier, payoff } = problem;
  const [drops, escrow] = [dropsOf(trade, maturity), escrowOf(trade)];
  const today = escrow?.(0);
  const spots = problem.spots.map((spot, i) => spot - (today?.[i] ?? 0));
  const spotDrift = today?.map((amount, i) => -amount * market.carry(timeline.exposure.assets[i], 0, 0));
  if (exercise !== 'european' || barrier) return { ...problem, spots, drops, escrow, spotDrift };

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

/** `everyNode` keeps the market's nodes apart even where nothing changes at them, for Greeks by node. */
export function problemOf(trade: ResolvedTrade, everyNode = false): Problem {
  const { market, timeline } = trade;
  const { exposure, payoff, levels, events, americanFrom = Infinity, barrier } = timeline;
  const maturity = maturityOf(timeline);
  const spots = performancesOf(trade);
  const exerciseDates =
    events.length > 1 ? events.flatMap(({ kind, time }) => (kind === 'exercise' ? [time] : [])) : [];
  const isAmerican = americanFrom === 0 || americanFrom < maturity - SAME_MOMENT;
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
    // Once knocked in, the contract is the plain option.
    barrier: barrier?.knock === 'in' && isCrossed(barrier, spots[0]) ? undefined : barrier,
    dynamics,
    periods,
    variation,
    drops: [],
  };
  const hasDividends = exposure.assets.some((place) => market.underlyings[place].dividends.length > 0);
  return hasDividends && maturity > 0 ? withDividends(problem, trade) : problem;
}

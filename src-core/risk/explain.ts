// Explains the change in value between two states of a book, or between two pricing requests.
import type { Analysis } from '../analysis/analysis.ts';
import { age, type Aged } from '../contracts/age.ts';
import { hasEnded, maturityOf, type ResolvedTrade, type Timeline } from '../contracts/timeline.ts';
import { attempt, invalid, isFailure, RhoscopeError, type Failure } from '../domain/failure.ts';
import { validate, within } from '../domain/validate.ts';
import type { ReportProgress } from '../engines/engine.ts';
import { findName, marketOf, type Market } from '../market/market.ts';
import { checkMarket } from '../market/rules.ts';
import type { DatedMarket } from '../market/schema.ts';
import { clamp } from '../numerics/matrix.ts';
import type { Estimate } from '../numerics/quadrature.ts';
import { isFlat, parseRequest, resolveTrade, type AnyRequest } from '../requests/request.ts';
import { WATERFALL_STEPS, type BookValue, type CashFlow, type Explanation } from './answers.ts';
import { explainBooksSchema, explainRequestsSchema } from './inputs.ts';
import { legsOf, type Leg } from './legs.ts';
import { dividendsBetween, isMissingFixing, passageOf, stillPath, yearsBetween, type Passed } from './passage.ts';
import { readPosition, type Position } from './position.ts';
import { effortFor, sharingIn, type Effort } from './sharing.ts';
import { allFinished, groupedWarnings, runsOf, sumOf } from './totals.ts';
import { NOTHING } from './unit-value.ts';
import {
  areComparable,
  changeBetween,
  stateOf,
  waterfallBetween,
  worthOf,
  type Asking,
  type State,
  type Waterfall,
} from './waterfall.ts';

export type ExplainPart =
  { from: AnyRequest; to: AnyRequest } | { from: DatedMarket; to: DatedMarket; legs: Leg[]; effort: Effort };

export interface Explained extends Waterfall {
  id: string;
  flows: Omit<CashFlow, 'id'>[];
  notes: string[];
}

type Carried = Omit<Explained, 'id'> & Required<Waterfall>;

const times = (quantity: number, { value, error }: Estimate): Estimate => ({
  value: quantity * value,
  error: Math.abs(quantity) * error,
});

const PLAINLY: Asking = { method: {} };

const isAlive = (timeline?: Timeline): timeline is Timeline => timeline !== undefined && !hasEnded(timeline);

/** One unit, as `years` pass. Cash stays in its own currency until the later date. */
function carried(trade: ResolvedTrade, asking: Asking, years: number, passed: Passed, to: State): Carried {
  const market = trade.market.advanced(years);
  const [still, actual] = [passed.still, passed.actual].map(({ timeline, payments }) =>
    stateOf(
      { market, timeline },
      asking,
      sumOf(payments, ({ amount }) => amount),
    ),
  );
  return {
    ...waterfallBetween(stateOf(trade, asking), { still, actual }, to),
    flows: passed.actual.payments.map(({ time, amount, reason }) => ({
      date: trade.market.dateAt(time),
      amount: amount * to.exchangeRate,
      reason,
    })),
    notes: passed.notes,
  };
}

const unchanged = (aged: Aged): Passed => ({ still: aged, actual: aged, notes: [] });

function carriedHolding(trade: ResolvedTrade, later: ResolvedTrade): Carried {
  const { market, timeline } = trade;
  const to = stateOf(later, PLAINLY);
  const { dividends, notes } = dividendsBetween(market, later.market, timeline.exposure.assets[0]);
  return {
    ...carried(trade, PLAINLY, yearsBetween(market, later.market), unchanged({ timeline, payments: [] }), to),
    flows: dividends.map(({ time, amount }) => ({
      date: market.dateAt(time),
      amount: amount * to.exchangeRate,
      reason: 'dividend',
    })),
    notes,
  };
}

/** A trade that has ended, and whose underlyings the later market has dropped. */
function forgotten({ market, timeline }: ResolvedTrade, to: Market): State {
  const state = stateOf({ market, timeline: { ...timeline, events: [] } }, PLAINLY);
  const currency = findName(to.currencies, market.currencies[timeline.exposure.currency].name);
  return currency < 0 ? state : { ...state, exchangeRate: to.exchangeRate(currency) };
}

/** Undefined for a row that had already ended. */
function carriedRow({ row, isInTo }: Leg, from: Market, to: Market, effort: Effort): Carried | undefined {
  const { timeline, quantity, isHolding } = readPosition(row, from);
  if (!isAlive(timeline)) return undefined;
  const trade = { market: from, timeline };
  const after = within('to', () => readPosition(row, to)).timeline;
  const later = after && { market: to, timeline: after };
  const asking = effortFor(trade, effort);
  const unit =
    isHolding && later
      ? carriedHolding(trade, later)
      : carried(
          trade,
          asking,
          yearsBetween(from, to),
          passageOf(trade, to, isInTo && isAlive(after)),
          later ? stateOf(later, asking) : forgotten(trade, to),
        );
  return {
    from: times(quantity, unit.from),
    to: times(quantity, unit.to),
    changes: unit.changes.map((change) => times(quantity, change)),
    flows: unit.flows.map((flow) => ({ ...flow, amount: quantity * flow.amount })),
    notes: unit.notes,
  };
}

function valueIn({ row }: Leg, market: Market, effort: Effort): Estimate | undefined {
  const value = attempt(() => {
    const { timeline, quantity } = readPosition(row, market);
    if (!isAlive(timeline)) return NOTHING;
    return times(quantity, worthOf(stateOf({ market, timeline }, effortFor({ market, timeline }, effort))));
  });
  return isFailure(value) ? undefined : value;
}

/** What a new row cost. An amended one is charged only for what it adds to the cost of the earlier. */
function dealing(position: Position, bought: Leg['bought'], market: Market): Pick<Explained, 'flows' | 'notes'> {
  const { quantity, dealtPrice, timeline } = position;
  if (dealtPrice === undefined) return { flows: [], notes: [] };
  if (!isAlive(timeline)) return { flows: [], notes: ['New trades that have already ended count for no cash'] };
  const cost = quantity * dealtPrice - (bought ? bought.quantity * (bought.price ?? dealtPrice) : 0);
  const amount = -cost * market.exchangeRate(timeline.exposure.currency);
  return { flows: amount ? [{ date: market.dateAt(0), amount, reason: 'dealt' }] : [], notes: [] };
}

function explainLeg(leg: Leg, from: Market, to: Market, effort: Effort): Explained {
  const { id, row, isInFrom, isInTo, bought } = leg;
  const whole = isInFrom ? attempt(() => carriedRow(leg, from, to, effort)) : undefined;
  if (whole && !isFailure(whole)) {
    if (isInTo) return { id, ...whole };
    const leaving = changeBetween(whole.to, whole.changes[whole.changes.length - 1]);
    return { id, ...whole, to: NOTHING, changes: whole.changes.with(-1, leaving) };
  }
  const [before, after] = [
    isInFrom ? valueIn(leg, from, effort) : NOTHING,
    isInTo ? valueIn(leg, to, effort) : NOTHING,
  ];
  // Without the fixing, the cash between the dates would be wrong.
  if (before && isFailure(whole) && isMissingFixing(whole))
    throw new RhoscopeError(whole.error.code, whole.error.field, `${id}: ${whole.error.message}`);
  const change = changeBetween(before ?? NOTHING, after ?? NOTHING);
  const changes = WATERFALL_STEPS.map((step) => (step === 'trades' ? change : NOTHING));
  const explained = { id, from: before, to: after, changes, flows: [], notes: [] };
  if (!before || !after)
    return { ...explained, notes: ['Positions that failed count as 0 there, and their change as one of trades'] };
  if (whole)
    return { ...explained, notes: ['Positions that could not be followed to the later date count under trades'] };
  return isInFrom ? explained : { ...explained, ...dealing(readPosition(row, to), bought, to) };
}

/** A flat request has no date, so the time that has passed is what its maturity has lost. */
function explainRequests(from: AnyRequest, to: AnyRequest): Explained {
  const [trade, later] = [resolveTrade(from), resolveTrade(to)];
  const [asking, target] = [{ method: from.method ?? {} }, stateOf(later, { method: to.method ?? {} })];
  const { market, timeline } = trade;
  const id = `${from.contract.payoff.type} to ${to.contract.payoff.type}`;
  if (!areComparable(stateOf(trade, asking), target)) {
    const notes = ['The contracts have different underlyings, so the whole change counts as one of trades'];
    return { id, ...carried(trade, asking, 0, unchanged({ timeline, payments: [] }), target), notes };
  }
  if (isFlat(from) || isFlat(to)) {
    const years = maturityOf(timeline) - maturityOf(later.timeline);
    const { timeline: aged } = age({ ...timeline, barrier: undefined }, stillPath(market), years);
    const passed = unchanged({ timeline: { ...aged, barrier: timeline.barrier }, payments: [] });
    return { id, ...carried(trade, asking, years, passed, target) };
  }
  const passed = passageOf(trade, later.market, isAlive(later.timeline));
  return { id, ...carried(trade, asking, yearsBetween(market, later.market), passed, target) };
}

function run(part: ExplainPart, report: ReportProgress): Explained[] {
  if (!('legs' in part)) return [explainRequests(part.from, part.to)];
  const [from, to] = [marketOf(part.from), marketOf(part.to)];
  return part.legs.map((leg, i) => {
    if (i % 20 === 0) report({ fraction: i / part.legs.length, message: 'Explaining the change' });
    return explainLeg(leg, from, to, part.effort);
  });
}

function explanationOf(legs: Explained[]): Explanation {
  const total = (side: 'from' | 'to'): BookValue => ({
    value: sumOf(legs, (leg) => leg[side]?.value ?? 0),
    errorEstimate: sumOf(legs, (leg) => leg[side]?.error ?? 0),
    isComplete: legs.every((leg) => leg[side]),
  });
  const [from, to] = [total('from'), total('to')];
  const cashFlows = legs.flatMap(({ id, flows }) => flows.map((flow) => ({ id, ...flow })));
  const [change, cash] = [to.value - from.value, sumOf(cashFlows, ({ amount }) => amount)];
  return {
    from,
    to,
    change,
    errorEstimate: from.errorEstimate + to.errorEstimate,
    cash,
    pnl: change + cash,
    cashFlows,
    steps: WATERFALL_STEPS.map((step, k) => ({
      step,
      change: sumOf(legs, ({ changes }) => changes[k].value),
      errorEstimate: sumOf(legs, ({ changes }) => changes[k].error),
      cash: sumOf(cashFlows, ({ amount, reason }) =>
        step === (reason === 'dividend' ? 'time' : 'trades') ? amount : 0,
      ),
    })),
    warnings: groupedWarnings(legs.flatMap(({ id, notes }) => notes.map((note): [string, string] => [id, note]))),
  };
}

function checkSameCurrency(from: DatedMarket, to: DatedMarket): void {
  if (from.currency && to.currency && findName([from.currency], to.currency) < 0)
    throw invalid('to.market.currency', `must be ${from.currency}, as in the earlier market`);
}

function partsOf(input: unknown): ExplainPart[] {
  if ((input as { from?: { contract?: unknown } } | null | undefined)?.from?.contract) {
    const requests = validate(explainRequestsSchema, input);
    const [from, to] = (['from', 'to'] as const).map((side) => within(side, () => parseRequest(requests[side])));
    if (!isFlat(from) && !isFlat(to)) checkSameCurrency(from.market, to.market);
    return [{ from, to }];
  }
  const { from, to, tolerance } = validate(explainBooksSchema, input);
  checkMarket(from.market, 'from.market');
  checkMarket(to.market, 'to.market');
  checkSameCurrency(from.market, to.market);
  const legs = legsOf(from.book, to.book);
  const runs = runsOf(Math.max(1, legs.length), clamp(Math.ceil(legs.length / 16), 1, 500));
  const effort = { tolerance, sharing: sharingIn(to.book) };
  return runs.map((range) => ({ from: from.market, to: to.market, legs: legs.slice(...range), effort }));
}

export const explain: Analysis<ExplainPart, Explained[], Explanation> = {
  plan: (input) => ({
    parts: partsOf(input),
    assemble: (outputs): Explanation | Failure => attempt(() => explanationOf(allFinished(outputs).flat())),
  }),
  run,
};

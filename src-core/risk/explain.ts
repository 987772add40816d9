// Explains the change in value between two states of a book, or between two pricing requests.
import type { Analysis } from '../analysis/analysis.ts';
import { attempt, isFailure, type Failure } from '../domain/failure.ts';
import { validate, within } from '../domain/validate.ts';
import type { ReportProgress } from '../engines/engine.ts';
import { clamp } from '../numerics/matrix.ts';
import type { Estimate } from '../numerics/quadrature.ts';
import type { Request } from '../requests/flat.ts';
import { parseRequest } from '../requests/request.ts';
import { WATERFALL_STEPS, type BookValue, type Explanation, type WaterfallStep } from './answers.ts';
import { explainBooksSchema, explainRequestsSchema, type Book, type BookMarket, type BookRow } from './inputs.ts';
import { checkMarket } from './market.ts';
import { checkedPosition, idOf, requestFor } from './position.ts';
import { allFinished, groupedWarnings, runsOf, sumOf } from './totals.ts';
import { fullValue } from './unit-value.ts';
import { areComparable, changeBetween, NOTHING, waterfallBetween, type Waterfall } from './waterfall.ts';

/** A row of either book. One that was amended is two legs: one that left and one that came. */
export interface Leg {
  id: string;
  row: BookRow;
  isInFrom: boolean;
  isInTo: boolean;
}

export type ExplainPart = { from: Request; to: Request } | { from: BookMarket; to: BookMarket; legs: Leg[] };

export interface Explained extends Waterfall {
  id: string;
  note?: string;
}

function legsOf(from: Book, to: Book): Leg[] {
  const termsOf = (row: BookRow): string =>
    JSON.stringify(
      Object.entries(row)
        .filter(([column, cell]) => column !== 'row' && column !== 'note' && (cell ?? '') !== '')
        .map(([column, cell]) => `${column}=${cell}`)
        .sort(),
    );
  const legs = from.map((row, i) => ({ id: idOf(row, i), row, isInFrom: true, isInTo: false }));
  const unmatched = new Map<string, Leg[]>();
  for (const leg of legs) {
    const terms = termsOf(leg.row);
    if (!unmatched.get(terms)?.push(leg)) unmatched.set(terms, [leg]);
  }
  to.forEach((row, i) => {
    const same = unmatched.get(termsOf(row))?.pop();
    if (same) same.isInTo = true;
    else legs.push({ id: idOf(row, i), row, isInFrom: false, isInTo: true });
  });
  return legs;
}

function inOneStep(step: WaterfallStep, from: Estimate | undefined, to: Estimate | undefined): Waterfall {
  const change = changeBetween(from ?? NOTHING, to ?? NOTHING);
  return { from, to, changes: WATERFALL_STEPS.map((name) => (name === step ? change : NOTHING)) };
}

const times = (quantity: number, { value, error }: Estimate): Estimate => ({
  value: quantity * value,
  error: Math.abs(quantity) * error,
});

/** Undefined where the row has expired in either market. */
function carried(row: BookRow, from: BookMarket, to: BookMarket): Required<Waterfall> | undefined {
  const [before, after] = [checkedPosition(row, from), checkedPosition(row, to)];
  if (!before || !after) return undefined;
  const unit = waterfallBetween(requestFor(before, from), requestFor(after, to));
  const { quantity } = before;
  return {
    from: times(quantity, unit.from),
    to: times(quantity, unit.to),
    changes: unit.changes.map((change) => times(quantity, change)),
  };
}

function valueIn(row: BookRow, market: BookMarket): Estimate | undefined {
  const value = attempt(() => {
    const position = checkedPosition(row, market);
    return position ? times(position.quantity, fullValue(requestFor(position, market))) : NOTHING;
  });
  return isFailure(value) ? undefined : value;
}

function explainLeg({ id, row, isInFrom, isInTo }: Leg, from: BookMarket, to: BookMarket): Explained {
  const waterfall = isInFrom ? attempt(() => carried(row, from, to)) : undefined;
  if (waterfall && !isFailure(waterfall)) {
    if (isInTo) return { id, ...waterfall };
    return { id, from: waterfall.from, to: NOTHING, changes: waterfall.changes.with(-1, times(-1, waterfall.to)) };
  }
  const [before, after] = [isInFrom ? valueIn(row, from) : NOTHING, isInTo ? valueIn(row, to) : NOTHING];
  if (!before || !after)
    return {
      id,
      ...inOneStep('trades', before, after),
      note: 'Positions that failed count as 0 there, and their change as one of trades',
    };
  if (!isInFrom || waterfall) return { id, ...inOneStep('trades', before, after) };
  const note =
    before === after ? undefined : 'Trades that expired between the dates count under time, without their payoffs';
  return { id, ...inOneStep('time', before, after), note };
}

function run(part: ExplainPart, report: ReportProgress): Explained[] {
  if (!('legs' in part)) {
    const note = areComparable(part.from, part.to)
      ? undefined
      : 'The contracts have different underlyings, so the whole change counts as one of trades';
    return [
      {
        id: `${part.from.contract.payoff.type} to ${part.to.contract.payoff.type}`,
        ...waterfallBetween(part.from, part.to),
        note,
      },
    ];
  }
  return part.legs.map((leg, i) => {
    if (i % 20 === 0) report({ fraction: i / part.legs.length, message: 'Explaining the change' });
    return explainLeg(leg, part.from, part.to);
  });
}

function explanationOf(legs: Explained[]): Explanation {
  const total = (side: 'from' | 'to'): BookValue => ({
    value: sumOf(legs, (leg) => leg[side]?.value ?? 0),
    errorEstimate: sumOf(legs, (leg) => leg[side]?.error ?? 0),
    isComplete: legs.every((leg) => leg[side]),
  });
  const [from, to] = [total('from'), total('to')];
  return {
    from,
    to,
    change: to.value - from.value,
    errorEstimate: from.errorEstimate + to.errorEstimate,
    steps: WATERFALL_STEPS.map((step, k) => ({
      step,
      change: sumOf(legs, ({ changes }) => changes[k].value),
      errorEstimate: sumOf(legs, ({ changes }) => changes[k].error),
    })),
    warnings: groupedWarnings(legs.flatMap(({ id, note }): [string, string][] => (note ? [[id, note]] : []))),
  };
}

function partsOf(input: unknown): ExplainPart[] {
  if ((input as { from?: { contract?: unknown } } | null | undefined)?.from?.contract) {
    const requests = validate(explainRequestsSchema, input);
    const [from, to] = (['from', 'to'] as const).map((side) => ({
      ...within(side, () => parseRequest(requests[side])),
      greeks: undefined,
      strikes: undefined,
    }));
    return [{ from, to }];
  }
  const { from, to } = validate(explainBooksSchema, input);
  checkMarket(from.market, 'from.market');
  checkMarket(to.market, 'to.market');
  const legs = legsOf(from.book, to.book);
  const runs = runsOf(Math.max(1, legs.length), clamp(Math.ceil(legs.length / 16), 1, 500));
  return runs.map((range) => ({ from: from.market, to: to.market, legs: legs.slice(...range) }));
}

export const explain: Analysis<ExplainPart, Explained[], Explanation> = {
  plan: (input) => ({
    parts: partsOf(input),
    assemble: (outputs): Explanation | Failure => attempt(() => explanationOf(allFinished(outputs).flat())),
  }),
  run,
};

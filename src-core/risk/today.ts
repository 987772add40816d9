// The value of a book as the market stands.
import { attempt, isFailure } from '../domain/failure.ts';
import { regimeNames } from '../domain/model.ts';
import { combineGreeks } from '../domain/result.ts';
import type { ReportProgress } from '../engines/engine.ts';
import type { Estimate } from '../numerics/quadrature.ts';
import { resultOf } from '../pricing/price.ts';
import { valueTrade } from '../pricing/value.ts';
import { pricingOf } from '../requests/request.ts';
import type { BookValue, PositionValue, Risk, ValuedPosition } from './answers.ts';
import type { Book, BookMarket, BookRow } from './inputs.ts';
import { marketRegimes } from './market.ts';
import { checkedPosition, idOf, requestFor, rowFailure } from './position.ts';
import { groupedWarnings, someOf, sumOf } from './totals.ts';

export interface TodayPart {
  kind: 'today';
  rows: Book;
  /** The place in the book of the first row. */
  firstRow: number;
  market: BookMarket;
  tolerance?: number;
  greeks?: boolean;
}

export interface TodayValue {
  position: PositionValue;
  /** Empty for a position that has failed or expired. */
  byRegime: Estimate[];
}

function valueRow(row: BookRow, id: string, { market, tolerance, greeks: wantsGreeks }: TodayPart): TodayValue {
  const position = checkedPosition(row, market);
  if (!position) {
    const quantity = Number(row.quantity);
    return { position: { id, value: 0, errorEstimate: 0, quantity, underlyings: [], isExpired: true }, byRegime: [] };
  }
  const { quantity, factors, isHolding } = position;
  const request = { ...requestFor(position, market, 0, tolerance), greeks: wantsGreeks };
  const pricing = pricingOf(request);
  const result = resultOf(pricing, valueTrade(pricing));
  const { engine, greeks, warnings } = result;
  const size = Math.abs(quantity);
  return {
    position: {
      id,
      value: quantity * result.price + 0,
      errorEstimate: size * result.errorEstimate,
      quantity,
      underlyings: factors.map((i) => market.underlyings[i].name),
      ...(!isHolding && { engine, maturity: request.contract.maturity }),
      ...(greeks && { greeks: combineGreeks([greeks], [quantity]) }),
      ...(warnings.length > 0 && { warnings }),
    },
    byRegime: result.byRegime.map(({ price, errorEstimate }) => ({
      value: quantity * price,
      error: size * errorEstimate,
    })),
  };
}

export function valueToday(part: TodayPart, report: ReportProgress): TodayValue[] {
  return part.rows.map((row, i) => {
    if (i % 50 === 0) report({ fraction: i / part.rows.length, message: 'Valuing the book' });
    const index = part.firstRow + i;
    const id = idOf(row, index);
    const value = attempt(() => valueRow(row, id, part));
    return isFailure(value) ? { position: { id, ...rowFailure(value, row, index) }, byRegime: [] } : value;
  });
}

export const isValued = (position: PositionValue): position is ValuedPosition => !isFailure(position);

export function bookValue(positions: PositionValue[]): BookValue {
  const valued = positions.filter(isValued);
  return {
    value: sumOf(valued, ({ value }) => value),
    errorEstimate: sumOf(valued, ({ errorEstimate }) => errorEstimate),
    isComplete: valued.length === positions.length,
  };
}

export function valueByRegime(values: TodayValue[], { model }: BookMarket): Risk['byRegime'] {
  const isComplete = values.every(({ position }) => isValued(position));
  const names =
    model.type === 'regime-switching'
      ? regimeNames(model)
      : [model.type === 'constant' ? 'Constant' : 'Stochastic correlation'];
  return marketRegimes(model).map((_, k) => ({
    name: names[k],
    value: sumOf(values, ({ byRegime }) => byRegime[k]?.value ?? 0),
    errorEstimate: sumOf(values, ({ byRegime }) => byRegime[k]?.error ?? 0),
    isComplete,
  }));
}

export function bookWarnings(positions: PositionValue[]): string[] {
  const seen = new Set<string>();
  const repeated = new Set(positions.map(({ id }) => id).filter((id) => seen.has(id) || !seen.add(id)));
  const notes = positions.flatMap((position): [string, string][] => {
    if (!isValued(position)) return [[position.id, 'The totals are incomplete: they leave out positions that failed']];
    const texts = position.isExpired ? ['Expired trades are worth 0'] : (position.warnings ?? []);
    return texts.map((text) => [position.id, text.replace(/^The tolerance of .*/, 'The tolerance was not reached')]);
  });
  return [
    ...groupedWarnings(notes),
    ...(repeated.size > 0 ? [`Some ids are used more than once (${someOf([...repeated])}).`] : []),
  ];
}

// The figures beside each trade of the grid. Each adds up to the book's own.
import { isFailure } from '../../../../src-core/domain/failure.ts';
import type { Market } from '../../../../src-core/market/market.ts';
import type { PositionValue, ValueAtRisk } from '../../../../src-core/risk/answers.ts';
import { bookGreeks } from '../../../../src-core/risk/book-greeks.ts';
import { sumOf } from '../../../../src-core/risk/totals.ts';

/** Vega is per vol point, cega per 0.01 and theta per day. */
export const FIGURES = {
  value: 'Value',
  cashDelta: 'Cash delta',
  vega: 'Vega',
  cega: 'Cega',
  theta: 'Theta',
  valueAtRisk: 'VaR',
};

export type Figure = keyof typeof FIGURES;
export type Figures = Partial<Record<Figure, number>>;
export type Pair = [string, string];

/** With a pair, the cega is that pair's, and a trade that does not join it has none. */
export function figuresOf(position: PositionValue, market: Market, pair?: Pair): Figures {
  if (isFailure(position)) return {};
  if (!position.greeks)
    return position.isExpired
      ? { value: 0, cashDelta: 0, vega: 0, theta: 0, ...(!pair && { cega: 0 }) }
      : { value: position.value };
  const { byUnderlying, byPair, theta, cega: whole } = bookGreeks([position], market);
  const cega = pair ? byPair.find(({ names }) => names.every((name) => pair.includes(name)))?.cega : whole;
  return {
    value: position.value,
    cashDelta: sumOf(byUnderlying, ({ cashDelta }) => cashDelta),
    vega: sumOf(byUnderlying, ({ vega }) => vega / 100),
    cega: cega && cega / 100,
    theta: theta / 365,
  };
}

/** In the book's order. Where some trades have none and ids repeat, whose they are is not known. */
export function contributionsOf({ positions, contributions }: ValueAtRisk): (number | undefined)[] {
  const valued = positions.filter((position) => !isFailure(position));
  if (valued.length !== contributions.length && new Set(valued.map(({ id }) => id)).size < valued.length) return [];
  let next = 0;
  return positions.map((position) =>
    !isFailure(position) && contributions[next]?.id === position.id ? contributions[next++].valueAtRisk : undefined,
  );
}

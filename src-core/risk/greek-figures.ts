// A book's Greeks as named figures. Vega is per vol point, theta per day, rho per 1% and cega per 0.01.
import type { BookGreeks, Risk } from './answers.ts';
import { sumOf } from './totals.ts';

export const GREEKS_OF_BOOK: Record<string, (greeks: BookGreeks) => number> = {
  'Cash delta': ({ byUnderlying }) => sumOf(byUnderlying, ({ cashDelta }) => cashDelta),
  Vega: ({ byUnderlying }) => sumOf(byUnderlying, ({ vega }) => vega / 100),
  Cega: ({ cega }) => cega / 100,
  Theta: ({ theta }) => theta / 365,
  Rho: ({ rho }) => rho / 100,
};

export const GREEKS_OF_UNDERLYING = {
  Delta: ['delta', 1],
  'Cash delta': ['cashDelta', 1],
  Gamma: ['gamma', 1],
  Vega: ['vega', 100],
} as const;

type Named = [name: string, value: number];

const named = (greeks: BookGreeks): Named[] => [
  ...Object.entries(GREEKS_OF_BOOK).map(([name, read]): Named => [name, read(greeks)]),
  ...greeks.byUnderlying.flatMap((one) =>
    Object.entries(GREEKS_OF_UNDERLYING).map(([name, [key, per]]): Named => [`${name}: ${one.name}`, one[key] / per]),
  ),
  ...greeks.byPair.map(({ names, cega }): Named => [`Cega: ${names.join(' / ')}`, cega / 100]),
];

export function greekFigures({
  greeks,
  greekErrors,
}: Pick<Risk, 'greeks' | 'greekErrors'>): { name: string; value: number; errorEstimate: number | null }[] {
  const bars = greekErrors && named(greekErrors);
  return (greeks ? named(greeks) : []).map(([name, value], k) => ({
    name,
    value,
    errorEstimate: bars?.[k][1] ?? null,
  }));
}

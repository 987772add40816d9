// Inputs that are valid, and priced, but deserve a second look.
import { stationaryShapes } from './jacobi.ts';
import { regimesOf } from './model.ts';
import type { Problem } from './problem.ts';
import type { Trade } from './request.ts';

/** A rate or yield beyond this, either way, is more often a slip of units than a market. */
export const UNUSUAL_RATE = 0.3;

export function inputWarnings({ market, model }: Trade, { dynamics }: Problem): string[] {
  const warnings: string[] = [];
  const rates = [
    market.rate,
    market.foreignRate,
    ...(market.dividendYields ?? []),
    ...regimesOf(model).map(({ rate }) => rate),
  ];
  const unusual = rates.find((rate) => rate !== undefined && Math.abs(rate) > UNUSUAL_RATE);
  if (unusual !== undefined)
    warnings.push(`A rate or yield of ${Number((100 * unusual).toPrecision(6))}% a year is unusual. Is it meant?`);
  if (dynamics.kind === 'jacobi' && Math.min(...stationaryShapes(dynamics)) < 1 - 1e-12) {
    warnings.push(
      'The Feller condition fails: the correlation can touch its bounds. The price is still that of the model as given.',
    );
  }
  return warnings;
}

// What the variance swap and the correlation swap share.
import { invalid } from '../domain/failure.ts';
import type { Event, Swap } from '../domain/path-terms.ts';
import { NOTHING } from '../domain/payoff.ts';
import type { Times } from '../domain/schemas.ts';
import { matrixOf, vectorOf } from '../numerics/matrix.ts';
import type { Context, Field, Resolved } from './product.ts';

export const DATES: Field = { key: 'dates', label: 'Fixing dates', unit: 'times', columns: ['dates'] };

export function onReturns(
  terms: Pick<Swap, 'kind' | 'notional' | 'strike' | 'weights'>,
  dates: Times,
  context: Context,
): Resolved {
  const times = context.timesOf('dates', dates);
  const [series, fewest] = terms.kind === 'variance' ? [1, 2] : [context.assets, 3];
  if (times.length < fewest) throw invalid('dates', `must have at least ${fewest} dates, not ${times.length}`);
  return {
    payoff: NOTHING,
    swap: { ...terms, count: times.length - 1, sums: vectorOf(series, () => 0), products: matrixOf(series, () => 0) },
    events: [...times.map((time): Event => ({ kind: 'fix', time })), { kind: 'expire', time: context.maturity }],
  };
}

// A priced trade as a row of a book.
import type { Request } from '../../../src-core/requests/flat.ts';
import type { Book, BookRow } from '../../../src-core/risk/inputs.ts';
import { dayText } from '../../charts/figure.ts';

const DAY = 86_400_000;

export function nextId(book: Book): string {
  const taken = new Set(book.map(({ id }) => id));
  for (let number = book.length + 1; ; number++) {
    const id = `T${String(number).padStart(3, '0')}`;
    if (!taken.has(id)) return id;
  }
}

/** Times become the nearest days after the valuation date. */
export function rowOf({ contract, market }: Request, underlyings: string[], valuationDate: string): BookRow {
  const { payoff, maturity, exercise, barrier } = contract;
  const day = (years: number): string => dayText(Date.parse(valuationDate) + Math.round(365 * years) * DAY);
  const { strikes, weights, ...terms } = payoff as typeof payoff & { strikes?: number[]; weights?: number[] };
  return {
    ...terms,
    ...Object.fromEntries(underlyings.map((name, i) => [`underlying${i + 1}`, name])),
    ...(strikes && { strike: strikes[0], strike2: strikes[1] }),
    ...(weights && { weights: weights.join('; ') }),
    ...(payoff.type === 'quanto' && { foreignRate: market.foreignRate }),
    expiry: day(maturity),
    exercise: exercise?.style ?? 'european',
    ...(exercise?.style === 'bermudan' && { exerciseDates: exercise.dates.map(day).join('; ') }),
    ...(barrier && { barrier: barrier.type, level: barrier.level, rebate: barrier.rebate }),
  };
}

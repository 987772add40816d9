// The step to the next day: a later market, what changes in it, and what that does to a book.
import { singlePart } from '../analysis/analysis.ts';
import { invalid } from '../domain/failure.ts';
import { validate } from '../domain/validate.ts';
import { marketOf } from '../market/market.ts';
import { checkMarket } from '../market/rules.ts';
import type { Roll } from './answers.ts';
import { happeningsOf } from './happenings.ts';
import { rollSchema, type RollInput } from './inputs.ts';
import { nextMarket } from './next-market.ts';

function parse(unchecked: unknown): RollInput {
  const input = validate(rollSchema, unchecked);
  const { valuationDate } = input.market;
  checkMarket(input.market);
  if (input.date !== undefined && input.date <= valuationDate)
    throw invalid('date', `must be after the market's date, ${valuationDate}`);
  return input;
}

export const roll = singlePart(parse, (input): Roll => {
  const { market, spots, warnings } = nextMarket(input);
  const { happenings, warnings: ofBook } = happeningsOf(input.book ?? [], marketOf(input.market), marketOf(market));
  return { market, spots, happenings, warnings: [...warnings, ...ofBook] };
});

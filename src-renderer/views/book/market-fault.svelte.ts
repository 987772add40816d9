// What is wrong with the book's market, for the field at fault.
import { attempt, isFailure } from '../../../src-core/domain/failure.ts';
import { validate, within } from '../../../src-core/domain/validate.ts';
import { marketSchema } from '../../../src-core/market/schema.ts';
import { checkMarket } from '../../../src-core/market/rules.ts';
import { faultText } from '../../trade/input-names.ts';
import { bookState } from './book-state.svelte.ts';

const checked = $derived(
  attempt(() => checkMarket(within('market', () => validate(marketSchema, $state.snapshot(bookState.market))))),
);

/** `field` is a path within the market. A fault in a whole list marks each entry. Without a field, any fault. */
export function marketFault(field?: string): string | undefined {
  if (!isFailure(checked)) return undefined;
  const { error } = checked;
  const isHere = !field || `market.${field}[`.startsWith(`${error.field}[`);
  return isHere ? faultText(error, bookState) : undefined;
}

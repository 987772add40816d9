// Opens a row of the book on the Price screen, in the book's market.
import { attempt, isFailure } from '../../../src-core/domain/failure.ts';
import type { AnyRow } from '../../../src-core/risk/columns.ts';
import { contractOf } from '../../../src-core/risk/rows.ts';
import { MarketForm, markets } from '../../market/markets.svelte.ts';
import { session } from '../../state/session.svelte.ts';
import { undoable } from '../../state/undo.svelte.ts';
import { draftOf } from '../../trade/draft.ts';
import { trade } from '../../trade/trade.svelte.ts';
import { bookMarket } from './book-state.svelte.ts';

export function showInPrice(row: AnyRow, name: string): void {
  const { calendars } = bookMarket().reading.typed.market;
  const contract = attempt(() => contractOf(row, calendars));
  if (isFailure(contract)) return session.notify(`Correct ${name} first.`, 'warn');
  if (!contract) return;
  const market = markets.ofBook && new MarketForm($state.snapshot(markets.ofBook.kept));
  undoable(`Opened ${name} in place of your trade.`, () => trade.show(draftOf(contract, {}, calendars), market));
  session.screen = 'price';
}

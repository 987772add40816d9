// The trade being worked on, which Price, Compare and Validate share.
import type { AnyRequest } from '../../src-core/requests/request.ts';
import { markets, restored, type KeptMarket, type MarketForm } from '../market/markets.svelte.ts';
import { keep } from '../state/kept.svelte.ts';
import { atTheMoney, draftOf, type Draft } from './draft.ts';
import { asDated, fromFlatDraft, type FlatDraft } from './flat-trades.ts';
import { readDraft } from './read-draft.ts';

const firstDraft = (): Draft => atTheMoney('basket', 'put', 2);

/** What replaces the draft is called within `undoable`. */
class Trade {
  draft = $state(firstDraft());
  /** The user's own, while a trade in a temporary market is on screen. */
  setAside = $state.raw<Draft>();
  readonly market = $derived(markets.ofTrade ?? markets.own);
  readonly reading = $derived(readDraft(this.draft, this.market.reading));

  /** In the user's market, unless a temporary one is given. */
  show(draft: Draft, temporary?: MarketForm): void {
    this.setAside = temporary && (this.setAside ?? ($state.snapshot(this.draft) as Draft));
    markets.ofTrade = temporary;
    this.draft = draft;
  }

  /** `name` is for its market. */
  load(request: AnyRequest, name: string): void {
    const { contract, market } = asDated(request);
    this.show(draftOf(contract, request.method, market.calendars), markets.temporary(name, market));
  }

  /** The trade stays on screen, and its temporary market becomes the user's own. */
  adoptMarket(): void {
    markets.own = this.market;
    this.show(this.draft);
  }

  goBack(): void {
    if (markets.ofTrade) this.show(structuredClone(this.setAside) ?? firstDraft());
  }
}

export const trade = new Trade();

keep<{ contract?: Draft; setAside?: Draft; market?: KeptMarket; draft?: FlatDraft }>(
  'trade',
  () => ({ contract: trade.draft, setAside: trade.setAside, market: markets.ofTrade?.kept }),
  (kept) => {
    const old = kept.draft && fromFlatDraft(kept.draft);
    const market = old ? { name: 'As you last typed it', draft: old.market } : kept.market;
    markets.ofTrade = market && restored(markets.ofTrade, market);
    trade.draft = { ...firstDraft(), ...(old?.draft ?? kept.contract) };
    trade.setAside = kept.setAside && { ...firstDraft(), ...kept.setAside };
  },
);

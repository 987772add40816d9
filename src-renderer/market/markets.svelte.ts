// The user's market, and the temporary ones that an example or a reopened run brings with it.
import { isSame } from '../../src-core/domain/same.ts';
import type { DatedMarket } from '../../src-core/market/schema.ts';
import { marketDraft, type MarketDraft } from './market-draft.ts';
import { readMarket, type MarketReading } from './read-market.ts';
import { SAMPLE_NAME, sampleMarket } from './sample-market.ts';

export interface KeptMarket {
  name: string;
  draft: MarketDraft;
}

export class MarketForm {
  name: string;
  draft: MarketDraft;
  readonly reading: MarketReading;
  /** The underlyings', as they are typed. */
  readonly names: string[];

  constructor({ name, draft }: KeptMarket) {
    this.name = $state(name);
    this.draft = $state(draft);
    this.reading = $derived(readMarket(this.draft));
    this.names = $derived(this.draft.underlyings.map(({ name }) => name.trim()));
  }

  get kept(): KeptMarket {
    return { name: this.name, draft: this.draft };
  }
}

export const formOf = (name: string, market: DatedMarket): MarketForm =>
  new MarketForm({ name, draft: marketDraft(market) });

/** The form that shows what was kept: the present one, if it does already. */
export function restored(form: MarketForm | undefined, kept: KeptMarket): MarketForm {
  return form?.draft === kept.draft && form.name === kept.name ? form : new MarketForm(kept);
}

class Markets {
  own = $state.raw(formOf(SAMPLE_NAME, sampleMarket()));
  /** In place of the user's own, on Price, Compare and Validate. */
  ofTrade = $state.raw<MarketForm>();
  /** In place of the user's own, on Book. */
  ofBook = $state.raw<MarketForm>();
  /** The one on the Market screen. */
  shown = $state<'own' | 'ofTrade' | 'ofBook'>('own');

  /** A form for another market, unless it is just the user's own. */
  temporary(name: string, market: DatedMarket): MarketForm | undefined {
    const form = formOf(name, market);
    return isSame(form.reading.typed, this.own.reading.typed) ? undefined : form;
  }
}

export const markets = new Markets();

<!-- The part of the market that the trade reads, at hand for quick edits. They are made in the market itself. -->
<script lang="ts">
  import { findName } from '../../src-core/market/market.ts';
  import { PRODUCTS } from '../../src-core/products/table.ts';
  import Section from '../components/Section.svelte';
  import FormInput from '../forms/FormInput.svelte';
  import Remarks from '../forms/Remarks.svelte';
  import type { CurveDraft } from '../market/market-draft.ts';
  import MarketBadge from '../market/MarketBadge.svelte';
  import ModelEditor from '../market/ModelEditor.svelte';
  import { HINTS } from './hints.ts';
  import { trade } from './trade.svelte.ts';

  const form = $derived(trade.market);
  const reading = $derived(form.reading);
  const draft = $derived(form.draft);

  /** From the drafts, so that the rows hold still while a field is at fault. A quanto brings in its exchange rates. */
  const places = $derived.by(() => {
    const { underlyings, currency, exchangeRate, payoff } = trade.reading.typed.contract;
    const assets = underlyings.map((name) => findName(form.names, name)).filter((place) => place >= 0);
    const homes = assets.map((place) => draft.underlyings[place].currency);
    const paying = currency ? findName(draft.currencies, currency) : PRODUCTS[payoff.type].isQuanto ? 0 : homes[0];
    const rates = homes.some((home) => home !== paying)
      ? [...homes, paying].map((k) => draft.currencies[k]?.fx ?? -1)
      : [];
    const named = exchangeRate ? findName(form.names, exchangeRate) : -1;
    return [...new Set([...assets, ...rates, named])].filter((place) => place >= 0);
  });
</script>

{#snippet curveCell(field: string, curve: CurveDraft, hint: string)}
  {#if curve.isByNode}<span class="muted">curve</span>{:else}<FormInput
      {reading}
      {field}
      bind:value={curve.flat}
      {hint}
    />{/if}
{/snippet}

<Section title="Market">
  <MarketBadge use="ofTrade" onback={() => trade.goBack()} onadopt={() => trade.adoptMarket()} />
  <table class="entry">
    <thead><tr><td></td><th>Spot</th><th>Dividend yield %</th><th>Rate %</th></tr></thead>
    <tbody>
      {#each places as place, i (place)}
        {@const one = draft.underlyings[place]}
        {@const home = draft.currencies[one.currency]}
        <tr>
          <th scope="row">{one.name} <span class="muted small">{home?.name}</span></th>
          <td>
            <FormInput {reading} field="market.underlyings[{place}].spot" bind:value={one.spot} hint={HINTS.spot} />
          </td>
          <td>
            {@render curveCell(`market.underlyings[${place}].dividendYield`, one.dividendYield, HINTS.dividendYield)}
          </td>
          <td>
            {#if home && places.findIndex((other) => draft.underlyings[other].currency === one.currency) === i}
              {@render curveCell(
                one.currency ? `market.currencies[${one.currency - 1}].rate` : 'market.rate',
                home.rate,
                HINTS.rate,
              )}
            {/if}
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
  <Remarks {reading} section="market" except="market.model" />
</Section>
<ModelEditor {form} only={places} />

<style>
  table {
    table-layout: fixed;
  }
  th {
    overflow: hidden;
    text-overflow: ellipsis;
  }
</style>

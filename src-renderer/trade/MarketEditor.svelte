<script lang="ts">
  import Minus from '@lucide/svelte/icons/minus';
  import Plus from '@lucide/svelte/icons/plus';
  import { LIMITS } from '../../src-core/domain/limits.ts';
  import { PRODUCTS } from '../../src-core/products/table.ts';
  import Labelled from '../components/Labelled.svelte';
  import Section from '../components/Section.svelte';
  import { session } from '../state/session.svelte.ts';
  import { assetCount, fillIn } from './draft.ts';
  import Remarks from './Remarks.svelte';
  import TradeInput from './TradeInput.svelte';
  import { HINTS } from './hints.ts';

  const draft = $derived(session.draft);

  function changeCount(by: number): void {
    draft.assetCount += by;
    fillIn(draft);
  }
</script>

<Section title="Market">
  {#snippet actions()}
    {#if !PRODUCTS[draft.payoff].assets}
      <button
        class="quiet"
        aria-label="Remove the last asset"
        disabled={draft.assetCount <= 1}
        onclick={() => changeCount(-1)}
      >
        <Minus size={14} />
      </button>
      <button class="quiet" disabled={draft.assetCount >= LIMITS.assets} onclick={() => changeCount(1)}>
        <Plus size={14} /> Asset
      </button>
    {/if}
  {/snippet}
  <div class="layout">
    <table class="entry">
      <thead>
        <tr>
          <th>Asset</th><th>Spot</th><th>Dividend %</th>{#if draft.payoff === 'basket'}<th>Weight</th>{/if}
        </tr>
      </thead>
      <tbody>
        {#each draft.assets.slice(0, assetCount(draft)) as asset, i (i)}
          <tr>
            <th scope="row">{i + 1}</th>
            <td><TradeInput field="market.spots[{i}]" bind:value={asset.spot} hint={HINTS.spot} /></td>
            <td>
              <TradeInput
                field="market.dividendYields[{i}]"
                bind:value={asset.dividendYield}
                hint={HINTS.dividendYield}
              />
            </td>
            {#if draft.payoff === 'basket'}
              <td>
                <TradeInput
                  field="contract.payoff.weights[{i}]"
                  bind:value={asset.weight}
                  hint="Units of the asset in the basket, of either sign"
                />
              </td>
            {/if}
          </tr>
        {/each}
      </tbody>
    </table>
    <div class="stack">
      <Labelled label="Rate %">
        <TradeInput field="market.rate" bind:value={draft.rate} hint={HINTS.rate} />
      </Labelled>
      {#if draft.payoff === 'quanto'}
        <Labelled label="Foreign rate %">
          <TradeInput field="market.foreignRate" bind:value={draft.foreignRate} hint={HINTS.foreignRate} />
        </Labelled>
      {/if}
    </div>
  </div>
  <Remarks section="market" />
</Section>

<style>
  .layout {
    display: grid;
    grid-template-columns: 3fr minmax(0, 1fr);
    align-items: start;
    gap: 12px;
  }
  .stack {
    padding-top: 2px;
  }
</style>

<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import X from '@lucide/svelte/icons/x';
  import FormInput from '../../forms/FormInput.svelte';
  import FormSelect from '../../forms/FormSelect.svelte';
  import { curveDraft, removeCurrency } from '../../market/market-draft.ts';
  import type { MarketForm } from '../../market/markets.svelte.ts';
  import { undoable } from '../../state/undo.svelte.ts';
  import CurveInput from './CurveInput.svelte';

  const { form }: { form: MarketForm } = $props();
  const reading = $derived(form.reading);
  const draft = $derived(form.draft);
  const options = $derived([...form.names.entries()]);
</script>

<div class="columns">
  {#each draft.currencies as currency, k (currency)}
    {@const field = k ? `market.currencies[${k - 1}]` : 'market'}
    {@const name = currency.name || 'the currency'}
    <div class="stack">
      <div class="row">
        {#if k === 0}<h2>{currency.name ? `${currency.name} rate` : 'Rate'}</h2>{:else}
          <FormInput
            {reading}
            field="{field}.name"
            bind:value={currency.name}
            placeholder="Name"
            isText
            hint="Such as EUR"
          />
          <span class="muted">at</span>
          <FormSelect
            {reading}
            field="{field}.fx"
            bind:value={currency.fx}
            {options}
            hint="The underlying that gives units of the market's currency for one of this"
          />
          <button
            class="quiet"
            aria-label="Remove {name}"
            onclick={() => undoable(`Removed ${name}.`, () => removeCurrency(draft, k))}
          >
            <X size={14} />
          </button>
        {/if}
      </div>
      <CurveInput {reading} field="{field}.rate" bind:curve={currency.rate} />
    </div>
  {/each}
  <div>
    <button onclick={() => draft.currencies.push({ name: '', rate: curveDraft(), fx: -1 })}>
      <Plus size={14} /> Currency
    </button>
  </div>
</div>

<style>
  .row :global(select) {
    flex: none;
    max-width: 110px;
  }
</style>

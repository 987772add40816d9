<!-- The contract's underlyings, with the terms that it has for each. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import X from '@lucide/svelte/icons/x';
  import { LIMITS } from '../../src-core/domain/limits.ts';
  import { PRODUCTS } from '../../src-core/products/table.ts';
  import FormInput from '../forms/FormInput.svelte';
  import FormSelect from '../forms/FormSelect.svelte';
  import { entriesOf, termText, underlyingsOf } from './draft.ts';
  import { trade } from './trade.svelte.ts';

  const draft = $derived(trade.draft);
  const reading = $derived(trade.reading);
  const product = $derived(PRODUCTS[draft.payoff]);
  const names = $derived(underlyingsOf(draft, trade.market.names));
  const options = $derived(trade.market.names.map((name) => [name, name] as const));
  const fields = $derived(product.fields.filter(({ unit }) => unit === 'weights'));
</script>

<table class="entry">
  <thead>
    <tr>
      <th>Underlying</th>{#each fields as { key, label } (key)}<th>{label}</th>{/each}<th>Initial level</th>
      {#if !product.assets}<td class="end"></td>{/if}
    </tr>
  </thead>
  <tbody>
    {#each names as name, i (i)}
      <tr>
        <td>
          <FormSelect
            {reading}
            field="contract.underlyings[{i}]"
            bind:value={() => name, (next) => (draft.underlyings = names.with(i, next))}
            {options}
            hint="One of the market's. Add others on the Market screen"
          />
        </td>
        {#each fields as field (field.key)}
          {@const entry = entriesOf(draft.payoff, field, names.length)[i]}
          <td>
            <FormInput
              {reading}
              field={entry.path}
              bind:value={() => termText(draft, field, entry), (text) => (draft.terms[entry.slot] = text)}
              hint="Units of the underlying, of either sign"
            />
          </td>
        {/each}
        <td>
          <FormInput
            {reading}
            field="contract.initialLevels[{i}]"
            bind:value={() => draft.initialLevels[i] ?? '', (text) => (draft.initialLevels[i] = text)}
            placeholder={draft.payoff === 'note'
              ? String(reading.request?.contract.initialLevels?.[i] ?? 'fixing')
              : 'none'}
            hint={draft.payoff === 'note'
              ? 'When all are blank, the fixings on the start date'
              : 'With these, the payoff reads price over initial level, so a strike of 100% is at the money'}
          />
        </td>
        {#if !product.assets}
          <td>
            {#if i === names.length - 1}
              {#if i > 0}<button
                  class="quiet"
                  aria-label="Remove the last underlying"
                  onclick={() => draft.assetCount--}
                >
                  <X size={14} />
                </button>{/if}<button
                class="quiet"
                aria-label="Add an underlying"
                disabled={names.length >= LIMITS.assets}
                onclick={() => draft.assetCount++}
              >
                <Plus size={14} />
              </button>
            {/if}
          </td>
        {/if}
      </tr>
    {/each}
  </tbody>
</table>

<style>
  table {
    table-layout: fixed;
  }
  .end {
    width: 58px;
  }
</style>

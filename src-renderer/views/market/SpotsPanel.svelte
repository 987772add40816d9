<!-- A market's underlyings. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import X from '@lucide/svelte/icons/x';
  import { LIMITS } from '../../../src-core/domain/limits.ts';
  import Section from '../../components/Section.svelte';
  import FormInput from '../../forms/FormInput.svelte';
  import FormSelect from '../../forms/FormSelect.svelte';
  import { pasteOver } from '../../forms/paste.ts';
  import { addUnderlying, removeUnderlying } from '../../market/market-draft.ts';
  import type { MarketForm } from '../../market/markets.svelte.ts';
  import { undoable } from '../../state/undo.svelte.ts';
  import { HINTS } from '../../trade/hints.ts';
  import { trades } from '../book/book-state.svelte.ts';
  import { cellsOf } from '../../../src-core/risk/row-cells.ts';

  const { form }: { form: MarketForm } = $props();
  const reading = $derived(form.reading);
  const draft = $derived(form.draft);
  const currencies = $derived(draft.currencies.map(({ name }, k) => [k, name || (k ? '' : "The market's")] as const));

  /** The first name that the book uses and the market lacks, if there is one. */
  function nextName(): string {
    const used = trades.rows.map(cellsOf).flatMap(({ underlying1, underlying2 }) => [underlying1, underlying2]);
    return String(used.find((name) => name && !form.names.includes(String(name))) ?? '');
  }

  function grow(count: number): void {
    while (draft.underlyings.length < Math.min(count, LIMITS.underlyings + 1)) addUnderlying(draft);
  }
</script>

<Section title="Underlyings">
  {#snippet actions()}
    <button class="quiet" onclick={() => addUnderlying(draft, nextName())}><Plus size={14} /> Underlying</button>
  {/snippet}
  <div class="scrolls">
    <table class="entry" onpaste={(event) => pasteOver(event, grow)}>
      <thead>
        <tr><th>Name</th><th>Spot</th><th>Dividend yield %</th><th class="currency">Currency</th><td></td></tr>
      </thead>
      <tbody>
        {#each draft.underlyings as one, i (one)}
          {@const field = `market.underlyings[${i}]`}
          {@const name = form.names[i] || `underlying ${i + 1}`}
          <tr>
            <td><FormInput {reading} field="{field}.name" bind:value={one.name} isText hint="As trades name it" /></td>
            <td><FormInput {reading} field="{field}.spot" bind:value={one.spot} hint={HINTS.spot} /></td>
            <td>
              {#if one.dividendYield.isByNode}<span class="muted">by node</span>{:else}
                <FormInput
                  {reading}
                  field="{field}.dividendYield"
                  bind:value={one.dividendYield.flat}
                  hint={HINTS.dividendYield}
                />
              {/if}
            </td>
            <td>
              <FormSelect
                {reading}
                field="{field}.currency"
                bind:value={one.currency}
                options={currencies}
                hint="The one that it is quoted in"
              />
            </td>
            <td>
              <button
                class="quiet"
                aria-label="Remove {name}"
                disabled={draft.underlyings.length === 1}
                onclick={() => undoable(`Removed ${name}.`, () => removeUnderlying(draft, i))}
              >
                <X size={14} />
              </button>
            </td>
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
</Section>

<style>
  div {
    max-height: 240px;
  }
  .currency {
    min-width: 104px;
  }
</style>

<!-- A market's model: for all its underlyings, or for those of one trade. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import { LIMITS } from '../../src-core/domain/limits.ts';
  import Section from '../components/Section.svelte';
  import { pasteOver } from '../forms/paste.ts';
  import Remarks from '../forms/Remarks.svelte';
  import { HINTS } from '../trade/hints.ts';
  import DiffusionTable from './DiffusionTable.svelte';
  import JacobiEditor from './JacobiEditor.svelte';
  import type { MarketForm } from './markets.svelte.ts';
  import { addRegime, setModelType } from './model-draft.ts';
  import SwitchingEditor from './SwitchingEditor.svelte';

  const { form, only }: { form: MarketForm; only?: number[] } = $props();
  const draft = $derived(form.draft.model);
  const places = $derived([...form.names.keys()].filter((place) => only?.includes(place) ?? true));
</script>

<Section title="Model">
  {#snippet actions()}
    {#if draft.type === 'regime-switching'}
      <button class="quiet" disabled={draft.regimes.length >= LIMITS.regimes} onclick={() => addRegime(draft)}>
        <Plus size={14} /> Regime
      </button>
    {/if}
    <select
      aria-label="Model"
      name="model"
      data-hint={HINTS.model}
      bind:value={() => draft.type, (type) => setModelType(draft, type)}
    >
      <option value="constant">Constant</option>
      <option value="regime-switching">Regime switching</option>
      <option value="stochastic-correlation">Stochastic correlation</option>
    </select>
  {/snippet}
  <div onpaste={pasteOver}>
    <DiffusionTable {form} {places} />
    {#if draft.type === 'regime-switching'}<SwitchingEditor {form} {places} />{/if}
    {#if draft.type === 'stochastic-correlation' && places.length > 1}<JacobiEditor {form} {places} />{/if}
  </div>
  {#if only}<Remarks reading={form.reading} section="market.model" />{/if}
</Section>

<style>
  div {
    display: contents;
  }
</style>

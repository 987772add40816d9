<script lang="ts">
  import { ENGINE_NAMES } from '../../src-core/domain/method.ts';
  import Section from '../components/Section.svelte';
  import FormInput from '../forms/FormInput.svelte';
  import Remarks from '../forms/Remarks.svelte';
  import { undoable } from '../state/undo.svelte.ts';
  import ContractEditor from './ContractEditor.svelte';
  import { DATED_PRESETS } from './dated-presets.ts';
  import { PRESETS } from './presets.ts';
  import { trade } from './trade.svelte.ts';
  import TradeMarket from './TradeMarket.svelte';

  const draft = $derived(trade.draft);
  const examples = [...DATED_PRESETS, ...PRESETS];
  const sources = [...new Set(examples.map(({ source }) => source))];
  let preset = $state('');

  function loadPreset(): void {
    const found = examples.find(({ name }) => name === preset);
    if (found) undoable(`Loaded ${found.name}.`, () => trade.load(found.request, found.name));
    preset = '';
  }
</script>

<div class="presets">
  <select aria-label="Load an example" bind:value={preset} onchange={loadPreset}>
    <option value="">Load an example…</option>
    {#each sources as source (source)}
      <optgroup label={source}>
        {#each examples.filter((item) => item.source === source) as { name } (name)}<option>{name}</option>{/each}
      </optgroup>
    {/each}
  </select>
</div>

<ContractEditor />
<TradeMarket />

<Section title="Method">
  {#snippet actions()}
    <select
      aria-label="Engine"
      name="engine"
      data-hint="The numerical method. The fastest one that meets the tolerance, unless you name one"
      bind:value={draft.engine}
    >
      <option value="auto">Fastest engine</option>
      {#each ENGINE_NAMES as name (name)}<option>{name}</option>{/each}
    </select>
    <label class="row tolerance">
      <span class="muted">Tolerance</span>
      <FormInput
        reading={trade.reading}
        field="method.tolerance"
        bind:value={draft.tolerance}
        placeholder="default"
        hint="The price error wanted. The default is 1e-5 of the trade's size, or 5e-4 of a notional"
      />
    </label>
  {/snippet}
  {#if Object.keys(draft.otherSettings).length > 0}
    <div class="row">
      <span class="grow muted small">This run also set: {Object.keys(draft.otherSettings).join(', ')}.</span>
      <button onclick={() => undoable('Dropped the run’s own settings.', () => (draft.otherSettings = {}))}>
        Use defaults
      </button>
    </div>
  {/if}
  <Remarks reading={trade.reading} section="method" />
</Section>

<style>
  .presets {
    display: grid;
    padding: 8px 12px 0;
  }
  .tolerance {
    width: 146px;
  }
</style>

<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import { LIMITS } from '../../src-core/domain/limits.ts';
  import { ENGINE_NAMES } from '../../src-core/domain/method.ts';
  import Section from '../components/Section.svelte';
  import { session } from '../state/session.svelte.ts';
  import { undoable } from '../state/undo.svelte.ts';
  import ContractEditor from './ContractEditor.svelte';
  import DiffusionTable from './DiffusionTable.svelte';
  import { addRegime } from './draft.ts';
  import JacobiEditor from './JacobiEditor.svelte';
  import MarketEditor from './MarketEditor.svelte';
  import { PRESETS } from './presets.ts';
  import Remarks from './Remarks.svelte';
  import SwitchingEditor from './SwitchingEditor.svelte';
  import TradeInput from './TradeInput.svelte';
  import { HINTS } from './hints.ts';

  const draft = $derived(session.draft);
  const sources = [...new Set(PRESETS.map(({ source }) => source))];
  let preset = $state('');

  function loadPreset(): void {
    const found = PRESETS.find(({ name }) => name === preset);
    if (found) undoable(`Loaded ${found.name}.`, () => session.load(found.request));
    preset = '';
  }

  function onModelChange(): void {
    if (draft.model === 'regime-switching' && draft.regimes.length === 1) addRegime(draft);
  }
</script>

<div class="presets">
  <select aria-label="Load an example" bind:value={preset} onchange={loadPreset}>
    <option value="">Load an example…</option>
    {#each sources as source (source)}
      <optgroup label={source}>
        {#each PRESETS.filter((item) => item.source === source) as { name } (name)}<option>{name}</option>{/each}
      </optgroup>
    {/each}
  </select>
</div>

<ContractEditor />
<MarketEditor />

<Section title="Model">
  {#snippet actions()}
    {#if draft.model === 'regime-switching'}
      <button class="quiet" disabled={draft.regimes.length >= LIMITS.regimes} onclick={() => addRegime(draft)}>
        <Plus size={14} /> Regime
      </button>
    {/if}
    <select aria-label="Model" name="model" data-hint={HINTS.model} bind:value={draft.model} onchange={onModelChange}>
      <option value="constant">Constant</option>
      <option value="regime-switching">Regime switching</option>
      <option value="stochastic-correlation">Stochastic correlation</option>
    </select>
  {/snippet}
  <DiffusionTable />
  {#if draft.model === 'regime-switching'}<SwitchingEditor />{/if}
  {#if draft.model === 'stochastic-correlation'}<JacobiEditor />{/if}
  <Remarks section="model" />
</Section>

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
      <TradeInput
        field="method.tolerance"
        bind:value={draft.tolerance}
        placeholder="default"
        hint="The price error wanted. The default is 1e-5 of the trade's size"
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
  <Remarks section="method" />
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

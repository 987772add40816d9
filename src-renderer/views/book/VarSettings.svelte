<!-- The terms of a value at risk. -->
<script lang="ts">
  import Labelled from '../../components/Labelled.svelte';
  import NumberInput from '../../components/NumberInput.svelte';
  import type { VarDraft } from './book-state.svelte.ts';

  const { settings = $bindable() }: { settings: VarDraft } = $props();
</script>

<div class="fields grow" style:--columns={5}>
  <Labelled label="Scenarios from" span={2}>
    <select bind:value={settings.method}>
      <option value="model">The market's model, simulated</option>
      <option value="historical">A history of prices</option>
      <option value="regime">A history, scaled to today's regime</option>
    </select>
  </Labelled>
  <Labelled label="Horizon (trading days)"><NumberInput label="Horizon" bind:value={settings.horizonDays} /></Labelled>
  <Labelled label="Level (%)"><NumberInput label="Level" isPercent bind:value={settings.level} /></Labelled>
  {#if settings.method === 'model'}
    <Labelled label="Paths"><NumberInput label="Paths" bind:value={settings.paths} /></Labelled>
  {/if}
</div>

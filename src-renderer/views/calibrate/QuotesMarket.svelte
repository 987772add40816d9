<!-- What a fit needs beyond the quotes themselves. -->
<script lang="ts">
  import Labelled from '../../components/Labelled.svelte';
  import Section from '../../components/Section.svelte';
  import { HINTS } from '../../trade/hints.ts';
  import { calibrateState } from './calibrate-state.svelte.ts';
  import type { kindOfQuotes } from './quotes-draft.ts';

  const { kind }: { kind: ReturnType<typeof kindOfQuotes> } = $props();
  const draft = $derived(calibrateState.quotes);
</script>

<Section title="Market">
  <p class="muted small">
    {kind === 'one-asset'
      ? 'Needed only for an expiry that has no pair of a call and a put to give its forward.'
      : 'Only the correlation is fitted to these quotes, so the vols are given here.'}
  </p>
  <div class="fields" style:--columns={3}>
    {#each draft.assets.slice(0, kind === 'two-asset' ? 2 : 1) as asset, i (i)}
      {@const number = kind === 'two-asset' ? ` ${i + 1}` : ''}
      <Labelled label="Spot{number}"><input bind:value={asset.spot} data-hint={HINTS.spot} /></Labelled>
      <Labelled label="Dividend{number} (%)">
        <input bind:value={asset.dividendYield} data-hint={HINTS.dividendYield} />
      </Labelled>
      {#if kind !== 'one-asset'}<Labelled label="Vol{number} (%)">
          <input bind:value={asset.vol} data-hint={HINTS.vol} />
        </Labelled>{/if}
    {/each}
    <Labelled label="Rate (%)"><input bind:value={draft.rate} data-hint={HINTS.rate} /></Labelled>
    {#if kind === 'quanto'}
      <Labelled label="Foreign rate (%)">
        <input bind:value={draft.foreignRate} data-hint={HINTS.foreignRate} />
      </Labelled>
      <Labelled label="FX vol (%)"><input bind:value={draft.assets[1].vol} data-hint={HINTS.vol} /></Labelled>
    {/if}
  </div>
</Section>

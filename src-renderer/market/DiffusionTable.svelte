<!-- Vols, correlations and rate: a column for each regime, or one column for a model without regimes. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { pairsOf } from '../../src-core/numerics/matrix.ts';
  import Swatch from '../components/Swatch.svelte';
  import FormInput from '../forms/FormInput.svelte';
  import { undoable } from '../state/undo.svelte.ts';
  import { HINTS } from '../trade/hints.ts';
  import type { MarketForm } from './markets.svelte.ts';
  import { regimeName, removeRegime } from './model-draft.ts';

  /** `places` are those of the underlyings to show, in rising order. */
  const { form, places }: { form: MarketForm; places: number[] } = $props();
  /** Of underlyings: up to the first, each pair has a row; beyond the second, the pairs are too many to type. */
  const [MOST_IN_ROWS, MOST_IN_MATRIX] = [3, 20];
  const reading = $derived(form.reading);
  const names = $derived(form.names);
  const draft = $derived(form.draft.model);
  const hasRegimes = $derived(draft.type === 'regime-switching');
  const regimes = $derived(hasRegimes ? draft.regimes : draft.regimes.slice(0, 1));
  const isCorrelated = $derived(places.length > 1 && draft.type !== 'stochastic-correlation');
  const hasPairs = $derived(isCorrelated && names.length > 2);
  const inRows = $derived(hasPairs && places.length <= MOST_IN_ROWS);
  const usesCommon = $derived(
    !inRows || regimes.some(({ pairs }) => pairsOf(places).some(([j, i]) => !pairs[i][j]?.trim())),
  );
  const prefix = (k: number): string => (hasRegimes ? `market.model.regimes[${k}]` : 'market.model');
</script>

{#snippet pair(k: number, j: number, i: number)}
  <FormInput
    {reading}
    field="{prefix(k)}.correlation[{j}][{i}]"
    bind:value={() => regimes[k].pairs[i][j] ?? '', (text) => (regimes[k].pairs[i][j] = text)}
    placeholder={regimes[k].correlation}
    hint={HINTS.correlation}
  />
{/snippet}

<div class="scrolls">
  <table class="entry">
    {#if hasRegimes}
      <thead>
        <tr>
          <th>Regime</th>
          {#each regimes as regime, k (k)}
            <th>
              <div class="name">
                <Swatch index={k} />
                <input
                  bind:value={regime.name}
                  placeholder="Regime {k + 1}"
                  aria-label="Name of regime {k + 1}"
                  maxlength="200"
                />
                {#if regimes.length > 2}
                  <button
                    class="quiet"
                    aria-label="Remove {regimeName(draft, k)}"
                    onclick={() => undoable(`Removed ${regimeName(draft, k)}.`, () => removeRegime(draft, k))}
                  >
                    <X size={12} />
                  </button>
                {/if}
              </div>
            </th>
          {/each}
        </tr>
      </thead>
    {/if}
    <tbody>
      {#each places as i (i)}
        <tr>
          <th scope="row">{names[i]} vol %</th>
          {#each regimes as regime, k (k)}
            <td><FormInput {reading} field="{prefix(k)}.vols[{i}]" bind:value={regime.vols[i]} hint={HINTS.vol} /></td>
          {/each}
        </tr>
      {/each}
      {#each inRows ? pairsOf(places) : [] as [j, i] (`${j} ${i}`)}
        <tr>
          <th scope="row">{names[j]}/{names[i]} correlation</th>
          {#each regimes.keys() as k (k)}<td>{@render pair(k, j, i)}</td>{/each}
        </tr>
      {/each}
      {#if isCorrelated && usesCommon}
        <tr>
          <th scope="row">{hasPairs ? 'Correlation, if not given' : 'Correlation'}</th>
          {#each regimes as regime, k (k)}
            <td>
              <FormInput
                {reading}
                field="{prefix(k)}.correlation"
                bind:value={regime.correlation}
                hint={hasPairs ? 'From -1 to 1, for every pair that has none of its own' : HINTS.correlation}
              />
            </td>
          {/each}
        </tr>
      {/if}
      {#if hasRegimes}
        <tr>
          <th scope="row">Rate %</th>
          {#each regimes as regime, k (k)}
            <td>
              <FormInput
                {reading}
                field="{prefix(k)}.rate"
                bind:value={regime.rate}
                placeholder="market"
                hint="The interest rate in this regime. Leave it empty for the market's"
              />
            </td>
          {/each}
        </tr>
      {/if}
    </tbody>
  </table>
</div>

{#if hasPairs && places.length > MOST_IN_MATRIX}
  <p class="muted small">
    With more than {MOST_IN_MATRIX} underlyings, each pair's correlation is edited on Price, or in the market's file.
  </p>
{:else if hasPairs && !inRows}
  {#each regimes.keys() as k (k)}
    <details>
      <summary class="muted">Correlation matrix{hasRegimes ? `: ${regimeName(draft, k)}` : ''}</summary>
      <div class="scrolls">
        <table class="entry">
          <thead>
            <tr>
              <td></td>{#each places.slice(0, -1) as j (j)}<th>{names[j]}</th>{/each}
            </tr>
          </thead>
          <tbody>
            {#each places.slice(1) as i (i)}
              <tr>
                <th scope="row">{names[i]}</th>
                {#each places.filter((j) => j < i) as j (j)}<td>{@render pair(k, j, i)}</td>{/each}
              </tr>
            {/each}
          </tbody>
        </table>
      </div>
    </details>
  {/each}
{/if}

<style>
  .name {
    display: flex;
    align-items: center;
    gap: 3px;
  }
  .name input {
    width: 100%;
    min-width: 50px;
    padding: 0;
    border-color: transparent;
    background: none;
    color: var(--text);
    font-weight: 600;
  }
  .name input:hover {
    border-color: var(--edge);
  }
  .name button {
    width: 12px;
    padding: 0;
    border: none;
  }
  summary {
    cursor: pointer;
  }
</style>

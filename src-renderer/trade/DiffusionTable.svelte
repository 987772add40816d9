<!-- Vols, correlation and rate: a column for each regime, or one column for a model without regimes. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import Swatch from '../components/Swatch.svelte';
  import { session } from '../state/session.svelte.ts';
  import { undoable } from '../state/undo.svelte.ts';
  import { regimeName, removeRegime, volCount } from './draft.ts';
  import TradeInput from './TradeInput.svelte';
  import { HINTS } from './hints.ts';

  const draft = $derived(session.draft);
  const hasRegimes = $derived(draft.model === 'regime-switching');
  const regimes = $derived(hasRegimes ? draft.regimes : draft.regimes.slice(0, 1));
  const count = $derived(volCount(draft));
  const prefix = (k: number): string => (hasRegimes ? `model.regimes[${k}]` : 'model');
  const volName = (i: number): string =>
    draft.payoff === 'quanto' ? ['Asset vol', 'FX vol'][i] : count > 1 ? `Vol ${i + 1}` : 'Vol';
</script>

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
      {#each { length: count }, i (i)}
        <tr>
          <th scope="row">{volName(i)} %</th>
          {#each regimes as regime, k (k)}
            <td><TradeInput field="{prefix(k)}.vols[{i}]" bind:value={regime.vols[i]} hint={HINTS.vol} /></td>
          {/each}
        </tr>
      {/each}
      {#if count > 1}
        <tr>
          <th scope="row">{draft.model === 'stochastic-correlation' ? 'Correlation today' : 'Correlation'}</th>
          {#each regimes as regime, k (k)}
            <td>
              <TradeInput
                field="{prefix(k)}.correlation"
                bind:value={regime.correlation}
                hint={count > 2 ? 'From -1 to 1, for every pair that has none of its own' : HINTS.correlation}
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
              <TradeInput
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

{#if count > 2 && draft.model !== 'stochastic-correlation'}
  {#each regimes as regime, k (k)}
    <details>
      <summary class="muted">Correlation matrix{hasRegimes ? `: ${regimeName(draft, k)}` : ''}</summary>
      <div class="scrolls">
        <table class="entry">
          <thead>
            <tr>
              <th>Asset</th>{#each { length: count - 1 }, j (j)}<th>{j + 1}</th>{/each}
            </tr>
          </thead>
          <tbody>
            {#each regime.pairs.slice(1, count) as row, i (i)}
              <tr>
                <th scope="row">{i + 2}</th>
                {#each row.keys() as j (j)}
                  <td>
                    <TradeInput
                      field="{prefix(k)}.correlation[{j}][{i + 1}]"
                      bind:value={row[j]}
                      placeholder={regime.correlation}
                      hint={HINTS.correlation}
                    />
                  </td>
                {/each}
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

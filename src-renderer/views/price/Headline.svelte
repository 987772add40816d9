<!-- A price with its error bar, engine, warnings and Greeks. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { describeTrade, formatError, formatPrice } from '../../../src-core/analysis/describe.ts';
  import { greekRows, resultRows } from '../../../src-core/analysis/tabulate.ts';
  import { startWeights } from '../../../src-core/domain/model.ts';
  import type { Result } from '../../../src-core/domain/result.ts';
  import { modelOf, type AnyRequest } from '../../../src-core/requests/request.ts';
  import DataTable from '../../components/DataTable.svelte';
  import Note from '../../components/Note.svelte';
  import { session } from '../../state/session.svelte.ts';

  interface Props {
    request: AnyRequest;
    result: Result;
    isStale?: boolean;
    /** A quick price of the trade that is now being worked on, shown in place of the stale one. */
    early?: Result;
    actions?: Snippet;
  }

  const { request, result, isStale = false, early, actions }: Props = $props();
  const shown = $derived(early ?? result);
  const rows = $derived(resultRows(request, result));
  const greeks = $derived(greekRows(request, result));
  const isMixed = $derived(rows.length - 1 > result.byRegime.length);
  const colours = $derived(
    modelOf(request).type === 'regime-switching' ? [...(isMixed ? [undefined] : []), ...result.byRegime.keys()] : [],
  );
  const start = $derived(isMixed ? 0 : startWeights(modelOf(request)).indexOf(1));
  const hasBound = $derived(shown.engine !== 'asymptotic' && (early !== undefined || !request.method?.grid));
</script>

<div class="top">
  <div class="grow">
    <h2 class:stale={isStale}>{describeTrade(request)}</h2>
    <div class="figures" class:stale={isStale && !early}>
      <output aria-label="Price" aria-busy={isStale}>
        {formatPrice(shown.price, hasBound ? shown.errorEstimate : shown.errorEstimate / 10)}
      </output>
      <span class="bar">{hasBound ? `± ${formatError(shown.errorEstimate)}` : 'no error bound'}</span>
      <span class="tag" title="The engine that gave this price">
        {shown.engine}{shown.engine === 'monte-carlo' ? ', 99% interval' : ''}
      </span>
      {#if early}
        <span class="muted">Refining…</span>
      {:else if result.earlyExercise}
        <span class="tag advice" class:now={result.earlyExercise.exerciseNow}>
          {result.earlyExercise.exerciseNow ? 'Exercise now' : 'Hold'}
        </span>
        <span class="muted">
          Early-exercise premium {formatPrice(result.earlyExercise.premium, 2 * result.errorEstimate)}
        </span>
      {/if}
    </div>
  </div>
  {@render actions?.()}
</div>
<div class="stack details" class:stale={isStale}>
  {#each result.warnings as warning (warning)}<Note tone="warn">{warning}</Note>{/each}
  <DataTable label="Prices and Greeks" {rows} {colours} highlighted={rows.length > 2 ? start : undefined} />
</div>
{#if greeks.length > 1}
  <details open={session.isPrinting} class:stale={isStale}>
    <summary class="muted">Every Greek, with its error bar</summary>
    <div class="pair short"><DataTable label="Greeks with error bars" rows={greeks} /></div>
  </details>
{/if}

<style>
  .top {
    display: flex;
    align-items: start;
    gap: 8px;
  }
  .figures {
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    gap: 0 10px;
  }
  output {
    font-size: 30px;
    font-weight: 600;
    letter-spacing: -0.02em;
  }
  .bar {
    color: var(--muted);
    font-size: 15px;
  }
  .tag {
    padding: 1px 8px;
    border-radius: 10px;
    background: var(--tint);
    color: var(--accent);
  }
  .advice {
    background: var(--good-tint);
    color: var(--good);
    font-weight: 600;
  }
  .now {
    background: var(--warn-tint);
    color: var(--warn);
  }
  .details :global(thead th) {
    white-space: normal;
    vertical-align: bottom;
  }
  .details {
    max-height: 230px;
  }
</style>

<!-- A fit, fresh or saved: its verdict, parameters and charts. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import {
    expiryRows,
    fitSummary,
    flaggedRows,
    MEASURE_TEXTS,
    parameterRows,
    regimeCountRows,
    todayText,
  } from '../../../src-core/calibration/tabulate.ts';
  import type { Calibrated } from '../../../src-main/store/calibrations.ts';
  import ChartCard from '../../charts/ChartCard.svelte';
  import DataTable from '../../components/DataTable.svelte';
  import Note from '../../components/Note.svelte';
  import { historyFigures, quotesFigures } from './fit-figures.ts';

  const {
    calibration,
    isStale = false,
    actions,
  }: { calibration: Calibrated; isStale?: boolean; actions: Snippet } = $props();
  const fit = $derived(calibration.fit);
  const figures = $derived(
    calibration.source === 'history'
      ? historyFigures(calibration.request.history, calibration.fit)
      : quotesFigures(calibration.fit),
  );
</script>

<section class="card stack" aria-label="Fit" aria-busy={isStale}>
  <div class="row">{@render actions()}</div>
  <div class="stack" class:stale={isStale}>
    <div>
      <h2>{fitSummary(fit)}</h2>
      <p class="muted">{todayText(fit)} {MEASURE_TEXTS[fit.measure]}</p>
    </div>
    {#each fit.warnings as warning, i (i)}<Note tone="warn">{warning}</Note>{/each}
    <div class="pair short">
      <DataTable label="Parameters" rows={parameterRows(fit)} />
      {#if calibration.source === 'quotes'}
        {#if calibration.fit.expiries.length > 0}<DataTable label="Expiries" rows={expiryRows(calibration.fit)} />{/if}
      {:else if calibration.fit.byRegimeCount.length > 1}
        <DataTable label="Numbers of regimes" rows={regimeCountRows(calibration.fit)} />
      {/if}
    </div>
  </div>
</section>
<div class="pair grows">
  {#each figures as [title, figure] (title)}<ChartCard {title} {figure} {isStale} />{/each}
</div>
{#if calibration.source === 'quotes' && calibration.fit.flagged.length > 0}
  <details class="card">
    <summary>Quotes flagged and left out: {calibration.fit.flagged.length}</summary>
    <DataTable label="Flagged quotes" rows={flaggedRows(calibration.fit)} />
  </details>
{/if}

<style>
  h2 {
    font-size: 14px;
  }
  h2::first-letter {
    text-transform: uppercase;
  }
  .pair.short {
    grid-auto-rows: fit-content(max(230px, 100vh - 640px));
  }
</style>

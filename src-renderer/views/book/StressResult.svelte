<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { ReverseStress } from '../../../src-core/risk/answers.ts';
  import { moveRows, stressRows } from '../../../src-core/risk/tabulate-tail.ts';
  import ChartCard from '../../charts/ChartCard.svelte';
  import Amount from '../../components/Amount.svelte';
  import DataTable from '../../components/DataTable.svelte';
  import Note from '../../components/Note.svelte';
  import { tradesFigure } from './risk-figures.ts';

  const {
    stress,
    isStale = false,
    actions,
  }: { stress: ReverseStress; isStale?: boolean; actions?: Snippet } = $props();
  const { pnl, errorEstimate, currency, isComplete, warnings } = $derived(stress);
</script>

<section class="card stack" aria-label="Result">
  <div class="row">
    <Amount
      name={isComplete ? 'Worst P&L' : 'Incomplete worst P&L'}
      label="Worst P&L"
      amount={pnl}
      error={errorEstimate}
      {currency}
      {isStale}
    />
    {@render actions?.()}
  </div>
  {#each warnings as warning, i (i)}<Note tone="warn">{warning}</Note>{/each}
  <div class:stale={isStale}><DataTable label="By regime" rows={stressRows(stress)} /></div>
</section>
<div class="charts">
  <ChartCard title="P&L by trade" figure={tradesFigure(stress)} {isStale} />
  <section class="card stack aside" aria-label="The move" class:stale={isStale}>
    <div class="filling"><DataTable label="The worst move" rows={moveRows(stress)} /></div>
  </section>
</div>

<!-- Any one scenario's P&L by trade, starting with the worst scenario. -->
<script lang="ts">
  import { moneyText } from '../../../src-core/analysis/money.ts';
  import type { Pnl, Risk } from '../../../src-core/risk/answers.ts';
  import { drillDownRows } from '../../../src-core/risk/tabulate.ts';
  import DataTable from '../../components/DataTable.svelte';
  import Note from '../../components/Note.svelte';

  let {
    answer,
    points,
    names,
    chosen = $bindable(),
  }: { answer: Pick<Risk, 'positions' | 'currency'>; points: Pnl[]; names: string[]; chosen?: number } = $props();
  const index = $derived(
    chosen !== undefined && chosen < points.length
      ? chosen
      : points.reduce((worst, { pnl }, k) => (pnl < points[worst].pnl ? k : worst), 0),
  );
  const point = $derived(points[index]);
</script>

<section class="card stack aside" aria-label="By trade">
  <select aria-label="Scenario to break down" bind:value={() => index, (next) => (chosen = next)}>
    {#each names as name, k (k)}<option value={k}>{name}</option>{/each}
  </select>
  <h2>P&L {moneyText(point.pnl, answer.currency, point.errorEstimate)}{point.isComplete ? '' : ' (incomplete)'}</h2>
  {#if point.firstFailure}<Note tone="bad">{point.firstFailure.id}: {point.firstFailure.message}</Note>{/if}
  <div class="filling">
    <DataTable
      label="P&L by trade"
      rows={drillDownRows(
        answer.positions.map(({ id }) => id),
        point,
        answer.currency,
      )}
    />
  </div>
</section>

<style>
  select {
    flex: none;
  }
</style>

<!-- Any one scenario's P&L by trade, starting with the worst scenario. -->
<script lang="ts">
  import type { Pnl, PositionValue } from '../../../src-core/risk/answers.ts';
  import { drillDownRows, formatAmount } from '../../../src-core/risk/tabulate.ts';
  import DataTable from '../../components/DataTable.svelte';
  import Note from '../../components/Note.svelte';

  let {
    positions,
    points,
    names,
    chosen = $bindable(),
  }: { positions: PositionValue[]; points: Pnl[]; names: string[]; chosen?: number } = $props();
  const index = $derived(
    chosen !== undefined && chosen < points.length
      ? chosen
      : points.reduce((worst, { pnl }, k) => (pnl < points[worst].pnl ? k : worst), 0),
  );
  const point = $derived(points[index]);
</script>

<section class="card stack" aria-label="By trade">
  <select aria-label="Scenario to break down" bind:value={() => index, (next) => (chosen = next)}>
    {#each names as name, k (k)}<option value={k}>{name}</option>{/each}
  </select>
  <h2>P&L {formatAmount(point.pnl, point.errorEstimate)}{point.isComplete ? '' : ' (incomplete)'}</h2>
  {#if point.firstFailure}<Note tone="bad">{point.firstFailure.id}: {point.firstFailure.message}</Note>{/if}
  <div class="filling"><DataTable label="P&L by trade" rows={drillDownRows(positions, point)} /></div>
</section>

<style>
  section {
    flex: 0 0 260px;
  }
  select {
    flex: none;
  }
</style>

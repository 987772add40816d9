<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { RiskGrid } from '../../../src-core/risk/answers.ts';
  import { gridRows, pointName } from '../../../src-core/risk/tabulate.ts';
  import ChartCard from '../../charts/ChartCard.svelte';
  import DataTable from '../../components/DataTable.svelte';
  import BookHeadline from './BookHeadline.svelte';
  import DrillDown from './DrillDown.svelte';
  import { gridFigure } from './risk-figures.ts';

  const { grid, isStale = false, actions }: { grid: RiskGrid; isStale?: boolean; actions?: Snippet } = $props();
  let chosen = $state<number>();
</script>

<section class="card stack" aria-label="Result"><BookHeadline answer={grid} {isStale} {actions} /></section>
<div class="charts">
  <ChartCard
    title="P&L (click a point for its trades)"
    figure={gridFigure(grid)}
    {isStale}
    onpick={(index) => (chosen = index)}
  />
  <DrillDown answer={grid} points={grid.points} names={grid.points.map((_, k) => pointName(grid, k))} bind:chosen />
</div>
<details class="card"><summary>The figures</summary><DataTable label="P&L grid" rows={gridRows(grid)} /></details>

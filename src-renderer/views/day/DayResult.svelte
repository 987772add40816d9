<!-- A day's run: breaches first, then the headline figures, the charts and the report's tables. -->
<script lang="ts">
  import type { Daily } from '../../../src-core/day/answers.ts';
  import type { DailyInput } from '../../../src-core/day/inputs.ts';
  import { breachText, headlinesOf } from '../../../src-core/day/tabulate.ts';
  import { withoutBlankColumns } from '../../../src-core/runs/kind.ts';
  import { tablesOf } from '../../../src-core/runs/kinds.ts';
  import ChartCard from '../../charts/ChartCard.svelte';
  import DataTable from '../../components/DataTable.svelte';
  import Note from '../../components/Note.svelte';
  import BookRemarks from '../book/BookRemarks.svelte';
  import { histogramFigure, scenariosFigure, waterfallFigure } from '../book/risk-figures.ts';

  const { request, day, isStale = false }: { request: DailyInput; day: Daily; isStale?: boolean } = $props();
  const tables = $derived(
    tablesOf({ kind: 'daily', request, result: day })
      .filter(({ isDetail }) => !isDetail)
      .map(withoutBlankColumns),
  );
</script>

<section class="card stack" aria-label="Result" aria-busy={isStale} class:stale={isStale}>
  {#each day.breaches as breach, i (i)}<Note tone="bad"><strong>{breachText(breach)}</strong></Note>{/each}
  <div class="columns" style:--column="140px">
    {#each headlinesOf(day) as { label, amount, note } (label)}
      <div>
        <p class="muted">{label}</p>
        <p class="lead" data-figure={label}>{amount}</p>
        <p class="muted small">{note}</p>
      </div>
    {/each}
  </div>
  <BookRemarks answer={day} />
</section>
<div class="pair">
  {#if day.change}
    <ChartCard title="P&L since {day.change.since}, by cause" figure={waterfallFigure(day.change)} {isStale} />
  {:else}
    <ChartCard title="P&L in the scenarios of value at risk" figure={histogramFigure(day.valueAtRisk)} {isStale} />
  {/if}
  {#if day.scenarios.length > 0}
    <ChartCard title="P&L by scenario" figure={scenariosFigure([{ name: 'P&L', risk: day }])} {isStale} />
  {/if}
</div>
<div class="tables" class:stale={isStale}>
  {#each tables as { title, rows } (title)}
    <div class="card stack">
      <h3>{title}</h3>
      <DataTable label={title} {rows} />
    </div>
  {/each}
</div>

<style>
  .tables {
    columns: 460px;
    column-gap: 10px;
  }
  .tables > div {
    max-height: 420px;
    margin-bottom: 10px;
    break-inside: avoid;
  }
</style>

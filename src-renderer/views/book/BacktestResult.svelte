<script lang="ts">
  import type { Snippet } from 'svelte';
  import { counted } from '../../../src-core/domain/words.ts';
  import type { Backtest } from '../../../src-core/risk/answers.ts';
  import { backtestRows, exceptionRows } from '../../../src-core/risk/tabulate-tail.ts';
  import ChartCard from '../../charts/ChartCard.svelte';
  import DataTable from '../../components/DataTable.svelte';
  import Note from '../../components/Note.svelte';
  import { backtestFigure } from './risk-figures.ts';

  const { backtest, isStale = false, actions }: { backtest: Backtest; isStale?: boolean; actions?: Snippet } = $props();
  const TONES = { green: 'good', amber: 'warn', red: 'bad' } as const;
  const { zone, exceptions, observations, isComplete, warnings } = $derived(backtest);
</script>

<section class="card stack" aria-label="Result">
  <div class="row">
    <output class="lead" class:stale={isStale} aria-label="Exceptions" aria-busy={isStale}>
      {counted(exceptions, 'exception')} in {counted(observations, 'day')}{isComplete ? '' : ' (incomplete)'}
    </output>
    <Note tone={TONES[zone]}>Traffic light: {zone}</Note>
    <span class="grow"></span>
    {@render actions?.()}
  </div>
  {#each warnings as warning, i (i)}<Note tone="warn">{warning}</Note>{/each}
  <div class:stale={isStale}><DataTable label="Back-test" rows={backtestRows(backtest)} /></div>
</section>
<div class="charts">
  <ChartCard title="Daily P&L against value at risk" figure={backtestFigure(backtest)} {isStale} />
  <section class="card stack aside" aria-label="Days of exception" class:stale={isStale}>
    <div class="filling"><DataTable label="Exceptions by day" rows={exceptionRows(backtest)} /></div>
  </section>
</div>

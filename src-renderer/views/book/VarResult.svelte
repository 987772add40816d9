<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { ValueAtRisk } from '../../../src-core/risk/answers.ts';
  import { contributionRows, valueAtRiskRows, worstScenarioRows } from '../../../src-core/risk/tabulate.ts';
  import ChartCard from '../../charts/ChartCard.svelte';
  import DataTable from '../../components/DataTable.svelte';
  import Tabs from '../../components/Tabs.svelte';
  import { session } from '../../state/session.svelte.ts';
  import BookHeadline from './BookHeadline.svelte';
  import { histogramFigure } from './risk-figures.ts';

  const { risk, isStale = false, actions }: { risk: ValueAtRisk; isStale?: boolean; actions?: Snippet } = $props();
  const TABLES = { Contributions: contributionRows, 'Worst scenarios': worstScenarioRows };
  const names = Object.keys(TABLES) as (keyof typeof TABLES)[];
  let tab = $state(names[0]);
</script>

<section class="card stack" aria-label="Result">
  <BookHeadline answer={risk} {isStale} {actions} />
  <div class:stale={isStale}><DataTable label="Value at risk" rows={valueAtRiskRows(risk)} /></div>
</section>
<div class="pair grows">
  <ChartCard title="P&L in {risk.scenarioCount} scenarios" figure={histogramFigure(risk)} {isStale} />
  <section class="card stack" aria-label="Breakdown" class:stale={isStale}>
    <Tabs label="Breakdown" tabs={names.map((name) => [name, name])} bind:selected={tab} />
    {#each session.isPrinting ? names : [tab] as name (name)}
      {#if session.isPrinting}<h3>{name}</h3>{/if}
      <div class="filling"><DataTable label={name} rows={TABLES[name](risk)} /></div>
    {/each}
  </section>
</div>

<script lang="ts">
  import type { Snippet } from 'svelte';
  import { moneyText } from '../../../src-core/analysis/money.ts';
  import type { ValueAtRisk } from '../../../src-core/risk/answers.ts';
  import {
    contributionRows,
    termsOf,
    valueAtRiskRows,
    worstScenarioRows,
  } from '../../../src-core/risk/tabulate-tail.ts';
  import { tailBar } from '../../../src-core/risk/tail-interval.ts';
  import ChartCard from '../../charts/ChartCard.svelte';
  import Amount from '../../components/Amount.svelte';
  import DataTable from '../../components/DataTable.svelte';
  import Tabs from '../../components/Tabs.svelte';
  import { session } from '../../state/session.svelte.ts';
  import BookRemarks from './BookRemarks.svelte';
  import { histogramFigure } from './risk-figures.ts';

  const { risk, isStale = false, actions }: { risk: ValueAtRisk; isStale?: boolean; actions?: Snippet } = $props();
  const TABLES = { Contributions: contributionRows, 'Worst scenarios': worstScenarioRows };
  const names = Object.keys(TABLES) as (keyof typeof TABLES)[];
  let tab = $state(names[0]);
</script>

<section class="card stack" aria-label="Result">
  <div class="row">
    <Amount
      name="{risk.isComplete ? 'Value' : 'Incomplete value'} at risk, {termsOf(risk)}"
      label="Value at risk of the book"
      amount={risk.valueAtRisk}
      error={tailBar(risk, 'valueAtRisk')}
      currency={risk.currency}
      {isStale}
    />
    <span class="muted" class:stale={isStale}>
      The book is worth {moneyText(risk.value, risk.currency)}.
      {#if risk.turbulence !== undefined}Chance of turbulence: {(100 * risk.turbulence).toFixed(0)}%.{/if}
    </span>
    {@render actions?.()}
  </div>
  <BookRemarks answer={risk} />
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

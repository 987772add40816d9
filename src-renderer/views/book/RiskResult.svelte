<!-- A book's value, with its Greeks or its scenarios. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Rows } from '../../../src-core/analysis/tabulate.ts';
  import type { Risk } from '../../../src-core/risk/answers.ts';
  import * as greekRows from '../../../src-core/risk/tabulate-greeks.ts';
  import * as rows from '../../../src-core/risk/tabulate.ts';
  import ChartCard from '../../charts/ChartCard.svelte';
  import DataTable from '../../components/DataTable.svelte';
  import Tabs from '../../components/Tabs.svelte';
  import { session } from '../../state/session.svelte.ts';
  import BookHeadline from './BookHeadline.svelte';
  import DrillDown from './DrillDown.svelte';
  import { scenariosFigure } from './risk-figures.ts';

  interface Props {
    risk: Risk;
    isStale?: boolean;
    actions?: Snippet;
    /** Called with a pair whose cega is clicked. */
    onpair?: (pair: [string, string]) => void;
  }

  const { risk, isStale = false, actions, onpair }: Props = $props();
  const tables = $derived.by(() => {
    const { greeks, scenarios, byRegime } = risk;
    const all: [string, false | undefined | (() => Rows)][] = [
      ['By scenario', scenarios.length > 0 && (() => rows.scenarioRows(risk))],
      ['By underlying', greeks && (() => greekRows.underlyingRows(risk))],
      ['By pair', greeks && greeks.byPair.length > 0 && (() => greekRows.pairRows(risk))],
      ['Theta, rho and cega', greeks && (() => greekRows.bookGreekRows(risk))],
      ['By currency', greeks?.fxDelta && (() => greekRows.fxDeltaRows(risk))],
      ['By node and dividends', greeks?.byFactor && (() => greekRows.factorRows(risk))],
      ['By regime', byRegime.length > 1 && (() => rows.regimeValueRows(risk))],
      ['Value by trade', () => rows.positionRows(risk)],
      ['Profit since dealt', risk.positions.some((one) => 'profit' in one) && (() => rows.profitRows(risk))],
      ['Greeks by trade', greeks && (() => greekRows.tradeGreekRows(risk))],
    ];
    return all.flatMap(([name, make]) => (make ? { name, make } : []));
  });
  let tab = $state('');
  const table = $derived(tables.find(({ name }) => name === tab) ?? tables[0]);
  const pairs = $derived(table.name === 'By pair' ? risk.greeks?.byPair : undefined);
  const pick = $derived(
    pairs &&
      onpair && {
        title: 'List the trades on',
        column: risk.greekErrors ? 3 : 2,
        onpick: (i: number) => onpair(pairs[i].names),
      },
  );
  let chosen = $state<number>();
</script>

<section class="card stack" aria-label="Result">
  <BookHeadline answer={risk} {isStale} {actions} />
  {#if session.isPrinting}
    {#each tables as { name, make } (name)}<h3>{name}</h3>
      <DataTable label={name} rows={make()} />{/each}
  {:else}
    <Tabs
      label="Tables"
      tabs={tables.map(({ name }) => [name, name])}
      bind:selected={() => table.name, (name) => (tab = name)}
    />
    <div class="pair short" class:stale={isStale}><DataTable label={table.name} rows={table.make()} {pick} /></div>
  {/if}
</section>
{#if risk.scenarios.length > 0}
  <div class="charts">
    <ChartCard
      title="P&L by scenario"
      figure={scenariosFigure([{ name: 'P&L', risk }])}
      {isStale}
      onpick={(index) => (chosen = index)}
    />
    <DrillDown answer={risk} points={risk.scenarios} names={risk.scenarios.map(({ name }) => name)} bind:chosen />
  </div>
{/if}

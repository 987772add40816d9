<!-- A book's figures by valuation date, from the last daily run of each. -->
<script lang="ts">
  import { inCurrency, moneyRows } from '../../../src-core/analysis/money.ts';
  import ChartCard from '../../charts/ChartCard.svelte';
  import type { LinesFigure } from '../../charts/figure.ts';
  import DataTable from '../../components/DataTable.svelte';
  import TaskStatus from '../../components/TaskStatus.svelte';
  import { Task } from '../../state/task.svelte.ts';

  const { bookName, onpick }: { bookName: string; onpick: (id: number) => void } = $props();
  const task = new Task('day.series');
  task.follow(() => ({ bookName }), 0);
  const days = $derived(task.answer?.output ?? []);
  const names = $derived([...new Set(days.flatMap(({ figures }) => figures.map(({ name }) => name)))]);
  /** Amounts in two currencies make no one line, so only those in the latest are drawn. */
  const currency = $derived(days.at(-1)?.currency ?? null);
  const charted = $state(['Value', 'Value at risk', 'Vega', 'Cega']);
  const figureOn = (day: (typeof days)[number], name: string): number | null =>
    (day.currency === currency ? day.figures.find((one) => one.name === name)?.value : undefined) ?? null;
  const labelOf = (name: string): string =>
    /^(Delta|Gamma|Nearest)/.test(name) ? name : inCurrency(name, currency ?? '');

  function figureOf(name: string, colour: number): LinesFigure {
    const points = days.map((day): [number, number | null] => [Date.parse(day.date), figureOn(day, name)]);
    return {
      kind: 'lines',
      xLabel: '',
      yLabel: labelOf(name),
      isDated: true,
      series: [{ name, colour, points, style: 'marked' }],
    };
  }
</script>

<TaskStatus {task} label="Loading" />
<div class="pair grows">
  {#each charted as name, k (k)}
    <ChartCard
      title="Chart {k + 1}: {name}"
      figure={figureOf(name, k)}
      isStale={task.isStale}
      onpick={(i) => onpick(days[i].id)}
    >
      {#snippet controls()}
        <select aria-label="Figure of chart {k + 1}" bind:value={charted[k]}>
          {#each new Set([...names, name]) as other (other)}<option>{other}</option>{/each}
        </select>
      {/snippet}
    </ChartCard>
  {/each}
</div>
<details class="card">
  <summary>The figures of {bookName}</summary>
  <DataTable
    label="Figures by date"
    rows={moneyRows(
      ['Date', ...charted.map(labelOf)],
      days.map((day) => [day.date, ...charted.map((name) => figureOn(day, name))]),
    )}
  />
</details>

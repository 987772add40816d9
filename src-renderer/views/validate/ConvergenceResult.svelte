<script lang="ts">
  import type { Convergence } from '../../../src-core/validation/convergence.ts';
  import { convergenceRows } from '../../../src-core/validation/tabulate.ts';
  import ChartCard from '../../charts/ChartCard.svelte';
  import type { LinesFigure } from '../../charts/figure.ts';
  import DataTable from '../../components/DataTable.svelte';

  const { study, isStale = false }: { study: Convergence; isStale?: boolean } = $props();
  let chosen = $state('price');
  const quantity = $derived(study.quantities.find(({ id }) => id === chosen) ?? study.quantities[0]);
  const figure: LinesFigure = $derived.by(() => {
    const points = study.levels
      .slice(1)
      .map(({ refinement }, k): [number, number | null] => [
        refinement,
        Math.abs(quantity.changes[k + 1] ?? 0) || null,
      ]);
    const [start, size] = points[0];
    return {
      kind: 'lines',
      isLogLog: true,
      xLabel: 'Refinement',
      yLabel: 'Change from the grid before',
      series: [
        { name: quantity.label, colour: 0, style: 'marked', points },
        {
          name: 'Second order',
          colour: 7,
          style: 'dashed',
          points: points.map(([x]) => [x, size && size * (start / x) ** 2]),
        },
      ],
    };
  });
</script>

<section class="card stack" class:stale={isStale} aria-label="Convergence table">
  <label class="row">
    <span class="muted">Show</span>
    <select bind:value={() => quantity.id, (id) => (chosen = id)}>
      {#each study.quantities as { id, label } (id)}<option value={id}>{label}</option>{/each}
    </select>
  </label>
  <DataTable label="Convergence" rows={convergenceRows(study, quantity)} />
</section>
<ChartCard title="Convergence of {quantity.label}" {figure} {isStale} />

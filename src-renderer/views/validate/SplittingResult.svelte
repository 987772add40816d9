<script lang="ts">
  import type { SplittingStudy } from '../../../src-core/validation/splitting-study.ts';
  import { splittingRows, stageName } from '../../../src-core/validation/tabulate.ts';
  import ChartCard from '../../charts/ChartCard.svelte';
  import type { LinesFigure } from '../../charts/figure.ts';
  import DataTable from '../../components/DataTable.svelte';

  const { study }: { study: SplittingStudy } = $props();
  let firstSpot = $state(50);

  function figureOf(stage: 'half' | 'whole'): LinesFigure {
    const { spots, stages } = study;
    const column = spots.indexOf(firstSpot);
    const series = stages
      .filter((item) => item.stage === stage)
      .map((item, k) => ({
        name: stageName(item),
        colour: 1 - k,
        points: spots.map((spot, j): [number, number] => [spot, item.values[j * spots.length + column]]),
      }));
    return { kind: 'lines', xLabel: 'Spot 2', yLabel: 'Value', series };
  }
</script>

<section class="card stack" aria-label="Result">
  <DataTable label="Roughness" rows={splittingRows(study)} />
  <label class="row">
    <span class="muted">Cut at spot 1 =</span>
    {firstSpot} <input type="range" min="1" max="100" bind:value={firstSpot} />
  </label>
</section>
<div class="charts">
  <ChartCard title="After the half step" figure={figureOf('half')} />
  <ChartCard title="After the whole step" figure={figureOf('whole')} />
</div>

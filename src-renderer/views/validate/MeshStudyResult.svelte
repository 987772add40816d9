<script lang="ts">
  import type { MeshStudy } from '../../../src-core/validation/mesh-study.ts';
  import ChartCard from '../../charts/ChartCard.svelte';
  import type { LinesFigure } from '../../charts/figure.ts';

  const { study, isStale = false }: { study: MeshStudy; isStale?: boolean } = $props();
  const TITLES = {
    none: 'No smoothing',
    'first-order': 'First-order smoothing',
    'second-order': 'Second-order smoothing',
  };

  function figureOf({ measured, quantisation }: MeshStudy['curves'][number]): LinesFigure {
    const along = (values: number[]): [number, number][] =>
      study.positions.map((position, k) => [position, 1e6 * values[k]]);
    return {
      kind: 'lines',
      xLabel: 'Position of the strike in its cell',
      yLabel: 'Error, in millionths',
      series: [
        { name: 'Measured', colour: 0, style: 'dots', points: along(measured) },
        { name: 'Predicted', colour: 1, points: along(quantisation.map((term) => term + study.discretisation)) },
        {
          name: 'Discretisation',
          colour: 2,
          style: 'dashed',
          points: along(quantisation.map(() => study.discretisation)),
        },
        { name: 'Quantisation', colour: 3, style: 'dashed', points: along(quantisation) },
      ],
    };
  }
</script>

<div class="charts">
  {#each study.curves as curve (curve.smoothing)}<ChartCard
      title={TITLES[curve.smoothing]}
      figure={figureOf(curve)}
      {isStale}
    />{/each}
</div>

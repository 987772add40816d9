<script lang="ts">
  import { dynamicsOf } from '../../src-core/market/dynamics.ts';
  import { stationaryDensity } from '../../src-core/domain/jacobi.ts';
  import Chart from '../charts/Chart.svelte';
  import type { LinesFigure } from '../charts/figure.ts';
  import { session } from '../state/session.svelte.ts';
  import TradeInput from './TradeInput.svelte';
  import { HINTS } from './hints.ts';

  const draft = $derived(session.draft);
  const density: LinesFigure | undefined = $derived.by(() => {
    const dynamics = session.reading.request && dynamicsOf(session.reading.request.model);
    if (dynamics?.kind !== 'jacobi') return undefined;
    const points = stationaryDensity(dynamics, 200).map(({ correlation, density }): [number, number] => [
      correlation,
      density,
    ]);
    const series = [
      {
        name: 'Density',
        colour: 0,
        points: [[dynamics.lower, null] as [number, null], ...points, [dynamics.upper, null] as [number, null]],
      },
    ];
    return points.length
      ? { kind: 'lines', xLabel: 'Correlation', yLabel: 'Density', marker: dynamics.today, series }
      : undefined;
  });
</script>

<div class="layout">
  <table class="entry">
    <tbody>
      <tr>
        <th scope="row">Long-run level</th>
        <td>
          <TradeInput
            field="model.longRunCorrelation"
            bind:value={draft.longRunCorrelation}
            hint={HINTS.longRunCorrelation}
          />
        </td>
      </tr>
      <tr>
        <th scope="row">Mean reversion</th>
        <td>
          <TradeInput field="model.meanReversion" bind:value={draft.meanReversion} hint={HINTS.meanReversion} />
        </td>
      </tr>
      <tr>
        <th scope="row">Correlation vol %</th>
        <td>
          <TradeInput field="model.correlationVol" bind:value={draft.correlationVol} hint={HINTS.correlationVol} />
        </td>
      </tr>
      <tr>
        <th scope="row">Lower bound</th>
        <td>
          <TradeInput
            field="model.bounds[0]"
            label="Lower bound"
            bind:value={draft.lowerBound}
            hint="The correlation never goes below this"
          />
        </td>
      </tr>
      <tr>
        <th scope="row">Upper bound</th>
        <td>
          <TradeInput
            field="model.bounds[1]"
            label="Upper bound"
            bind:value={draft.upperBound}
            hint="The correlation never goes above this"
          />
        </td>
      </tr>
    </tbody>
  </table>
  <div class="density">
    <span class="muted small">
      {density || !session.reading.request
        ? 'Stationary density'
        : 'There is no stationary density: the correlation settles on a point.'}
    </span>
    {#if density}<Chart figure={density} label="Stationary density of the correlation" isCompact />{/if}
  </div>
</div>

<style>
  .layout {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 12px;
  }
  .density {
    display: flex;
    flex-direction: column;
  }
</style>

<!-- A stochastic correlation: one process for every pair, and those that some pairs have of their own. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import X from '@lucide/svelte/icons/x';
  import { stationaryDensity } from '../../src-core/domain/jacobi.ts';
  import { processOf } from '../../src-core/domain/model.ts';
  import { dynamicsOf } from '../../src-core/market/dynamics.ts';
  import Chart from '../charts/Chart.svelte';
  import type { LinesFigure, Series } from '../charts/figure.ts';
  import FormInput from '../forms/FormInput.svelte';
  import FormSelect from '../forms/FormSelect.svelte';
  import { undoable } from '../state/undo.svelte.ts';
  import { HINTS } from '../trade/hints.ts';
  import type { MarketForm } from './markets.svelte.ts';
  import { processDraft, type ProcessDraft } from './model-draft.ts';

  const { form, places }: { form: MarketForm; places: number[] } = $props();
  const TERMS = [
    ['correlation', 'Today'],
    ['longRunCorrelation', 'Long run'],
    ['meanReversion', 'Reversion'],
    ['correlationVol', 'Vol %'],
  ] as const;
  const MOST_SHOWN = 200;
  const reading = $derived(form.reading);
  const draft = $derived(form.draft.model);
  const options = $derived(places.map((place) => [place, form.names[place]] as const));
  const shown = $derived(
    [...draft.ownPairs.entries()].filter(([, pair]) =>
      pair.places.every((place) => place < 0 || places.includes(place)),
    ),
  );

  const density: LinesFigure | undefined = $derived.by(() => {
    const model = reading.market?.model;
    if (places.length !== 2 || model?.type !== 'stochastic-correlation') return undefined;
    const process = processOf(model, form.names[places[0]], form.names[places[1]]);
    const dynamics = process && dynamicsOf({ ...process, type: model.type, vols: [1, 1] });
    if (dynamics?.kind !== 'jacobi') return undefined;
    const inside: Series['points'] = stationaryDensity(dynamics, 200).map((point) => [
      point.correlation,
      point.density,
    ]);
    if (inside.length === 0) return undefined;
    const series: Series[] = [
      { name: 'Density', colour: 0, points: [[dynamics.lower, null], ...inside, [dynamics.upper, null]] },
    ];
    return { kind: 'lines', xLabel: 'Correlation', yLabel: 'Density', marker: dynamics.today, series };
  });
</script>

{#snippet cells(process: ProcessDraft, field: string)}
  {#each TERMS as [key] (key)}
    <td><FormInput {reading} field="{field}.{key}" bind:value={process[key]} hint={HINTS[key]} /></td>
  {/each}
  {#each ['below', 'above'] as side, i (side)}
    <td>
      <FormInput
        {reading}
        field="{field}.bounds[{i}]"
        bind:value={process.bounds[i]}
        hint="The correlation never goes {side} this"
      />
    </td>
  {/each}
{/snippet}

<div class="scrolls">
  <table class="entry">
    <thead>
      <tr>
        <th>Correlation</th>{#each TERMS as [key, label] (key)}<th>{label}</th>{/each}<th>Lowest</th><th>Highest</th>
      </tr>
    </thead>
    <tbody>
      {#each shown.slice(0, MOST_SHOWN) as [k, pair] (pair)}
        {@const name = pair.places.map((place) => form.names[place]).join('/')}
        <tr>
          <td>
            {#if pair.places.includes(-1) || pair.places[0] === pair.places[1]}
              {#each pair.places.keys() as i (i)}
                <FormSelect
                  {reading}
                  field="market.model.pairs[{k}].underlyings[{i}]"
                  bind:value={pair.places[i]}
                  {options}
                  hint="One of the pair"
                /><br />
              {/each}
            {:else}{name}{/if}
          </td>
          {@render cells(pair, `market.model.pairs[${k}]`)}
          <td>
            <button
              class="quiet"
              aria-label="Remove pair {name}"
              onclick={() => undoable(`Removed ${name}.`, () => draft.ownPairs.splice(k, 1))}
            >
              <X size={13} />
            </button>
          </td>
        </tr>
      {/each}
      {#if shown.length < (places.length * (places.length - 1)) / 2 || places.length === form.names.length}
        <tr>
          <th scope="row">{draft.ownPairs.length > 0 ? 'Other pairs' : 'Every pair'}</th>
          {@render cells(draft.process, 'market.model')}
        </tr>
      {/if}
    </tbody>
  </table>
</div>
{#if shown.length > MOST_SHOWN}<p class="muted small">
    The first {MOST_SHOWN} of {shown.length} pairs. Price shows those of its trade.
  </p>{/if}
{#if places.length > 2}
  <div>
    <button
      class="quiet"
      onclick={() => draft.ownPairs.unshift({ ...processDraft({ correlation: 0 }), places: [-1, -1] })}
    >
      <Plus size={14} /> Pair
    </button>
  </div>
{/if}
{#if density}
  <div class="density"><Chart figure={density} label="Stationary density of the correlation" isCompact /></div>
{/if}

<style>
  .density {
    display: flex;
    height: 110px;
  }
</style>

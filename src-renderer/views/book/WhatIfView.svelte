<!-- The book's P&L as spots, vols and correlations are dragged: rough at once, and refined when the sliders rest. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { Scenario, WhatIfInput } from '../../../src-core/risk/inputs.ts';
  import ChartCard from '../../charts/ChartCard.svelte';
  import Amount from '../../components/Amount.svelte';
  import Note from '../../components/Note.svelte';
  import TaskStatus from '../../components/TaskStatus.svelte';
  import { Task } from '../../state/task.svelte.ts';
  import { addScenario, bookMarket, bookState, valued } from './book-state.svelte.ts';
  import { tradesFigure } from './risk-figures.ts';

  const SLIDERS = [
    { key: 'spot', label: 'Spots', reach: 40, step: 0.5, unit: '%' },
    { key: 'vol', label: 'Vols', reach: 20, step: 0.25, unit: ' points' },
    { key: 'correlation', label: 'Correlations', reach: 50, step: 1, unit: ' points' },
  ] as const;
  const REST = 350;

  const { whatIf } = $derived(bookState);
  const of = $derived(bookMarket().names.includes(whatIf.underlying) ? whatIf.underlying : '');
  const textOf = ({ key, unit }: (typeof SLIDERS)[number]): string =>
    `${whatIf[key] > 0 ? '+' : ''}${whatIf[key]}${unit}`;
  const moved = $derived(SLIDERS.filter(({ key }) => whatIf[key] !== 0));
  const scenario: Scenario = $derived({
    name: `${of ? `${of}: ` : ''}${moved.map((one) => `${one.label} ${textOf(one)}`).join(', ') || 'No move'}`,
    ...Object.fromEntries(moved.map(({ key }) => [key, { [of || '*']: whatIf[key] / 100 }])),
  });
  const input = $derived(valued({ scenario }));

  const [rough, refined] = [
    new Task<'roughWhatIf', WhatIfInput>('roughWhatIf'),
    new Task<'whatIf', WhatIfInput>('whatIf'),
  ];
  refined.follow(() => input, REST);
  // A rough call is never overtaken, as cancelling one would restart its solver. The latest move waits for it.
  $effect(() => {
    if (input && !rough.isRunning && input !== untrack(() => rough.input)) void untrack(() => rough.run(input));
  });
  const isRefined = $derived(!refined.isStale && refined.answer !== undefined);
  const shown = $derived(isRefined ? refined.answer : rough.failure || !input ? undefined : rough.answer);
  const failure = $derived(shown?.output.firstFailure);
</script>

<section class="card stack" aria-label="Moves">
  <div class="row">
    <label class="row grow">
      Move
      <select bind:value={() => of, (name) => (whatIf.underlying = name)}>
        <option value="">every underlying</option>
        {#each bookMarket().names as name, i (i)}<option>{name}</option>{/each}
      </select>
    </label>
    <button disabled={moved.length === 0} onclick={() => moved.forEach(({ key }) => (whatIf[key] = 0))}>Reset</button>
    <button disabled={moved.length === 0} onclick={() => addScenario(scenario)}>Add to scenarios</button>
  </div>
  {#each SLIDERS as slider (slider.key)}
    {@const { key, label, reach, step } = slider}
    <div class="slider">
      <label for="move-{key}">{label}</label>
      <input
        id="move-{key}"
        type="range"
        min={-reach}
        max={reach}
        {step}
        aria-valuetext={textOf(slider)}
        bind:value={whatIf[key]}
      />
      <span>{textOf(slider)}</span>
    </div>
  {/each}
</section>
<section class="card stack" aria-label="Result">
  {#if shown}
    {@const { name, pnl, errorEstimate, currency, isComplete, warnings } = shown.output}
    <div class="row">
      <Amount
        name={isComplete ? 'P&L' : 'Incomplete P&L'}
        label="P&L"
        amount={pnl}
        error={errorEstimate}
        {currency}
        remark={isRefined ? '' : ', rough'}
        isBusy={!isRefined}
      />
      <span class="muted" data-move>{name}</span>
    </div>
    {#if failure}<Note tone="bad">{failure.id}: {failure.message}</Note>{/if}
    {#each warnings as warning, i (i)}<Note tone="warn">{warning}</Note>{/each}
  {/if}
  <div class="status"><TaskStatus task={refined} label="Refining" /></div>
</section>
<div class="charts">
  <ChartCard title="P&L by trade" figure={refined.answer && tradesFigure(refined.answer.output)} isStale={!isRefined} />
</div>

<style>
  .slider {
    display: grid;
    grid-template-columns: 80px minmax(0, 1fr) 90px;
    align-items: center;
    gap: 12px;
  }
  .slider input {
    padding: 0;
    accent-color: var(--accent);
  }
  .slider span {
    text-align: right;
  }
  .status {
    min-height: 25px;
  }
</style>

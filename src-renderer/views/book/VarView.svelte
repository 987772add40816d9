<script lang="ts">
  import type { DatedValueAtRiskInput } from '../../../src-core/risk/inputs.ts';
  import Labelled from '../../components/Labelled.svelte';
  import NumberInput from '../../components/NumberInput.svelte';
  import SaveButton from '../../components/SaveButton.svelte';
  import TaskStatus from '../../components/TaskStatus.svelte';
  import HistoryPicker from '../../import/HistoryPicker.svelte';
  import Preview from '../../import/Preview.svelte';
  import { bookState, riskPrices as prices, valued, varTask as task } from './book-state.svelte.ts';
  import VarResult from './VarResult.svelte';

  const settings = $derived(bookState.valueAtRisk);
  const history = $derived(prices.task.isStale ? undefined : prices.task.answer?.output.history);
  const input: DatedValueAtRiskInput | undefined = $derived.by(() => {
    const { method, horizonDays, level, paths } = settings;
    const common = { method, horizonDays, level };
    return method === 'model' ? valued({ ...common, paths }) : history && valued({ ...common, history });
  });
  const isStale = $derived(task.isStale || JSON.stringify(input) !== JSON.stringify(task.answer?.input));
</script>

<section class="card stack" aria-label="Settings">
  <div class="settings">
    <div class="fields grow" style:--columns={5}>
      <Labelled label="Scenarios from" span={2}>
        <select bind:value={settings.method}>
          <option value="model">The market's model, simulated</option><option value="historical">
            A history of prices
          </option>
        </select>
      </Labelled>
      <Labelled label="Horizon (trading days)">
        <NumberInput label="Horizon" bind:value={settings.horizonDays} />
      </Labelled>
      <Labelled label="Level (%)"><NumberInput label="Level" isPercent bind:value={settings.level} /></Labelled>
      {#if settings.method === 'model'}<Labelled label="Paths">
          <NumberInput label="Paths" bind:value={settings.paths} />
        </Labelled>{/if}
    </div>
    <button class:primary={isStale} disabled={!input || task.isRunning} onclick={() => input && task.run(input)}>
      Compute
    </button>
  </div>
  {#if settings.method === 'historical'}<HistoryPicker
      {prices}
      hasResult={task.answer !== undefined && !isStale}
    />{/if}
  <TaskStatus {task} label="Revaluing" canDismiss />
</section>
{#if settings.method === 'historical'}
  {#each prices.files.filter((file) => !file.isReady || !history) as file (file)}<Preview
      {file}
      onchange={(changed) => prices.change(file, changed)}
    />{/each}
{/if}
{#if task.answer}
  <VarResult risk={task.answer.output} {isStale}>
    {#snippet actions()}<SaveButton kind="valueAtRisk" task={{ answer: task.answer, isStale }} />{/snippet}
  </VarResult>
{:else if !task.isRunning && (settings.method === 'model' || prices.files.length === 0)}
  <div class="empty stack">
    <h2>How much could the book lose?</h2>
    <p class="muted">
      {settings.method === 'model'
        ? "Choose Compute to revalue it on simulated paths of the market's model."
        : "Bring in prices of the market's underlyings, then choose Compute to replay them."}
    </p>
  </div>
{/if}

<script lang="ts">
  import Labelled from '../../components/Labelled.svelte';
  import NumberInput from '../../components/NumberInput.svelte';
  import SaveButton from '../../components/SaveButton.svelte';
  import TaskStatus from '../../components/TaskStatus.svelte';
  import BacktestResult from './BacktestResult.svelte';
  import { backtestTask as task, bookState, riskHistory, riskPrices, valued } from './book-state.svelte.ts';
  import RiskPrices from './RiskPrices.svelte';

  const settings = $derived(bookState.backtest);
  const history = $derived(riskHistory());
  const input = $derived(history && valued({ ...settings, history }));
  const isStale = $derived(task.isBehind(input));
</script>

<section class="card stack" aria-label="Settings">
  <div class="settings">
    <div class="fields grow">
      <Labelled label="Method" span={2}>
        <select bind:value={settings.method}>
          <option value="historical">Historical</option>
          <option value="regime">Historical, scaled to each day's regime</option>
        </select>
      </Labelled>
      <Labelled label="Window (days)"><NumberInput label="Window" bind:value={settings.window} /></Labelled>
      <Labelled label="Level (%)"><NumberInput label="Level" isPercent bind:value={settings.level} /></Labelled>
    </div>
    <button class:primary={isStale} disabled={!input || task.isRunning} onclick={() => input && task.run(input)}>
      Run the back-test
    </button>
  </div>
  <TaskStatus {task} label="Revaluing" canDismiss />
</section>
<RiskPrices hasResult={!isStale} />
{#if task.answer}
  <BacktestResult backtest={task.answer.output} {isStale}>
    {#snippet actions()}<SaveButton kind="backtest" task={{ answer: task.answer, isStale }} />{/snippet}
  </BacktestResult>
{:else if riskPrices.files.length === 0}
  <div class="empty stack">
    <h2>Would the value at risk have held?</h2>
    <p class="muted">
      Bring in prices. Each day's loss on today's book is set against the VaR from the days before it.
    </p>
  </div>
{/if}

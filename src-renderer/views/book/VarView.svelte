<script lang="ts">
  import SaveButton from '../../components/SaveButton.svelte';
  import TaskStatus from '../../components/TaskStatus.svelte';
  import { bookState, riskPrices, valued, varTask as task, varTerms } from './book-state.svelte.ts';
  import RiskPrices from './RiskPrices.svelte';
  import VarResult from './VarResult.svelte';
  import VarSettings from './VarSettings.svelte';

  const isModel = $derived(bookState.valueAtRisk.method === 'model');
  const terms = $derived(varTerms(bookState.valueAtRisk));
  const input = $derived(terms && valued(terms));
  const isStale = $derived(task.isBehind(input));
</script>

<section class="card stack" aria-label="Settings">
  <div class="settings">
    <VarSettings bind:settings={bookState.valueAtRisk} />
    <button class:primary={isStale} disabled={!input || task.isRunning} onclick={() => input && task.run(input)}>
      Compute
    </button>
  </div>
  <TaskStatus {task} label="Revaluing" canDismiss />
</section>
{#if !isModel}<RiskPrices hasResult={!isStale} />{/if}
{#if task.answer}
  <VarResult risk={task.answer.output} {isStale}>
    {#snippet actions()}<SaveButton kind="valueAtRisk" task={{ answer: task.answer, isStale }} />{/snippet}
  </VarResult>
{:else if !task.isRunning && (isModel || riskPrices.files.length === 0)}
  <div class="empty stack">
    <h2>How much could the book lose?</h2>
    <p class="muted">
      {isModel
        ? "Choose Compute to revalue it on simulated paths of the market's model."
        : "Bring in prices of the market's underlyings, then choose Compute to replay them."}
    </p>
  </div>
{/if}

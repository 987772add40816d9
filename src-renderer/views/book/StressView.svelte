<script lang="ts">
  import Labelled from '../../components/Labelled.svelte';
  import NumberInput from '../../components/NumberInput.svelte';
  import SaveButton from '../../components/SaveButton.svelte';
  import TaskStatus from '../../components/TaskStatus.svelte';
  import { addScenario, bookState, stressTask as task, valued } from './book-state.svelte.ts';
  import StressResult from './StressResult.svelte';

  const settings = $derived(bookState.stress);
  const input = $derived(valued({ ...settings }));
  const isStale = $derived(task.isBehind(input));
</script>

<section class="card stack" aria-label="Plausibility">
  <div class="settings">
    <div class="fields grow">
      <Labelled label="Within (standard deviations)">
        <NumberInput label="Deviations" bind:value={settings.deviations} />
      </Labelled>
      <Labelled label="Horizon (trading days)">
        <NumberInput label="Horizon" bind:value={settings.horizonDays} />
      </Labelled>
      <Labelled label="One deviation of vols (points)">
        <NumberInput label="One deviation of vols" isPercent bind:value={settings.volMove} />
      </Labelled>
      <Labelled label="One deviation of correlations">
        <NumberInput label="One deviation of correlations" isFraction bind:value={settings.correlationMove} />
      </Labelled>
    </div>
    <button class:primary={isStale} disabled={!input || task.isRunning} onclick={() => input && task.run(input)}>
      Find the worst move
    </button>
  </div>
  <TaskStatus {task} label="Searching" canDismiss />
</section>
{#if task.answer}
  {@const stress = task.answer.output}
  <StressResult {stress} {isStale}>
    {#snippet actions()}
      <button disabled={isStale} onclick={() => addScenario(stress.scenario)}>Add to scenarios</button>
      <SaveButton kind="reverseStress" task={{ answer: task.answer, isStale }} />
    {/snippet}
  </StressResult>
{:else if !task.isRunning}
  <div class="empty stack">
    <h2>Which plausible move hurts most?</h2>
    <p class="muted">
      The search moves spots, vols, correlations and the regime together. Spots move as the model says.
    </p>
  </div>
{/if}

<!-- Inputs and a Fit button on the left; on the right the data or, once there is one, the fit. -->
<script lang="ts">
  import type { ComponentProps, Snippet } from 'svelte';
  import Tabs from '../../components/Tabs.svelte';
  import TaskStatus from '../../components/TaskStatus.svelte';

  interface Props {
    task: ComponentProps<typeof TaskStatus>['task'];
    canFit: boolean;
    /** Whether there is a fit of the data now in hand. */
    hasFit: boolean;
    onfit: () => void;
    inputs: Snippet;
    data: Snippet;
    fit: Snippet;
  }

  const { task, canFit, hasFit, onfit, inputs, data, fit }: Props = $props();
  let showing: 'data' | 'fit' = $derived(hasFit ? 'fit' : 'data');
  let foot = $state<HTMLElement>();
  // Under a long form, the progress or the failure would appear out of view.
  $effect(() => {
    if (task.isRunning || task.failure) foot?.scrollIntoView({ block: 'nearest' });
  });
</script>

<div class="screen">
  <div class="inputs">
    {@render inputs()}
    <div class="go stack" bind:this={foot}>
      <button
        class="primary"
        disabled={!canFit || task.isRunning}
        onclick={() => {
          onfit();
          if (hasFit) showing = 'fit';
        }}
      >
        Fit the model
      </button>
      <TaskStatus {task} label="Fitting" canDismiss />
    </div>
  </div>
  <div class="results">
    {#if hasFit}<Tabs
        label="Show"
        tabs={[
          ['fit', 'Fit'],
          ['data', 'Data'],
        ]}
        bind:selected={showing}
      />{/if}
    {@render (showing === 'fit' && hasFit ? fit : data)()}
  </div>
</div>

<style>
  .go {
    padding: 10px 12px;
  }
  .go > button {
    justify-content: center;
  }
</style>

<script lang="ts">
  import type { Method } from '../../../src-core/domain/method.ts';
  import type { AnyRequest, DatedRequest } from '../../../src-core/requests/request.ts';
  import type { ConvergenceRequest } from '../../../src-core/validation/convergence.ts';
  import Labelled from '../../components/Labelled.svelte';
  import SaveButton from '../../components/SaveButton.svelte';
  import TaskStatus from '../../components/TaskStatus.svelte';
  import { Task } from '../../state/task.svelte.ts';
  import ConvergenceResult from './ConvergenceResult.svelte';

  const { request, isValid }: { request: DatedRequest; isValid: boolean } = $props();
  let scheme = $state<Method['scheme']>();
  let smoothing = $state<Method['smoothing']>();
  let levels = $state<number>();
  const isGrid = $derived(request.contract.underlyings.length <= 2);

  const task = new Task<'convergence', ConvergenceRequest<AnyRequest>>('convergence');
  const method = $derived({
    ...request.method,
    ...(isGrid && scheme && { scheme }),
    ...(isGrid && smoothing && { smoothing }),
  });
  task.follow(() => (isValid ? { request: { ...request, method }, levels } : undefined), 150);
</script>

<section class="card stack" aria-label="Settings">
  <div class="settings">
    {#if isGrid}
      <Labelled label="Scheme">
        <select bind:value={scheme}>
          <option value={undefined}>Default (ADI)</option>
          <option value="crank-nicolson">Crank-Nicolson</option>
          <option value="splitting">Splitting</option>
        </select>
      </Labelled>
      <Labelled label="Payoff smoothing">
        <select bind:value={smoothing}>
          <option value={undefined}>Default (fourth order)</option>
          <option value="second-order">Second order</option>
          <option value="first-order">First order</option>
          <option value="none">None</option>
        </select>
      </Labelled>
    {/if}
    <Labelled label="Levels">
      <select bind:value={levels}>
        <option value={undefined}>Default</option>
        {#each [3, 4, 5, 6, 7] as count (count)}<option value={count}>{count}</option>{/each}
      </select>
    </Labelled>
    <p class="grow muted small">
      {isGrid
        ? 'Raw PDE values, with mesh and time steps doubled from row to row.'
        : 'Monte Carlo values, with four times the paths from row to row.'}
    </p>
    <SaveButton kind="convergence" {task} />
  </div>
  <TaskStatus {task} label="Solving" />
</section>
{#if task.answer}<ConvergenceResult study={task.answer.output} isStale={task.isStale} />{/if}

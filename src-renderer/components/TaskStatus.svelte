<!-- A task's progress with Cancel, or its failure with a way to try again. -->
<script lang="ts">
  import type { MethodName } from '../../src-main/service/handlers.ts';
  import type { Task } from '../state/task.svelte.ts';
  import { faultText } from '../trade/input-names.ts';
  import Note from './Note.svelte';

  type Status = Pick<Task<MethodName>, 'isRunning' | 'progress' | 'failure' | 'cancel' | 'retry' | 'stop'> & {
    input?: unknown;
  };
  /** A failure can be dismissed when it is of something tried once, and not of the inputs as they stand. */
  const { task, label, canDismiss = false }: { task: Status; label: string; canDismiss?: boolean } = $props();

  /** Quick jobs finish before anything is shown. */
  const PATIENCE = 300;
  let isSlow = $state(false);
  $effect(() => {
    isSlow = false;
    const timer = task.isRunning ? setTimeout(() => (isSlow = true), PATIENCE) : undefined;
    return () => clearTimeout(timer);
  });
  const canRetry = $derived(['cancelled', 'solver-crashed', 'internal', 'storage'].includes(task.failure?.code ?? ''));
</script>

{#if task.isRunning && isSlow}
  <div class="row">
    <!-- Always with a value: a bar without one is animated, which takes a core from the solvers where there is no GPU. -->
    <progress class="grow" aria-label={label} max="1" value={task.progress?.fraction ?? 0}></progress>
    <span class="muted small">{task.progress?.message ?? label}</span>
    <button onclick={() => task.cancel()}>Cancel</button>
  </div>
{:else if task.failure}
  <Note
    tone={task.failure.code === 'cancelled' ? 'warn' : 'bad'}
    ondismiss={canDismiss ? () => task.stop() : undefined}
  >
    <span class="grow">{faultText(task.failure, task.input)}</span>
    {#if canRetry}<button onclick={() => task.retry()}>Try again</button>{/if}
  </Note>
{/if}

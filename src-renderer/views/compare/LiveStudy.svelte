<!-- Runs a study whenever it changes, and draws its points as they arrive. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { isSame } from '../../../src-core/domain/same.ts';
  import type { StudyRequest } from '../../../src-core/analysis/study.ts';
  import type { AnyRequest } from '../../../src-core/requests/request.ts';
  import { partialSweeps } from '../../charts/study-figure.ts';
  import SaveButton from '../../components/SaveButton.svelte';
  import TaskStatus from '../../components/TaskStatus.svelte';
  import { Task } from '../../state/task.svelte.ts';
  import StudyChart from './StudyChart.svelte';

  const { study, children }: { study: StudyRequest<AnyRequest> | undefined; children: Snippet } = $props();
  const task = new Task<'study', StudyRequest<AnyRequest>>('study');
  // How the points are drawn can change without pricing them again.
  task.follow(() => study && { sweeps: study.sweeps }, 150);

  const request = $derived(study && isSame(study.sweeps, task.input?.sweeps) ? study : undefined);
  const isWhole = $derived(task.answer !== undefined && !task.isStale);
  let shown = $state.raw<{ request: StudyRequest<AnyRequest>; sweeps: ReturnType<typeof partialSweeps> }>();
  $effect(() => {
    if (request && task.answer && isWhole) shown = { request, sweeps: task.answer.output.sweeps };
    else if (request && task.partials.length > 0) shown = { request, sweeps: partialSweeps(request, task.partials) };
  });
  const savable = $derived({
    isStale: !isWhole,
    answer: request && task.answer && { input: request, output: task.answer.output },
  });
</script>

<section class="card stack" aria-label="Settings" aria-busy={!isWhole && !task.failure}>
  <div class="settings">
    <div class="grow stack">{@render children()}</div>
    <SaveButton kind="study" name={study?.title} task={savable} />
  </div>
</section>
{#if shown}
  <StudyChart {...shown} isStale={shown.request !== request}><TaskStatus {task} label="Sweeping" /></StudyChart>
{:else}
  <TaskStatus {task} label="Sweeping" />
{/if}

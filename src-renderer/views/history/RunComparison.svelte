<!-- Two or more runs: the inputs that differ, the results side by side, and for two, what made the change. -->
<script lang="ts">
  import Trash from '@lucide/svelte/icons/trash-2';
  import type { StudyRequest } from '../../../src-core/analysis/study.ts';
  import type { AnyRequest } from '../../../src-core/requests/request.ts';
  import { isFailure } from '../../../src-core/domain/failure.ts';
  import { waterfallRows } from '../../../src-core/risk/tabulate.ts';
  import { resultsRows } from '../../../src-core/runs/differences.ts';
  import type { Run } from '../../../src-main/store/runs.ts';
  import ChartCard from '../../charts/ChartCard.svelte';
  import DataTable from '../../components/DataTable.svelte';
  import { printResults } from '../../components/export.ts';
  import Fault from '../../components/Fault.svelte';
  import Note from '../../components/Note.svelte';
  import TaskStatus from '../../components/TaskStatus.svelte';
  import { call } from '../../state/client.ts';
  import { withScreen } from '../../state/on-screen.ts';
  import { Task } from '../../state/task.svelte.ts';
  import { waterfallFigure } from '../book/risk-figures.ts';
  import StudyChart from '../compare/StudyChart.svelte';
  import { exportRuns } from './export-runs.ts';
  import { differenceRows, withDistinctNames } from './differences.ts';
  import { overlaysOf, spotStudy } from './overlays.ts';

  const { ids, ondelete }: { ids: number[]; ondelete: () => void } = $props();
  let runs = $state.raw<Run[]>([]);
  let fault = $state('');
  $effect(() => {
    void Promise.all(ids.map((id) => call('runs.get', { id }))).then(
      (all) => (runs = withDistinctNames(all.filter((run): run is Run => !isFailure(run)))),
    );
  });

  const task = new Task('runs.compare');
  task.follow(() => ({ ids }), 0);
  const spots = new Task<'study', StudyRequest<AnyRequest>>('study');
  spots.follow(() => spotStudy(runs), 0);
  const comparison = $derived(task.answer?.output);
  const currency = $derived(runs[0] && 'currency' in runs[0].result ? runs[0].result.currency : undefined);
  const explanation = $derived(comparison?.explanation);
</script>

<section class="card stack" aria-label="Runs compared" aria-busy={task.isRunning}>
  <div class="row">
    <h2 class="grow">
      {runs.length === 2 ? `${runs[0].name} against ${runs[1].name}` : `${ids.length} runs side by side`}
    </h2>
    <button class="quiet" aria-label="Delete these runs" onclick={ondelete}><Trash size={14} /></button>
    <button onclick={async () => (fault = await exportRuns(ids, 'json', 'runs'))}>Export the runs</button>
    <button
      onclick={() =>
        withScreen(
          () => printResults('runs compared'),
          () => task.isRunning || spots.isRunning,
        )}
    >
      PDF
    </button>
  </div>
  <Fault bind:text={fault} />
  <TaskStatus {task} label="Comparing" />
  {#if comparison && runs.length === ids.length}
    <div class="pair short">
      {#if comparison.inputs.length > 0}<DataTable
          label="Inputs that differ"
          rows={differenceRows(comparison, runs)}
        />{:else}<p class="muted">The inputs are the same.</p>{/if}
      <DataTable
        label="Results side by side"
        rows={resultsRows(
          runs.map(({ name }) => name),
          comparison.results,
        )}
      />
    </div>
  {/if}
  {#if isFailure(explanation)}<Note tone="warn">The change cannot be explained. {explanation.error.message}</Note>{/if}
</section>
<div class="pair grows">
  {#if explanation && !isFailure(explanation)}
    <ChartCard title="What changed the value" figure={waterfallFigure(explanation)}>
      {#each explanation.warnings as warning, i (i)}<Note tone="warn">{warning}</Note>{/each}
      <details>
        <summary class="muted">The figures</summary><DataTable
          label="Waterfall"
          rows={waterfallRows(explanation, currency)}
        />
      </details>
    </ChartCard>
  {/if}
  {#if spots.answer}<StudyChart request={spots.answer.input} sweeps={spots.answer.output.sweeps} />{/if}
  {#each overlaysOf(runs) as [title, figure] (title)}<ChartCard {title} {figure} />{/each}
</div>

<style>
  .pair.short {
    grid-template-columns: minmax(0, 2fr) minmax(0, 3fr);
  }
  h2 {
    font-size: 15px;
  }
</style>

<!-- A run exactly as it was stored, with what can be done with it. -->
<script lang="ts">
  import Pin from '@lucide/svelte/icons/pin';
  import Trash from '@lucide/svelte/icons/trash-2';
  import { agreementText, resultsRows } from '../../../src-core/runs/differences.ts';
  import type { ExportFormat } from '../../../src-main/service/run-handlers.ts';
  import type { Run, RunChange } from '../../../src-main/store/runs.ts';
  import DataTable from '../../components/DataTable.svelte';
  import { copyText, printResults } from '../../components/export.ts';
  import Fault from '../../components/Fault.svelte';
  import Labelled from '../../components/Labelled.svelte';
  import Note from '../../components/Note.svelte';
  import TaskStatus from '../../components/TaskStatus.svelte';
  import { withScreen } from '../../state/on-screen.ts';
  import { session } from '../../state/session.svelte.ts';
  import { Task } from '../../state/task.svelte.ts';
  import { exportRuns } from './export-runs.ts';
  import { reopen } from './reopen.ts';
  import StoredInputs from './StoredInputs.svelte';
  import StoredResult from './StoredResult.svelte';

  const { run, onchange }: { run: Run; onchange: (change: RunChange) => void } = $props();
  const FORMATS = [
    ['xlsx', 'Excel workbook'],
    ['csv', 'CSV'],
    ['json', 'JSON, to import elsewhere'],
    ['html', 'Report, as HTML'],
    ['pdf', 'Report, as PDF'],
  ];
  const again = new Task('runs.rerun');
  $effect(() => () => again.stop());
  let fault = $state('');
  let showsInputs = $state(false);

  async function exportAs({ currentTarget: select }: { currentTarget: HTMLSelectElement }): Promise<void> {
    const format = select.value as ExportFormat;
    select.value = '';
    await withScreen(async () => {
      // A day's report is made from the run. Any other is the screen, with its charts.
      if (format === 'pdf' && run.kind !== 'daily') await printResults(run.name);
      else fault = await exportRuns([run.id], format, run.name);
    });
  }
</script>

<section class="card stack" aria-label="Run">
  <div class="row">
    <h2 class="grow">{run.name}</h2>
    <button
      class="quiet"
      aria-label="Pin"
      aria-pressed={run.isPinned}
      onclick={() => onchange({ isPinned: !run.isPinned })}
    >
      <Pin size={14} fill={run.isPinned ? 'currentColor' : 'none'} />
    </button>
    {#if run.isDeleted}
      <button onclick={() => onchange({ isDeleted: false })}>Restore</button>
    {:else}
      <button class="quiet" aria-label="Delete" onclick={() => onchange({ isDeleted: true })}>
        <Trash size={14} />
      </button>
    {/if}
    <select class="unprinted" aria-label="Export" onchange={exportAs}>
      <option value="">Export…</option>
      {#each FORMATS as [format, label] (format)}<option value={format}>{label}</option>{/each}
    </select>
    <button onclick={() => copyText(JSON.stringify(run.request, undefined, 2), 'Copied, as the library takes it.')}>
      Copy request
    </button>
    <button disabled={again.isRunning} onclick={() => again.run({ id: run.id })}>Rerun</button>
    <button class="primary" onclick={() => withScreen(() => reopen(run))}>Reopen</button>
  </div>
  <p class="muted">
    Run {run.id}, saved {new Date(run.createdAt).toLocaleString()} by Rhoscope {run.appVersion}.
    {#each run.calibrations as { id, name } (id)}<span>Uses calibration {id}, {name}.</span>{/each}
  </p>
  {#if run.note}<p class="note">{run.note}</p>{/if}
  <details class="unprinted">
    <summary class="muted">Edit the name, tags and note</summary>
    <div class="fields" style:--columns={2}>
      <Labelled label="Name">
        <input
          value={run.name}
          maxlength="200"
          onchange={({ currentTarget }) => onchange({ name: currentTarget.value })}
        />
      </Labelled>
      <Labelled label="Tags, with commas between">
        <input
          value={run.tags.join(', ')}
          onchange={({ currentTarget }) => onchange({ tags: currentTarget.value.split(',') })}
        />
      </Labelled>
      <Labelled label="Note" span={2}>
        <textarea
          value={run.note}
          rows="2"
          maxlength="20000"
          onchange={({ currentTarget }) => onchange({ note: currentTarget.value })}></textarea>
      </Labelled>
    </div>
  </details>
  <Fault bind:text={fault} />
  <TaskStatus task={again} label="Running again" canDismiss />
  {#if again.answer && !again.isStale}
    {@const { output } = again.answer}
    <Note tone={output.isSame ? 'good' : 'bad'}>{agreementText(output)}</Note>
    {#if !output.isSame}<DataTable
        label="Figures that moved"
        rows={resultsRows(['Stored', 'Today'], output.changes)}
      />{/if}
  {/if}
</section>

<StoredResult {run} />

<details class="card" bind:open={() => showsInputs || session.isPrinting, (isOpen) => (showsInputs = isOpen)}>
  <summary>Every input</summary>
  {#if showsInputs || session.isPrinting}<StoredInputs request={run.request} />{/if}
</details>

<style>
  h2 {
    font-size: 15px;
    overflow-wrap: anywhere;
  }
  select {
    width: 80px;
  }
  .note {
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }
</style>

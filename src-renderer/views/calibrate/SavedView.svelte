<!-- The saved calibrations: one in full, or several side by side. -->
<script lang="ts">
  import Trash from '@lucide/svelte/icons/trash-2';
  import { sideBySideRows } from '../../../src-core/calibration/tabulate.ts';
  import { isFailure } from '../../../src-core/domain/failure.ts';
  import type { InputOf } from '../../../src-main/service/handlers.ts';
  import type { Calibration } from '../../../src-main/store/calibrations.ts';
  import DataTable from '../../components/DataTable.svelte';
  import Fault from '../../components/Fault.svelte';
  import PickList from '../../components/PickList.svelte';
  import TaskStatus from '../../components/TaskStatus.svelte';
  import { call } from '../../state/client.ts';
  import { withScreen } from '../../state/on-screen.ts';
  import { Task } from '../../state/task.svelte.ts';
  import { onStoreUndo, undoableInStore } from '../../state/undo.svelte.ts';
  import FitReport from './FitReport.svelte';
  import { sendToCompare, sendToPrice } from './send.ts';

  const list = new Task('calibrations.list');
  list.follow(() => ({}), 0);
  onStoreUndo(() => list.retry());
  const summaries = $derived(list.answer?.output ?? []);
  let chosen = $state<number[]>([]);
  const ids = $derived(chosen.length > 0 ? chosen : summaries.slice(0, 1).map(({ id }) => id));
  let shown = $state.raw<Calibration[]>([]);
  let fault = $state('');

  $effect(() => {
    let isWanted = true;
    void summaries;
    void Promise.all(ids.map((id) => call('calibrations.get', { id }))).then((answers) => {
      if (!isWanted) return;
      fault = answers.find(isFailure)?.error.message ?? '';
      shown = answers.filter((answer): answer is Calibration => !isFailure(answer));
    });
    return () => (isWanted = false);
  });

  async function update(change: InputOf<'calibrations.update'>): Promise<void> {
    const [before, answer] = [shown[0], await call('calibrations.update', change)];
    if (isFailure(answer)) return void (fault = answer.error.message);
    if (change.isDeleted)
      undoableInStore(`Deleted ${before.name}.`, {
        undo: () => call('calibrations.update', { ...change, isDeleted: false }),
        redo: () => call('calibrations.update', change),
      });
    chosen = change.isDeleted ? [] : [change.id];
    list.retry();
  }
</script>

<div class="screen">
  <div class="inputs">
    <PickList
      label="Saved calibrations"
      selected={ids}
      onselect={(picked) => (chosen = picked)}
      items={summaries.map(({ id, name, measure, summary, createdAt }) => ({
        id,
        name,
        figure: measure,
        summary,
        createdAt,
      }))}
    />
  </div>
  <div class="results">
    <TaskStatus task={list} label="Loading" />
    <Fault bind:text={fault} />
    {#if shown.length > 1}
      <section class="card"><DataTable label="Calibrations side by side" rows={sideBySideRows(shown)} /></section>
    {:else if shown.length === 1}
      {@const [calibration] = shown}
      <FitReport {calibration}>
        {#snippet actions()}
          <input
            class="grow"
            aria-label="Name of the calibration"
            maxlength="200"
            value={calibration.name}
            onchange={({ currentTarget }) => update({ id: calibration.id, name: currentTarget.value })}
          />
          <button class="primary" onclick={() => withScreen(() => sendToPrice(shown[0]))}>Send to Price</button>
          <button onclick={() => withScreen(() => sendToCompare(shown[0]))}>Send to Compare</button>
          <button
            class="quiet"
            aria-label="Delete this calibration"
            onclick={() => update({ id: calibration.id, isDeleted: true })}
          >
            <Trash size={14} />
          </button>
        {/snippet}
      </FitReport>
      <p class="muted small">
        Calibration {calibration.id}, from {calibration.origin}, by Rhoscope {calibration.appVersion}
      </p>
    {:else if list.answer && summaries.length === 0}
      <div class="stack empty">
        <h2>No calibrations are saved yet</h2>
        <p class="muted">Fit a model and choose Save calibration. It is kept here with its data and settings.</p>
      </div>
    {/if}
  </div>
</div>

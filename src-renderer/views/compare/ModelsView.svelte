<script lang="ts">
  import Pin from '@lucide/svelte/icons/pin';
  import X from '@lucide/svelte/icons/x';
  import type { CompareRequest } from '../../../src-core/analysis/rival-models.ts';
  import { describeModel } from '../../../src-core/analysis/describe.ts';
  import { isFailure } from '../../../src-core/domain/failure.ts';
  import { LIMITS } from '../../../src-core/domain/limits.ts';
  import { isFlat, type AnyRequest, type DatedRequest } from '../../../src-core/requests/request.ts';
  import Note from '../../components/Note.svelte';
  import SaveButton from '../../components/SaveButton.svelte';
  import TaskStatus from '../../components/TaskStatus.svelte';
  import { call } from '../../state/client.ts';
  import { Task } from '../../state/task.svelte.ts';
  import { undoable } from '../../state/undo.svelte.ts';
  import { pinCalibration } from '../calibrate/send.ts';
  import { compareState } from './compare-state.svelte.ts';
  import ComparisonTable from './ComparisonTable.svelte';
  import { modelFor, modelsFor, pinnedOf } from './pinned-models.ts';

  const { request, isValid }: { request: DatedRequest; isValid: boolean } = $props();
  const task = new Task<'compare', CompareRequest<AnyRequest>>('compare');
  task.follow(
    () =>
      isValid
        ? { request, models: modelsFor(request, $state.snapshot(compareState.pinned)), matching: compareState.matching }
        : undefined,
    60,
  );

  const saved = new Task('runs.list');
  saved.follow(() => ({ kind: 'price' as const, limit: 200 }), 0);
  const priceRuns = $derived(saved.answer?.output ?? []);
  const calibrations = new Task('calibrations.list');
  calibrations.follow(() => ({}), 0);
  const isFull = $derived(compareState.pinned.length >= LIMITS.models - 3);

  async function addFromRun({ currentTarget: select }: { currentTarget: HTMLSelectElement }): Promise<void> {
    const id = Number(select.value);
    select.value = '';
    const run = await call('runs.get', { id });
    if (isFailure(run) || run.kind !== 'price') return;
    const { name, request: its } = run;
    compareState.pinned.push(isFlat(its) ? { name, model: its.model } : pinnedOf(name, its));
  }

  async function addCalibration({ currentTarget: select }: { currentTarget: HTMLSelectElement }): Promise<void> {
    const id = Number(select.value);
    select.value = '';
    const calibration = await call('calibrations.get', { id });
    if (!isFailure(calibration)) pinCalibration(calibration);
  }
</script>

<section class="card stack" aria-label="Models to compare">
  <div class="row">
    <label class="row grow">
      <input type="checkbox" bind:checked={compareState.matching} /> Add the matching constant and Jacobi models
    </label>
    {#if calibrations.answer?.output.length}
      <select aria-label="Add a calibration" disabled={isFull} onchange={addCalibration}>
        <option value="">Add a calibration…</option>
        {#each calibrations.answer.output as { id, name } (id)}<option value={id}>{name}</option>{/each}
      </select>
    {/if}
    {#if priceRuns.length > 0}
      <select aria-label="Add the model of a saved run" disabled={isFull} onchange={addFromRun}>
        <option value="">Add a saved run's model…</option>
        {#each priceRuns as { id, name } (id)}<option value={id}>{name}</option>{/each}
      </select>
    {/if}
    <button
      title="Keep the model as it is now, then edit it to compare the two"
      disabled={!isValid || isFull}
      onclick={() =>
        compareState.pinned.push(
          pinnedOf(`Pinned ${compareState.pinned.length + 1}: ${describeModel(request.market.model)}`, request),
        )}
    >
      <Pin size={14} /> Pin this model
    </button>
    <SaveButton kind="compare" {task} />
  </div>
  {#each compareState.pinned as pinned, i (i)}
    <div class="row">
      <input class="grow" aria-label="Name of pinned model {i + 1}" maxlength="200" bind:value={pinned.name} />
      {#if !modelFor(request, pinned)}<Note tone="warn">Left out: it is a model of other underlyings.</Note>{/if}
      <button
        class="quiet"
        aria-label="Remove {pinned.name}"
        onclick={() => undoable(`Removed ${pinned.name}.`, () => compareState.pinned.splice(i, 1))}
      >
        <X size={14} />
      </button>
    </div>
  {/each}
  <TaskStatus {task} label="Pricing" />
</section>
{#if task.answer}
  <section class="card stack" class:stale={task.isStale} aria-label="Comparison" aria-busy={task.isStale}>
    <ComparisonTable trade={task.answer.input.request} comparison={task.answer.output} />
  </section>
{/if}

<style>
  select {
    max-width: 170px;
  }
</style>

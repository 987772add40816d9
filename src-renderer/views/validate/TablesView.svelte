<script lang="ts">
  import { onMount } from 'svelte';
  import { isFailure } from '../../../src-core/domain/failure.ts';
  import { tallyText } from '../../../src-core/validation/tabulate.ts';
  import type { CheckedTable } from '../../../src-core/validation/validate.ts';
  import Labelled from '../../components/Labelled.svelte';
  import Note from '../../components/Note.svelte';
  import SaveButton from '../../components/SaveButton.svelte';
  import TaskStatus from '../../components/TaskStatus.svelte';
  import ReportButton from './ReportButton.svelte';
  import TablesResult from './TablesResult.svelte';
  import { tablesTask as task, validateState } from './validate-state.svelte.ts';

  const PAPERS = {
    christara: 'Christara and Leung',
    leung: 'Leung, Christara and Dang',
    thesis: "Leung's thesis",
    chiarella: 'Chiarella et al.',
    kim: 'Kim, Jeong and Shin',
    benchmark: 'Published benchmarks',
  };
  const validation = $derived(task.isStale ? undefined : task.answer?.output);
  const tables = $derived(
    validation?.tables ?? (task.partials.filter((partial) => !isFailure(partial)) as CheckedTable[]),
  );

  function run(): void {
    const { paper, full } = validateState;
    void task.run({ full, only: paper ? [paper] : undefined });
  }

  // The screen opens on one quick table as an example.
  onMount(() => void (task.input ?? task.run({ only: ['thesis-2.3'] })));
</script>

<section class="card stack" aria-label="Settings">
  <div class="settings">
    <Labelled label="Paper">
      <select bind:value={validateState.paper}>
        <option value="">All</option>
        {#each Object.entries(PAPERS) as [id, name] (id)}<option value={id}>{name}</option>{/each}
      </select>
    </Labelled>
    <button onclick={run} disabled={task.isRunning}>Recompute the tables</button>
    <label class="row grow control">
      <input type="checkbox" bind:checked={validateState.full} /> With the largest grids, which take many minutes
    </label>
    <ReportButton {validation} />
    <SaveButton kind="validate" {task} />
  </div>
  <TaskStatus {task} label="Recomputing" />
  {#if validation}
    <Note tone={validation.failed ? 'bad' : 'good'}>
      {tallyText(validation.tables)}
      {#if task.input?.only?.[0].includes('-')}This is one example: choose Recompute the tables for the rest.{/if}
    </Note>
  {/if}
</section>
{#if tables.length > 0}<TablesResult {tables} />{/if}

<style>
  .control {
    height: 25px;
  }
</style>

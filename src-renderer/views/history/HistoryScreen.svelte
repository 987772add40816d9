<script lang="ts">
  import { untrack } from 'svelte';
  import { isFailure } from '../../../src-core/domain/failure.ts';
  import type { RunChange, RunFilter } from '../../../src-main/store/runs.ts';
  import Fault from '../../components/Fault.svelte';
  import TaskStatus from '../../components/TaskStatus.svelte';
  import { call } from '../../state/client.ts';
  import { session } from '../../state/session.svelte.ts';
  import { Task } from '../../state/task.svelte.ts';
  import { onStoreUndo, undoableInStore } from '../../state/undo.svelte.ts';
  import OverTime from './OverTime.svelte';
  import RunComparison from './RunComparison.svelte';
  import RunDetail from './RunDetail.svelte';
  import RunList from './RunList.svelte';

  let filter = $state<RunFilter>({});
  let chosen = $state<number[]>([]);
  let fault = $state('');

  const list = new Task('runs.list');
  const detail = new Task('runs.get');
  const books = new Task('day.books');
  $effect(() => void (list.answer && untrack(() => books.run({}))));
  /** The book that is charted over time, in place of the runs selected. */
  let charted = $state('');
  const runs = $derived(list.answer?.output ?? []);
  const selected = $derived(chosen.length > 0 ? chosen : runs.slice(0, 1).map(({ id }) => id));
  detail.follow(() => (selected.length === 1 ? { id: selected[0] } : undefined), 0);
  onStoreUndo(() => [list, detail].forEach((task) => task.retry()));

  function select(ids: number[]): void {
    [chosen, charted] = [ids, ''];
  }

  async function update(change: RunChange, ids = selected): Promise<void> {
    const answer = await call('runs.update', { ids, ...change });
    fault = isFailure(answer) ? answer.error.message : '';
    if (isFailure(answer)) return;
    if (change.isDeleted)
      undoableInStore(`Moved ${ids.length === 1 ? 'run' : 'runs'} ${ids.join(', ')} to Deleted.`, {
        undo: () => call('runs.update', { ids, isDeleted: false }),
        redo: () => call('runs.update', { ids, isDeleted: true }),
      });
    chosen = change.isDeleted === undefined || change.isDeleted === Boolean(filter.isDeleted) ? ids : [];
    list.retry();
    if (!change.isDeleted) detail.retry();
  }
</script>

<div class="screen">
  <div class="inputs">
    <RunList task={list} bind:filter {selected} onselect={select} onfault={(text) => (fault = text)} />
  </div>
  <div class="results">
    <TaskStatus task={list} label="Loading" />
    <TaskStatus task={detail} label="Loading" />
    <Fault bind:text={fault} />
    {#if books.answer?.output.length}
      <label class="row unprinted">
        Show
        <select bind:value={charted}>
          <option value="">the runs selected</option>
          {#each books.answer.output as name (name)}<option value={name}>{name} over time</option>{/each}
        </select>
      </label>
    {/if}
    {#if charted}
      <OverTime bookName={charted} onpick={(id) => select([id])} />
    {:else if selected.length > 1}
      {#key selected.join()}<RunComparison
          ids={selected.toSorted((a, b) => a - b)}
          ondelete={() => update({ isDeleted: true })}
        />{/key}
    {:else if detail.answer && selected.length === 1}
      {@const run = detail.answer.output}
      {#key run.id}<RunDetail {run} onchange={(change) => update(change, [run.id])} />{/key}
    {:else if list.answer && runs.length === 0}
      <div class="stack empty">
        {#if Object.values(filter).some(Boolean)}
          <h2>No run matches</h2>
          <button onclick={() => (filter = {})}>Clear the filters</button>
        {:else}
          <h2>No runs are saved yet</h2>
          <p class="muted">Price a trade and choose Save run. It is kept here with all its inputs and its result.</p>
          <button class="primary" onclick={() => (session.screen = 'price')}>Go to Price</button>
        {/if}
      </div>
    {/if}
  </div>
</div>

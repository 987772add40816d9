<script lang="ts">
  import { formatPrice } from '../../../src-core/analysis/describe.ts';
  import TaskStatus from '../../components/TaskStatus.svelte';
  import { session } from '../../state/session.svelte.ts';
  import { Task } from '../../state/task.svelte.ts';
  import RunDetail from './RunDetail.svelte';
  import type { StoredRun } from './stored-run.ts';

  const PAGE = 100;
  let limit = $state(PAGE);
  let chosen = $state<number>();

  const list = new Task('runs.list');
  const detail = new Task('runs.get');
  const runs = $derived(list.answer?.output ?? []);
  const selected = $derived(chosen ?? runs.at(0)?.id);
  list.follow(() => ({ limit }), 0);
  detail.follow(() => (selected === undefined ? undefined : { id: selected }), 0);
</script>

<div class="screen">
  <div class="inputs">
    <ul aria-label="Saved runs">
      {#each runs as run (run.id)}
        <li>
          <button aria-current={run.id === selected} onclick={() => (chosen = run.id)}>
            <strong>{run.name}</strong>
            <span>{run.price === null ? '' : formatPrice(run.price, run.errorEstimate ?? 0)}</span>
            <span class="muted small">{run.summary === run.name ? `Run ${run.id}` : run.summary}</span>
            <span class="muted small">
              {new Date(run.createdAt).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })}
            </span>
          </button>
        </li>
      {/each}
    </ul>
    {#if runs.length === limit}<button class="more" onclick={() => (limit += PAGE)}>Show older runs</button>{/if}
  </div>
  <div class="results">
    <TaskStatus task={list} label="Loading" />
    <TaskStatus task={detail} label="Loading" />
    {#if detail.answer}
      <RunDetail run={detail.answer.output as StoredRun} />
    {:else if list.answer && runs.length === 0}
      <div class="stack empty">
        <h2>No runs are saved yet</h2>
        <p class="muted">Price a trade and choose Save run. It is kept here with all its inputs and its result.</p>
        <button class="primary" onclick={() => (session.screen = 'price')}>Go to Price</button>
      </div>
    {/if}
  </div>
</div>

<style>
  ul {
    margin: 0;
    padding: 0;
    list-style: none;
  }
  li button {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto;
    gap: 1px 12px;
    width: 100%;
    height: auto;
    padding: 8px 12px;
    border: none;
    border-bottom: 1px solid var(--line);
    border-radius: 0;
    text-align: left;
  }
  li button > * {
    overflow: hidden;
    text-overflow: ellipsis;
  }
  li button > :nth-child(even) {
    text-align: right;
  }
  li button[aria-current='true'] {
    background: var(--tint);
  }
  strong {
    font-weight: 600;
  }
  .more {
    margin: 10px 12px;
  }
  .empty {
    align-items: center;
    margin: auto;
  }
</style>

<!-- The saved runs, with search and filters, and the way in for a file of runs. -->
<script lang="ts">
  import { formatPrice } from '../../../src-core/analysis/describe.ts';
  import { formatMoney } from '../../../src-core/analysis/money.ts';
  import { isFailure } from '../../../src-core/domain/failure.ts';
  import { RUN_KINDS } from '../../../src-core/runs/kinds.ts';
  import type { InputOf } from '../../../src-main/service/handlers.ts';
  import type { RunFilter } from '../../../src-main/store/runs.ts';
  import JsonButton from '../../components/JsonButton.svelte';
  import Modal from '../../components/Modal.svelte';
  import PickList from '../../components/PickList.svelte';
  import { call } from '../../state/client.ts';
  import { session } from '../../state/session.svelte.ts';
  import { Task } from '../../state/task.svelte.ts';

  interface Props {
    task: Task<'runs.list'>;
    filter: RunFilter;
    selected: number[];
    onselect: (ids: number[]) => void;
    onfault: (text: string) => void;
  }

  let { task, filter = $bindable(), selected, onselect, onfault }: Props = $props();
  const PAGE = 100;
  const DAY = 86_400_000;
  const PERIODS = [
    [1, 'Last 24 hours'],
    [7, 'Last week'],
    [31, 'Last month'],
  ] as const;
  const now = Date.now();
  let limit = $state(PAGE);
  let isPurging = $state(false);

  // svelte-ignore state_referenced_locally (the task is the same for as long as the list lives)
  task.follow(() => ({ ...filter, limit }), 40);
  const runs = $derived(task.answer?.output ?? []);
  const tags = new Task('runs.tags');
  $effect(() => void (task.answer && tags.run({})));

  async function take(file: unknown, name: string): Promise<void> {
    const answer = await call('runs.import', file as InputOf<'runs.import'>);
    onfault(isFailure(answer) ? `${name}: ${answer.error.message}` : '');
    if (isFailure(answer)) return;
    session.notify(`New runs: ${answer.added} of ${answer.ids.length}.`);
    onselect(answer.ids.slice(0, 1));
    task.retry();
  }

  async function purge(): Promise<void> {
    const answer = await call('runs.purge', {});
    onfault(isFailure(answer) ? answer.error.message : '');
    isPurging = false;
    onselect([]);
    task.retry();
  }
</script>

<div class="filters stack">
  <div class="row">
    <input
      class="grow"
      type="search"
      aria-label="Search runs"
      placeholder="Search names, notes and tags"
      maxlength="500"
      bind:value={filter.search}
      oninput={() => onselect([])}
    />
    <JsonButton label="Import runs…" onjson={take} {onfault} />
  </div>
  <div class="fields" onchange={() => onselect([])}>
    <select aria-label="Kind of run" bind:value={filter.kind}>
      <option value={undefined}>Any kind</option>
      {#each Object.entries(RUN_KINDS) as [kind, { label }] (kind)}<option value={kind}>{label}</option>{/each}
    </select>
    <select aria-label="Tag" bind:value={() => filter.tags?.[0], (tag) => (filter.tags = tag ? [tag] : undefined)}>
      <option value={undefined}>Any tag</option>
      {#each tags.answer?.output ?? [] as tag (tag)}<option>{tag}</option>{/each}
    </select>
    <select aria-label="When saved" bind:value={filter.since}>
      <option value={undefined}>Any time</option>
      {#each PERIODS as [days, label] (days)}<option value={new Date(now - days * DAY).toISOString()}>
          {label}
        </option>{/each}
    </select>
    <select
      aria-label="Which runs"
      bind:value={
        () => (filter.isDeleted ? 'deleted' : filter.isPinned ? 'pinned' : 'all'),
        (which) => Object.assign(filter, { isDeleted: which === 'deleted', isPinned: which === 'pinned' || undefined })
      }
    >
      <option value="all">All kept</option><option value="pinned">Pinned</option><option value="deleted">
        Deleted
      </option>
    </select>
  </div>
  {#if filter.isDeleted && runs.length > 0}<button onclick={() => (isPurging = true)}>
      Remove all deleted runs for good…
    </button>{/if}
</div>
<PickList
  label="Saved runs"
  {selected}
  {onselect}
  items={runs.map((run) => ({
    ...run,
    figure:
      run.price === null
        ? ''
        : Math.abs(run.price) >= 1e3
          ? formatMoney(run.price)
          : formatPrice(run.price, run.errorEstimate ?? 0),
    summary: [...run.tags.map((tag) => `#${tag}`), run.summary === run.name ? `Run ${run.id}` : run.summary].join(' '),
  }))}
/>
{#if runs.length === limit}<button class="more" onclick={() => (limit += PAGE)}>Show older runs</button>{/if}

{#if isPurging}
  <Modal title="Remove all deleted runs for good?" width={380} onclose={() => (isPurging = false)}>
    <div class="row">
      <span class="grow">This cannot be undone.</span><button class="primary" onclick={purge}>Remove them</button>
    </div>
  </Modal>
{/if}

<style>
  .filters {
    position: sticky;
    top: 0;
    z-index: 1;
    gap: 6px;
    padding: 8px 12px;
    border-bottom: 1px solid var(--line);
    background: var(--panel);
  }
  .more {
    margin: 10px 12px;
  }
</style>

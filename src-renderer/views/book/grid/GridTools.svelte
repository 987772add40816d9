<!-- Above the grid: what it lists, how it is grouped, and which columns it has. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import type { Snippet } from 'svelte';
  import { ownColumn } from '../../../../src-core/risk/book-header.ts';
  import { NOTE_COLUMNS } from '../../../../src-core/risk/note-rows.ts';
  import Labelled from '../../../components/Labelled.svelte';
  import Modal from '../../../components/Modal.svelte';
  import { labelKey, titleOf } from './grid-columns.ts';
  import { gridView as view } from './grid-view.svelte.ts';

  /** The keys of the columns on screen, and of the others. */
  const { keys, others, children }: { keys: string[]; others: string[]; children: Snippet } = $props();
  const [OWN, ALL] = ['own', 'all'];
  let newName = $state<string>();

  function chosen({ currentTarget: select }: { currentTarget: HTMLSelectElement }): string {
    const { value } = select;
    select.value = '';
    return value;
  }

  function addColumn(choice: string): void {
    if (choice === OWN) newName = '';
    else if (choice === ALL) view.showsAll = !view.showsAll;
    else view.added.push(...choice.split(' '));
  }

  function addOwn(event: SubmitEvent): void {
    event.preventDefault();
    const name = newName?.trim();
    if (name) view.added.push(ownColumn(name) ?? labelKey(name));
    newName = undefined;
  }
</script>

<div class="row tools">
  <input type="search" aria-label="Find trades" placeholder="Find" bind:value={view.search} />
  <select aria-label="Filter a column" onchange={(event) => view.filters.push({ key: chosen(event), text: '' })}>
    <option value="">Filter…</option>
    {#each keys as key (key)}<option value={key}>{titleOf(key)}</option>{/each}
  </select>
  <select aria-label="Group by" bind:value={view.groupBy} onchange={() => (view.showsRisk ||= view.groupBy !== '')}>
    <option value="">No groups</option>
    {#each new Set([...keys, view.groupBy].filter(Boolean)) as key (key)}<option value={key}>
        By {titleOf(key)}
      </option>{/each}
  </select>
  <label class="row"><input type="checkbox" bind:checked={view.showsRisk} /> Greeks and VaR</label>
  <label class="row grow"><input type="checkbox" bind:checked={view.onlyFailed} /> Failed only</label>
  <select aria-label="Add a column" onchange={(event) => addColumn(chosen(event))}>
    <option value="">Columns…</option>
    <option value={OWN}>One of my own…</option>
    <option value={NOTE_COLUMNS.join(' ')}>A note's terms</option>
    <option value={ALL}>{view.showsAll ? 'Only those in use' : 'Every column'}</option>
    {#each others as key (key)}<option>{key}</option>{/each}
  </select>
  {@render children()}
</div>
{#if view.pair || view.groupBy || view.filters.length > 0}
  <div class="row tools">
    {#if view.groupBy}
      <label class="row">
        <input type="checkbox" bind:checked={() => !view.showsTrades, (is) => (view.showsTrades = !is)} /> Subtotals only
      </label>
    {/if}
    {#if view.pair}
      <button onclick={() => (view.pair = undefined)}>
        Trades on {view.pair.join(' / ')}, with that pair's cega <X size={14} />
      </button>
    {/if}
    {#each view.filters as filter, k (filter)}
      <label class="row">
        {titleOf(filter.key)}
        <input aria-label="Filter on {titleOf(filter.key)}" placeholder="text, > 5, = put" bind:value={filter.text} />
      </label>
      <button
        class="quiet"
        aria-label="Remove the filter on {titleOf(filter.key)}"
        onclick={() => view.filters.splice(k, 1)}
      >
        <X size={14} />
      </button>
    {/each}
  </div>
{/if}
{#if newName !== undefined}
  <Modal title="A column of your own" width={380} onclose={() => (newName = undefined)}>
    <form class="settings" onsubmit={addOwn}>
      <div class="grow">
        <Labelled label="Name, such as desk or client"><input bind:value={newName} maxlength="200" /></Labelled>
      </div>
      <button class="primary">Add the column</button>
    </form>
  </Modal>
{/if}

<style>
  .tools {
    flex-wrap: wrap;
    row-gap: 4px;
  }
  .tools :is(select, input:not([type='checkbox'])) {
    width: 104px;
  }
  label {
    gap: 5px;
    white-space: nowrap;
  }
  label.grow {
    min-width: max-content;
  }
</style>

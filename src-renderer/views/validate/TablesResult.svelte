<script lang="ts">
  import { standingOf } from '../../../src-core/validation/standing.ts';
  import { checkedRows, CRITERIA, methodText, STANDINGS, tableName } from '../../../src-core/validation/tabulate.ts';
  import type { CheckedTable } from '../../../src-core/validation/validate.ts';
  import DataTable from '../../components/DataTable.svelte';
  import Note from '../../components/Note.svelte';

  const { tables }: { tables: CheckedTable[] } = $props();
  let chosen = $state<string>();
  const table = $derived(
    tables.find(({ id }) => id === chosen) ?? tables.find(({ verdict }) => verdict === 'fail') ?? tables[0],
  );
</script>

<div class="tables">
  <ul class="card scrolls" aria-label="Tables">
    {#each tables as item (item.id)}
      <li>
        <button aria-current={item === table} onclick={() => (chosen = item.id)}>
          <span class="grow">{tableName(item)}</span><span class={standingOf(item)}>
            {STANDINGS[standingOf(item)]}
          </span>
        </button>
      </li>
    {/each}
  </ul>
  <section class="card stack" aria-label="Table">
    <h2>{tableName(table)}: {table.caption}</h2>
    <p class="muted"><strong>{CRITERIA[table.criterion]}.</strong> {methodText(table)}</p>
    {#if table.fault === undefined}<DataTable
        label="Published and recomputed figures"
        rows={checkedRows(table)}
      />{:else}<Note tone="bad">{table.fault}</Note>{/if}
  </section>
</div>

<style>
  .tables {
    display: grid;
    flex: 1 1 0;
    grid-template: minmax(0, 1fr) / 310px minmax(0, 1fr);
    gap: 10px;
    min-height: 360px;
  }
  ul {
    margin: 0;
    padding: 4px;
    list-style: none;
  }
  button {
    width: 100%;
    border: none;
    text-align: left;
  }
  button[aria-current='true'] {
    background: var(--tint);
  }
  .grow {
    overflow: hidden;
    text-overflow: ellipsis;
  }
  .gap {
    color: var(--warn);
  }
  .digits,
  .agrees {
    color: var(--good);
  }
  .fail {
    color: var(--bad);
    font-weight: 700;
  }
</style>

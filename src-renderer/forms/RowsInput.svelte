<!-- A list to type or paste into. An empty row at its end takes the next entry. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { undoable } from '../state/undo.svelte.ts';
  import FormInput from './FormInput.svelte';
  import { paste } from './paste.ts';
  import type { CheckedForm } from './remarks.ts';

  interface Props {
    reading: CheckedForm;
    /** What one row is: "ACME dividend". */
    noun: string;
    columns: { heading: string; field: (row: number) => string; hint: string }[];
    rows: string[][];
  }

  let { reading, noun, columns, rows = $bindable() }: Props = $props();
  const PAGE = 100;
  let limit = $state(PAGE);

  function write(row: number, column: number, text: string): void {
    if (row === rows.length) rows.push(columns.map(() => ''));
    rows[row][column] = text;
  }

  function writeAll(cells: string[][], top: number, left: number): boolean {
    if (cells.some((row) => row.slice(columns.length - left).some(Boolean))) return false;
    cells.forEach((row, i) => row.slice(0, columns.length - left).forEach((text, j) => write(top + i, left + j, text)));
    return true;
  }
</script>

<div class="scrolls">
  <table class="entry" onpaste={(event) => paste(event, writeAll)}>
    <thead>
      <tr>
        {#each columns as { heading } (heading)}<th>{heading}</th>{/each}
        <td class="end">
          {#if rows.length > 1}
            <button
              class="quiet"
              title="Remove them all"
              aria-label="Remove every {noun}"
              onclick={() => undoable(`Removed every ${noun}.`, () => (rows = []))}
            >
              <X size={13} />
            </button>
          {/if}
        </td>
      </tr>
    </thead>
    <tbody>
      {#each { length: Math.min(limit, rows.length + 1) }, k (k)}
        <tr>
          {#each columns as { field, hint }, j (j)}
            <td>
              <FormInput
                {reading}
                field={field(k)}
                {hint}
                isText={j === 0}
                bind:value={() => rows[k]?.[j] ?? '', (text) => write(k, j, text)}
              />
            </td>
          {/each}
          <td>
            {#if k < rows.length}
              <button
                class="quiet"
                aria-label="Remove {noun} {k + 1}"
                onclick={() => undoable(`Removed ${noun} ${k + 1}.`, () => rows.splice(k, 1))}
              >
                <X size={13} />
              </button>
            {/if}
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
  {#if rows.length >= limit}
    <button class="quiet" onclick={() => (limit *= 4)}>Show more of the {rows.length}</button>
  {/if}
</div>

<style>
  div {
    max-height: 216px;
  }
  tr > :first-child {
    min-width: 88px;
  }
  .end {
    width: 30px;
    height: 27px;
  }
</style>

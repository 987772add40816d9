<!-- Rows of text, the first being the heading, in which "Label (unit)" is set on two lines. -->
<script lang="ts">
  import Copy from '@lucide/svelte/icons/copy';
  import type { Rows } from '../../src-core/analysis/tabulate.ts';
  import { copyRows } from './export.ts';
  import Swatch from './Swatch.svelte';

  interface Props {
    label: string;
    rows: Rows;
    /** Each body row's series colour, if it has one. */
    colours?: (number | undefined)[];
    highlighted?: number;
  }

  const { label, rows, colours = [], highlighted }: Props = $props();
  /** Rows are drawn this many at a time. Copying always takes them all. */
  const PAGE = 300;
  let limit = $state(PAGE);
  const body = $derived(rows.slice(1, 1 + limit));
  const isText = $derived(rows[0].map((_, j) => body.every((row) => row[j] === '' || Number.isNaN(Number(row[j])))));
</script>

<div class="frame">
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (a region that scrolls must be reachable by keyboard) -->
  <div class="scrolls grow" tabindex="0" role="region" aria-label={label}>
    <table>
      <thead>
        <tr>
          {#each rows[0] as heading, j (j)}
            {@const [, name, unit] = /^(.*?)(?: \(([^()]*)\))?$/.exec(heading) ?? []}
            <th scope="col" class:text={isText[j]}>
              {name}{#if unit}<small>{unit}</small>{/if}
            </th>
          {/each}
        </tr>
      </thead>
      <tbody>
        {#each body as [first, ...cells], i (i)}
          <tr class:highlighted={i === highlighted}>
            <th scope="row" class:text={isText[0]}>
              {#if colours[i] !== undefined}<Swatch index={colours[i]} />&ensp;{/if}{first}
            </th>
            {#each cells as cell, j (j)}
              <td class:text={isText[j + 1]} class:long={cell.length > 40} class:bad={/^(FAIL|DISAGREES)/.test(cell)}>
                {cell}
              </td>
            {/each}
          </tr>
        {/each}
      </tbody>
    </table>
    {#if rows.length - 1 > limit}
      <div class="row">
        <span class="muted small">The first {limit} of {rows.length - 1} rows.</span>
        <button class="quiet" onclick={() => (limit += PAGE)}>Show more</button>
      </div>
    {/if}
  </div>
  <button class="quiet" title="Copy for a spreadsheet" aria-label="Copy {label}" onclick={() => copyRows(rows)}>
    <Copy size={14} />
  </button>
</div>

<style>
  .frame {
    display: flex;
    gap: 2px;
    min-height: 0;
  }
  table {
    width: 100%;
    border-spacing: 0;
    font-size: 12px;
  }
  th,
  td {
    padding: 3px 4px;
    border-bottom: 1px solid var(--line);
    font-weight: 400;
    text-align: right;
    white-space: nowrap;
  }
  thead th {
    position: sticky;
    top: 0;
    background: var(--panel);
    font-size: 11px;
    font-weight: 600;
    vertical-align: top;
  }
  small {
    display: block;
    color: var(--muted);
    font-size: 10px;
    font-weight: 400;
  }
  tbody tr:last-child > * {
    border-bottom: none;
  }
  .text {
    text-align: left;
  }
  .text:not(:first-child) {
    padding-left: 10px;
  }
  .long {
    white-space: normal;
  }
  .bad {
    color: var(--bad);
    font-weight: 600;
  }
  .highlighted {
    background: var(--tint);
  }
</style>

<!-- Rows of text, the first being the heading, in which "Label (unit)" is set on two lines. -->
<script lang="ts">
  import Copy from '@lucide/svelte/icons/copy';
  import { columnBands } from '../../src-core/analysis/html.ts';
  import { isNumberText } from '../../src-core/analysis/money.ts';
  import type { Rows } from '../../src-core/analysis/tabulate.ts';
  import { withScreen } from '../state/on-screen.ts';
  import { session } from '../state/session.svelte.ts';
  import { copyRows } from './export.ts';
  import Swatch from './Swatch.svelte';

  interface Props {
    label: string;
    rows: Rows;
    /** Each body row's series colour, if it has one. */
    colours?: (number | undefined)[];
    highlighted?: number;
    /** Makes each row's cell in one column a button. */
    pick?: { title: string; column: number; onpick: (row: number) => void };
  }

  const { label, rows, colours = [], highlighted, pick }: Props = $props();
  /** Rows are drawn this many at a time. Copying always takes them all. */
  const PAGE = 300;
  let limit = $state(PAGE);
  /** Longer than any date or number. */
  const WORDY = 18;
  const MOST_PRINTED_COLUMNS = 13;
  const drawn = $derived(rows.slice(0, 1 + limit));
  const bands = $derived(session.isPrinting ? columnBands(drawn, MOST_PRINTED_COLUMNS) : [drawn]);
  let frame = $state<HTMLElement>();

  /** A table is dimmed, by whatever holds it, while it is behind its inputs. */
  const copy = (): Promise<void> =>
    withScreen(
      () => copyRows(rows),
      () => !frame || frame.closest('.stale') !== null,
    );
</script>

<div class="frame" bind:this={frame}>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (a region that scrolls must be reachable by keyboard) -->
  <div class="scrolls grow" tabindex="0" role="region" aria-label={label}>
    {#each bands as [headings, ...body], band (band)}
      {@const isText = headings.map((_, j) => body.every((row) => !isNumberText(row[j])))}
      <table>
        <thead>
          <tr>
            {#each headings as heading, j (j)}
              {@const [, name, unit] = /^(.*?)(?: \(([^()]*)\))?$/.exec(heading) ?? []}
              <th scope="col" class:wordy={name.length > WORDY} class:text={isText[j]}>
                {name}{#if unit}<small>{unit}</small>{/if}
              </th>
            {/each}
          </tr>
        </thead>
        <tbody>
          {#each body as [first, ...cells], i (i)}
            <tr class:highlighted={i === highlighted}>
              <th scope="row" class:wordy={first.length > WORDY} class:text={isText[0]}>
                {#if colours[i] !== undefined}<Swatch index={colours[i]} />&ensp;{/if}{first}
              </th>
              {#each cells as cell, j (j)}
                <td
                  class:text={isText[j + 1]}
                  class:wordy={cell.length > WORDY}
                  class:long={cell.length > 40}
                  class:bad={/^(FAIL|DISAGREES|BREACHED)/.test(cell)}
                >
                  {#if pick && j + 1 === pick.column && !session.isPrinting}<button
                      class="link"
                      aria-label="{cell}: {pick.title} {first}"
                      title="{pick.title} {first}"
                      onclick={() => pick.onpick(i)}
                    >
                      {cell}
                    </button>{:else}{cell}{/if}
                </td>
              {/each}
            </tr>
          {/each}
        </tbody>
      </table>
    {/each}
    {#if rows.length - 1 > limit}
      <div class="row">
        <span class="muted small">The first {limit} of {rows.length - 1} rows.</span>
        <button class="quiet" onclick={() => (limit += PAGE)}>Show more</button>
      </div>
    {/if}
  </div>
  <button class="quiet" title="Copy for a spreadsheet" aria-label="Copy {label}" onclick={copy}>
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
  /* A page cannot scroll, so long text wraps. */
  :global(.printing) thead th {
    position: static;
  }
  :global(.printing) .wordy {
    min-width: 8em;
    white-space: normal;
    overflow-wrap: anywhere;
  }
  table + table {
    margin-top: 12px;
  }
  .bad {
    color: var(--bad);
    font-weight: 600;
  }
  .link {
    height: auto;
    padding: 0;
    border: none;
    background: none;
    color: var(--accent);
    text-decoration: underline;
  }
  .highlighted {
    background: var(--tint);
  }
</style>

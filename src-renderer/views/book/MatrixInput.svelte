<!-- A table of numbers. Cells for which `entry` gives nothing are left blank. -->
<script lang="ts">
  import NumberInput from '../../components/NumberInput.svelte';
  import { marketFault } from './market-fault.svelte.ts';

  interface Props {
    title: string;
    hint: string;
    names: string[];
    /** Those of the rows, unless given. */
    columnNames?: string[];
    isPercent?: boolean;
    /** A cell's path in the market. */
    field: (i: number, j: number) => string;
    entry: (i: number, j: number) => number | undefined;
    onentry: (i: number, j: number, value: number) => void;
  }

  const { title, hint, names, columnNames = names, isPercent = false, field, entry, onentry }: Props = $props();
  const rows = $derived([...names.keys()].filter((i) => columnNames.some((_, j) => entry(i, j) !== undefined)));
  const columns = $derived([...columnNames.keys()].filter((j) => rows.some((i) => entry(i, j) !== undefined)));
</script>

<div class="scrolls">
  <table class="entry">
    <thead>
      <tr>
        <th>{title}</th>{#each columns as j (j)}<th>{columnNames[j]}</th>{/each}
      </tr>
    </thead>
    <tbody>
      {#each rows as i (i)}
        <tr>
          <th scope="row">{names[i]}</th>
          {#each columns as j (j)}
            <td>
              {#if entry(i, j) !== undefined}
                <NumberInput
                  label="{title}: {names[i]}, {columnNames[j]}"
                  {hint}
                  {isPercent}
                  isFraction
                  fault={marketFault(field(i, j))}
                  bind:value={() => entry(i, j) ?? NaN, (value) => onentry(i, j, value)}
                />
              {/if}
            </td>
          {/each}
        </tr>
      {/each}
    </tbody>
  </table>
</div>

<style>
  thead th:first-child {
    width: 150px;
  }
</style>

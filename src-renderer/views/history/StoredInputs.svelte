<!-- Everything that went into a run. A book's trades are a table of their own. -->
<script lang="ts">
  import type { Rows } from '../../../src-core/analysis/tabulate.ts';
  import { isContractRow, type AnyBook } from '../../../src-core/risk/inputs.ts';
  import { leavesOf } from '../../../src-core/runs/leaves.ts';
  import DataTable from '../../components/DataTable.svelte';
  import { session } from '../../state/session.svelte.ts';
  import { inputRow } from '../../trade/input-names.ts';
  import { cellIn, titleOf, typedColumns } from '../book/grid/grid-columns.ts';

  const { request }: { request: object & { book?: AnyBook } } = $props();
  const HEADING = ['Input', 'Value'];
  const contracts = $derived(request.book?.filter(isContractRow));
  const inputs = $derived(
    [
      ...leavesOf({
        ...request,
        book: undefined,
        previous: undefined,
        contracts: contracts?.length ? contracts : undefined,
      }),
    ].map(([field, value]) => inputRow(field, [value], request)),
  );

  function tradeRows(book: AnyBook): Rows {
    const keys = typedColumns(book, [], false).shown.filter((key) => book.some((row) => cellIn(row, key) !== ''));
    return [keys.map(titleOf), ...book.map((row) => keys.map((key) => String(cellIn(row, key))))];
  }

  /** Two to a line on a page. CSS columns would spill sideways where a page ends. */
  const paired = (rows: Rows): Rows =>
    rows.flatMap((row, i) => (i % 2 ? [] : [[...row, ...(rows[i + 1] ?? ['', ''])]]));
</script>

<div class="stack">
  {#if request.book?.length}<DataTable label="Trades" rows={tradeRows(request.book)} />{/if}
  <DataTable label="Inputs" rows={session.isPrinting ? paired([HEADING, HEADING, ...inputs]) : [HEADING, ...inputs]} />
</div>

<style>
  div :global([aria-label='Inputs'] table tr > .text:nth-child(3)) {
    padding-left: 48px;
  }
</style>

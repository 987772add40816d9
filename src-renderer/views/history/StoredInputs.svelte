<!-- Everything that went into a run. A book's trades are a table of their own. -->
<script lang="ts">
  import type { Rows } from '../../../src-core/analysis/tabulate.ts';
  import {
    BOOK_COLUMNS,
    isContractRow,
    type AnyBook,
    type Book,
    type BookColumn,
  } from '../../../src-core/risk/inputs.ts';
  import { leavesOf } from '../../../src-core/runs/leaves.ts';
  import DataTable from '../../components/DataTable.svelte';
  import { session } from '../../state/session.svelte.ts';
  import { inputRow } from '../../trade/input-names.ts';
  import { cellsOf } from '../book/booking.ts';

  const { request }: { request: object & { book?: AnyBook } } = $props();
  const HEADING = ['Input', 'Value'];
  const contracts = $derived(request.book?.filter(isContractRow));
  const inputs = $derived(
    [...leavesOf({ ...request, book: undefined, contracts: contracts?.length ? contracts : undefined })].map(
      ([field, value]) => inputRow(field, [value], request),
    ),
  );

  function tradeRows(book: Book): Rows {
    const used = new Set(
      book.flatMap((row) => Object.keys(row).filter((key) => (row[key as BookColumn] ?? '') !== '')),
    );
    const columns = [...new Set([...BOOK_COLUMNS, ...used])].filter((column) => used.has(column) && column !== 'row');
    return [columns, ...book.map((row) => columns.map((column) => String(row[column as BookColumn] ?? '')))];
  }

  /** Two to a line on a page. CSS columns would spill sideways where a page ends. */
  const paired = (rows: Rows): Rows =>
    rows.flatMap((row, i) => (i % 2 ? [] : [[...row, ...(rows[i + 1] ?? ['', ''])]]));
</script>

<div class="stack">
  {#if request.book?.length}<DataTable label="Trades" rows={tradeRows(request.book.map(cellsOf))} />{/if}
  <DataTable label="Inputs" rows={session.isPrinting ? paired([HEADING, HEADING, ...inputs]) : [HEADING, ...inputs]} />
</div>

<style>
  div :global([aria-label='Inputs'] table tr > .text:nth-child(3)) {
    padding-left: 48px;
  }
</style>

<!-- The book as a grid to type in. Only the rows in view are drawn, so that a book of any size scrolls smoothly. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import Calculator from '@lucide/svelte/icons/calculator';
  import X from '@lucide/svelte/icons/x';
  import { formatPrice } from '../../../src-core/analysis/describe.ts';
  import { BARRIER_TYPES, DOUBLE_BARRIER_TYPES } from '../../../src-core/contracts/schema.ts';
  import { attempt, isFailure } from '../../../src-core/domain/failure.ts';
  import type { PositionValue } from '../../../src-core/risk/answers.ts';
  import {
    BOOK_COLUMNS,
    HOLDER_COLUMNS,
    isContractRow,
    NUMBER_COLUMNS,
    POSITION_TYPES,
    type BookColumn,
  } from '../../../src-core/risk/columns.ts';
  import { NOTE_COLUMNS } from '../../../src-core/risk/note-rows.ts';
  import { contractOf } from '../../../src-core/risk/rows.ts';
  import { MarketForm, markets } from '../../market/markets.svelte.ts';
  import { session } from '../../state/session.svelte.ts';
  import { draftOf } from '../../trade/draft.ts';
  import { trade } from '../../trade/trade.svelte.ts';
  import { finishTyping } from '../../state/typing.ts';
  import { undoable } from '../../state/undo.svelte.ts';
  import { bookMarket, trades } from './book-state.svelte.ts';
  import { cellsOf, nextId } from './booking.ts';
  import { withCell } from './typed-cells.ts';

  /** `positions` are the values of these very rows, when there are any. */
  const { positions }: { positions?: PositionValue[] } = $props();
  const ROW_HEIGHT = 24;
  const USUAL = BOOK_COLUMNS.slice(0, BOOK_COLUMNS.indexOf('quantity') + 1);
  const NARROW = [
    'option',
    'hit',
    'tenor',
    'frequency',
    'firstCall',
    'memory',
    'on',
    ...NUMBER_COLUMNS.filter(({ length }) => length <= 8),
  ];
  const choices: Record<string, readonly string[]> = $derived({
    type: POSITION_TYPES,
    option: ['call', 'put'],
    exercise: ['european', 'american', 'bermudan'],
    barrier: [...BARRIER_TYPES, ...DOUBLE_BARRIER_TYPES],
    memory: ['yes', 'no'],
    on: ['worst', 'best', 'average'],
    monitoring: ['expiry', 'daily', 'continuous'],
    hit: ['yes', 'no'],
    currency: bookMarket().draft.currencies.map(({ name }) => name),
    underlying: bookMarket().names,
  });
  const cells = $derived(trades.rows.map(cellsOf));
  let showsAll = $state(false);
  /** Columns asked for, though no row uses them yet. */
  let added = $state.raw<string[]>([]);
  let onlyFailed = $state(false);
  let search = $state('');
  let scrolled = $state(0);
  let height = $state(400);
  let frame = $state<HTMLElement>();
  /** The rows that failed when last valued, so that the filter holds still while one is corrected. */
  let failed = $state.raw<boolean[]>([]);
  $effect(() => void (positions && (failed = positions.map(isFailure))));

  const every = $derived.by(() => {
    const used = Object.keys(Object.assign({}, ...cells.slice(0, 20_000))).filter((key) => /^underlying\d+$/.test(key));
    const further = Array.from(
      { length: Math.max(2, used.length) + 1 },
      (_, k): BookColumn => `underlying${k + 1}`,
    ).slice(2);
    // A long list of underlyings goes last, where it buries nothing.
    return further.length > 3
      ? [...BOOK_COLUMNS, ...further]
      : BOOK_COLUMNS.toSpliced(BOOK_COLUMNS.indexOf('underlying2') + 1, 0, ...further);
  });
  const columns = $derived(
    every.filter(
      (column) =>
        showsAll || USUAL.includes(column) || added.includes(column) || cells.some((row) => (row[column] ?? '') !== ''),
    ),
  );
  const listed = $derived.by(() => {
    const word = search.trim().toLowerCase();
    return [...trades.rows.keys()].filter(
      (i) => (!onlyFailed || failed[i]) && (!word || Object.values(cells[i]).join(' ').toLowerCase().includes(word)),
    );
  });
  const first = $derived(Math.max(0, Math.min(listed.length - 1, Math.floor(scrolled / ROW_HEIGHT)) - 3));
  const visible = $derived(listed.slice(first, first + Math.ceil(height / ROW_HEIGHT) + 6));

  function addColumn({ currentTarget: select }: { currentTarget: HTMLSelectElement }): void {
    added = [...added, ...select.value.split(' ')];
    select.value = '';
  }

  function add(): void {
    [search, onlyFailed] = ['', false];
    trades.rows = [
      ...trades.rows,
      { id: nextId(trades.rows), type: 'vanilla', option: 'call', underlying1: choices.underlying[0], quantity: 1 },
    ];
    requestAnimationFrame(() => frame?.scrollTo({ top: frame.scrollHeight }));
  }

  function remove(index: number): void {
    undoable(
      `Removed ${trades.rows[index].id || `row ${index + 1}`}.`,
      () => (trades.rows = trades.rows.toSpliced(index, 1)),
    );
  }

  function showInPrice(index: number): void {
    const row = trades.rows[index];
    const name = row.id || `row ${index + 1}`;
    const { calendars } = bookMarket().reading.typed.market;
    const contract = attempt(() => contractOf(row, calendars));
    if (isFailure(contract)) return session.notify(`Correct ${name} first.`, 'warn');
    if (!contract) return;
    const market = markets.ofBook && new MarketForm($state.snapshot(markets.ofBook.kept));
    undoable(`Opened ${name} in place of your trade.`, () => trade.show(draftOf(contract, {}, calendars), market));
    session.screen = 'price';
  }

  function take(index: number, column: BookColumn, input: HTMLInputElement): void {
    const row = withCell(trades.rows[index], column, input.value.trim(), bookMarket().reading.typed.market);
    trades.rows = trades.rows.with(index, row);
    input.value = String(row[column]);
  }

  /** A cell that scrolls out of view is no longer drawn, and its text would go with it. */
  function onscroll({ currentTarget }: { currentTarget: HTMLElement }): void {
    finishTyping();
    scrolled = currentTarget.scrollTop;
  }

  function valueText(position?: PositionValue): string {
    if (!position || isFailure(position)) return position ? 'failed' : '';
    return position.isExpired ? 'expired' : formatPrice(position.value, Math.max(0.01, position.errorEstimate));
  }
</script>

<section class="card stack" aria-label="Trades">
  <div class="row">
    <input type="search" aria-label="Find trades" placeholder="Find" bind:value={search} />
    <label class="row"><input type="checkbox" bind:checked={onlyFailed} /> Failed only</label>
    <label class="row grow"><input type="checkbox" bind:checked={showsAll} /> Every column</label>
    <select aria-label="Add a column" onchange={addColumn}>
      <option value="">Add a column…</option>
      <option value={NOTE_COLUMNS.join(' ')}>A note's terms</option>
      {#each every.filter((column) => !columns.includes(column)) as column (column)}<option>{column}</option>{/each}
    </select>
    <button onclick={add}><Plus size={14} /> Trade</button>
  </div>
  <div class="frame" bind:this={frame} bind:clientHeight={height} {onscroll}>
    <table>
      <thead>
        <tr>
          <td class="end"></td><td class="end"></td><th class="value">value</th>{#each columns as column (column)}<th
              class:narrow={NARROW.includes(column)}
              class:wide={['id', 'type', 'initialLevels'].includes(column)}
            >
              {column}
            </th>{/each}
        </tr>
      </thead>
      <tbody>
        <tr aria-hidden="true" style:height="{first * ROW_HEIGHT}px"></tr>
        {#each visible as i (i)}
          {@const row = cells[i]}
          {@const isWhole = isContractRow(trades.rows[i])}
          {@const position = positions?.[i]}
          {@const fault = isFailure(position) ? position.error : undefined}
          <tr>
            <td>
              <button class="quiet" aria-label="Remove row {i + 1}" onclick={() => remove(i)}><X size={13} /></button>
            </td>
            <td>
              {#if row.type !== 'holding'}
                <button
                  class="quiet"
                  title="Open in Price"
                  aria-label="Open row {i + 1} in Price"
                  onclick={() => showInPrice(i)}
                >
                  <Calculator size={13} />
                </button>
              {/if}
            </td>
            <td class="value" class:bad={fault} title={fault?.message}>{valueText(position)}</td>
            {#each columns as column (column)}
              {@const list = column.replace(/^(underlying)\d+/, '$1')}
              {@const isAtFault = fault?.field.endsWith(`.${column}`)}
              {@const isFixed = isWhole && !HOLDER_COLUMNS.some((one) => one === column)}
              <td>
                <input
                  readonly={isFixed}
                  class:muted={isFixed}
                  value={row[column]}
                  aria-label="{column}, row {i + 1}"
                  aria-invalid={isAtFault}
                  title={isAtFault
                    ? fault?.message
                    : isFixed
                      ? 'This row holds a whole contract. Open it in Price to see or change it'
                      : undefined}
                  list={list in choices ? `book-${list}` : undefined}
                  autocomplete="off"
                  onchange={({ currentTarget }) => take(i, column, currentTarget)}
                />
              </td>
            {/each}
          </tr>
        {/each}
        <tr aria-hidden="true" style:height="{(listed.length - first - visible.length) * ROW_HEIGHT}px"></tr>
      </tbody>
    </table>
  </div>
  {#each Object.entries(choices) as [list, options] (list)}
    <datalist id="book-{list}">
      {#each options as option, k (k)}<option>{option}</option>{/each}
    </datalist>
  {/each}
</section>

<style>
  section {
    flex: 1;
  }
  .frame {
    flex: 1 1 0;
    min-height: 200px;
    overflow: auto;
    overflow-anchor: none;
  }
  table {
    width: 100%;
    border-spacing: 0;
    font-size: 12px;
    table-layout: fixed;
  }
  thead tr {
    position: sticky;
    top: 0;
    background: var(--panel);
  }
  th {
    width: 88px;
    padding: 2px 4px;
    font-size: 11px;
    font-weight: 600;
    text-align: left;
  }
  .wide {
    width: 120px;
  }
  .narrow {
    width: 62px;
  }
  .end {
    width: 24px;
  }
  td {
    height: 24px;
    padding: 0;
    border-bottom: 1px solid var(--line);
  }
  td > :is(input, button) {
    display: flex;
    width: 100%;
    height: 23px;
    padding: 0 4px;
    border: none;
    border-radius: 0;
  }
  td > input:not([aria-invalid='true']) {
    background: none;
  }
  input:not(:focus)::-webkit-calendar-picker-indicator {
    display: none !important;
  }
  .value {
    padding-right: 12px;
    text-align: right;
  }
  .bad {
    color: var(--bad);
  }
</style>

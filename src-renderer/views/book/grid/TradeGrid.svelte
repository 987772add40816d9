<!-- The book as a spreadsheet. -->
<script lang="ts">
  import Copy from '@lucide/svelte/icons/copy';
  import Plus from '@lucide/svelte/icons/plus';
  import { tick, untrack } from 'svelte';
  import { BARRIER_TYPES, DOUBLE_BARRIER_TYPES } from '../../../../src-core/contracts/schema.ts';
  import { attempt, isFailure } from '../../../../src-core/domain/failure.ts';
  import { counted } from '../../../../src-core/domain/words.ts';
  import { marketOf } from '../../../../src-core/market/market.ts';
  import type { Risk } from '../../../../src-core/risk/answers.ts';
  import { POSITION_TYPES, type BookCell } from '../../../../src-core/risk/columns.ts';
  import type { DatedRiskInput } from '../../../../src-core/risk/inputs.ts';
  import { copyRows } from '../../../components/export.ts';
  import Fault from '../../../components/Fault.svelte';
  import type { Cursor } from '../../../components/sheet.ts';
  import SheetFrame from '../../../components/SheetFrame.svelte';
  import { tableIn } from '../../../forms/pasted-cells.ts';
  import { sourceOfText } from '../../../import/pasted-table.ts';
  import { call } from '../../../state/client.ts';
  import { withScreen } from '../../../state/on-screen.ts';
  import { undoable } from '../../../state/undo.svelte.ts';
  import { bookMarket, presentValueAtRisk, trades } from '../book-state.svelte.ts';
  import { nextId } from '../booking.ts';
  import { showInPrice } from '../show-in-price.svelte.ts';
  import { linesOf } from './arrangement.ts';
  import { cellIn, figureIn, figureKey, titleOf, typedColumns } from './grid-columns.ts';
  import { contentOf } from './grid-content.ts';
  import { headerIn, withPasted, withRows } from './grid-paste.ts';
  import { gridView as view, listEveryTrade, sortBy } from './grid-view.svelte.ts';
  import GridTools from './GridTools.svelte';
  import { contributionsOf, FIGURES, figuresOf } from './trade-figures.ts';
  import { withCell } from './typed-cells.ts';

  /** The last valuation, which may be of other rows. */
  const { answer, isStale }: { answer?: { input: DatedRiskInput; output: Risk }; isStale: boolean } = $props();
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
  let sheet = $state<{ focus(cursor: Cursor): Promise<void>; scrollToTop(): void }>();
  let hasFocus = $state(false);
  let fault = $state('');

  const valued = $derived.by(() => {
    if (!answer) return undefined;
    const [{ input, output }, market, pair] = [answer, marketOf(answer.input.market), $state.snapshot(view.pair)];
    return new Map(
      output.positions.map((position, i) => [input.book[i], { position, figures: figuresOf(position, market, pair) }]),
    );
  });
  const positions = $derived(trades.rows.map((row) => valued?.get(row)?.position));
  const tail = $derived(presentValueAtRisk());
  const figures = $derived.by(() => {
    const contributions = tail ? contributionsOf(tail) : [];
    return trades.rows.map((row, i) => ({ ...valued?.get(row)?.figures, valueAtRisk: contributions[i] }));
  });
  const typed = $derived(typedColumns(trades.rows, view.added, view.showsAll));
  const keys = $derived([...(view.showsRisk ? Object.keys(FIGURES) : ['value']).map(figureKey), ...typed.shown]);
  const count = $derived(trades.rows.length);

  function cellAt(i: number, key: string): BookCell {
    const figure = figureIn(key);
    return figure ? (figures[i][figure] ?? '') : cellIn(trades.rows[i], key);
  }

  // While the cursor is in the grid its rows hold still, whatever is typed into them.
  const lines = $derived.by(() => {
    const [held, places] = [$state.snapshot(view), [...Array(count).keys()]];
    const word = held.search.trim().toLowerCase();
    const isListed = (i: number): boolean =>
      (!held.onlyFailed || isFailure(positions[i])) &&
      (!held.pair || figures[i].cega !== undefined) &&
      (!word || typed.shown.some((key) => String(cellAt(i, key)).toLowerCase().includes(word)));
    const arrange = (): ReturnType<typeof linesOf> =>
      linesOf(places.filter(isListed), held, cellAt, (listed) => held.showsRisk || listed < count);
    return hasFocus ? untrack(arrange) : arrange();
  });
  const content = $derived(
    contentOf({
      book: trades.rows,
      lines,
      keys,
      sort: view.sort,
      positions,
      figures,
      isStale,
      listed: Object.keys(choices),
    }),
  );

  // Another order or selection starts from its top.
  const listing = $derived(
    JSON.stringify([view.sort, view.groupBy, view.filters, view.search, view.pair, view.onlyFailed]),
  );
  $effect(() => void (listing && untrack(() => sheet?.scrollToTop())));

  const nameOf = (i: number): string => String(trades.rows[i].id || `row ${i + 1}`);

  function onenter(input: HTMLInputElement): void {
    const [i, key = ''] = [Number(input.dataset.trade), input.dataset.key];
    const row = withCell(trades.rows[i], key, input.value.trim(), bookMarket().reading.typed.market);
    input.value = String(cellIn(row, key));
    undoable(`Changed the ${titleOf(key)} of ${nameOf(i)}.`, () => (trades.rows = trades.rows.with(i, row)), {
      isQuiet: true,
    });
  }

  function onpress({ dataset }: HTMLButtonElement): void {
    const i = Number(dataset.trade);
    if (dataset.key === 'open') showInPrice(trades.rows[i], nameOf(i));
    else undoable(`Removed ${nameOf(i)}.`, () => (trades.rows = trades.rows.toSpliced(i, 1)));
  }

  async function add(): Promise<void> {
    listEveryTrade();
    const row = {
      id: nextId(trades.rows),
      type: 'vanilla',
      option: 'call',
      underlying1: choices.underlying[0],
      quantity: 1,
    };
    undoable(`Added ${row.id}.`, () => (trades.rows = [...trades.rows, row]), { isQuiet: true });
    await tick();
    await sheet?.focus({
      place: lines.indexOf(count - 1),
      column: content.columns.findIndex(({ key }) => key === 'id'),
    });
  }

  async function paste(cells: string[][], text: string, { place, column }: Cursor): Promise<void> {
    const target = {
      book: trades.rows,
      market: bookMarket().reading.typed.market,
      columns: typed.shown,
      column: Math.max(0, typed.shown.indexOf(content.columns[column].key)),
      trades: lines.slice(place).filter((line) => typeof line === 'number'),
    };
    const header = headerIn(cells, target);
    const body = header ? cells.slice(1) : cells;
    const read =
      header === 'foreign'
        ? await call('readBook', { source: sourceOfText(text) })
        : attempt(() => ({ book: withPasted(body, target, header), warnings: [] }));
    fault = isFailure(read) ? `Not pasted. ${read.error.message}` : '';
    if (isFailure(read)) return;
    if (trades.rows !== target.book) return void (fault = 'Not pasted: the book changed meanwhile.');
    undoable(`Pasted ${counted(body.length, 'row')}.`, () => {
      trades.rows = header === 'foreign' ? withRows(read.book, target) : read.book;
      trades.warnings = [...new Set([...trades.warnings, ...read.warnings])];
    });
  }

  function onpastetext(text: string, cursor: Cursor): boolean {
    const cells = tableIn(text);
    if (cells) void paste(cells, text, cursor);
    return cells !== undefined;
  }

  function copy(): Promise<void> {
    const { columns, cellAt: shownAt } = content;
    const copied = [...columns.keys()].filter((j) => !['remove', 'open'].includes(columns[j].key));
    return copyRows([
      copied.map((j) => columns[j].title),
      ...lines.map((_, place) => copied.map((j) => shownAt(place, j).text)),
    ]);
  }
</script>

<section class="card stack" aria-label="Trades">
  <GridTools {keys} others={typed.others}>
    <button onclick={add}><Plus size={14} /> Trade</button>
    <button
      class="quiet"
      title="Copy for a spreadsheet"
      aria-label="Copy the trades"
      onclick={() => withScreen(copy, () => isStale)}
    >
      <Copy size={14} />
    </button>
  </GridTools>
  <Fault bind:text={fault} />
  <SheetFrame
    bind:this={sheet}
    label="The book"
    {content}
    bind:hasFocus
    onsort={sortBy}
    {onenter}
    {onpress}
    {onpastetext}
  />
  {#if view.showsRisk}
    <p class="muted small">
      {answer?.output.currency ? `In ${answer.output.currency}. ` : ''}Vega is per vol point, cega per 0.01 and theta
      per day.
      {tail ? 'VaR is each trade’s share of the last one computed.' : 'VaR fills in from Today or from Value at risk.'}
    </p>
  {/if}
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
</style>

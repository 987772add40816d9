<!-- Where a book comes from: the shelf, a file or a paste. -->
<script lang="ts">
  import { counted } from '../../../src-core/domain/words.ts';
  import { BOOK_TEMPLATE } from '../../../src-core/risk/examples.ts';
  import type { AnyBook } from '../../../src-core/risk/inputs.ts';
  import type { ReadSettings, Source } from '../../../src-core/tables/source.ts';
  import { downloadFile } from '../../components/export.ts';
  import Section from '../../components/Section.svelte';
  import TaskStatus from '../../components/TaskStatus.svelte';
  import ColumnMapping from '../../import/ColumnMapping.svelte';
  import FileDrop from '../../import/FileDrop.svelte';
  import { withRememberedMapping } from '../../import/layouts.ts';
  import { SETTLING } from '../../import/settling.ts';
  import { Task } from '../../state/task.svelte.ts';
  import { undoable } from '../../state/undo.svelte.ts';
  import { bookState, trades } from './book-state.svelte.ts';
  import Shelf from '../../components/Shelf.svelte';

  const reading = new Task<'readBook', { source: Source }>('readBook');
  const answers = $derived(SETTLING[reading.failure?.field.split('.').at(-1) ?? ''] ?? []);
  let shelf = $state<{ replace(book: AnyBook, name: string): void }>();
  /** The file stays in hand until another book is opened, or a trade is changed. */
  const source = $derived(
    reading.failure || reading.isRunning || reading.answer?.output.book === trades.rows
      ? reading.input?.source
      : undefined,
  );
  let showsColumns = $state(false);
  let appends = $state(false);
  const readsPrices = $derived(
    ['var', 'backtest'].includes(bookState.tab) ||
      (bookState.tab === 'day' && bookState.day.valueAtRisk.method !== 'model'),
  );

  function load(book: AnyBook): void {
    const read = reading.answer?.output;
    trades.rows = book;
    trades.warnings = read?.book === book ? read.warnings : [];
  }

  async function open(source: Source, settings?: ReadSettings): Promise<void> {
    // Held from before the wait, so that the book arrives even if the user has moved to another screen.
    const target = shelf;
    await reading.run({ source: { ...source, settings: { ...source.settings, ...settings } } });
    showsColumns ||= reading.failure !== undefined && answers.length === 0;
    if (!reading.answer || reading.isStale) return;
    const { book, warnings } = reading.answer.output;
    if (!appends) return target?.replace(book, source.name.replace(/\.\w+$/, ''));
    undoable(`Appended ${counted(book.length, 'position')} from ${source.name}.`, () => {
      trades.rows = [...trades.rows, ...book];
      trades.warnings = [...new Set([...trades.warnings, ...warnings])];
    });
    appends = false;
  }
</script>

<Section title="Book">
  {#snippet actions()}<span class="muted">{counted(trades.rows.length, 'position')}</span>{/snippet}
  <Shelf bind:this={shelf} kind="book" bind:title={bookState.names.book} content={trades.rows} onload={load} />
  <!-- Beside a value at risk from history, a dropped or pasted table is a history of prices. -->
  {#if !readsPrices}
    <FileDrop onsource={(file) => open(withRememberedMapping(file, 'book', bookState.layouts))}>
      <button onclick={() => downloadFile('book template', 'csv', BOOK_TEMPLATE)}>Template</button>
      <button onclick={() => shelf?.replace([], 'New book')}>New book</button>
    </FileDrop>
    <label class="row"><input type="checkbox" bind:checked={appends} /> Append the next file to this book</label>
  {/if}
  <TaskStatus task={reading} label="Reading" canDismiss />
  {#if answers.length > 0}
    <div class="row">
      {#each answers as [label, settings] (label)}<button
          onclick={() => reading.input && open(reading.input.source, settings)}
        >
          {label}
        </button>{/each}
    </div>
  {/if}
  {#if source}
    <details bind:open={showsColumns}>
      <summary>Columns of {source.name}</summary>
      {#if showsColumns}
        <div class="stack">
          <ColumnMapping
            {source}
            kind="book"
            bind:layouts={bookState.layouts}
            onchange={(settings) => open(source, settings)}
          />
        </div>
      {/if}
    </details>
  {/if}
</Section>

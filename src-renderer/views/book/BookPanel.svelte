<!-- Where a book comes from: the shelf, a file or a paste. -->
<script lang="ts">
  import { counted } from '../../../src-core/domain/words.ts';
  import { BOOK_TEMPLATE } from '../../../src-core/risk/examples.ts';
  import type { AnyBook } from '../../../src-core/risk/inputs.ts';
  import type { ReadSettings, Source } from '../../../src-core/tables/source.ts';
  import { downloadFile } from '../../components/export.ts';
  import Note from '../../components/Note.svelte';
  import Section from '../../components/Section.svelte';
  import TaskStatus from '../../components/TaskStatus.svelte';
  import FileDrop from '../../import/FileDrop.svelte';
  import { Task } from '../../state/task.svelte.ts';
  import { bookState, trades } from './book-state.svelte.ts';
  import Shelf from '../../components/Shelf.svelte';

  const ANSWERS: Record<string, [string, ReadSettings][]> = {
    dateOrder: [
      ['Day first', { dateOrder: 'day-first' }],
      ['Month first', { dateOrder: 'month-first' }],
      ['Year first', { dateOrder: 'year-first' }],
    ],
    decimal: [
      ['Decimal point', { decimal: '.' }],
      ['Decimal comma', { decimal: ',' }],
    ],
  };
  const reading = new Task<'readBook', { source: Source }>('readBook');
  const answers = $derived(ANSWERS[reading.failure?.field.split('.').at(-1) ?? ''] ?? []);
  let shelf = $state<{ replace(book: AnyBook, name: string): void }>();

  async function open(source: Source, settings?: ReadSettings): Promise<void> {
    // Held from before the wait, so that the book arrives even if the user has moved to another screen.
    const target = shelf;
    await reading.run({ source: { ...source, settings: { ...source.settings, ...settings } } });
    if (reading.answer && !reading.isStale)
      target?.replace(reading.answer.output.book, source.name.replace(/\.\w+$/, ''));
  }
</script>

<Section title="Book">
  {#snippet actions()}<span class="muted">{counted(trades.rows.length, 'position')}</span>{/snippet}
  <Shelf
    bind:this={shelf}
    kind="book"
    bind:title={bookState.names.book}
    content={trades.rows}
    onload={(book) => (trades.rows = book)}
  />
  <!-- On the value at risk tab, a dropped or pasted table is a history of prices. -->
  {#if bookState.tab !== 'var'}
    <FileDrop onsource={open}>
      <button onclick={() => downloadFile('book template', 'csv', BOOK_TEMPLATE)}>Template</button>
      <button onclick={() => shelf?.replace([], 'New book')}>New book</button>
    </FileDrop>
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
  {#if reading.answer?.output.book === trades.rows}
    {#each reading.answer.output.warnings as warning, i (i)}<Note tone="warn">{warning}</Note>{/each}
  {/if}
</Section>

<!-- Takes the next day's spots, shows what they change, and then moves the book's market to that day. -->
<script lang="ts">
  import { nextWeekday, withoutDate } from '../../../src-core/day/next-market.ts';
  import { happeningRows, spotRows } from '../../../src-core/day/tabulate.ts';
  import { isFailure } from '../../../src-core/domain/failure.ts';
  import type { Source } from '../../../src-core/tables/source.ts';
  import DataTable from '../../components/DataTable.svelte';
  import DateInput from '../../components/DateInput.svelte';
  import Fault from '../../components/Fault.svelte';
  import Labelled from '../../components/Labelled.svelte';
  import Modal from '../../components/Modal.svelte';
  import Note from '../../components/Note.svelte';
  import TaskStatus from '../../components/TaskStatus.svelte';
  import FileDrop from '../../import/FileDrop.svelte';
  import { SETTLING } from '../../import/settling.ts';
  import { formOf, markets } from '../../market/markets.svelte.ts';
  import { call } from '../../state/client.ts';
  import { withScreen } from '../../state/on-screen.ts';
  import { Task } from '../../state/task.svelte.ts';
  import { undoable } from '../../state/undo.svelte.ts';
  import { bookMarket, keptRisk, trades } from '../book/book-state.svelte.ts';

  const { onclose }: { onclose: () => void } = $props();
  const { name, reading } = bookMarket();
  const { market } = reading.typed;
  let date = $state<string | undefined>(nextWeekday(market.valuationDate));
  let source = $state.raw<Source>();
  let column = $state('');
  let fault = $state('');
  let isKeeping = false;
  let rollButton = $state<HTMLButtonElement>();
  const task = new Task('roll');
  task.follow(
    () =>
      source && date ? { market, source, date, column: column.trim() || undefined, book: trades.rows } : undefined,
    0,
  );
  const roll = $derived(task.isStale ? undefined : task.answer?.output);
  const doubt = $derived(task.failure?.field.split('.').at(-1) ?? '');

  function take(next: Source): void {
    [source, column, fault] = [next, '', ''];
    requestAnimationFrame(() => rollButton?.focus());
  }

  /** The database first: after a crash, the window opens on the whole of one day or of the other. */
  async function apply(): Promise<void> {
    if (!roll || isKeeping) return;
    isKeeping = true;
    const [use, form] = [markets.ofBook ? 'ofBook' : 'own', formOf(withoutDate(name), roll.market)] as const;
    const work = { ...keptRisk(), [use === 'own' ? 'ownMarket' : 'temporaryMarket']: form.kept };
    const kept = await call('day.keepRoll', { name: name.trim() || 'Market', markets: [market, roll.market], work });
    isKeeping = false;
    if (isFailure(kept)) return void (fault = `Not rolled. ${kept.error.message}`);
    undoable(`Rolled to ${form.draft.valuationDate}.`, () => (markets[use] = form));
    onclose();
  }
</script>

<Modal title="The day after {market.valuationDate}" width={760} {onclose}>
  <FileDrop isInDialog onsource={take} />
  <div class="fields">
    <Labelled label="New valuation date">
      <DateInput value={date} from={market.valuationDate} onchange={(typed) => (date = typed)} />
    </Labelled>
    {#if column || doubt === 'column'}
      <Labelled label="Column of prices">
        <input value={column} onchange={({ currentTarget }) => (column = currentTarget.value)} />
      </Labelled>
    {/if}
  </div>
  {#if !source}
    <p class="muted">
      Give names with their spots, one column in the market's order, or a history that ends on the day.
    </p>
  {/if}
  <TaskStatus {task} label="Reading" />
  {#if SETTLING[doubt]}
    <div class="row">
      {#each SETTLING[doubt] as [label, settings] (label)}
        <button onclick={() => source && take({ ...source, settings: { ...source.settings, ...settings } })}>
          {label}
        </button>
      {/each}
    </div>
  {/if}
  {#if roll}
    {#each roll.warnings as warning, i (i)}<Note tone="warn">{warning}</Note>{/each}
    <div class="changes">
      <DataTable label="New spots" rows={spotRows(roll)} />
      {#if roll.happenings.length > 0}
        <DataTable label="What happened" rows={happeningRows(roll.happenings, market.currency)} />
      {:else}
        <p class="muted">No coupon, call, knock-in, expiry or dividend.</p>
      {/if}
    </div>
  {/if}
  <Fault bind:text={fault} />
  <div class="row">
    <span class="grow muted small">The spots become fixings. Both days' markets are stored under their dates.</span>
    <button class="primary" bind:this={rollButton} disabled={!source} onclick={() => withScreen(apply, () => !roll)}>
      Roll
    </button>
  </div>
</Modal>

<style>
  .changes {
    display: grid;
    grid-template: fit-content(300px) / minmax(0, 2fr) minmax(0, 3fr);
    gap: 12px;
  }
</style>

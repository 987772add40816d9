<!-- Brings in price files, and picks the series and dates to use. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import sample from '../../resources/samples/simulated-prices.csv?raw';
  import { counted } from '../../src-core/domain/words.ts';
  import { listOf } from '../../src-core/tables/faults.ts';
  import type { ReturnUnit } from '../../src-core/tables/returns.ts';
  import { sourceOf, type Source } from '../../src-core/tables/source.ts';
  import DateInput from '../components/DateInput.svelte';
  import Labelled from '../components/Labelled.svelte';
  import Note from '../components/Note.svelte';
  import TaskStatus from '../components/TaskStatus.svelte';
  import { undoable } from '../state/undo.svelte.ts';
  import FileDrop from './FileDrop.svelte';
  import type { HistoryImport } from './history-import.svelte.ts';

  interface Props {
    prices: HistoryImport;
    /** Whether it takes files itself. */
    hasDrop?: boolean;
    /** Set while a result made from this history is on screen, which then shows its warnings. */
    hasResult?: boolean;
  }

  const { prices, hasDrop = true, hasResult = false }: Props = $props();
  const read = $derived(prices.task.isStale ? undefined : prices.task.answer?.output);
  const wanted = $derived(prices.task.failure?.field);
  const DATES = [
    ['from', 'From'],
    ['to', 'To'],
  ] as const;

  const MEANINGS: Record<string, { label: string } & HistoryImport['options']> = {
    '': { label: 'As the file says' },
    prices: { label: 'Prices', areLogPrices: false },
    logPrices: { label: 'Log prices', areLogPrices: true },
    simple: { label: 'Simple returns', areReturns: 'simple' },
    log: { label: 'Log returns', areReturns: 'log' },
  };
  const meaning = $derived(
    Object.entries(MEANINGS).find(
      ([, one]) => one.areReturns === prices.options.areReturns && one.areLogPrices === prices.options.areLogPrices,
    )?.[0],
  );

  function mean(choice: string): void {
    const { areReturns, areLogPrices } = MEANINGS[choice];
    prices.read({ areReturns, areLogPrices, returnsIn: areReturns && prices.options.returnsIn });
  }

  function add(source: Source): void {
    if (prices.wouldReplace(source)) undoable(`Replaced ${source.name}.`, () => prices.add(source));
    else void prices.add(source);
  }

  function toggle(column: string): void {
    const { columns } = prices;
    prices.pick(columns.includes(column) ? columns.filter((other) => other !== column) : [...columns, column]);
  }
</script>

{#if hasDrop}
  <FileDrop multiple onsource={add}>
    {#if prices.files.length === 0}
      <button onclick={() => prices.add(sourceOf('simulated-prices.csv', new TextEncoder().encode(sample)))}>
        Use a simulated sample
      </button>
    {/if}
  </FileDrop>
{/if}
{#each prices.files as file (file)}
  <div role="group" aria-label={file.source.name}>
    <div class="row">
      <h3 class="grow">{file.source.name}</h3>
      {#if !file.isReady && !file.task.isRunning}<span class="muted small">see its preview</span>{/if}
      <button
        class="quiet"
        aria-label="Remove {file.source.name}"
        onclick={() => undoable(`Removed ${file.source.name}.`, () => prices.remove(file))}
      >
        <X size={14} />
      </button>
    </div>
    <div class="series">
      {#each prices.series.filter((one) => one.file === file) as { name, column } (column)}
        <label class="row">
          <input type="checkbox" checked={prices.columns.includes(column)} onchange={() => toggle(column)} />{name}
        </label>
      {/each}
    </div>
  </div>
{/each}
{#if prices.files.length > 0}
  <div class="fields" style:--columns={2}>
    {#each DATES as [end, label] (end)}
      <Labelled {label}>
        <DateInput value={prices.options[end]} onchange={(date) => prices.read({ [end]: date })} />
      </Labelled>
    {/each}
    <Labelled label="The series hold">
      <select value={meaning} onchange={({ currentTarget }) => mean(currentTarget.value)}>
        {#each Object.entries(MEANINGS) as [value, { label }] (value)}<option {value}>{label}</option>{/each}
      </select>
    </Labelled>
    {#if prices.options.areReturns}
      <Labelled label="Returns in">
        <select
          value={prices.options.returnsIn ?? ''}
          onchange={({ currentTarget }) =>
            prices.read({ returnsIn: (currentTarget.value || undefined) as ReturnUnit | undefined })}
        >
          <option value="">As their size says</option>
          <option value="percent">Percent</option>
          <option value="fractions">Fractions</option>
        </select>
      </Labelled>
    {/if}
  </div>
  <TaskStatus task={prices.task} label="Reading" />
  {#if wanted === 'leaveOutBadRows' || prices.options.leaveOutBadRows}
    <label class="row">
      <input
        type="checkbox"
        checked={prices.options.leaveOutBadRows}
        onchange={({ currentTarget }) => prices.read({ leaveOutBadRows: currentTarget.checked })}
      />
      Leave out repeated dates and prices that are not positive
    </label>
  {/if}
  {#if read}
    {@const {
      names,
      prices: [levels],
      dates,
    } = read.history}
    <p class="muted small">
      {counted(levels.length, 'price')} of {listOf(names)}{dates ? `, from ${dates[0]} to ${dates.at(-1)}` : ''}.
    </p>
    {#each hasResult ? [] : read.warnings as warning, i (i)}<Note tone="warn">{warning}</Note>{/each}
  {/if}
{/if}

<style>
  h3 {
    overflow-wrap: anywhere;
  }
  .series {
    display: flex;
    flex-wrap: wrap;
    gap: 2px 14px;
    max-height: 110px;
    overflow-y: auto;
  }
  .series label {
    gap: 5px;
  }
</style>

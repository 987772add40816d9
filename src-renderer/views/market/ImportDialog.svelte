<!-- Takes a table into a market, after showing what it would change. -->
<script lang="ts">
  import { counted } from '../../../src-core/domain/words.ts';
  import type { DatedMarket } from '../../../src-core/market/schema.ts';
  import { isReadSetting } from '../../../src-core/tables/market/questions.ts';
  import { changeRows } from '../../../src-core/tables/market/tabulate.ts';
  import type { Source } from '../../../src-core/tables/source.ts';
  import DataTable from '../../components/DataTable.svelte';
  import Modal from '../../components/Modal.svelte';
  import Note from '../../components/Note.svelte';
  import TaskStatus from '../../components/TaskStatus.svelte';
  import FileDrop from '../../import/FileDrop.svelte';
  import { marketDraft } from '../../market/market-draft.ts';
  import type { MarketForm } from '../../market/markets.svelte.ts';
  import { Task } from '../../state/task.svelte.ts';
  import { undoable } from '../../state/undo.svelte.ts';
  import ImportChoices from './ImportChoices.svelte';

  const { form, onclose }: { form: MarketForm; onclose: () => void } = $props();
  const market = $derived(form.reading.market);
  let source = $state.raw<Source>();
  let choices = $state.raw<Record<string, string | number | undefined>>({});
  const task = new Task('previewMarketImport');
  task.follow(() => source && market && { source, market, ...choices }, 0);
  /** Asked only for its list of sheets, of a file that starts as a workbook does. */
  const workbook = new Task('inspect');
  const sheets = $derived(workbook.isStale ? [] : (workbook.answer?.output.sheets ?? []));
  const answer = $derived(task.failure ? undefined : task.answer?.output);
  const imported = $derived(answer && 'market' in answer ? answer : undefined);

  function take(next: Source): void {
    task.answer = undefined;
    if (next.base64.startsWith('UEsDB')) void workbook.run({ source: next });
    else workbook.stop();
    [source, choices] = [next, {}];
  }

  function chooseSheet(sheet: string): void {
    choices = {};
    if (source) source = { ...source, settings: sheet ? { sheet } : {} };
  }

  function choose(setting: string, value: string | number | undefined): void {
    if (!isReadSetting(setting)) choices = { ...(setting !== 'as' && choices), [setting]: value };
    else if (source)
      source = {
        ...source,
        settings: { ...source.settings, [setting]: setting === 'dateColumn' ? Number(value) : value },
      };
  }

  function apply(next: DatedMarket): void {
    undoable(`Imported ${source?.name}.`, () => (form.draft = marketDraft(next)));
    onclose();
  }
</script>

<Modal title="Import a table" width={760} {onclose}>
  {#if !market}
    <Note tone="bad">Correct the market's marked fields first.</Note>
  {:else}
    {#if !source}
      <p class="muted">
        Spots by name; zero rates, discount factors, Treasury par yields or overnight swap rates; a schedule or a
        history of dividends; or a price history, for fixings.
      </p>
    {/if}
    <FileDrop isInDialog onsource={take} />

    {#if source}
      <div class="row">
        <h3 class="grow">{source.name}</h3>
        {#if sheets.length > 1}
          <select
            aria-label="Sheet"
            value={source.settings?.sheet ?? ''}
            onchange={({ currentTarget }) => chooseSheet(currentTarget.value)}
          >
            <option value="">Sheet…</option>
            {#each sheets as sheet (sheet)}<option>{sheet}</option>{/each}
          </select>
        {/if}
      </div>
      <ImportChoices {market} {choices} holds={imported?.holds} failedField={task.failure?.field} onchoose={choose} />
      <TaskStatus {task} label="Reading" />
      {#if answer && 'question' in answer}
        {@const { setting, message, choices: offered } = answer.question}
        <Note tone="warn">
          <div class="stack grow">
            {message}
            <div class="row answers">
              {#each offered as { value, label }, i (i)}<button onclick={() => choose(setting, value)}>
                  {label}
                </button>{/each}
            </div>
          </div>
        </Note>
      {:else if imported}
        {#if imported.warnings.length > 0}
          <Note tone="warn">
            <ul>
              {#each imported.warnings as warning (warning)}<li>{warning}</li>{/each}
            </ul>
          </Note>
        {/if}
        {#if imported.changes.length > 0}
          <div class="changes" class:stale={task.isStale}>
            <DataTable label="Changes" rows={changeRows(imported.changes)} />
          </div>
        {/if}
      {/if}
    {/if}
  {/if}
  <div class="row">
    <span class="grow muted">{imported && counted(imported.changes.length, 'change')}</span>
    <button onclick={onclose}>Cancel</button>
    <button
      class="primary"
      disabled={task.isStale || !imported?.changes.length}
      onclick={() => apply(imported?.market as DatedMarket)}
    >
      Apply
    </button>
  </div>
</Modal>

<style>
  h3 {
    margin: 0;
    font-size: inherit;
    overflow-wrap: anywhere;
  }
  select {
    width: 160px;
  }
  ul {
    margin: 0;
    padding-left: 16px;
  }
  .answers {
    flex-wrap: wrap;
  }
  .changes {
    display: flex;
    flex-direction: column;
    max-height: 230px;
  }
</style>

<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { isSame } from '../../../src-core/domain/same.ts';
  import sample from '../../../resources/samples/simulated-quotes.csv?raw';
  import { parameterName } from '../../../src-core/calibration/tabulate.ts';
  import { counted } from '../../../src-core/domain/words.ts';
  import { sourceOf, type Source } from '../../../src-core/tables/source.ts';
  import DateInput from '../../components/DateInput.svelte';
  import Labelled from '../../components/Labelled.svelte';
  import Note from '../../components/Note.svelte';
  import Section from '../../components/Section.svelte';
  import TaskStatus from '../../components/TaskStatus.svelte';
  import ColumnMapping from '../../import/ColumnMapping.svelte';
  import FileDrop from '../../import/FileDrop.svelte';
  import { ImportedFile } from '../../import/imported-file.svelte.ts';
  import { withRememberedMapping } from '../../import/layouts.ts';
  import Preview from '../../import/Preview.svelte';
  import { undoable } from '../../state/undo.svelte.ts';
  import {
    calibrateState,
    quotesReading as reading,
    quotesTask as task,
    readQuotesFile,
  } from './calibrate-state.svelte.ts';
  import FreshFit from './FreshFit.svelte';
  import { kindOfQuotes, readQuotesDraft } from './quotes-draft.ts';
  import { HINTS } from '../../trade/hints.ts';
  import QuotesMarket from './QuotesMarket.svelte';
  import Workbench from './Workbench.svelte';

  const STATED_STYLES = {
    european: 'European, as the file shows',
    american: 'American, as the file shows',
    none: 'Not stated: taken as European',
  };
  const draft = $derived(calibrateState.quotes);
  const file = $derived(calibrateState.quotesFile);
  const read = $derived(reading.isStale ? undefined : reading.answer?.output);
  const kind = $derived(read ? kindOfQuotes(read.table) : 'one-asset');
  const answer = $derived(read && isSame(task.answer?.input.table, read.table) ? task.answer : undefined);
  const typed = $derived(read && readQuotesDraft(draft, read.table, answer?.output.parameters ?? []));
  const settingsOf = (request?: object): string => JSON.stringify({ ...request, table: undefined });

  /** With no source, removes the file. */
  function open(source?: Source): void {
    const change = (): void => {
      const quotesFile = source && new ImportedFile(withRememberedMapping(source, 'quotes', draft.layouts));
      Object.assign(calibrateState, { quotesFile, quotesDate: '' });
      Object.assign(draft, { held: {}, style: '' });
      void readQuotesFile({});
    };
    if (file) undoable(`${source ? 'Replaced' : 'Removed'} ${file.source.name}.`, change);
    else change();
  }

  /** Another model has other parameters. */
  function releaseHeld(): void {
    if (Object.values(draft.held).some(Boolean)) undoable('Released the held parameters.', () => (draft.held = {}));
  }
</script>

<Workbench
  {task}
  canFit={typed?.request !== undefined}
  hasFit={answer !== undefined}
  onfit={() => typed?.request && task.run(typed.request)}
>
  {#snippet inputs()}
    <Section title="Quotes">
      <FileDrop onsource={open}>
        <button onclick={() => open(sourceOf('simulated-quotes.csv', new TextEncoder().encode(sample)))}>
          Use a simulated sample
        </button>
      </FileDrop>
      {#if file}
        <div class="row">
          <h3 class="grow">{file.source.name}</h3>
          <button class="quiet" aria-label="Remove {file.source.name}" onclick={() => open()}><X size={14} /></button>
        </div>
        <div class="fields" style:--columns={3}>
          <Labelled label="Day of the quotes">
            <DateInput
              value={calibrateState.quotesDate || read?.table.date}
              onchange={(date = '') => {
                calibrateState.quotesDate = date;
                void readQuotesFile();
              }}
            />
          </Labelled>
          {#if kind === 'one-asset'}
            <Labelled label="Within (% of forward)">
              <input bind:value={draft.moneyness} data-hint="Strikes further than this from the forward are left out" />
            </Labelled>
            <Labelled label="Use">
              <select bind:value={draft.includeInTheMoney}>
                <option value={false}>Out of money</option><option value={true}>All</option>
              </select>
            </Labelled>
            <Labelled label="Exercise" span={2}>
              <select name="style" bind:value={draft.style}>
                <option value="">{read ? STATED_STYLES[read.table.exercise?.style ?? 'none'] : 'From the file'}</option>
                <option value="european">European</option><option value="american">American</option>
              </select>
            </Labelled>
          {/if}
        </div>
        <TaskStatus task={reading} label="Reading" />
        {#if read}<p class="muted small">{counted(read.table.quotes.length, 'quote')} in {file.source.name}.</p>{/if}
        {#each read?.warnings ?? [] as warning, i (i)}<Note tone="warn">{warning}</Note>{/each}
      {/if}
    </Section>
    {#if read}<QuotesMarket {kind} />{/if}
    <Section title="Model">
      <div class="fields" onchange={releaseHeld}>
        <Labelled label="Type" span={2}>
          <select name="model" data-hint={HINTS.model} bind:value={draft.model}>
            <option value="regime-switching">Regime switching</option>
            <option value="stochastic-correlation" disabled={kind === 'one-asset'}>Stochastic correlation</option>
            <option value="constant">Constant</option>
          </select>
        </Labelled>
        {#if draft.model === 'regime-switching'}
          <Labelled label="Regimes">
            <select name="regimes" data-hint={HINTS.regimeCount} bind:value={draft.regimes}>
              {#each [2, 3, 4, 5] as count (count)}<option value={count}>{count}</option>{/each}
            </select>
          </Labelled>
          {#if kind === 'one-asset'}
            <Labelled label="At a switch">
              <select name="jumps" data-hint={HINTS.jumps} bind:value={draft.jumps}>
                <option value={true}>Jumps</option><option value={false}>No jumps</option>
              </select>
            </Labelled>
          {/if}
        {/if}
      </div>
      {#if answer}
        <details>
          <summary>Hold parameters fixed</summary>
          <table class="entry">
            <tbody>
              {#each answer.output.parameters as parameter (parameter.field)}
                <tr>
                  <th scope="row">{parameterName(parameter)}</th>
                  <td>
                    <input
                      aria-label="Hold {parameter.label} at"
                      placeholder="fitted"
                      bind:value={draft.held[parameter.field]}
                    />
                  </td>
                </tr>
              {/each}
            </tbody>
          </table>
        </details>
      {/if}
      {#each typed?.faults ?? [] as fault (fault)}<Note tone="warn">{fault}</Note>{/each}
    </Section>
  {/snippet}
  {#snippet data()}
    {#if file}
      <Preview {file} onchange={readQuotesFile} />
      <section class="card stack" aria-label="Columns of {file.source.name}">
        <h2>Columns and terms</h2>
        <ColumnMapping source={file.source} kind="quotes" bind:layouts={draft.layouts} onchange={readQuotesFile} />
      </section>
    {:else}
      <div class="stack empty">
        <h2>Fit a model to option quotes</h2>
        <p class="muted">
          Bring in a chain as downloaded, a matrix of vols, or a table of expiry, strike, type, and price, bid and ask,
          or implied vol.
        </p>
      </div>
    {/if}
  {/snippet}
  {#snippet fit()}
    {#if answer && file}
      <FreshFit
        calibration={{ source: 'quotes', request: answer.input, fit: answer.output }}
        origin={file.source.name}
        isStale={task.isRunning || settingsOf(answer.input) !== settingsOf(typed?.request)}
      />
    {/if}
  {/snippet}
</Workbench>

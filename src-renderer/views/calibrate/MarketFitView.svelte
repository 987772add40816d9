<!-- Fits one market to several names' chains, with correlations from their histories. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { isFailure } from '../../../src-core/domain/failure.ts';
  import type { Source } from '../../../src-core/tables/source.ts';
  import DateInput from '../../components/DateInput.svelte';
  import Labelled from '../../components/Labelled.svelte';
  import Note from '../../components/Note.svelte';
  import Section from '../../components/Section.svelte';
  import TaskStatus from '../../components/TaskStatus.svelte';
  import ColumnMapping from '../../import/ColumnMapping.svelte';
  import FileDrop from '../../import/FileDrop.svelte';
  import HistoryPicker from '../../import/HistoryPicker.svelte';
  import Preview from '../../import/Preview.svelte';
  import { markets } from '../../market/markets.svelte.ts';
  import { call } from '../../state/client.ts';
  import { undoable } from '../../state/undo.svelte.ts';
  import { HINTS } from '../../trade/hints.ts';
  import { askedOf } from './market-fit-request.ts';
  import { marketFit, type ChainFile } from './market-fit.svelte.ts';
  import MarketFitReport from './MarketFitReport.svelte';
  import Workbench from './Workbench.svelte';

  const { task, prices } = marketFit;
  const asked = $derived(askedOf(marketFit, markets.own.reading.market));
  const answer = $derived(marketFit.chains.length > 0 ? task.answer : undefined);
  /** Making the fit the market changes the market that it would start from, and that does not outdate it. */
  const keyOf = (request: typeof asked.request): string =>
    JSON.stringify(request && { ...request, market: undefined, previous: undefined }) +
    JSON.stringify([
      request?.market.valuationDate,
      request?.market.rate,
      request?.market.underlyings.map(({ spot }) => spot),
    ]);

  let lastTaken = Promise.resolve();

  /** Each file goes where its content belongs, in the order that they came. */
  async function take(source: Source, earlier: Promise<void>): Promise<void> {
    const [inspection] = await Promise.all([call('inspect', { source }), earlier]);
    const isHistory = !isFailure(inspection) && ['prices', 'returns'].includes(inspection.kind ?? '');
    undoable(`Added ${source.name}.`, () => (isHistory ? void prices.add(source) : marketFit.add(source)));
  }

  function remove(chain: ChainFile): void {
    undoable(
      `Removed ${chain.file.source.name}.`,
      () => (marketFit.chains = marketFit.chains.filter((other) => other !== chain)),
    );
  }
</script>

<Workbench
  {task}
  canFit={asked.request !== undefined}
  hasFit={answer !== undefined}
  onfit={() => asked.request && task.run(asked.request)}
>
  {#snippet inputs()}
    <Section title="Chains and histories">
      <FileDrop multiple onsource={(source) => (lastTaken = take(source, lastTaken))} />
      {#if marketFit.chains.length > 0}
        <table class="entry" aria-label="Chains">
          <thead><tr><th>Name</th><th>Spot</th><th>Style</th><th>Quotes</th><td></td></tr></thead>
          <tbody>
            {#each marketFit.chains as chain (chain)}
              {@const { name } = chain.file.source}
              <tr>
                <td><input aria-label="Name for {name}" placeholder={chain.name} bind:value={chain.typed.name} /></td>
                <td>
                  <input
                    aria-label="Spot for {name}"
                    placeholder={String(chain.usualSpot ?? '')}
                    bind:value={chain.typed.spot}
                  />
                </td>
                <td class="style">
                  <select aria-label="Style for {name}" bind:value={chain.typed.style}>
                    <option value="">As the file tells</option>
                    <option value="european">European</option><option value="american">American</option>
                  </select>
                </td>
                <td class="muted">{chain.table?.quotes.length ?? '…'}</td>
                <td>
                  <button class="quiet" aria-label="Remove the chain {name}" onclick={() => remove(chain)}>
                    <X size={14} />
                  </button>
                </td>
              </tr>
            {/each}
          </tbody>
        </table>
        {@const unread = marketFit.chains.find(({ reading }) => reading.failure)}
        {#if unread}<TaskStatus task={unread.reading} label="Reading" />{/if}
        <div class="fields" style:--columns={2}>
          <Labelled label="Day of the quotes">
            <DateInput value={marketFit.day} onchange={(date = '') => marketFit.setDay(date)} />
          </Labelled>
          <Labelled label="Rate (%)">
            <input
              placeholder="Your market's"
              bind:value={marketFit.settings.rate}
              data-hint="One flat rate, in place of your market's curve"
            />
          </Labelled>
        </div>
        <p class="muted small">
          {asked.isInOwn
            ? `The fit keeps the rest of your market, as it was on ${markets.own.reading.market?.valuationDate}.`
            : 'Your market lacks some of these names, so the fit makes a new one.'}
        </p>
      {/if}
    </Section>
    {#if prices.files.length > 0}<Section title="Histories">
        <HistoryPicker {prices} hasDrop={false} hasResult={answer !== undefined} />
      </Section>{/if}
    <Section title="Model">
      <div class="fields" style:--columns={2}>
        <Labelled label="Regimes">
          <select name="regimes" data-hint={HINTS.regimeCount} bind:value={marketFit.settings.regimes}>
            {#each [2, 3, 4, 5] as count (count)}<option value={count}>{count}</option>{/each}
          </select>
        </Labelled>
        <Labelled label="At a switch">
          <select name="jumps" data-hint={HINTS.jumps} bind:value={marketFit.settings.jumps}>
            <option value={true}>Jumps</option><option value={false}>No jumps</option>
          </select>
        </Labelled>
      </div>
      {#if asked.canStayNear}
        <label class="row">
          <input
            type="checkbox"
            bind:checked={marketFit.settings.staysNear}
            data-hint="Many models fit about as well. This keeps the day's change small"
          />
          Stay near your market's model
        </label>
      {/if}
      {#each asked.faults as fault (fault)}<Note tone="warn">{fault}</Note>{/each}
    </Section>
  {/snippet}
  {#snippet data()}
    {#each marketFit.chains as chain (chain)}
      {@const { source } = chain.file}
      <Preview file={chain.file} onchange={(changed) => chain.read(changed)} />
      <details class="card" open={chain.reading.failure !== undefined}>
        <summary>Columns and terms of {source.name}</summary>
        <ColumnMapping
          {source}
          kind="quotes"
          bind:layouts={marketFit.settings.layouts}
          onchange={(changed) => chain.read(changed)}
        />
      </details>
    {/each}
    {#each prices.files as file (file)}<Preview {file} onchange={(changed) => prices.change(file, changed)} />{/each}
    {#if marketFit.chains.length + prices.files.length === 0}
      <div class="stack empty">
        <h2>Fit one market to several option chains</h2>
        <p class="muted">Drop in each name's chain, and their price histories for the correlations, all at once.</p>
      </div>
    {/if}
  {/snippet}
  {#snippet fit()}
    {#if answer}
      <MarketFitReport fit={answer.output} isStale={task.isRunning || keyOf(answer.input) !== keyOf(asked.request)} />
    {/if}
  {/snippet}
</Workbench>

<style>
  .style {
    width: 130px;
  }
</style>

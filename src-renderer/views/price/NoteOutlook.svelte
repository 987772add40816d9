<!-- What may become of a note, from each regime. -->
<script lang="ts">
  import { startWeights } from '../../../src-core/domain/model.ts';
  import type { DatedRequest } from '../../../src-core/requests/request.ts';
  import * as answer from '../../../src-core/risk/outlook-answer.ts';
  import type { NoteOutlookInput } from '../../../src-core/risk/outlook.ts';
  import ChartCard from '../../charts/ChartCard.svelte';
  import DataTable from '../../components/DataTable.svelte';
  import Note from '../../components/Note.svelte';
  import TaskStatus from '../../components/TaskStatus.svelte';
  import { FieldReader } from '../../forms/field-reader.ts';
  import FormInput from '../../forms/FormInput.svelte';
  import Remarks from '../../forms/Remarks.svelte';
  import { Task } from '../../state/task.svelte.ts';
  import { cashFigure, correlationFigure, endingFigure } from './note-figures.ts';

  const VIEWS = {
    chances: { title: 'Chance of a call on each date', figure: endingFigure, rows: answer.outlookRows },
    cash: { title: 'Expected cash flows', figure: cashFigure, rows: answer.expectedCashRows },
    correlation: { title: 'Price against correlation', figure: correlationFigure, rows: answer.correlationRows },
  };
  const PATHS = 16_384;

  const { request, view, isStale }: { request: DatedRequest; view: keyof typeof VIEWS; isStale: boolean } = $props();
  let priceText = $state('');
  const reading = $derived.by(() => {
    const [reader, { payoff }] = [new FieldReader(), request.contract];
    const notional = { name: 'the notional', value: 'notional' in payoff ? payoff.notional : 1 };
    return {
      price: priceText.trim() ? reader.level('price', priceText, notional) : undefined,
      remarks: reader.remarks,
      typed: {},
    };
  });
  const task = new Task<'noteOutlook', NoteOutlookInput>('noteOutlook');
  task.follow(() => {
    const { contract, market } = request;
    if (isStale || reading.remarks.length > 0) return undefined;
    return {
      contract,
      market,
      method: { paths: PATHS },
      price: reading.price,
      ...(view !== 'correlation' && { correlationShifts: [] }),
    };
  }, 150);
  const outlook = $derived(task.answer?.output);
  const { title, figure, rows } = $derived(VIEWS[view]);
  /** With today's regime known, the overall figures repeat that regime's. */
  const isKnown = $derived(startWeights(request.market.model).includes(1));
  /** Each error bar goes beside its figure, so that the regimes fit side by side. */
  const table = $derived(
    outlook &&
      rows(outlook)
        .map((row, k, [headings]) =>
          row.flatMap((cell, j) =>
            headings[j] === 'Error bar'
              ? []
              : k && cell && headings[j + 1] === 'Error bar'
                ? `${cell} ± ${row[j + 1]}`
                : cell,
          ),
        )
        .map((row) =>
          outlook.byRegime.length > 1 ? row.toSpliced(-outlook.byRegime.length - 1, Number(isKnown)) : row,
        ),
  );
</script>

<div class="charts">
  <ChartCard {title} figure={outlook && figure(outlook)} isStale={task.isStale}>
    <TaskStatus {task} label="Simulating" />
  </ChartCard>
  <section class="card stack" aria-label="Outlook">
    {#if view === 'chances'}
      <label class="row">
        <span class="grow muted">Solve the coupon for a price of</span>
        <FormInput
          {reading}
          field="price"
          label="Solve the coupon for a price of"
          bind:value={priceText}
          placeholder="par"
          hint="An amount, or a percentage of the notional"
        />
      </label>
      <Remarks {reading} section="price" />
    {/if}
    {#if outlook && table}
      <div class="stack" class:stale={task.isStale}>
        <DataTable
          label={view === 'chances' ? 'Chances and par coupon' : `Figures of ${title.toLowerCase()}`}
          rows={table}
        />
        {#each outlook.warnings as warning (warning)}<Note tone="warn">{warning}</Note>{/each}
        <p class="muted small">{answer.RISK_NEUTRAL}</p>
      </div>
    {/if}
  </section>
</div>

<style>
  section {
    width: 480px;
    max-height: 420px;
  }
  label :global(input) {
    width: 90px;
  }
</style>

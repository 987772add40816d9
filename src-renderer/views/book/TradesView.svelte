<script lang="ts">
  import type { DatedRiskInput } from '../../../src-core/risk/inputs.ts';
  import SaveButton from '../../components/SaveButton.svelte';
  import TaskStatus from '../../components/TaskStatus.svelte';
  import { Task } from '../../state/task.svelte.ts';
  import { bookMarket, bookState, trades, valued } from './book-state.svelte.ts';
  import { isSimulatedRow } from './booking.ts';
  import { listTradesOf } from './grid/grid-view.svelte.ts';
  import RiskResult from './RiskResult.svelte';
  import TradeGrid from './grid/TradeGrid.svelte';

  const task = new Task<'risk', DatedRiskInput>('risk');
  /** A simulated trade's Greeks take several times as long as its value, so such a book's value is sent ahead. */
  const ahead = new Task<'risk', DatedRiskInput>('risk');
  const isSlow = $derived(trades.rows.some(isSimulatedRow));
  ahead.follow(() => (isSlow ? valued({}) : undefined), 200);
  task.follow(() => (isSlow && (ahead.isStale || !ahead.answer) ? undefined : valued({ greeks: true })), 200);
  const shown = $derived(ahead.answer && !ahead.isStale && (task.isStale || !task.answer) ? ahead : task);
</script>

<TaskStatus task={ahead.isRunning ? ahead : task} label={shown === ahead ? 'Greeks' : 'Valuing'} />
{#if shown.answer}
  <RiskResult risk={shown.answer.output} isStale={shown.isStale} onpair={listTradesOf}>
    {#snippet actions()}<SaveButton
        kind="risk"
        name="{bookState.names.book}, {bookMarket().draft.valuationDate}"
        {task}
      />{/snippet}
  </RiskResult>
{/if}
<TradeGrid answer={shown.answer} isStale={shown.isStale} />

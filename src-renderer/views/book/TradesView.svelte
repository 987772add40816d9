<script lang="ts">
  import type { DatedRiskInput } from '../../../src-core/risk/inputs.ts';
  import SaveButton from '../../components/SaveButton.svelte';
  import TaskStatus from '../../components/TaskStatus.svelte';
  import { Task } from '../../state/task.svelte.ts';
  import { bookMarket, bookState, trades, valued } from './book-state.svelte.ts';
  import RiskResult from './RiskResult.svelte';
  import TradeGrid from './TradeGrid.svelte';

  const task = new Task<'risk', DatedRiskInput>('risk');
  task.follow(() => valued({ greeks: true }), 200);
  const positions = $derived(
    !task.isStale && task.answer?.input.book === trades.rows ? task.answer.output.positions : undefined,
  );
</script>

<TaskStatus {task} label="Valuing" />
{#if task.answer}
  <RiskResult risk={task.answer.output} isStale={task.isStale}>
    {#snippet actions()}<SaveButton
        kind="risk"
        name="{bookState.names.book}, {bookMarket().draft.valuationDate}"
        {task}
      />{/snippet}
  </RiskResult>
{/if}
<TradeGrid {positions} />

<script lang="ts">
  import BookPlus from '@lucide/svelte/icons/book-plus';
  import Scale from '@lucide/svelte/icons/scale';
  import { describeTrade } from '../../../src-core/analysis/describe.ts';
  import type { DatedRequest } from '../../../src-core/requests/request.ts';
  import type { Result } from '../../../src-core/domain/result.ts';
  import Note from '../../components/Note.svelte';
  import SaveButton from '../../components/SaveButton.svelte';
  import TaskStatus from '../../components/TaskStatus.svelte';
  import { trade } from '../../trade/trade.svelte.ts';
  import { Task } from '../../state/task.svelte.ts';
  import TradeEditor from '../../trade/TradeEditor.svelte';
  import AddTradeDialog from '../book/AddTradeDialog.svelte';
  import { readsPath } from './chart-requests.ts';
  import CrossCheckDialog from './CrossCheckDialog.svelte';
  import Headline from './Headline.svelte';
  import MapChart from './MapChart.svelte';
  import Premium from './Premium.svelte';
  import SimulatedViews from './SimulatedViews.svelte';
  import SpotChart from './SpotChart.svelte';

  const task = new Task<'livePrice', DatedRequest>('livePrice');
  task.follow(() => trade.reading.request, 0);
  const early = $derived(task.isRunning ? (task.partials[0] as Result | undefined) : undefined);
  let crossChecking = $state.raw<DatedRequest>();
  let booking = $state.raw<DatedRequest>();
</script>

<div class="screen">
  <div class="inputs"><TradeEditor /></div>
  <div class="results">
    <section class="card stack" aria-label="Result">
      {#if task.answer}
        {@const { input, output } = task.answer}
        <Headline request={input} result={output} isStale={task.isStale} {early}>
          {#snippet actions()}
            <button disabled={!trade.reading.request} onclick={() => (crossChecking = trade.reading.request)}>
              <Scale size={14} /> Cross-check
            </button>
            <button disabled={task.isStale} onclick={() => (booking = input)}>
              <BookPlus size={14} /> Add to book
            </button>
            <SaveButton kind="price" name={describeTrade(input)} {task} />
          {/snippet}
        </Headline>
        <Premium request={input} result={output} isStale={task.isStale} />
      {:else if trade.reading.request && !task.failure}
        <p class="muted">Pricing…</p>
      {/if}
      {#if !trade.reading.request}<Note tone="warn">Correct the marked input to see a new price.</Note>{/if}
      <TaskStatus {task} label="Pricing" />
    </section>
    {#if task.answer && readsPath(task.answer.input)}
      {#key task.answer.input.contract.payoff.type}<SimulatedViews
          request={task.answer.input}
          isStale={task.isStale}
        />{/key}
    {:else if task.answer}
      <div class="charts">
        <SpotChart request={task.answer.input} isStale={task.isStale} />
        <MapChart request={task.answer.input} isStale={task.isStale} />
      </div>
    {/if}
  </div>
</div>

{#if crossChecking}<CrossCheckDialog request={crossChecking} onclose={() => (crossChecking = undefined)} />{/if}
{#if booking}<AddTradeDialog request={booking} onclose={() => (booking = undefined)} />{/if}

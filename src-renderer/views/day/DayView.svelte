<!-- The morning's work: roll the market, run the book, send the report. -->
<script lang="ts">
  import { isSame } from '../../../src-core/domain/same.ts';
  import { isFailure } from '../../../src-core/domain/failure.ts';
  import type { Limit } from '../../../src-core/day/inputs.ts';
  import { downloadBase64 } from '../../components/export.ts';
  import Fault from '../../components/Fault.svelte';
  import Note from '../../components/Note.svelte';
  import TaskStatus from '../../components/TaskStatus.svelte';
  import { call } from '../../state/client.ts';
  import { withScreen } from '../../state/on-screen.ts';
  import { session } from '../../state/session.svelte.ts';
  import { bookMarket, bookState, dayTask as task, valued, varTerms } from '../book/book-state.svelte.ts';
  import RiskPrices from '../book/RiskPrices.svelte';
  import { readScenarios } from '../book/shocks.ts';
  import { exportRuns } from '../history/export-runs.ts';
  import DayResult from './DayResult.svelte';
  import DaySettings from './DaySettings.svelte';
  import { readLimits } from './limits.ts';
  import RollDialog from './RollDialog.svelte';

  const FORMATS = ['pdf', 'html', 'xlsx'] as const;
  const { day } = $derived(bookState);
  let isRolling = $state(false);
  let fault = $state('');
  let runButton = $state<HTMLButtonElement>();

  const scenarios = $derived(readScenarios(bookState.scenarios));
  const limits = $derived(readLimits(day.limits));
  const valueAtRisk = $derived(varTerms(day.valueAtRisk));
  const obstacle = $derived.by(() => {
    if (!bookMarket().reading.market) return 'Correct the market first.';
    if (isFailure(scenarios)) return `Correct the scenarios first. ${scenarios.error.message}`;
    if (isFailure(limits)) return limits.error.message;
    return valueAtRisk ? '' : 'Bring in a history of prices for the value at risk.';
  });
  /** All of a run's request but the rivals' markets, which are on the shelf. */
  const asked = $derived(
    isFailure(scenarios) || obstacle
      ? undefined
      : valued({ bookName: bookState.names.book.trim() || 'Book', scenarios, valueAtRisk, limits: limits as Limit[] }),
  );
  const isStale = $derived.by(() => {
    const rivals = task.answer?.input.request.rivals;
    const areRivalsCurrent = isSame(
      rivals?.map(({ name }) => name),
      day.rivals,
    );
    return !areRivalsCurrent || task.isBehind(asked && { request: { ...asked, rivals } });
  });

  async function run(): Promise<void> {
    const request = asked;
    if (!request || task.isRunning) return;
    const stored = await Promise.all(day.rivals.map((name) => call('documents.get', { kind: 'market', name })));
    const lost = stored.find(isFailure);
    fault = lost ? `A rival model cannot be read. ${lost.error.message}` : '';
    if (lost) return;
    const rivals = stored.map((one, k) => ({
      name: day.rivals[k],
      market: (one as { content: typeof request.market }).content,
    }));
    await task.run({ request: { ...request, rivals } });
    const id = task.isStale ? undefined : task.answer?.output.id;
    if (typeof id === 'number') session.notify(`Saved as run ${id}.`);
  }

  async function send(format: (typeof FORMATS)[number]): Promise<void> {
    if (!task.answer) return;
    const { id, name, request, result } = task.answer.output;
    if (!isFailure(id)) return void (fault = await exportRuns([id], format, name));
    const file = await call('runs.exportUnsaved', { kind: 'daily', name, request, result: { ...result }, format });
    if (isFailure(file)) fault = file.error.message;
    else downloadBase64(name, format, file.base64);
  }

  function endRoll(): void {
    isRolling = false;
    runButton?.focus();
  }
</script>

<section class="card stack" aria-label="The day">
  <div class="row">
    <h2 class="grow">{bookState.names.book}, {bookMarket().draft.valuationDate}</h2>
    <button disabled={!bookMarket().reading.market} onclick={() => withScreen(() => (isRolling = true))}>
      Next day…
    </button>
    <button bind:this={runButton} class:primary={isStale} disabled={!asked} onclick={() => withScreen(run)}>
      Run the day
    </button>
    {#each FORMATS as format (format)}
      <button
        aria-label="Report as {format.toUpperCase()}"
        disabled={isStale && !task.isRunning}
        onclick={() =>
          withScreen(
            () => send(format),
            () => isStale,
          )}
      >
        {format.toUpperCase()}
      </button>
    {/each}
  </div>
  <DaySettings scenarios={isFailure(scenarios) ? [] : scenarios} />
  {#if obstacle}<Note tone="warn">{obstacle}</Note>{/if}
  <Fault bind:text={fault} />
  <TaskStatus {task} label="Running the day" canDismiss />
  {#if isFailure(task.answer?.output.id)}<Note tone="bad">
      The run was not saved. {task.answer.output.id.error.message}
    </Note>{/if}
</section>
{#if day.valueAtRisk.method !== 'model'}<RiskPrices hasResult={!isStale} />{/if}
{#if task.answer}
  <DayResult request={task.answer.output.request} day={task.answer.output.result} {isStale} />
{:else if !task.isRunning}
  <div class="empty stack">
    <h2>One run for the day</h2>
    <p class="muted">
      Next day takes today's spots. Run the day values the book, explains its change, and saves the run.
    </p>
  </div>
{/if}
{#if isRolling}<RollDialog onclose={endRoll} />{/if}

<style>
  h2 {
    font-size: 15px;
    overflow-wrap: anywhere;
  }
</style>

<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import X from '@lucide/svelte/icons/x';
  import { attempt, isFailure } from '../../../src-core/domain/failure.ts';
  import { validate } from '../../../src-core/domain/validate.ts';
  import { builtInScenarios } from '../../../src-core/risk/built-in-scenarios.ts';
  import { scenarioSchema, type DatedRiskInput, type Scenario } from '../../../src-core/risk/inputs.ts';
  import { downloadFile } from '../../components/export.ts';
  import JsonButton from '../../components/JsonButton.svelte';
  import Note from '../../components/Note.svelte';
  import SaveButton from '../../components/SaveButton.svelte';
  import TaskStatus from '../../components/TaskStatus.svelte';
  import { withScreen } from '../../state/on-screen.ts';
  import { Task } from '../../state/task.svelte.ts';
  import { undoable } from '../../state/undo.svelte.ts';
  import { bookMarket, bookState, valued } from './book-state.svelte.ts';
  import RiskResult from './RiskResult.svelte';
  import Shelf from '../../components/Shelf.svelte';
  import { readScenarios, scenarioDraft, SHOCKS } from './shocks.ts';

  const reading = $derived(readScenarios(bookState.scenarios));
  const scenarios = $derived(isFailure(reading) ? undefined : reading);
  const task = new Task<'risk', DatedRiskInput>('risk');
  task.follow(() => scenarios && valued({ scenarios }), 250);
  let shelf = $state<{ replace(scenarios: Scenario[], name: string): void; complain(text: string): void }>();

  function take(content: unknown, file: string): void {
    const read = attempt(() => validate(scenarioSchema.array(), content));
    if (isFailure(read)) shelf?.complain(`${file}: ${read.error.message}`);
    else shelf?.replace(read, file.replace(/\.\w+$/, ''));
  }
</script>

<section class="card stack" aria-label="Scenarios">
  <div class="row top">
    <div class="grow stack">
      <Shelf
        bind:this={shelf}
        kind="scenarios"
        bind:title={bookState.names.scenarios}
        content={scenarios}
        onload={(set) => (bookState.scenarios = set.map(scenarioDraft))}
      />
    </div>
    <button onclick={() => shelf?.replace(builtInScenarios(bookMarket().reading.typed.market), 'Built-in scenarios')}>
      Built-in set
    </button>
    <JsonButton label="Open scenarios…" onjson={take} onfault={(text) => shelf?.complain(text)} />
    <button
      disabled={!scenarios}
      onclick={() => withScreen(() => downloadFile(bookState.names.scenarios, 'json', JSON.stringify(scenarios)))}
    >
      Export
    </button>
    <button onclick={() => bookState.scenarios.unshift(scenarioDraft({ name: '' }))}>
      <Plus size={14} /> Scenario
    </button>
  </div>
  <div class="scrolls list">
    <table class="entry">
      <thead>
        <tr>
          <th>Name</th>{#each SHOCKS as { key, label } (key)}<th>{label}</th>{/each}<td></td>
        </tr>
      </thead>
      <tbody>
        {#each bookState.scenarios as draft, i (draft)}
          <tr>
            <td><input aria-label="Name of scenario {i + 1}" maxlength="200" bind:value={draft.name} /></td>
            {#each SHOCKS as { key, label, hint } (key)}
              <td>
                <input class="shock" aria-label="{label}, scenario {i + 1}" title={hint} bind:value={draft[key]} />
              </td>
            {/each}
            <td>
              <button
                class="quiet"
                aria-label="Remove scenario {i + 1}"
                onclick={() =>
                  undoable(`Removed ${draft.name || 'a scenario'}.`, () => bookState.scenarios.splice(i, 1))}
              >
                <X size={14} />
              </button>
            </td>
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
  {#if isFailure(reading)}<Note tone="bad">{reading.error.message}</Note>{/if}
  <TaskStatus {task} label="Revaluing" />
</section>
{#if task.answer}
  <RiskResult risk={task.answer.output} isStale={task.isStale}>
    {#snippet actions()}<SaveButton
        kind="risk"
        name="{bookState.names.book}, {bookState.names.scenarios}"
        {task}
      />{/snippet}
  </RiskResult>
{/if}

<style>
  .top {
    align-items: start;
  }
  .list {
    max-height: 174px;
  }
  th:first-child {
    min-width: 140px;
  }
  th {
    white-space: normal;
    vertical-align: bottom;
  }
  .shock {
    text-align: right;
  }
</style>

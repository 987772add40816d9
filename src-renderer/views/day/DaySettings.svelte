<!-- What a day's run does besides valuing the book: its value at risk, its rival models and its limits. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { figureNames } from '../../../src-core/day/figures.ts';
  import { counted } from '../../../src-core/domain/words.ts';
  import type { Scenario } from '../../../src-core/risk/inputs.ts';
  import { Task } from '../../state/task.svelte.ts';
  import { undoable } from '../../state/undo.svelte.ts';
  import { bookMarket, bookState } from '../book/book-state.svelte.ts';
  import VarSettings from '../book/VarSettings.svelte';

  const { scenarios }: { scenarios: Scenario[] } = $props();
  const { day } = $derived(bookState);
  let isOpen = $state(false);
  const shelf = new Task('documents.list');
  shelf.follow(() => (isOpen ? { kind: 'market' } : undefined), 0);
  const stored = $derived((shelf.answer?.output ?? []).filter((name) => !day.rivals.includes(name)));

  function take({ currentTarget: select }: { currentTarget: HTMLSelectElement }, add: (choice: string) => void): void {
    add(select.value);
    select.value = '';
  }
</script>

<details bind:open={isOpen}>
  <summary class="muted">
    Settings: value at risk, {counted(day.limits.length, 'limit')}, {counted(day.rivals.length, 'rival model')}
  </summary>
  {#if isOpen}
    <div class="stack">
      <VarSettings bind:settings={day.valueAtRisk} />
      {#if day.limits.length > 0}
        <table class="entry">
          <thead><tr><th>Limit on</th><th>Least</th><th>Most</th><td></td></tr></thead>
          <tbody>
            {#each day.limits as limit, i (limit)}
              <tr>
                <th scope="row">{limit.figure}</th>
                <td><input aria-label="Least {limit.figure}" bind:value={limit.min} /></td>
                <td><input aria-label="Most {limit.figure}" bind:value={limit.max} /></td>
                <td>
                  <button
                    class="quiet"
                    aria-label="Remove the limit on {limit.figure}"
                    onclick={() => undoable(`Removed the limit on ${limit.figure}.`, () => day.limits.splice(i, 1))}
                  >
                    <X size={14} />
                  </button>
                </td>
              </tr>
            {/each}
          </tbody>
        </table>
      {/if}
      <div class="row lists">
        <select
          aria-label="Add a limit"
          onchange={(event) => take(event, (figure) => day.limits.push({ figure, min: '', max: '' }))}
        >
          <option value="">Add a limit…</option>
          {#each new Set(figureNames(bookMarket().reading.typed.market, scenarios)) as name (name)}<option>
              {name}
            </option>{/each}
        </select>
        <select aria-label="Add a rival model" onchange={(event) => take(event, (name) => day.rivals.push(name))}>
          <option value="">Add a rival model…</option>
          {#each stored as name (name)}<option>{name}</option>{/each}
        </select>
        {#each day.rivals as name, i (name)}
          <button
            aria-label="Remove the rival {name}"
            onclick={() => undoable(`Removed ${name}.`, () => day.rivals.splice(i, 1))}
          >
            {name}
            <X size={14} />
          </button>
        {/each}
      </div>
      <p class="muted small">
        A rival is a stored market: the book is also valued with its model. Vega is per vol point, cega per 0.01, theta
        per day and rho per 1%.
      </p>
    </div>
  {/if}
</details>

<style>
  .stack {
    margin-top: 6px;
  }
  .lists {
    flex-wrap: wrap;
  }
  select {
    width: 160px;
  }
  table {
    max-width: 560px;
  }
  input {
    text-align: right;
  }
</style>

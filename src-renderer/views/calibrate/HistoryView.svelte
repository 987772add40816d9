<script lang="ts">
  import { isSame } from '../../../src-core/domain/same.ts';
  import Labelled from '../../components/Labelled.svelte';
  import Section from '../../components/Section.svelte';
  import HistoryPicker from '../../import/HistoryPicker.svelte';
  import Preview from '../../import/Preview.svelte';
  import { calibrateState, historyTask as task, prices } from './calibrate-state.svelte.ts';
  import FreshFit from './FreshFit.svelte';
  import { HINTS } from '../../trade/hints.ts';
  import Workbench from './Workbench.svelte';

  const settings = $derived(calibrateState.history);
  const history = $derived(prices.task.isStale ? undefined : prices.task.answer?.output.history);
  // By content, so that the fit comes back with its prices on Undo.
  const answer = $derived(isSame(task.answer?.input.history, history) ? task.answer : undefined);
</script>

<Workbench
  {task}
  canFit={history !== undefined}
  hasFit={answer !== undefined}
  onfit={() => history && task.run({ history, ...settings })}
>
  {#snippet inputs()}
    <Section title="Prices"><HistoryPicker {prices} hasResult={answer !== undefined} /></Section>
    <Section title="Model">
      <div class="fields">
        <Labelled label="Type" span={3}>
          <select name="model" data-hint={HINTS.model} bind:value={calibrateState.history.model}>
            <option value="regime-switching">Regimes of vol and correlation</option>
            <option value="regime-correlation">Regimes of correlation only</option>
            <option value="stochastic-correlation">Stochastic correlation (a pair)</option>
            <option value="constant">Constant</option>
          </select>
        </Labelled>
        {#if settings.model.startsWith('regime-')}
          <Labelled label="Regimes">
            <select name="regimes" data-hint={HINTS.regimeCount} bind:value={calibrateState.history.regimes}>
              {#each [2, 3, 4, 5] as count (count)}<option value={count}>{count}</option>{/each}
            </select>
          </Labelled>
        {/if}
      </div>
    </Section>
  {/snippet}
  {#snippet data()}
    {#each prices.files as file (file)}
      <Preview {file} onchange={(changed) => prices.change(file, changed)} />
    {:else}
      <div class="stack empty">
        <h2>Fit a model to a history of prices</h2>
        <p class="muted">Bring in files as your data source gives them. Several are joined on date.</p>
      </div>
    {/each}
  {/snippet}
  {#snippet fit()}
    {#if answer}
      {@const { input: request, output } = answer}
      <FreshFit
        calibration={{ source: 'history', request, fit: output }}
        origin={prices.origin}
        isStale={task.isRunning || request.model !== settings.model || request.regimes !== settings.regimes}
      />
    {/if}
  {/snippet}
</Workbench>
